"""A strip footing's concrete, checked with the bars as placed. Each function judges one family of bars."""

from collections.abc import Iterator, Sequence

import numpy as np

from estribo.members.common.stirrups import stirrup_size_rules
from estribo.members.common.worst import rule, worst
from estribo.members.foundation.mesh import PITCH_MAX_M
from estribo.members.strip.beam import STEP_M, StripBeam
from estribo.members.strip.cracks import crack_across, crack_along
from estribo.members.strip.laid import Laid, area_m2, laps_of, per_metre, widest_gap_m
from estribo.model.bars import STOCK_LENGTH_M
from estribo.model.checks import Check, Clause
from estribo.model.geometry import Array
from estribo.nbr import anchorage, flexure, footings, shear
from estribo.nbr.concrete import KN_M2_PER_MPA, fyd_mpa

THICKER = "add bars, or thicken the base"
WIDER_STEM = "add bars, widen the stem, or set the strip deeper"
FYD_KN_M2 = fyd_mpa() * KN_M2_PER_MPA
ALONG_M2_M, ALONG_SHARE, ALONG_PITCH_M, SKIN_PITCH_M = 0.9e-4, 0.2, 0.33, 0.2
ALONG = Clause(
    "NBR 6118", "19.3.3.2", "along the base, 20 % of the cross steel and 0.9 cm2/m, at 33 cm or less", confirmed=False
)
CHORD = Clause("NBR 6118", "17.2.2", "Md + Td e, shifted by d, <= As fyd 0.85 d", confirmed=False)
SPANNING = Clause("NBR 6118", "22.4", "p b l2 / 10 <= As fyd z, z <= 0.85 d and l / 2 (project rule)", confirmed=False)


def cross_checks(beam: StripBeam, laid: Sequence[Laid]) -> tuple[list[Check], list[Check]]:
    """Limit states and rules of the base, as a cantilever from the stem under the greatest pressure."""
    strip, names, concrete = beam.strip, beam.forces.combinations, beam.concrete
    sets = [one for one in laid if one.bars.role == "bottom" and not one.is_along]
    area, pitch = per_metre(sets, np.linspace(STEP_M, strip.a_m - STEP_M, len(beam.stations)))
    steel, pressure = float(area.min()), beam.pressure_kpa.max(axis=1, keepdims=True)
    d = max(strip.h_m - max((one.level_m for one in sets), default=beam.cover_m), 0.01)
    moment, mrd = pressure * beam.arm_m**2 / 2, _resistance_knm(beam, steel, 1.0, d, footings.LEVER_SHARE * d)
    force = pressure * max((strip.b_m - strip.stem_m) / 2 - d, 0.0)
    resisted = shear.v_rd1_kn(concrete=concrete, d_m=d, as_m2=steel)
    inputs = {"pd_kPa": pressure, "d_m": d, "As_cm2_m": 1e4 * steel}
    states = [
        worst(
            "Bending across", footings.BENDING, moment, mrd, "kN.m/m", names, inputs | {"arm_m": beam.arm_m}, THICKER
        ),
        worst("Shear across", shear.SLAB_SHEAR, force, resisted, "kN/m", names, inputs, THICKER),
        *crack_across(beam, sets, steel, d, THICKER),
    ]
    least = footings.minimum_steel_m2(concrete=concrete, section_m2=strip.h_m)
    rules = [
        rule("Minimum steel across", footings.MINIMUM_STEEL, 1e4 * least, 1e4 * steel, "cm2/m", THICKER),
        rule("Pitch across", footings.DETAILING, pitch, PITCH_MAX_M, "m", THICKER),
    ]
    for one in sets:
        bar, reach = one.bars.diameter_mm, min(-one.points[:, 1].min(), one.points[:, 1].max())
        used = min(states[0].utilisation, 1.0)
        needed = anchorage.lb_nec_m(lb_m=beam.bond_m(bar), bar_mm=bar, as_ratio=used, hook=True)
        rules += [
            rule(
                "Anchorage across",
                anchorage.ANCHORAGE,
                needed,
                max(reach - strip.b_m / 2 + beam.arm_m, 0),
                "m",
                THICKER,
            ),
            rule("Reach across", footings.DETAILING, strip.b_m / 2 - reach, beam.cover_m + 0.025, "m", "lengthen them"),
            rule("Hooks across", footings.DETAILING, anchorage.hook_leg_m(bar_mm=bar), one.legs_m + 1e-4, "m", THICKER),
        ]
    return states, rules


