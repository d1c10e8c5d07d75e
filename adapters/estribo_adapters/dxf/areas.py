"""The areas that walls enclose, and what each is: a room, a yard, a balcony or a void."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import shapely
from shapely import Geometry, Polygon, STRtree

from estribo.model.geometry import Array, merged, polygons
from estribo.model.plan import grown
from estribo.model.settings.dxf import DxfSettings
from estribo.nbr.live_loads import use_of
from estribo_adapters.dxf import answers, lines, words
from estribo_adapters.dxf.crosses import cross_over, crosses
from estribo_adapters.dxf.drawing import Text
from estribo_adapters.dxf.sheet import Sheet
from estribo_adapters.dxf.walls import Fabric

SEAL_M = 0.06  # closes the cracks between walls
Kind = Literal["room", "covered", "yard", "roof", "void", "lift", "stair", ""]
_KINDS: dict[str | None, Kind] = {
    "home-balcony": "covered",
    "garage": "covered",
    "roof": "roof",
    "garden": "yard",
    "void": "void",
    "lift": "lift",
    "stair": "stair",
    None: "",
}
AREA = re.compile(r"(?i)(?:\b[as] ?[=:] ?)?(\d+[.,]\d+) ?m ?(?:²|2\b)")


@dataclass(frozen=True)
class Label:
    name: str
    at: shapely.Point
    kind: Kind


@dataclass(frozen=True, eq=False)
class Area:
    shape: Polygon
    labels: tuple[Label, ...] = ()
    doors: int = 0
    windows_in: int = 0  # shared with another area
    windows_out: int = 0
    outer_m: float = 0.0  # the length of its walls that have no area beyond them
    is_yard: bool = False
    is_void: bool = False
    holes: tuple[Polygon, ...] = ()  # voids that are only a part of it

    @property
    def voids(self) -> tuple[Polygon, ...]:
        return (self.shape,) if self.is_void else self.holes

    @property
    def kinds(self) -> set[Kind]:
        return {label.kind for label in self.labels} - {""}


def read_labels(texts: Sequence[Text]) -> list[Label]:
    labels = []
    for text in texts:
        name = " ".join(AREA.sub("", text.words).split())
        plain = words.plain(name)
        if re.search("[a-z]{2}|^a s$", plain) and len(plain.split()) <= 5 and not words.VIEW.search(plain):
            labels.append(Label(name, shapely.Point(text.at), _kind(name, plain)))
    return labels


def _kind(name: str, plain: str) -> Kind:
    if words.VOID.search(plain):
        return "void"
    if words.NOTE.search(plain) or words.PLAN.search(plain):
        return ""
    if words.LIFT.fullmatch(plain):
        return "lift"
    if words.COVERED.search(plain):
        return "covered"
    if words.YARD.search(plain):
        return "yard"
    return _KINDS.get(use_of(name, "residential"), "room") or ("room" if words.ROOM.search(plain) else "")


def find_areas(sheet: Sheet, fabric: Fabric, labels: Sequence[Label], dxf: DxfSettings) -> list[Area]:
    columns = [grown(column.shape, SEAL_M) for column in fabric.columns]
    solid = merged([*fabric.walls.bodies(SEAL_M), *columns])
    shapes = [part for hole in _holes(solid) for part in polygons(grown(hole, SEAL_M), 0.4)]
    shapes = [shape for shape in shapes if not grown(shape, -0.22).is_empty]
    areas = _described(shapes, fabric, labels)
    tree = STRtree(shapes)
    yards = set(tree.query(shapely.points(answers.rows("yards", dxf.yards, "x y") * sheet.unit_m), "within")[1])
    areas = [replace(a, is_yard=n in yards if dxf.yards else _is_yard(a, tree, fabric)) for n, a in enumerate(areas)]
    crossed = STRtree(crosses(sheet))
    areas = [area if area.is_yard else _with_voids(area, crossed, sheet) for area in areas]
    if not dxf.voids:
        return areas
    points = shapely.multipoints(answers.rows("voids", dxf.voids, "x y") * sheet.unit_m)
    areas = [replace(area, holes=tuple(filter(points.intersects, area.holes))) for area in areas]
    return [replace(area, is_void=points.intersects(area.shape - merged(area.holes))) for area in areas]


def _with_voids(area: Area, crossed: STRtree, sheet: Sheet) -> Area:
    if _is_void(area, crossed):
        return replace(area, is_void=True)
    names = (x.at for x in area.labels if x.kind == "void" or words.BELOW.search(words.plain(x.name)))
    return replace(area, holes=tuple(polygons(merged(cross_over(at, area.shape, sheet) for at in names), 0.5)))


def as_yard(shape: Polygon, rooms: Sequence[Area], fabric: Fabric, labels: Sequence[Label]) -> Area | None:
    """For an enclosure with a wide gap in its wall, such as an open gate."""
    shapes = [shape, *(room.shape for room in rooms)]
    area = _described(shapes, fabric, labels)[0]
    return replace(area, is_yard=True) if _is_yard(area, STRtree(shapes), fabric) else None


def _holes(solid: Geometry) -> list[Polygon]:
    """Each without the islands that stand in it."""
    parts = polygons(solid)
    outlines = np.array([Polygon(part.exterior) for part in parts], dtype=object)
    tree, holes = STRtree(outlines), [Polygon(ring) for part in parts for ring in part.interiors]
    return [hole - merged(outlines[tree.query(hole, "contains")]) for hole in holes]


def _described(shapes: Sequence[Polygon], fabric: Fabric, labels: Sequence[Label]) -> list[Area]:
    tree = STRtree(shapes)

    def sides(axis: Array, width: Array) -> np.ndarray:
        """The area at each side of each piece, or -1."""
        step = lines.lefts(axis) * (width[:, None] / 2 + 0.15)
        probes = shapely.points(np.stack([axis.mean(axis=1) + step, axis.mean(axis=1) - step], axis=1).reshape(-1, 2))
        found = np.full(len(probes), -1)
        area, probe = STRtree(probes).query(tree.geometries, "contains")
        found[probe] = area
        return found.reshape(-1, 2)

    def count(beside: np.ndarray, weights: Array | None = None) -> np.ndarray:
        repeated = None if weights is None else np.repeat(weights, 2)
        return np.bincount(beside.ravel() + 1, repeated, len(shapes) + 1)[1:]

    gaps = sides(
        np.array([gap.ends for gap in fabric.gaps]).reshape(-1, 2, 2), np.array([g.width for g in fabric.gaps])
    )
    window, outer = np.array([gap.kind == "window" for gap in fabric.gaps], bool), gaps.min(axis=1) < 0
    doors, inner_windows, outer_windows = (
        count(gaps[~window]),
        count(gaps[window & ~outer]),
        count(gaps[window & outer]),
    )
    pieces = np.ceil(fabric.walls.length).astype(int)  # of about a metre
    wall = np.repeat(np.arange(len(pieces)), pieces)
    step = (fabric.walls.length / pieces)[wall]
    first = (np.arange(len(wall)) - (np.cumsum(pieces) - pieces)[wall]) * step
    beside = sides(
        lines.between(fabric.walls.axis[wall], np.column_stack([first, first + step])), fabric.walls.width[wall]
    )
    outer_m = count(beside, step * (beside.min(axis=1) < 0))
    places = STRtree([label.at for label in labels])
    return [
        Area(shape, tuple(labels[i] for i in sorted(places.query(shape, "contains"))), *counts)
        for shape, *counts in zip(shapes, doors, inner_windows, outer_windows, outer_m, strict=True)
    ]


def _is_yard(area: Area, tree: STRtree, fabric: Fabric) -> bool:
    """Its outer wall is blind, and it is named as one, or the windows of rooms look onto it, or it surrounds rooms."""
    shape, kinds = area.shape, area.kinds
    if area.outer_m < 2:
        return False
    if "yard" in kinds and (kinds <= {"yard", "covered"} and area.windows_out < 2):
        return True
    if area.windows_out > area.windows_in / 4:
        return False
    wraps = shape.area < 0.75 * shape.convex_hull.area
    if kinds - {"covered", "yard"}:  # a small room's name may stand outside it
        return area.windows_in >= 4 and wraps
    if shape.interiors and len(tree.query(Polygon(shape.exterior), "contains")) > 3:
        island = Polygon(shape.exterior).area - shape.area
        if island > 0.15 * shape.area or not any(shape.dwithin(column.shape, 0.1) for column in fabric.columns):
            return True
    is_overlooked = area.windows_in >= max(3 if kinds else 1, area.doors - 2)  # a corridor has more doors
    return is_overlooked and shape.area > 8 and area.outer_m > 0.3 * shape.length


def _is_void(area: Area, crossed: STRtree) -> bool:
    if area.kinds:
        return area.kinds <= {"void", "lift", "yard"} and ("yard" not in area.kinds or not area.doors)
    marks = crossed.geometries[crossed.query(area.shape, "intersects")]
    is_light_well = area.windows_in >= 2 and not area.doors and not area.outer_m
    return is_light_well or any((mark & area.shape).area > 0.7 * max(area.shape.area, mark.area) for mark in marks)
