"""The design forces along beams, stairs, strips and walls, and over slabs and rafts."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from estribo.model.checks import Check
from estribo.model.forces import SlabForces
from estribo.model.foundations.rafts import Raft
from estribo.model.geometry import Array, Region
from estribo.model.results import MemberResult, Results
from estribo.model.structure import Column, Slab
from estribo.model.walls.forces import StripFootingForces, WallForces
from estribo_adapters.report.blocks import Chart, Charts, Map, Series
from estribo_adapters.report.interaction import interaction
from estribo_adapters.report.speech import Speech

CELLS = 40  # along a map's longer side


def diagrams(one: MemberResult, results: Results, say: Speech) -> Iterator[Charts]:
    """None where the building is unstable, since its forces then mean nothing."""
    forces, member = results.forces, one.member
    if forces is None:
        return
    if isinstance(member, Raft):
        yield from [_raft(member, one.design.diagrams, say)] if one.design.diagrams else ()
    elif member.kind == "stair":
        yield from _stair(one.design.diagrams, say)
    elif one.design.diagrams:
        yield _beam(one, say)
    elif isinstance(member, Column):
        yield from interaction(one, forces.columns[one.id], say)
    elif isinstance(member, Slab):
        yield _slab(member, forces.slabs[one.id], one.design.limit_states, say)
    elif one.id in forces.walls:
        yield _wall(forces.walls[one.id], say)
    elif member.kind == "footing" and member.mark in forces.strips:
        yield _strip(forces.strips[member.mark], say)


def _between(at: Array, high: Array, low: Array, label: str = "") -> Series:
    return Series(np.concatenate([at, at[::-1], high, low[::-1]]).reshape(2, -1).T, "area", label=label)


def _peaks(at: Array, high: Array, low: Array, say: Speech) -> list[tuple[float, float, str]]:
    ends = ((float(at[index]), float(values[index])) for values, index in ((high, high.argmax()), (low, low.argmin())))
    return [(x, y, say.number(abs(y))) for x, y in ends if abs(y) >= 0.05]


def _beam(one: MemberResult, say: Speech) -> Charts:
    found = one.design.diagrams
    at, bands = found["stations_m"], [(b.from_m, b.to_m, b.mark) for b in one.bearings if b.kind != "carried"]

    def chart(title: str, high: Array, low: Array, most: Array, least: Array, downward: bool) -> Chart:
        series = (
            _between(at, high, low, say("envelope")),
            Series(np.array([at, most]).T, colour="red", label=say("resistance")),
            Series(np.array([at, -least]).T, colour="red"),
        )
        return Chart(say(title), series, "m", _peaks(at, high, low, say), bands, downward)

    moments = found["M_sagging_kNm"], -found["M_hogging_kNm"], found["MRd_sagging_kNm"], found["MRd_hogging_kNm"]
    shears = np.maximum(found["V_max_kN"], 0), np.minimum(found["V_min_kN"], 0), found["VRd_kN"], found["VRd_kN"]
    charts = [chart("beam-moment", *moments, True), chart("beam-shear", *shears, False)]
    if "M_sideways_kNm" in found and one.design.worst and one.design.worst.name == "sideways bending":
        acting, resisted = found["M_sideways_kNm"], found["MRd_sideways_kNm"]
        limit = Series(np.column_stack([at, resisted]), colour="red", label=say("resistance"))
        series = _between(at, acting, 0 * at, say("envelope")), limit
        charts.append(Chart(say("beam-sideways"), series, "m", _peaks(at, acting, 0 * at, say), bands))
    return Charts(charts, 38, (5, 4, 4)[: len(charts)])


def _stair(found: Mapping[str, Array], say: Speech) -> Iterator[Charts]:
    """Each flight and landing beam. They are simply supported, and shear is drawn without its sign."""
    charts = []
    for place in dict.fromkeys(key.partition("/")[0] for key in found):
        at = found[f"{place}/stations_m"]
        for title, *keys in (
            ("stair-moment", "M_sagging_kNm", "MRd_sagging_kNm"),
            ("stair-shear", "V_max_kN", "VRd_kN"),
        ):
            acting, resisted = (found[f"{place}/{key}"] for key in keys)
            series = _between(at, acting, 0 * at), Series(np.column_stack([at, resisted]), colour="red")
            name, peaks = say(title, say.engine(place).capitalize()), _peaks(at, acting, 0 * at, say)
            charts.append(Chart(name, series, "m", peaks, downward=title == "stair-moment"))
    yield from (Charts(charts[first : first + 4], 30) for first in range(0, len(charts), 4))


def _envelope(title: str, at: Array, values: Array, say: Speech, downward: bool = False, along: str = "m") -> Chart:
    """`values` is (combination, station)."""
    high, low = values.max(axis=0), values.min(axis=0)
    return Chart(title, [_between(at, high, low)], along, _peaks(at, high, low, say), downward=downward)


def _strip(forces: StripFootingForces, say: Speech) -> Charts:
    at, count = np.repeat(forces.stations_m, 2)[1:-1], len(forces.moment_knm)
    moments, shears = forces.moment_knm.reshape(count, -1), forces.shear_kn.reshape(count, -1)
    return Charts(
        [_envelope(say("beam-moment"), at, moments, say, True), _envelope(say("beam-shear"), at, shears, say)], 30
    )


def _wall(forces: WallForces, say: Speech) -> Charts:
    edges, levels = forces.stations_m, forces.levels_m
    at, base = np.repeat(edges, 2)[1:-1], forces.vertical_kn_m[:, 0].reshape(len(forces.combinations), -1)
    largest = forces.vertical_kn_m.max(axis=(0, 3))
    low, high = np.array([edges[0], levels[0]]), np.array([edges[-1], levels[-1]])
    x, z = _cells(low, high)
    shades = largest[np.searchsorted(levels, z)[:, None] - 1, np.searchsorted(edges, x) - 1]
    outline = [np.array([low, (high[0], low[1]), high, (low[0], high[1])])]
    size = " × ".join(say.number(side, 2) for side in high - low) + " m"
    extremes = min(float(largest.min()), 0.0), max(float(largest.max()), 0.0)
    charts = [
        Chart(say("wall-map"), x_label=size, to_scale=True, map=Map(shades, outline, extremes)),
        _envelope(say("wall-axial"), at, base, say),
        _envelope(say("wall-shear"), at, np.repeat(forces.shear_kn_m[:, 0], 2, axis=1), say),
    ]
    return Charts(charts, 32)


def _cells(low: Array, high: Array) -> tuple[Array, Array]:
    """The middles of a map's cells: across, and downward."""
    sides = (high - low).tolist()
    counts = [max(round(CELLS * side / max(sides)), 2) for side in sides]
    x, y = (low[axis] + np.arange(0.5, counts[axis]) * sides[axis] / counts[axis] for axis in (0, 1))
    return x, y[::-1]