def _resistance_knm(beam: StripBeam, steel_m2: Array | float, width_m: float, d_m: float, arm_m: float) -> Array:
    """Steel counts as far as a block that leaves the usual lever arm balances it."""
    block = 2 * (1 - footings.LEVER_SHARE) * d_m * width_m * beam.concrete.block_stress_mpa * KN_M2_PER_MPA
    return np.asarray(np.minimum(steel_m2 * FYD_KN_M2, block) * arm_m)


def along_rules(beam: StripBeam, laid: Sequence[Laid]) -> Iterator[Check]:
    """Of the bars that tie the base's cross bars together, beside the stem."""
    strip, bottom = beam.strip, [one for one in laid if one.bars.role == "bottom"]
    main = per_metre([one for one in bottom if not one.is_along], beam.stations)[0].max()
    for side in (-1, 1) if strip.b_m - strip.stem_m > 2 * STEP_M else ():
        sets = [one for one in bottom if one.is_along and (side * one.each(1)).min() > strip.stem_m / 2]
        steel = area_m2(beam, sets, anchored=False) / ((strip.b_m - strip.stem_m) / 2)
        yield rule(
            "Steel along the base", ALONG, 1e4 * max(ALONG_SHARE * main, ALONG_M2_M), 1e4 * steel, "cm2/m", THICKER
        )
        first, last = sorted((side * strip.stem_m / 2, side * strip.b_m / 2))
        yield rule(
            "Pitch along the base", ALONG, widest_gap_m(beam, sets, 1, (first, last)), ALONG_PITCH_M, "m", THICKER
        )


def chord_checks(beam: StripBeam, laid: Sequence[Laid], face: str) -> tuple[list[Check], list[Check]]:
    """Of the bars along the top or the bottom."""
    sets, names = [one for one in laid if one.bars.role == face and one.is_along], beam.forces.combinations
    depths = (one.level_m if face == "top" else beam.height_m - one.level_m for one in sets)
    steel, d = area_m2(beam, sets, anchored=True), max(min(depths, default=beam.d_m), 0.01)
    arm, inputs = footings.LEVER_SHARE * d, {"station_m": beam.stations, "d_m": d, "As_cm2": 1e4 * steel}
    mrd = _resistance_knm(beam, steel, beam.strip.stem_m, d, arm)
    name = f"Bending along, {face} bars"
    states = [
        worst(name, CHORD, beam.chord_knm(face), mrd, "kN.m", names, inputs | {"Td_kN": beam.tension_kn}, WIDER_STEM)
    ]
    for first, last in beam.gaps if face == "top" else ():
        (inside, load), span = beam.under_gap(first, last), last - first
        moment, resisted = inside * load * span**2 / 10, mrd * min(span / 2 / arm, 1.0)
        there = inputs | {"span_m": span, "load_kN_m": load}
        states.append(worst("Bending under an opening", SPANNING, moment, resisted, "kN.m", names, there, WIDER_STEM))
    states += crack_along(beam, sets, face, d, WIDER_STEM)
    present = 1e4 * area_m2(beam, sets, anchored=False)
    rules = [rule(f"Least {face} steel", flexure.MINIMUM_STEEL, 1e4 * beam.least_m2(face), present, "cm2", WIDER_STEM)]
    for bars in (one.bars for one in sets):
        gap = flexure.gap_across_m(bar_mm=bars.diameter_mm, aggregate_mm=beam.site.settings.concrete.aggregate_mm)
        if bars.count > 1:
            rules.append(
                rule("Gap between bars", flexure.BAR_GAP, gap, bars.pitch_m - bars.diameter_m + 1e-4, "m", WIDER_STEM)
            )
        rules.append(rule("Stock length", anchorage.TENSION_LAP, bars.length_m, STOCK_LENGTH_M, "m", "lap the bar"))
    return states, rules


