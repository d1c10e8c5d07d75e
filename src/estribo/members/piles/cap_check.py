"""One cap, checked with its bars as placed."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from scipy.spatial import KDTree

from estribo.members.common.worst import rule, worst
from estribo.members.piles.cap_bars import FYD_KPA, PITCH_MAX_M
from estribo.members.piles.placed import Steel, read_steel, side_steel_m2
from estribo.members.piles.ties import Demands, Pattern, Tie
from estribo.model.bars import STOCK_LENGTH_M, BarSet
from estribo.model.checks import Check, governing
from estribo.model.geometry import Array
from estribo.nbr import footings, pile_caps, piles, shear
from estribo.nbr.concrete import KN_M2_PER_MPA

TALLER = "raise the cap's height"
MORE_STEEL = "add bars, or raise the cap's height"
_LOWEST_TIES_M = 0.075  # over the piles' heads and the thinnest mesh


def cap_checks(demands: Demands, bars: Sequence[BarSet]) -> tuple[list[Check], list[Check]]:
    """Limit states and rules."""
    h, names = demands.group.cap.h_m, demands.group.design.names
    mesh, top = ([read_steel(demands, bars, role, angle) for angle in (0, 90)] for role in ("distribution", "top"))
    bands = {
        tie: [read_steel(demands, bars, "bottom", tie.angle_deg, row) for row in tie.rows_m] for tie in demands.ties
    }
    levels = [band.level_m for own in bands.values() for band in own] or [one.level_m for one in mesh]
    d = max(h - float(np.mean(levels)), 0.01)
    states = [check for tie, own in bands.items() for check in _ties(demands, tie, own)]
    bottom = [mesh[axis].as_m2 + sum(b.as_m2 for t in bands for b in bands[t] if t.axis == axis) for axis in (0, 1)]
    for axis, name in enumerate("xy"):
        d_top = max(top[axis].level_m, 0.01)
        inputs = {"As_cm2": top[axis].as_m2 * 1e4, "d_m": d_top, "Md_kNm": demands.moment_knm(axis, -1)[:, None]}
        force, held = demands.top_kn(axis, d_top)[:, None], top[axis].as_m2 * FYD_KPA
        states.append(worst(f"Top bars along {name}", pile_caps.BENDING, force, held, "kN", names, inputs, MORE_STEEL))
    if demands.pattern:
        states += _struts(demands, demands.pattern, d)
    elif demands.count > 1:
        states += [check for axis in (0, 1) for check in _shear(demands, axis, d, bottom[axis], top[axis].as_m2)]
        rho = math.sqrt(bottom[0] * bottom[1] / demands.sections.sides_m.prod()) / d
        states += _punching(demands, d, rho)
    else:
        hoops = 2 * side_steel_m2(demands, bars, ("stirrup",))
        force, inputs = demands.splitting_kn[:, None], {"As_cm2": hoops * 1e4, "Nd_kN": demands.nd_kn[:, None]}
        inputs |= demands.split_sides
        states.append(worst("Splitting", pile_caps.SPLITTING, force, hoops * FYD_KPA, "kN", names, inputs, "add hoops"))
    if not demands.pattern:
        states += _crushing(demands, d)
    rules = [*_size_rules(demands, d), *_bar_rules(demands, bars, d, mesh, top, bottom)]
    return list(governing(states)), rules


def _ties(demands: Demands, tie: Tie, bands: Sequence[Steel]) -> Iterator[Check]:
    """Each band on its own, since each row of piles pushes on its own."""
    clause, names = pile_caps.TIE if demands.pattern else pile_caps.BENDING, demands.group.design.names
    for band in bands:
        d = max(demands.group.cap.h_m - band.level_m, 0.01)
        inputs: dict[str, float | Array] = {"As_cm2": band.as_m2 * 1e4, "d_m": d, "bands": len(bands)}
        if demands.pattern:
            inputs |= {"Nd_kN": demands.nd_kn[:, None], "r_m": demands.pattern.reach_m}
        else:
            inputs |= {"Md_kNm": demands.moment_knm(tie.axis, 1)[:, None], "z_m": demands.lever_m(d)}
        force = demands.band_kn(tie, d)[:, None]
        yield worst(f"Tie {tie.name}", clause, force, band.as_m2 * FYD_KPA, "kN", names, inputs, MORE_STEEL)


def _struts(demands: Demands, pattern: Pattern, d_m: float) -> Iterator[Check]:
    group, nd = demands.group, demands.nd_kn[:, None]
    useful = pile_caps.useful_depth_m(reach_m=pattern.reach_m, d_m=d_m)
    angle = pile_caps.strut_angle_deg(reach_m=pattern.reach_m, d_m=useful)
    stresses = pile_caps.strut_stresses_mpa(
        n_piles=demands.count, nd_kn=nd, angle_deg=angle, column_m2=group.seat.stubs_m2, diameter_m=group.diameter_m
    )
    limit = pile_caps.strut_limit_mpa(concrete=demands.concrete, n_piles=demands.count)
    remedy = TALLER if useful == d_m else "use more piles, or enlarge the column"
    areas = group.seat.stubs_m2, demands.count * math.pi * group.diameter_m**2 / 4
    for place, stress, area in zip(("column", "piles"), stresses, areas, strict=True):
        inputs = {"Nd_kN": nd, "theta_deg": angle, "A_m2": area}
        yield worst(f"Strut at the {place}", pile_caps.STRUT, stress, limit, "MPa", group.design.names, inputs, remedy)


def crushed_at_steepest(demands: Demands) -> bool:
    """Under these loads a strut would fail even at the steepest angle that counts."""
    return bool(demands.pattern and not all(one.passed for one in _struts(demands, demands.pattern, math.inf)))


def strut_height_m(demands: Demands) -> float:
    """No lower cap keeps Blévot's struts from crushing under these loads, however low its ties lie."""
    if not (pattern := demands.pattern):
        return 0.0
    steepest = math.sin(math.radians(pile_caps.STEEPEST_DEG)) ** 2
    needed = steepest * min(max(one.utilisation for one in _struts(demands, pattern, math.inf)), 1.0)
    return pattern.reach_m * math.sqrt(needed / (1 - needed)) + _LOWEST_TIES_M


