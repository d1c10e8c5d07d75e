"""A beam's ultimate checks, with the bars as placed."""

from collections.abc import Iterator, Mapping

import numpy as np

from estribo.members.beam import web
from estribo.members.beam.compression import OTHER, held_steel, needed_steel_m2
from estribo.members.beam.demand import SIDEWAYS_ARM, Demand
from estribo.members.beam.line import FACES, Face
from estribo.members.beam.placed import FYD_KN_M2, Placed
from estribo.members.beam.remedies import ANCHORAGE_IN, DEEPEN, WIDEN
from estribo.members.common.worst import worst
from estribo.model.checks import Check
from estribo.model.geometry import Array
from estribo.nbr import anchorage, flexure, shear, torsion
from estribo.nbr.concrete import KN_M2_PER_MPA, Values

NOISE_KNM = 0.01


def ultimate_checks(demand: Demand, placed: Placed, diagrams: dict[str, Array]) -> Iterator[Check]:
    """On one floor. `diagrams` is given what they compare along the beam: envelopes, and the least resistances."""
    line, beam, names = demand.line, demand.line.beam, demand.combinations
    where = {"station_m": line.stations, "bw_m": beam.width_m, "fck_mpa": line.concrete.fck_mpa}
    diagrams["pitch_max_m"] = web.longest_pitch_m(demand, placed.web_depth_m)
    yield from (_bending(demand, placed, face, where, diagrams) for face in FACES)

    d, steel, first_model = placed.web_depth_m, placed.stirrups.steel_m2_m, line.settings.beams.shear_model == "1"
    where |= {} if first_model else {"theta_deg": line.strut_deg}
    crushing, clause = web.crushing_kn(demand, d), shear.STRUT if first_model else shear.STRUT_MODEL_2
    yield worst("shear strut", clause, demand.shear_kn, crushing, "kN", names, where | {"d_m": d}, DEEPEN)
    # Torque and hung beams take their steel first; what is left of the stirrups resists shear.
    concrete_share, taken = web.concrete_share_kn(demand, d), web.taken_kn_m(demand, placed.stirrups.legs)
    capacity = concrete_share + web.truss_arm_m(demand, d) * np.maximum(placed.stirrup_yield_kn_m - taken, 0)
    inputs = where | {"d_m": d, "vc_kn": concrete_share, "asw_cm2_m": 1e4 * steel, "torque_and_hanging_kn_m": taken}
    clause = shear.STIRRUPS if first_model else shear.STIRRUPS_MODEL_2
    acting = web.stirrup_shear_kn(demand, d)
    signed, least = np.copysign(acting, demand.signed_shear_kn), np.minimum(capacity, crushing)
    diagrams |= {"stations_m": line.stations, "V_max_kN": signed.max(axis=0), "V_min_kN": signed.min(axis=0)}
    governs = (acting / np.maximum(least, 1e-12)).argmax(axis=0) if len(least) > 1 else 0
    diagrams["VRd_kN"] = least[governs, np.arange(len(d))]
    yield worst("shear", clause, acting, capacity, "kN", names, inputs, DEEPEN)
    tube = {"tsd_knm": demand.torque_knm, "ae_m2": demand.tube.ae_m2} if demand.is_twisted else {}
    if taken.max() > 1e-6:
        inputs = inputs | tube | {"legs": placed.stirrups.legs, "hung_kn_m": demand.hung_kn_m}
        clause = torsion.STIRRUPS if demand.is_twisted else shear.HANGER
        yield worst(
            "hanger and torsion stirrups", clause, taken, placed.stirrup_yield_kn_m, "kN/m", names, inputs, DEEPEN
        )
    if demand.is_twisted:
        twisting = torsion.t_rd2_knm(concrete=line.concrete, tube=demand.tube, theta_deg=line.strut_deg)
        both = (demand.shear_kn / crushing + demand.torque_knm / twisting) * (demand.torque_knm > 0)
        inputs = where | {
            "vsd_kn": demand.shear_kn,
            "vrd2_kn": crushing,
            **tube,
            "he_m": demand.tube.he_m,
            "d_m": d,
            "trd2_knm": twisting,
        }
        yield worst("torsion strut", torsion.STRUT, both, 1.0, "", names, inputs, WIDEN)

    if demand.sideways_knm.max() > NOISE_KNM:
        yield sideways_check(demand, placed, diagrams)

    for end in (0, -1):
        if support := line.end_support(end):
            inputs = {"vsd_kn": demand.shear_kn[:, end, None], "support_width_m": support.to_m - support.from_m}
            inputs |= {"al_over_d": demand.end_shifts_m[:, end, None] / demand.end_d_m, "d_m": demand.end_d_m}
            inputs |= {"msd_knm": demand.moment_knm[:, end, None], "nd_kn": demand.axial_kn[:, end, None]}
            for n, ((inside, alpha, lb), area) in enumerate(placed.anchored(end).items(), 1):
                inputs |= {f"As_{n}_cm2": 1e4 * area, f"l_{n}_m": inside, f"alpha_{n}": alpha, f"lb_{n}_m": lb}
            force, remedy = demand.end_force_kn(end)[:, None], f"Widen {support.mark}"
            name = ANCHORAGE_IN + support.mark
            yield worst(name, anchorage.END_SUPPORT, force, placed.anchored_kn(end), "kN", names, inputs, remedy)