def stirrup_checks(beam: StripBeam, laid: Sequence[Laid]) -> tuple[list[Check], list[Check]]:
    """Only stirrups of the stem's whole height count."""
    sets = [
        one
        for one in laid
        if one.bars.role == "stirrup" and np.ptp(one.points[:, 2]) > beam.d_m - 2 * beam.cover_m - beam.inset_m
    ]
    (leg, pitch), names, force = per_metre(sets, beam.stations), beam.forces.combinations, beam.shear_kn
    for first, last in beam.gaps:
        inside, load = beam.under_gap(first, last)
        force = np.maximum(force, inside * load * (last - first) / 2)
    concrete, width, d = beam.concrete, beam.strip.stem_m, beam.d_m
    crushing = shear.v_rd2_kn(concrete=concrete, bw_m=width, d_m=d)
    alone = shear.v_c_kn(concrete=concrete, bw_m=width, d_m=d) * np.logical_not(beam.is_all_stretched)
    inputs = {"station_m": beam.stations, "bw_m": width, "d_m": d}
    resisted, steel = alone + shear.v_sw_kn(asw_m2_m=2 * leg, d_m=d), {"Vc_kN": alone, "Asw_cm2_m": 2e4 * leg}
    least, forces = (
        shear.asw_min_m2_m(concrete=concrete, bw_m=width),
        {"vsd_kn": force.max(axis=0), "vrd2_kn": crushing, "d_m": d},
    )
    return [
        worst("Shear strut along", shear.STRUT, force, crushing, "kN", names, inputs, WIDER_STEM),
        worst("Shear along", shear.STIRRUPS, force, resisted, "kN", names, inputs | steel, WIDER_STEM),
    ], [
        rule("Least stirrups", shear.MINIMUM_STIRRUPS, 1e4 * least, 2e4 * leg, "cm2/m", "add stirrups"),
        rule("Stirrup pitch", shear.STIRRUP_PITCH, pitch, shear.pitch_max_m(**forces), "m", "add stirrups"),
        rule(
            "Stirrup legs",
            shear.LEG_SPACING,
            width - 2 * beam.cover_m,
            shear.leg_spacing_max_m(**forces),
            "m",
            "narrow the stem",
        ),
        *stirrup_size_rules((one.bars for one in sets), width),
    ]


def stitching_rules(beam: StripBeam, laid: Sequence[Laid]) -> Iterator[Check]:
    """The stirrups across each lap hold the force that one of its bars has."""
    ties = [one for one in laid if one.bars.role == "stirrup"]
    places = np.concatenate([[], *(one.each(0) for one in ties)])
    areas = np.concatenate([[], *(np.full(one.bars.count, one.bars.bar_area_m2) for one in ties)])
    for first, last, bars in laps_of(beam, laid):
        moment = beam.chord_knm(bars.role)[:, (beam.stations >= first) & (beam.stations <= last)].max(initial=0.0)
        force, inside = moment / (footings.LEVER_SHARE * beam.d_m) / bars.count, (places >= first) & (places <= last)
        held, gap = 2 / 3 * areas[inside].sum() * FYD_KN_M2, np.diff(np.sort([first, *places[inside], last])).max()
        yield rule("Stirrups across a lap", anchorage.LAP_STITCHING, force, held, "kN", "add stirrups")
        yield rule(
            "Pitch across a lap",
            anchorage.LAP_STITCHING,
            round(gap, 3),
            anchorage.STITCHING_PITCH_M,
            "m",
            "add stirrups",
        )


def skin_rules(beam: StripBeam, laid: Sequence[Laid]) -> Iterator[Check]:
    ends = beam.strip.h_m, beam.height_m - beam.cover_m
    for side in (-1, 1) if beam.skin_m2_m and ends[1] - ends[0] > SKIN_PITCH_M else ():
        sets = [one for one in laid if one.bars.role == "skin" and side * one.points[0, 1] > 0]
        steel = area_m2(beam, sets, anchored=False) / (ends[1] - ends[0])
        yield rule("Skin steel", flexure.SKIN_STEEL, 1e4 * beam.skin_m2_m, 1e4 * steel, "cm2/m", "add skin bars")
        yield rule(
            "Skin pitch", flexure.SKIN_STEEL, widest_gap_m(beam, sets, 2, ends), SKIN_PITCH_M, "m", "add skin bars"
        )
