"""Bottom bars through a column, from which a punched slab would hang (NBR 6118 19.5.4)."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from estribo.members.common.shapes import path_of
from estribo.members.punching.joint import Joint
from estribo.members.punching.site import Site
from estribo.members.slab import plan
from estribo.members.slab.layers import INSIDE_TIES_M, bond_length_m
from estribo.members.slab.placed import straight_part
from estribo.model.bars import BarSet, bar_area_m2, grade_of
from estribo.model.geometry import Array, axes
from estribo.nbr import anchorage, punching, slabs

DIAMETERS_MM = (10.0, 12.5, 16.0, 20.0, 25.0)
MOST_BARS = 6  # each way
INSIDE_M = 0.05  # from the column's face, to pass within its bars
CLOSEST_M = 0.04
CUT_M = 0.1  # lengths are multiples of this, for fewer marks
OVER_MESH_M, OVER_RIBS_M = 0.025, 0.045  # above the cover: a mesh; two layers of ribs' bars in their stirrups


def group_of(site: Site) -> str:
    return f"collapse-{site.name}"


def needed_m2(joint: Joint) -> float:
    return punching.collapse_steel_m2(fsd_kn=punching.COLLAPSE_GAMMA * max(joint.force_kn.max(), 0.0))


def crossing(joint: Joint, sets: Sequence[BarSet], reach_m: float) -> tuple[float, Array]:
    """The steel that crosses the faces, as far as it is anchored both ways; and how many bars pass along each axis."""
    site, area, counts = joint.site, 0.0, np.zeros(2)
    for bars in sets:
        ends, lb = straight_part(bars), bond_length_m(joint.panel, bars.diameter_mm)
        if np.ptp(ends[:, 2]) > 1e-3 or ends[0, 2] > joint.top_m - site.slab.drop_m - site.slab.thickness_m / 2:
            continue
        legs = np.linalg.norm(bars.points[[0, -1]] - ends, axis=1)
        every = (
            ends[:, :2] + np.arange(bars.count)[:, None, None] * np.array(bars.step[:2]) - site.origin
        ) @ site.frame.T
        length = math.dist(*every[0])
        way = (every[0, 1] - every[0, 0]) / length
        axis = int(abs(way).argmax())
        for line, inside in zip(every, shapely.intersection(shapely.linestrings(every), site.outline), strict=True):
            if inside.length:
                stations = (shapely.get_coordinates(inside) - line[0]) @ way
                out = np.array([stations.min(), length - stations.max()])
                beyond = np.where(out >= reach_m, out - reach_m + legs, 0.0)
                shares = np.clip(np.minimum(beyond, length - out + legs[::-1]) / lb, 0, 1)
                area += bars.bar_area_m2 * shares.sum()
                counts[axis] += 1
    return float(area), counts


def collapse_bars(joint: Joint, reach_m: float) -> list[BarSet]:
    """The thinnest that fit through the column, or else the most. Along its own axes or, failing that, the slab's."""
    site, needed, found = joint.site, needed_m2(joint), []
    sizes = [mm for mm in DIAMETERS_MM if mm <= max(slabs.bar_max_mm(h_m=site.slab.thickness_m), DIAMETERS_MM[0])]
    for angle_deg in dict.fromkeys((site.angle_deg, site.slab.angle_deg)):
        lanes = [_lane(joint, axes(angle_deg)[[axis, 1 - axis]]) for axis in (0, 1)]
        for bar_mm in sizes:
            pitch = bar_mm / 1000 + max(bar_mm / 1000, 0.03)
            fits = np.clip([np.ptp(lane.offsets_m) // pitch + 1 for lane in lanes], 2, MOST_BARS).astype(int)
            for most in range(2, fits.max() + 1):
                counts = np.minimum(fits, most)
                if 2 * counts.sum() * bar_area_m2(bar_mm) < needed and (bar_mm, most) != (sizes[-1], fits.max()):
                    continue
                found = [b for at in (0, 1) for b in _through(joint, lanes[at], at, counts[at], bar_mm, reach_m)]
                area, passing = crossing(joint, found, reach_m)
                if area >= 1.002 * needed and passing.min() >= 2:
                    return found
    return found


class Lane(NamedTuple):
    """Where bars pass within the column and find slab beyond its faces."""

    frame: Array  # along them, and across
    faces_m: Array
    offsets_m: Array


def _lane(joint: Joint, frame: Array) -> Lane:
    site = joint.site
    outline = shapely.transform(site.outline, lambda points: points @ site.frame @ frame.T)
    faces, across = np.reshape(outline.bounds, (2, 2)).T
    is_box = outline.area > 0.99 * outline.envelope.area
    half = max(np.ptp(across) / 2 * (1.0 if is_box else 0.8) - INSIDE_M, CLOSEST_M / 2)
    low, high = across.mean() - half, across.mean() + half
    room = plan.within_cover(site.framing, joint.panel.cover_m + 0.013, site.slab.drop_m)
    for station in faces + (-0.3, 0.3):
        before = shapely.LineString(np.column_stack([[station] * 2, across]) @ frame + site.origin) & room
        if before.length > CLOSEST_M:
            offsets = (shapely.get_coordinates(before) - site.origin) @ frame[1]
            low, high = max(low, offsets.min()), min(high, offsets.max())
            if high - low < CLOSEST_M:
                low = low if offsets.min() >= low - 1e-9 else high - CLOSEST_M
                high = low + CLOSEST_M
    return Lane(frame, faces, np.array([low, high]))


def _through(joint: Joint, lane: Lane, order: int, count: int, bar_mm: float, reach_m: float) -> Iterator[BarSet]:
    """An end that an edge cuts short turns up. So do both in a ribbed slab, whose solid zone they may not leave."""
    site, panel, bar = joint.site, joint.panel, bar_mm / 1000
    others = OVER_MESH_M * (site.slab.thickness_m >= 0.14)
    if site.slab.ribs:  # they count only in the lower half
        others = max(others, min(OVER_RIBS_M, site.slab.thickness_m / 2 - panel.cover_m - 2 * bar))
    over = panel.cover_m + others + bar * (order + 0.5)
    z, lb = joint.top_m - site.slab.soffit_m + over, bond_length_m(panel, bar_mm)
    leg = math.floor(100 * (site.slab.thickness_m - over - panel.cover_m - 0.01)) / 100
    mandrel = anchorage.hook_mandrel(bar_mm=bar_mm)
    leg *= leg >= (mandrel + 2) * bar / 2
    tail, across = reach_m + (max(lb - leg, 0.05) if site.slab.ribs else lb) + 0.005, float(np.ptp(lane.faces_m))
    tail = (CUT_M * math.ceil((across + 2 * tail) / CUT_M) - across) / 2
    frame, wanted, middle = lane.frame, lane.faces_m + (-tail, tail), lane.faces_m.mean()
    pitch = math.floor(200 * np.ptp(lane.offsets_m) / (count - 1) + 1e-6) / 200
    offsets = lane.offsets_m.mean() + (np.arange(count) - (count - 1) / 2) * pitch
    room, (first, last) = plan.within_cover(site.framing, panel.cover_m + bar / 2, site.slab.drop_m), wanted
    for offset in offsets:
        line = shapely.LineString(np.column_stack([wanted, [offset] * 2]) @ frame + site.origin)
        if not room.covers(line):
            parts = [
                (shapely.get_coordinates(part) - site.origin) @ frame[0] for part in shapely.get_parts(line & room)
            ]
            own = min(parts, key=lambda part: abs(part - middle).min(initial=np.inf) * (not _spans(part, middle)))
            first, last = max(first, own.min(initial=last)), min(last, own.max(initial=first))
    if first > wanted[0] + 1e-3 and first > lane.faces_m[0]:
        first += INSIDE_TIES_M
    if last < wanted[1] - 1e-3 and last < lane.faces_m[1]:
        last -= INSIDE_TIES_M
    if last - first < 0.3:
        return
    ends = [(*((at, offsets[0]) @ frame + site.origin), z) for at in (first, last)]
    bent = [
        bool(leg) and (bool(site.slab.ribs) or abs(at - full) > 1e-3)
        for at, full in zip((first, last), wanted, strict=True)
    ]
    path = [*[(*ends[0][:2], z + leg)] * int(bent[0]), *ends, *[(*ends[1][:2], z + leg)] * int(bent[1])]
    yield BarSet(
        host="",
        role="collapse",
        grade=grade_of(bar_mm),
        diameter_mm=bar_mm,
        path=path_of(np.array(path)),
        count=int(count),
        step=path_of(np.array([(*(pitch * frame[1]), 0.0)]))[0],
        mandrel=mandrel,
        layer=3 + order,
        group=group_of(site),
    )


def _spans(stations: Array, at: float) -> bool:
    return bool(stations.min(initial=np.inf) <= at <= stations.max(initial=-np.inf))