def _crushing(demands: Demands, d_m: float) -> Iterator[Check]:
    group, limit = demands.group, footings.tau_rd2_mpa(concrete=demands.concrete)
    round_columns = np.array([column.shape.convex_hull.length for column in group.seat.columns]).round(4)
    for place, nd, u0 in (
        ("column", np.abs(group.seat.design.n_kn.T), round_columns),
        ("piles", np.abs(group.design.most_kn.T), math.pi * group.diameter_m),
    ):
        stress, inputs = nd / (u0 * d_m) / KN_M2_PER_MPA, {"Nd_kN": nd, "u0_m": u0, "d_m": d_m}
        yield worst(f"Strut at the {place}", footings.STRUT, stress, limit, "MPa", group.design.names, inputs, TALLER)


def _shear(demands: Demands, axis: int, d_m: float, bottom_m2: float, top_m2: float) -> Iterator[Check]:
    stations, shears = demands.sections.shears_kn(axis, d_m)
    if len(stations):
        width, names = demands.width_m(axis), demands.group.design.names
        steel = np.where(demands.sections.moments_knm(axis, stations) >= 0, bottom_m2, top_m2)
        held = shear.v_rd1_kn(concrete=demands.concrete, d_m=d_m, as_m2=steel, bw_m=width)
        inputs = {"bw_m": width, "d_m": d_m, "As_cm2": steel * 1e4, "station_m": stations}
        yield worst(f"Shear along {'xy'[axis]}", pile_caps.SHEAR, shears, held, "kN", names, inputs, TALLER)


def _punching(demands: Demands, d_m: float, rho: float) -> Iterator[Check]:
    """A column is relieved of what goes down direct struts to the piles under and beside it."""
    group, seat, radius = demands.group, demands.group.seat, demands.group.diameter_m / 2
    shares, _, feet = demands.sections.relief(d_m)
    limit = pile_caps.punching_limit_mpa(concrete=demands.concrete, d_m=d_m, rho=rho)
    outside = np.maximum(seat.faces[0][:, None] - feet, feet - seat.faces[1][:, None]).max(axis=2)
    own = np.arange(len(seat.columns))[:, None] == outside.round(6).argmin(axis=0)
    near = own * (1 - shares) * np.sign(seat.design.n_kn.T)[..., None]  # (combination, column, pile)
    direct = np.maximum((near * group.design.most_kn.T[:, None]).sum(axis=2), 0.0)
    on_columns = np.maximum(np.abs(seat.design.n_kn.T) - direct, 0.0)
    on_piles = np.maximum(group.design.most_kn, -group.design.least_kn).T * shares
    half, heads = demands.sections.sides_m / 2, group.cap.heads
    for place, force, u in (
        ("a column", on_columns, _perimeters_m(*seat.faces, half, 2 * d_m)),
        ("a pile", on_piles, _perimeters_m(heads, heads, half, 2 * d_m + radius)),
    ):
        stress, inputs = force / (u * d_m) / KN_M2_PER_MPA, {"FSd_kN": force, "u_m": u, "d_m": d_m, "rho": rho}
        yield worst(
            f"Punching of {place}", pile_caps.PUNCHING, stress, limit, "MPa", group.design.names, inputs, TALLER
        )