def _bending(
    demand: Demand, placed: Placed, face: Face, where: Mapping[str, Values], diagrams: dict[str, Array]
) -> Check:
    line, links, moments = demand.line, placed.stirrups, demand.tension_knm(face)
    area, d, flange = placed.area_m2(face) - demand.reserved_m2, placed.d_m(face), line.flange(face)
    section = {"concrete": line.concrete, "as_m2": area, "bw_m": line.beam.width_m, "d_m": d, **flange}
    capacity, inputs = flexure.ductile_resistance_knm(**section), {**where, "d_m": d, "as_cm2": 1e4 * area}
    if line.settings.beams.compression_steel != "never" and (moments > capacity).any():
        held = held_steel(placed, OTHER[face], links.bar_mm, links.legs, links.pitch_m)
        capacity = flexure.ductile_resistance_knm(**section, as_comp_m2=held.area_m2, d2_m=held.d2_m)
        needed = needed_steel_m2(demand, placed, OTHER[face], held.d2_m)
        tied = np.where(needed > 0, flexure.tie_pitch_max_m(bar_mm=held.thinnest_mm), np.inf)
        diagrams["pitch_max_m"] = np.minimum(diagrams["pitch_max_m"], tied)
        inputs |= {"as_comp_cm2": 1e4 * held.area_m2, "d2_m": held.d2_m, "as_comp_needed_cm2": 1e4 * needed}
    name, loaded = "sagging" if face == "bottom" else "hogging", moments * (moments > NOISE_KNM)
    diagrams |= {f"M_{name}_kNm": moments, f"MRd_{name}_kNm": capacity}

    def combination(station: int) -> str:
        return demand.combinations[demand.floors[0].stretching(face, station) if loaded[station] else 0]

    return worst(name, flexure.BENDING, loaded, capacity, "kN.m", combination, inputs | flange, DEEPEN)


def sideways_check(demand: Demand, placed: Placed, diagrams: dict[str, Array]) -> Check:
    """Each side has half the steel of the lighter face, top and bottom. Vertical bending does not count that steel."""
    line, beam = demand.line, demand.line.beam
    thickest = np.maximum(placed.faces["bottom"].largest_mm, placed.faces["top"].largest_mm)
    d = beam.width_m - line.cover_m - (placed.stirrups.bar_mm.max() + thickest / 2) / 1000
    side = np.minimum(placed.area_m2("bottom"), placed.area_m2("top"))
    block = line.concrete.block_lambda * line.concrete.x_over_d_limit * d * beam.depth_m
    crushing = block * line.concrete.block_stress_mpa * KN_M2_PER_MPA - np.maximum(demand.axial_kn, 0)
    capacity = np.clip(crushing, 0, side * FYD_KN_M2) * SIDEWAYS_ARM * d
    diagrams |= {"M_sideways_kNm": demand.sideways_knm.max(axis=0), "MRd_sideways_kNm": capacity.min(axis=0)}
    inputs = {"station_m": line.stations, "d_m": d, "as_cm2": 1e4 * side, "nd_kn": demand.axial_kn}
    return worst(
        "sideways bending", flexure.BENDING, demand.sideways_knm, capacity, "kN.m", demand.combinations, inputs, WIDEN
    )
