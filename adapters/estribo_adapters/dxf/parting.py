"""Part a sheet into the things drawn on it, each with its own walls, rooms and title."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely import Geometry, Polygon, STRtree

from estribo.model.architecture import DrawnColumn
from estribo.model.errors import InputError
from estribo.model.geometry import Array, Indices, merged, polygons
from estribo.model.plan import grown
from estribo.model.settings.dxf import DxfSettings
from estribo_adapters.dxf import answers, footprint, limits, lines, titles
from estribo_adapters.dxf.areas import Area, Label, as_yard, find_areas, read_labels
from estribo_adapters.dxf.plans import Plan
from estribo_adapters.dxf.sheet import Sheet
from estribo_adapters.dxf.strips import Strips
from estribo_adapters.dxf.walls import Fabric, find_fabric

SMALLEST_M2 = 6.0
BAY_M = 8.5  # columns this close belong to one plan


def find_plans(sheet: Sheet, dxf: DxfSettings, windows: Array | None) -> list[Plan]:
    """With windows, one plan for each, in their order."""
    whole = _Whole(sheet, find_fabric(sheet, dxf), dxf)
    if windows is None:
        plans = [plan for walls, columns in whole.parts() if (plan := whole.plan(walls, columns, None))]
    else:
        plans = [whole.within(window * sheet.unit_m) for window in windows]
    found = titles.find_titles(sheet.texts, sheet.titles, [plan.footprint for plan in plans])
    plans = [replace(plan, title=title) for plan, title in zip(plans, found, strict=True)]
    if basements := [plan for plan in plans if (plan.rank or 0) < 0]:
        # No yard lies under the ground: the wall round a basement's garage is the building's own.
        under = _Whole(sheet, whole.fabric, replace(dxf, yards=dxf.yards or "none"))
        for plan in basements:
            index = plans.index(plan)
            window = under.enclosure(plan, plans) if windows is None else windows[index] * sheet.unit_m
            plans[index] = replace(under.within(window), title=plan.title)
    return plans


class _Whole:
    def __init__(self, sheet: Sheet, fabric: Fabric, dxf: DxfSettings) -> None:
        self.sheet, self.fabric, self.dxf = sheet, fabric, dxf
        self.labels = read_labels(sheet.texts)
        areas = find_areas(sheet, fabric, self.labels, dxf)
        self.rooms, self.yards = ([a for a in areas if a.is_yard == is_yard] for is_yard in (False, True))
        self.room_tree, self.yard_tree = (STRtree([a.shape for a in each]) for each in (self.rooms, self.yards))
        self.label_tree = STRtree([label.at for label in self.labels])
        self.gap_tree = STRtree([shapely.Point(gap.ends.mean(axis=0)) for gap in fabric.gaps])
        self.walls = self._without_yards(fabric.walls)
        self.columns = np.array([column.shape for column in fabric.columns], dtype=object)
        size = lines.lengths(sheet.lines.ends)
        self.edges = sheet.lines.ends[sheet.straight & (size > 0.05)]
        self.edge_tree = STRtree(shapely.linestrings(self.edges))

    def _without_yards(self, walls: Strips) -> Strips:
        """A wall beside a yard is the building's only where it also closes a room."""
        beside = np.unique(self.yard_tree.query(walls.bodies(), "dwithin", 0.1)[0])
        kept = [walls[~np.isin(np.arange(len(walls)), beside)]]
        for index in beside:
            wall = walls[np.array([index])]
            rooms = self.room_tree.geometries[self.room_tree.query(wall.bodies()[0], "dwithin", 0.1)]
            kept.append(wall.within(merged(grown(room, wall.width[0] + 0.15) for room in rooms)))
        return Strips(np.concatenate([one.axis for one in kept]), np.concatenate([one.width for one in kept]))

    def parts(self) -> list[tuple[Strips, list[int]]]:
        """Walls that touch, with the islands, loose walls and columns that go with them."""
        shapes = np.concatenate([self.walls.bodies(), self.columns])
        count = len(self.walls)
        pairs = STRtree(shapes).query(shapes, "dwithin", 0.8)
        bays = STRtree(self.columns).query(self.columns, "dwithin", BAY_M) + count
        free = np.flatnonzero(~np.isin(np.arange(len(shapes)), pairs[0, pairs[1] < count]))
        label = lines.groups(len(shapes), *np.hstack([pairs, bays[:, np.isin(bays, free).all(axis=0)]]))
        parts = lines.members(label)
        hulls = np.array([shapely.GeometryCollection(list(shapes[own])).convex_hull for own in parts], dtype=object)
        has_rooms = np.zeros(len(parts), bool)
        has_rooms[label[self.room_tree.query(shapes[:count], "dwithin", 0.1)[0]]] = True
        sizes, size = shapely.area(hulls), self.walls.length
        walled = np.array([size[own[own < count]].sum() for own in parts])
        # Walls that close nothing are a plan only if they are many, and stand round no other plan.
        surrounds = np.isin(np.arange(len(parts)), STRtree(hulls[has_rooms]).query(hulls, "dwithin", 1.0)[0])
        is_main = (has_rooms | (~surrounds & (walled > 9))) & (sizes > SMALLEST_M2)
        mains = np.flatnonzero(is_main)
        tree, joined = STRtree(hulls[mains]), dict[int, list[Indices]]()
        for index in np.argsort(-sizes, kind="stable"):
            near = mains[tree.query(hulls[index], "dwithin", footprint.REACH_M)]
            if is_main[index]:
                near = [i for i in near if i in joined and (hulls[i] & hulls[index]).area > 0.6 * sizes[index]]
            elif walled[index] > 20 and sizes[index] > max(sizes[near], default=0):
                continue  # a boundary wall or a sheet's frame
            if len(near):
                host = min(near, key=lambda i: (hulls[i].distance(hulls[index]), -sizes[i]))
                joined.setdefault(host, []).append(parts[index])
            elif is_main[index]:
                joined.setdefault(index, []).append(parts[index])
        limits.require(len(joined), 10 * limits.STOREYS, "separate things that look like plans")
        found = [np.sort(np.concatenate(own)) for own in joined.values()]
        return [(self.walls[own[own < count]], (own[own >= count] - count).tolist()) for own in found]

    def enclosure(self, plan: Plan, plans: Sequence[Plan]) -> Array:
        """A window round the outermost walls that stand round this plan and no other of its size."""
        bodies = self.walls.bodies()
        parts = lines.members(lines.groups(len(bodies), *STRtree(bodies).query(bodies, "dwithin", 0.8)))
        hulls = (shapely.GeometryCollection(list(bodies[own])).convex_hull for own in parts)
        others = merged(other.inside for other in plans if other.rank not in (None, plan.rank))
        own = [hull for hull in hulls if hull.intersects(plan.inside) and not hull.intersects(others)]
        return np.array(merged([plan.footprint, *own]).bounds) + (-0.5, -0.5, 0.5, 0.5)

    def within(self, window: Array) -> Plan:
        box = shapely.box(*window)
        columns = np.flatnonzero(shapely.intersects(self.columns, box)).tolist()
        if plan := self.plan(self.walls.within(box), columns, box):
            return plan
        typed = answers.rows_text([window], self.sheet.unit_m)
        raise InputError(
            f"dxf.plans has '{typed}', which holds no plan. Give two opposite corners, in the drawing's unit."
        )

    def plan(self, walls: Strips, numbers: Sequence[int], box: Polygon | None) -> Plan | None:
        if len(walls) < 2 or np.ptp(walls.axis.reshape(-1, 2), axis=0).max() > limits.PLAN_M:
            return None
        columns = [self.fabric.columns[number] for number in numbers]
        hull = merged([*walls.bodies(), *self.columns[list(numbers)]]).convex_hull
        touched = np.unique(self.room_tree.query(walls.bodies(), "dwithin", 0.1)[1])
        rooms = [room for i in touched if grown(hull, 0.5).contains((room := self.rooms[i]).shape)]
        screens = self.fabric.screens[shapely.within(self.fabric.screens.bodies(), grown(hull, 0.1))]
        around = grown(hull, footprint.REACH_M)
        labels = [self.labels[i] for i in sorted(self.label_tree.query(around if box is None else box, "contains"))]
        gaps = [self.fabric.gaps[i] for i in sorted(self.gap_tree.query(hull, "intersects"))]
        shapes, yards = [room.shape for room in rooms], []
        for leak in footprint.leaks(footprint.walled(shapes, walls), walls, screens):
            if self.dxf.yards:
                points = answers.rows("yards", self.dxf.yards, "x y") * self.sheet.unit_m
                yard = Area(leak, is_yard=True) if shapely.contains_xy(leak, *points.T).any() else None
            else:
                yard = as_yard(leak, rooms, Fabric(walls, gaps, screens, columns, []), labels)
            yards += [yard] if yard else []
            shapes += [] if yard else [leak]
        inside = footprint.walled(shapes, walls)
        is_closed = bool(yards) or walls.within(grown(inside, 0.1)).length.sum() > 0.4 * walls.length.sum()
        inside = inside if is_closed else footprint.spanned(walls)
        if inside.area < SMALLEST_M2:
            return None
        yards += [self.yards[i] for i in sorted(self.yard_tree.query(inside, "dwithin", 1.0))]
        return Plan(
            sheet=self.sheet,
            walls=walls,
            gaps=gaps,
            columns=columns,
            areas=rooms,
            labels=labels,
            inside=inside,
            covered=self._covered(inside, walls, columns, labels, around),
            is_closed=bool(is_closed),
            yards=yards,
            yard_walls_m=sum(yard.outer_m for yard in yards),
            odd_columns=sum(map(hull.intersects, self.fabric.odd_columns)),
        )

    def _covered(
        self, inside: Geometry, walls: Strips, columns: Sequence[DrawnColumn], labels: Sequence[Label], around: Geometry
    ) -> list[Geometry]:
        if self.dxf.covered:
            boxes = shapely.box(*(answers.rows("covered", self.dxf.covered, "x y x y") * self.sheet.unit_m).T)
            return [part for box in boxes if box.dwithin(inside, 1.0) for part in polygons(box - inside, 0.1)]
        found = list(footprint.under_columns(inside, columns, self.fabric.walls))
        edges = self.edges[self.edge_tree.query(around)]
        found += footprint.balconies(merged([inside, *found]), labels, edges)
        edges, angle_deg = edges[lines.lengths(edges) > 1.5], lines.dominant_deg(walls.axis)
        return found + list(footprint.round_labels(merged([inside, *found]), walls, labels, edges, angle_deg))
