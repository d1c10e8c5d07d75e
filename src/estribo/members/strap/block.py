"""The footing under a boundary column: its soil, and its wings, which hang from the strap's sides."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from estribo.members.common.shapes import path_of
from estribo.members.foundation.seat import Seat
from estribo.members.strap.lever import Balance, Lever
from estribo.model.bars import BarSet, bar_area_m2, grade_of
from estribo.model.checks import Check, Clause, Design
from estribo.model.geometry import Array, axes
from estribo.nbr import anchorage, footings, ground

WINGS = Clause("NBR 6118", "22.6.3", "net peak pressure x wing^2 / 2 <= As fyd 0.85 d, per metre", confirmed=False)
HELD_DOWN = Clause("NBR 6122:2019", "5.7", "the inner column's least load exceeds its straps' whole relief", False)
BARS_MM = (10.0, 12.5, 16.0, 20.0)
PITCH_MAX_M = 0.20
_CORNER_M = 0.04  # keeps the outermost bar clear of the other layer's bends
_INSIDE = 0.15  # of the strap's width: the section for bending lies this far inside its side
_WIDER, _TALLER = "enlarge the footing", "raise the footing's height"


def worst(
    name: str,
    clause: Clause,
    unit: str,
    demand: Array,
    capacity: Array | float,
    state: Balance,
    remedy: str,
    **inputs: Array | float,
) -> Check:
    """Over the combinations, which the first axis runs over."""
    demand, capacity, *rest = np.broadcast_arrays(demand, capacity, *inputs.values())
    at = np.unravel_index((demand / np.maximum(capacity, 1e-12)).argmax(), demand.shape)
    return Check(
        name=name,
        clause=clause,
        demand=max(float(demand[at]), 0.0),
        capacity=max(float(capacity[at]), 0.0),
        unit=unit,
        inputs={
            "N_kN": float(state.loads.n_kn[0, at[0]]),
            "R_kN": float(state.reaction_kn[at[0]]),
            "relief_kN": float(state.relief_kn[at[0]]),
            "M_across_kNm": float(state.across_knm[at[0]]),
            **{key: float(values[at]) for key, values in zip(inputs, rest, strict=True)},
        },
        combination=state.loads.names[at[0]],
        remedy=remedy,
    )


def rule(name: str, clause: Clause, demand_m: float, capacity_m: float, remedy: str) -> Check:
    demand, capacity = (round(100 * float(value), 2) for value in (demand_m, capacity_m))
    return Check(name=name, clause=clause, demand=demand, capacity=max(capacity, 0.0), unit="cm", remedy=remedy)


def soil_checks(lever: Lever) -> Iterator[Check]:
    footing, settings, state = lever.footing, lever.site.settings, lever.characteristic
    pressure = lever.pressure(state)
    allowable = ground.allowable_kpa(settings, footing.centre, lever.depth_m, min(footing.a_m, footing.b_m))
    yield worst(
        "Soil pressure",
        footings.PRESSURE,
        "kPa",
        pressure.peak_kpa,
        allowable,
        state,
        _WIDER,
        weight_kN=lever.weight_kn,
    )
    for name, least, one in (
        ("Contact area", footings.CONTACT_CHARACTERISTIC, state),
        ("Contact area under design loads", footings.CONTACT_DESIGN, lever.design),
    ):
        yield worst(
            name, footings.CONTACT, "%", np.array([100 * least]), 100 * lever.pressure(one).contact, one, _WIDER
        )
    across, friction = np.hypot(*state.loads.h_kn[0].T), settings.soil.friction
    push, held = footings.SLIDING_FACTOR * across, friction * (state.reaction_kn + lever.weight_kn)
    inputs: dict[str, Array | float] = {"weight_kN": lever.weight_kn, "H_kN": across, "friction": friction}
    yield worst("Sliding", footings.SLIDING, "kN", push, held, state, f"{_WIDER} or set it deeper", **inputs)


def wing_m(lever: Lever) -> float:
    """The longest, from the strap's side."""
    reach = np.abs(lever.axis.offsets(shapely.get_coordinates(lever.footing.shape))).max()
    return max(float(reach) - lever.footing.strap.width_m / 2, 0.0)


def least_height_m(lever: Lever) -> float:
    """That makes it rigid, and anchors the column's likeliest bars."""
    return max(float(footings.rigid_height_m(overhang_m=wing_m(lever))), _seat(lever).starter_height_m)


def _seat(lever: Lever) -> Seat:
    """About the column's centre."""
    column, site = lever.columns[0], lever.site
    return Seat((column,), site.bases_on(lever.footing), column.centre, lever.footing.angle_deg, site.settings)


def _moments_knm_m(lever: Lever, axis: int) -> Array:
    """By combination, for the bars along that axis. A skew strap's wings load both layers (Wood and Armer)."""
    footing, normal = lever.footing, np.abs(axes(lever.footing.angle_deg) @ lever.axis.left)
    net = lever.pressure(lever.design).peak_kpa - lever.weight_kn / footing.shape.area
    return net * (wing_m(lever) + _INSIDE * footing.strap.width_m) ** 2 / 2 * normal[axis] * float(normal.sum())