def _maps(
    region: Region,
    points: Array,
    most: Array,
    least: Array,
    titles: Sequence[str],
    marked: Sequence[Series],
    say: Speech,
) -> Iterator[Chart]:
    """`most` and `least` are (point, title). A map shades whichever is the larger in size."""
    rings = [np.array(ring) for ring in (region.outline, *region.holes)]
    low, high = rings[0].min(axis=0), rings[0].max(axis=0)
    x, y = _cells(low, high)
    across = ((x[:, None] - points[:, 0]) ** 2 + 0.3 * np.prod(high - low) / len(points)).astype(np.float32)
    weights = ((y[:, None] - points[:, 1]) ** 2).astype(np.float32)[:, None] + across
    np.reciprocal(weights, out=weights)  # smooth between the nodes
    weights *= weights * weights
    larger = np.column_stack([np.where(most >= -least, most, least), np.ones(len(points))]).astype(np.float32)
    sums = (weights.reshape(-1, len(points)) @ larger).reshape(len(y), len(x), -1)
    shades = sums[..., :-1] / sums[..., -1:]
    size = " × ".join(say.number(side, 2) for side in high - low) + " m"
    for at, title in enumerate(titles):
        extremes = min(float(least[:, at].min()), 0.0), max(float(most[:, at].max()), 0.0)
        yield Chart(say(title), marked, x_label=size, to_scale=True, map=Map(shades[..., at], rings, extremes))


def _raft(raft: Raft, found: Mapping[str, Array], say: Speech) -> Charts:
    moments, pressure = found["m_kNm_m"], found["pressure_kPa"]
    most, least = np.column_stack([*moments[:2], pressure]), -np.column_stack([*moments[2:], 0 * pressure])
    titles = "slab-map-x", "slab-map-y", "raft-pressure"
    return Charts(list(_maps(raft.region, found["xy_m"], most, least, titles, (), say)), 48)


def _slab(slab: Slab, forces: SlabForces, checks: Sequence[Check], say: Speech) -> Charts:
    low, high, points = np.min(slab.region.outline, axis=0), np.max(slab.region.outline, axis=0), forces.points
    most, least = forces.design_knm_m[..., :2].max(axis=0), forces.design_knm_m[..., :2].min(axis=0)
    bending = [x.inputs for x in checks if x.name in ("sagging", "hogging") and x.demand > 0 and "x_m" in x.inputs]
    places = [Series([(inputs["x_m"], inputs["y_m"]) for inputs in bending], "rings", "black")]
    maps, charts = _maps(slab.region, points, most, least, ("slab-map-x", "slab-map-y"), places, say), []
    for axis, name in enumerate("xy"):
        charts.append(next(maps))
        # Each stretch of the panel shows its extremes over the whole width, at the nodes that have them.
        count = max(round(np.sqrt(len(points) * (high - low)[axis] / (high - low)[1 - axis]) * 0.7), 2)
        stretch = np.rint((points[:, axis] - low[axis]) / (high - low)[axis] * count).clip(0, count).astype(int)
        top, bottom = np.zeros((2, count + 1))
        np.maximum.at(top, stretch, most[:, axis])
        np.minimum.at(bottom, stretch, least[:, axis])
        there = np.bincount(stretch).nonzero()[0]
        at = low[axis] + there * (high - low)[axis] / count
        values = np.array([top[there], bottom[there]])
        charts.append(_envelope(say(f"slab-strip-{name}"), at, values, say, True, f"{name.upper()} (m)"))
    return Charts(charts, 32)