def _perimeters_m(low: Array, high: Array, half: Array, away_m: float) -> Array:
    """Round each box: the shortest of the closed contour and those that run out to an edge or a corner."""
    sides, to_edge = high - low, np.minimum(half - low, high + half)
    closed = 2 * sides.sum(axis=1) + 2 * math.pi * away_m
    edge = (2 * to_edge + sides[:, ::-1]).min(axis=1) + math.pi * away_m
    return np.asarray(np.min([closed, edge, to_edge.sum(axis=1) + math.pi / 2 * away_m], axis=0))


def _size_rules(demands: Demands, d_m: float) -> Iterator[Check]:
    group, cap, half = demands.group, demands.group.cap, demands.sections.sides_m / 2
    rigid = footings.rigid_height_m(overhang_m=demands.sections.overhang_m)
    if demands.count > 1:
        apart = KDTree(cap.heads).query(cap.heads, 2)[0][:, 1]
        rigid, least = max(rigid, apart.max() / 3), group.shaft.type.spacing * group.diameter_m
        yield rule("Pile spacing", piles.SPACING, least, apart.min() + 0.003, "m", "move the piles apart")
    else:
        yield rule("Height on one pile", pile_caps.SPLITTING, 2 * half.max(), cap.h_m, "m", TALLER)
    yield rule("Rigidity", pile_caps.RIGID, round(rigid, 3), cap.h_m, "m", TALLER)
    if demands.pattern:
        angle = pile_caps.strut_angle_deg(reach_m=demands.pattern.reach_m, d_m=d_m)
        yield rule("Strut angle", pile_caps.ANGLE, pile_caps.LEAST_ANGLE_DEG, angle, "degrees", TALLER)
    edge = float((half - np.abs(cap.heads)).min()) - group.diameter_m / 2
    yield rule("Piles within it", pile_caps.EDGE, pile_caps.EDGE_M, max(edge + 0.003, 0.0), "m", "enlarge the cap")
    yield rule("Columns within it", pile_caps.RIGID, group.seat.reach_m, half + 0.001, "m", "enlarge the cap")


def _bar_rules(
    demands: Demands, bars: Sequence[BarSet], d_m: float, mesh: list[Steel], top: list[Steel], bottom: list[float]
) -> Iterator[Check]:
    more = "add bars"
    for axis, name in enumerate("xy"):
        needed = pile_caps.MESH_SHARE * demands.pull_kn(axis, d_m) / FYD_KPA
        yield rule(f"Mesh along {name}", pile_caps.MESH, 1e4 * needed, 1e4 * mesh[axis].as_m2, "cm2", more)
        yield rule(f"Pitch of the mesh along {name}", pile_caps.MESH, mesh[axis].gap_m, PITCH_MAX_M + 0.02, "m", more)
        yield rule(
            f"Pitch of the top bars along {name}", pile_caps.CAGE, top[axis].gap_m, PITCH_MAX_M + 0.04, "m", more
        )
        if not demands.pattern and any(tie.axis == axis for tie in demands.ties):
            least = 1e4 * demands.least_bottom_m2(axis)
            yield rule(f"Minimum steel along {name}", footings.MINIMUM_STEEL, least, 1e4 * bottom[axis], "cm2", more)
    needed, legs = demands.hangers_kn.max() / FYD_KPA, sum(one.legs_m2 for one in mesh)
    yield rule("Hangers", pile_caps.HANGERS, 1e4 * needed, 1e4 * legs, "cm2", "add mesh bars with legs up to the top")
    needed, sides = demands.side_m2_m * demands.group.cap.h_m, side_steel_m2(demands, bars, ("stirrup", "skin"))
    yield rule("Side bars", pile_caps.CAGE, 1e4 * needed, 1e4 * sides, "cm2", more)
    longest = max((one.length_m for one in bars), default=0.0)
    yield rule("Bar length", footings.DETAILING, longest, STOCK_LENGTH_M, "m", "lap the bars")
