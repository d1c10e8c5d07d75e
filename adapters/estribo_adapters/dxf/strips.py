"""The solid pieces of wall, each as an axis and a thickness."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Polygon, STRtree

from estribo.model.geometry import Array, Indices, Mask
from estribo.model.settings.dxf import DxfSettings
from estribo_adapters.dxf import limits, lines
from estribo_adapters.dxf.pairs import THINNEST_M, Pairs, find_pairs, wall_pairs
from estribo_adapters.dxf.sheet import TIGHTEST_WALL_M, Sheet

RENDER_M = 0.04  # a line this near a face is its finish
SHORT_M = 0.6


@dataclass(frozen=True)
class Strips:
    axis: Array
    width: Array

    def __len__(self) -> int:
        return len(self.width)

    def __getitem__(self, chosen: Mask | Indices) -> "Strips":
        return Strips(self.axis[chosen], self.width[chosen])

    def __add__(self, other: "Strips") -> "Strips":
        return Strips(np.concatenate([self.axis, other.axis]), np.concatenate([self.width, other.width]))

    @property
    def length(self) -> Array:
        return lines.lengths(self.axis)

    def bodies(self, margin: float = 0.0) -> np.ndarray:
        return lines.bodies(self.axis, self.width + 2 * margin, margin)

    def within(self, area: shapely.Geometry) -> "Strips":
        """The parts that lie in it, but for stumps."""
        shapely.prepare(area)
        drawn = shapely.linestrings(self.axis)
        whole = shapely.covers(area, drawn)
        cut = np.flatnonzero(~whole & shapely.intersects(area, drawn))
        parts, owner = shapely.get_parts(shapely.intersection(drawn[cut], area), return_index=True)
        long = shapely.length(parts) > 0.45
        ends = [shapely.get_coordinates(part)[[0, -1]] for part in parts[long]]
        return self[whole] + Strips(np.array(ends).reshape(-1, 2, 2), self.width[cut[owner[long]]])

    def united(self, gap: float) -> "Strips":
        axis, longest = lines.united(self.axis, 0.02, gap, self.width)
        return Strips(axis, self.width[longest])


def find_strips(sheet: Sheet, fills: Sequence[Polygon], dxf: DxfSettings) -> Strips:
    drawn = sheet.lines.ends[(sheet.role == "wall") & sheet.straight]
    if sheet.guess.single:
        ends = _tidy(drawn)
        ends = ends[lines.lengths(ends) > 0.1]
        limits.require(len(ends), limits.WALLS, "pieces of wall")
        return Strips(ends, np.full(len(ends), dxf.wall_m)).united(0.05)
    most = dxf.thickest_wall_m or (0.6 if sheet.guess.named else 0.4)
    rings = [shapely.get_coordinates(ring) for ring in shapely.get_rings(fills)] if fills else []
    edges = _tidy(np.concatenate([np.stack([r[:-1], r[1:]], axis=1) for r in rings] or [drawn[:0]]))
    solid = find_pairs(edges, THINNEST_M, max(most, 0.6))
    inside = STRtree(fills).query(shapely.points(solid.axis.mean(axis=1)), "within")[0]
    solid = solid[np.isin(np.arange(len(solid.gap)), inside) & (lines.lengths(solid.axis) >= solid.gap)]
    faces = _tidy(np.concatenate([drawn, edges]))
    hollow = wall_pairs(faces, most)
    hollow = hollow[(hollow.gap < 0.33) | (lines.lengths(hollow.axis) > 2.5 * hollow.gap)]
    limits.require(len(solid.gap) + len(hollow.gap), 5 * limits.WALLS, "pairs of lines that could be walls")
    strips = _finished(_chosen(solid, hollow), faces).united(0.02)
    limits.require(len(strips), limits.WALLS, "pieces of wall")
    return _without_scraps(strips, sheet)


def _tidy(ends: Array) -> Array:
    size = lines.lengths(ends)
    ends = lines.united(lines.distinct(ends[(size > 0.02) & (size < limits.PLAN_M)]), 0.004, 0.012)[0]
    return ends[lines.lengths(ends) > 0.05]


def _shares(widths: Array, size: Array) -> Array:
    """For each, the part of the whole length that has its thickness."""
    bins = np.round(widths * 100).astype(int)
    return np.convolve(np.bincount(bins, size, 3), (0.5, 1, 0.5), "same")[bins] / max(size.sum(), 1e-9)


def _chosen(solid: Pairs, hollow: Pairs) -> Strips:
    """A face has wall on one side only. Filled pairs choose first, then those of a usual thickness, and long ones."""
    axis, width = np.concatenate([solid.axis, hollow.axis]), np.concatenate([solid.gap, hollow.gap])
    size = lines.lengths(axis)
    merit = np.sqrt(_shares(width, size)) * np.minimum(size, 2.0) ** 0.5 * np.minimum(width / 0.1, 1) ** 2
    merit[: len(solid.gap)] += 10
    rank = np.argsort(np.argsort(-merit.round(6), kind="stable"))
    i, j = lines.parallels(axis, axis, width.max(initial=0) + 0.02)
    stations, offsets = lines.seen_from(axis[i], axis[j])
    slope = np.diff(offsets)[:, 0] / np.diff(stations)[:, 0]
    apart = np.abs(offsets[:, 0] + slope * (np.clip(stations, 0, size[i, None]).mean(axis=1) - stations[:, 0]))
    clash = (rank[j] < rank[i]) & (apart < (width[i] + width[j]) / 2 + 0.015)
    i, j = i[clash], j[clash]
    limits.require(len(i), 100 * limits.WALLS, "pairs of lines that could be walls")
    rivals = {int(i[own[0]]): j[own] for own in lines.members(i)}
    along = lines.directions(axis)
    taken: dict[int, Array] = {}
    for index in np.argsort(rank).tolist():
        others = [taken[other] for other in rivals.get(index, ()) if other in taken]
        spans = np.sort((np.concatenate(others) - axis[index, 0]) @ along[index]).tolist() if others else []
        free = [s for s in lines.rest_of((0, size[index]), spans) if s[1] - s[0] >= max(0.09, 0.7 * width[index])]
        if free:
            taken[index] = axis[index, 0] + np.array(free)[..., None] * along[index]
    widths = np.repeat(width[list(taken)], [len(pieces) for pieces in taken.values()])
    return Strips(np.concatenate([axis[:0], *taken.values()]), widths)


def _finished(strips: Strips, faces: Array) -> Strips:
    """Out to the lines of their plaster, where these are drawn."""
    i, j = lines.parallels(strips.axis, faces, strips.width.max(initial=0) / 2 + RENDER_M)
    stations, offsets = lines.seen_from(strips.axis[i], faces[j])
    size, offset = strips.length[i], offsets.mean(axis=1)
    beside = np.ptp(np.clip(stations, 0, size[:, None]), axis=1) > 0.8 * size
    beside &= (np.abs(offset) < strips.width[i] / 2 + RENDER_M) & (np.ptp(offsets, axis=1) < 0.005)
    left, right = strips.width / 2, -strips.width / 2
    np.maximum.at(left, i[beside], offset[beside])
    np.minimum.at(right, i[beside], offset[beside])
    shift = lines.lefts(strips.axis) * ((left + right) / 2)[:, None]
    return Strips(strips.axis + shift[:, None], left - right)


def _without_scraps(strips: Strips, sheet: Sheet) -> Strips:
    """Short pieces are jambs, frames or fittings, unless they have a wall's thickness and no other covers them."""
    size, shapes = strips.length, strips.bodies()
    usual = _shares(strips.width, size) > 0.03
    i, j = lines.overlapping(shapes, shapes)
    under = (size[i] < SHORT_M) & ((size[j] > size[i]) | ((size[j] == size[i]) & (j < i)))
    i, j = i[under], j[under]
    covered = np.bincount(i, shapely.area(shapely.intersection(shapes[i], shapes[j])), len(size))
    least = SHORT_M if sheet.guess.named else TIGHTEST_WALL_M
    return strips[(usual | (size >= least)) & (covered < 0.4 * shapely.area(shapes))]