def block_bars(lever: Lever, host: str) -> list[BarSet]:
    """The layer with more moment lies lowest."""
    footing, cover, sides = lever.footing, lever.cover_m, (lever.footing.a_m, lever.footing.b_m)
    least = footings.minimum_steel_m2(concrete=lever.concrete, section_m2=footing.h_m)
    bars: list[BarSet] = []
    for layer, axis in enumerate(sorted((0, 1), key=lambda one: -_moments_knm_m(lever, one).max()), 1):
        under = cover + sum(one.diameter_m for one in bars)
        md, width = _moments_knm_m(lever, axis).max(), sides[1 - axis]
        needed = width * max(least, footings.steel_m2(md_knm=md, d_m=footing.h_m - under - BARS_MM[-1] / 2000))
        room = width - 2 * (cover + _CORNER_M)
        options = [
            (math.floor(room / pitch + 1e-6) + 1, bar, pitch) for bar in BARS_MM for pitch in np.arange(20, 9, -1) / 100
        ]
        count, bar, pitch = min(
            options, key=lambda o: (max(needed - o[0] * bar_area_m2(o[1]), 0), o[0] * o[1] ** 2, -o[2])
        )
        frame = np.eye(3)
        frame[:2, :2] = axes(footing.angle_deg)[[axis, 1 - axis]]
        end, first, z = sides[axis] / 2 - cover - bar / 2000, -(count - 1) * pitch / 2, under + bar / 2000
        tip = z + math.ceil(100 * anchorage.hook_leg_m(bar_mm=bar) - 1e-6) / 100
        local = np.array([(-end, first, tip), (-end, first, z), (end, first, z), (end, first, tip)])
        dx, dy, _ = (np.round(pitch * frame[1], 8) + 0.0).tolist()
        bars.append(
            BarSet(
                host=host,
                role="bottom",
                grade=grade_of(bar),
                diameter_mm=bar,
                path=path_of(local @ frame + (*footing.centre, footing.base_m)),
                count=count,
                step=(dx, dy, 0.0),
                mandrel=anchorage.hook_mandrel(bar_mm=bar),
                layer=layer,
            )
        )
    return bars


def block_verdict(lever: Lever, bars: Sequence[BarSet]) -> Design:
    footing, state, column = lever.footing, lever.design, lever.columns[0]
    limit_states, rules = list(soil_checks(lever)), []
    for axis, name in enumerate("xy"):
        width = (footing.b_m, footing.a_m)[axis]
        across, areas, levels = _layer(lever, bars, axis)
        d = footing.h_m - (float(np.average(levels, weights=areas)) if len(areas) else lever.cover_m)
        resisted = areas.sum() / width / footings.steel_m2(md_knm=1.0, d_m=d)
        moments, remedy = _moments_knm_m(lever, axis), f"add steel or {_TALLER}"
        limit_states.append(
            worst(f"Bending along {name}, bottom bars", WINGS, "kN.m/m", moments, resisted, state, remedy)
        )
        least = footings.minimum_steel_m2(concrete=lever.concrete, section_m2=footing.h_m * width)
        rules += [
            Check(
                name=f"Minimum steel along {name}, bottom bars",
                clause=footings.MINIMUM_STEEL,
                demand=1e4 * least,
                capacity=1e4 * float(areas.sum()),
                unit="cm2",
                remedy="add bars that run from face to face, with hooks",
            ),
            rule(
                f"Pitch along {name}, bottom bars",
                footings.DETAILING,
                np.diff(np.sort([-width / 2, *across, width / 2])).max(),
                PITCH_MAX_M,
                "add bars",
            ),
        ]
    u0 = max((column.shape.boundary & footing.shape.buffer(-0.05)).length, 0.05)
    stress = footings.strut_stress_mpa(nd_kn=state.loads.n_kn[0], u0_m=u0, d_m=d)
    limit_states.append(
        worst("Strut", footings.STRUT, "MPa", stress, footings.tau_rd2_mpa(concrete=lever.concrete), state, _TALLER)
    )
    outside = shapely.distance(footing.shape, shapely.points(shapely.get_coordinates(column.shape))).max()
    rules += [
        rule("Least side", footings.LEAST_SIDE, footings.LEAST_SIDE_M, min(footing.a_m, footing.b_m), _WIDER),
        rule("Rigidity", footings.RIGID, footings.rigid_height_m(overhang_m=wing_m(lever)), footing.h_m, _TALLER),
        rule("Column within it", footings.RIGID, outside, 0.002, f"move or {_WIDER}"),
        rule(
            "Depth for the starters",
            footings.STARTERS,
            _seat(lever).least_starter_height_m(footing.h_m),
            footing.h_m,
            _TALLER,
        ),
    ]
    forces = _seat(lever).headline_forces | {
        "Rk_kN": float(lever.characteristic.reaction_kn.max()),
        "pressure_kPa": limit_states[0].demand,
        "allowable_kPa": limit_states[0].capacity,
    }
    return Design(bars=tuple(bars), limit_states=tuple(limit_states), rules=tuple(rules), forces=forces)


def _layer(lever: Lever, bars: Sequence[BarSet], axis: int) -> tuple[Array, Array, Array]:
    """Place across, area and height of each bar along that axis that runs from face to face and has both hooks."""
    footing, rows = lever.footing, []
    turn, (length, width) = (
        axes(footing.angle_deg)[[axis, 1 - axis]].T,
        np.array([footing.a_m, footing.b_m])[[axis, 1 - axis]],
    )
    for one in bars:
        plan, z = (one.points[:, :2] - footing.centre) @ turn, one.points[:, 2]
        hooked = min(z[0], z[-1]) - z.min() >= anchorage.hook_leg_m(bar_mm=one.diameter_mm) - 1e-3
        if one.role == "bottom" and hooked and np.ptp(plan[:, 0]) > length - 2 * lever.cover_m - 0.06:
            across = plan[0, 1] + np.arange(one.count) * (one.step[:2] @ turn[:, 1])
            rows += [(y, one.bar_area_m2, z.min() - footing.base_m) for y in across if abs(y) < width / 2]
    across, areas, levels = np.array(rows).reshape(-1, 3).T
    return across, areas, levels
