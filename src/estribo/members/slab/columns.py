"""A flat slab's top bars: over each column, and across the middle strips between them (NBR 6118 20.3.1)."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np
import shapely

from estribo.members.slab.choice import Need, choose
from estribo.members.slab.heads import Head
from estribo.members.slab.layers import SHIFT, bond_length_m, top_layer
from estribo.members.slab.levels import top_inset_m
from estribo.members.slab.moments import turned
from estribo.members.slab.panel import Panel
from estribo.members.slab.patches import Shortfall
from estribo.members.slab.plan import in_bounds
from estribo.model.bars import BarSet
from estribo.model.geometry import Array, Mask, merged
from estribo.nbr.slabs import LONG_TOP_REACH, SHORT_TOP_REACH

SENSES = np.array([-1, 1])
NARROW_M = 1.8  # a narrower strip has too few bars to be worth two lengths
EDGE_SPARE = 1.15  # bars that end in an edge column are short of their full anchorage


def column_bars(head: Head, panels: Mapping[str, Panel]) -> Iterator[BarSet]:
    """Every other bar is the longer on one side, and the rest on the other, so that most are cut alike."""
    host, own = panels[head.slab.mark], [panels[slab.mark] for slab in head.slabs]
    spread, over_m = merged(panel.plan.spread for panel in own), 0.0
    for axis in sorted((0, 1), key=lambda axis: top_inset_m(host, head.slab.angle_deg + 90 * axis)):
        inset = max(top_inset_m(host, head.slab.angle_deg + 90 * axis), host.cover_m + over_m)
        stations, design, frequent, depths = np.concatenate([_hogging(head, panel, axis) for panel in own], axis=1)
        if not len(design) or (head.beamed and design.max() < host.plain_knm_m):
            continue
        design *= EDGE_SPARE if head.at_edge[axis] else 1.0
        into = head.box(axis, SENSES * (0.5 * head.spans_m[axis] + 0.5), SENSES * head.strips_m[axis])
        least = host.least_steel_m2_m("hogging")
        options = (
            choose(
                host, Need(design[depths == h].max(), frequent[depths == h].max(), least), h - inset, h_m=h, into=into
            )
            for h in np.unique(depths)
        )
        steel = max(options, key=lambda option: option.area_m2_m)
        tail = bond_length_m(host, steel.bar_mm) + SHIFT * host.slab.thickness_m
        thinnest = design[depths == depths.min()].max()
        long = _reaches(head, axis, LONG_TOP_REACH, stations[design > host.plain_knm_m], tail)
        short = _reaches(head, axis, SHORT_TOP_REACH, stations[design > max(thinnest / 2, host.plain_knm_m)], tail)
        long, across = np.maximum(long, short), SENSES * head.strips_m[axis]
        area, name = head.box(axis, SENSES * short, across) & spread, f"{head.column.mark}-{'xy'[axis]}"
        staggered = {0: [long[0], short[1]], 1: [short[0], long[1]]}
        for turn, reach in ({None: long} if np.ptp(across) < NARROW_M or head.at_edge[axis] else staggered).items():
            bed = head.box(axis, SENSES * reach, across)
            layer = top_layer(host, bed, steel, head.slab.angle_deg + 90 * axis, inset, name + "b" * (turn == 1))
            yield from replace(layer, turn=turn).over(area, bed)
        over_m = 0.0 if host.slab.ribs else steel.bar_mm / 1000


def _hogging(head: Head, panel: Panel, axis: int) -> Array:
    """Station, design moment, frequent moment and depth of the places in a column strip, up to mid-span."""
    stations, offsets = head.local(panel.plan.places)[:, [axis, 1 - axis]].T
    (right, left), (back, on) = head.strips_m[axis], head.spans_m[axis] * np.where(head.overhangs[axis], 1, 0.4)
    own = (offsets > -right) & (offsets < left) & (stations > -back) & (stations < on)
    frequent = np.maximum(-turned(panel.frequent_moments[:, own], head.slab.angle_deg)[..., axis].min(axis=0), 0)
    design = panel.bar_envelope(True, head.slab.angle_deg)[axis, own]
    return np.array([stations[own], design, frequent, panel.plan.depths_m(panel.plan.places[own])])


def _reaches(head: Head, axis: int, share: float, needed: Array, tail_m: float) -> Array:
    """From the centre, to each side: a share of the span from the face, past where it is needed, or to the edge."""
    spans, free = head.spans_m[axis], head.overhangs[axis]
    usual = head.faces_m[axis] + np.maximum(share * spans, (spans * free).max())
    wanted = np.maximum(usual, (SENSES[:, None] * needed).max(axis=1, initial=0) + tail_m)
    return np.where(free, spans + 1.0, np.ceil(10 * wanted - 1e-6) / 10)


def middle_bars(gaps: Shortfall) -> Iterator[BarSet]:
    """Each from one column strip to the next, where it hogs more than the bars there resist."""
    panel, points = gaps.panel, gaps.spots.points
    for axis, lacking in enumerate(map(np.flatnonzero, gaps.moments_knm_m > 0)):
        for head, side in ((head, side) for head in panel.plan.heads for side in (1, 0)):
            if head.at_edge[axis] or not (across := _middle_strip(head, panel, axis, side)).size:
                continue
            along = SENSES * _reaches(head, axis, SHORT_TOP_REACH, np.zeros(0), 0.0)
            core = head.box(axis, np.array([-0.5, 0.5]), across + (0.15, -0.15))
            if not _within(core, points[lacking]).any():
                continue
            inside, inset = _within(head.box(axis, along, across), points[lacking]), gaps.inset_m(axis)
            own, lacking = lacking[inside], lacking[~inside]
            steel = gaps.steel(axis, own, inset, panel.least_steel_m2_m("hogging"))
            tail = bond_length_m(panel, steel.bar_mm) / 2 + SHIFT * panel.slab.thickness_m
            along = SENSES * _reaches(head, axis, SHORT_TOP_REACH, head.local(points[own])[:, axis], tail)
            bed, name = head.box(axis, along, across), f"{head.column.mark}-{'xy'[axis]}{'-+'[side]}"
            yield from top_layer(panel, bed, steel, head.slab.angle_deg + 90 * axis, inset, name).over(
                bed - panel.framing.supports_shape, bed
            )


def _within(box: shapely.Geometry, points: Array) -> Mask:
    found = in_bounds(box, points, 1e-6)
    found[found] = shapely.contains_xy(box, points[found])
    return found


def _middle_strip(head: Head, panel: Panel, axis: int, side: int) -> Array:
    """Its two offsets: up to the strip of a column in line with this one, else to the edge or to mid-span."""
    way, span = SENSES[side], head.spans_m[1 - axis, side]
    end = span if head.overhangs[1 - axis, side] else span / 2
    for other in panel.plan.heads:
        ahead, aside = head.local(np.array(other.column.centre))[[axis, 1 - axis]]
        if abs(ahead) < 0.5 and math.isclose(way * aside, span, abs_tol=0.01):
            end = span - other.strips_m[axis, 1 - side]
    start = head.strips_m[axis, side]
    return np.sort(way * np.array([start, end])) if end > start + 0.4 else np.zeros(0)
