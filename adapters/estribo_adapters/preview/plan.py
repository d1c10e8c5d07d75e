"""One floor: what stands on it, the structure that carries it, and its loads."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Geometry, Polygon

from estribo.loads.areas import room_use
from estribo.model.architecture import Level
from estribo.model.framing import Framing
from estribo.model.geometry import Segment, axes, merged, polygons
from estribo.model.loads import AreaLoad, FloorLoads
from estribo.model.member import Member
from estribo.model.plan import filled
from estribo.model.structure import Project, Storey
from estribo.nbr.live_loads import NO_SLAB, USES
from estribo_adapters.sheets.common.plan import around, cross_out, inside, scaled, size_of, trace
from estribo_adapters.sheets.common.words import Words, cm
from estribo_adapters.sheets.drawing.canvas import Canvas
from estribo_adapters.sheets.drawing.drawing import Drawing
from estribo_adapters.sheets.drawing.font import shortened, width_mm
from estribo_adapters.sheets.drawing.primitives import SMALL

DOOR_SILL_M = 0.4
LEAST_LABELLED_M2 = 2.0  # of a load area that is no room
TINY = 1.6  # the height of a room's words


def _solid(drawing: Drawing, shape: Geometry, fill: str, edge: str) -> None:
    trace(drawing, shape, fill, filled=True)
    trace(drawing, shape, edge)


# Each draws a shape and its axis, on the plan and in the key alike.
SYMBOLS: dict[str, Callable[[Drawing, Geometry, Geometry], None]] = {
    "wall": lambda drawing, shape, _: _solid(drawing, shape, "shade", "void"),
    "low": lambda drawing, shape, _: _solid(drawing, shape, "wall", "void"),
    "door": lambda drawing, shape, _: trace(drawing, shape, "hidden"),
    "window": lambda drawing, shape, axis: trace(drawing, shapely.GeometryCollection([shape, axis]), "hatch"),
    "void": lambda drawing, shape, _: cross_out(drawing, shape),
    "roof": lambda drawing, shape, _: trace(drawing, shape, "axis"),
    "beam": lambda drawing, shape, _: trace(drawing, shape, "light-bar"),
    "column": lambda drawing, shape, _: _solid(drawing, shape, "bar", "light-bar"),
    "ends": lambda drawing, shape, _: trace(drawing, shape, "bar"),
    "bearing": lambda drawing, shape, axis: trace(drawing, shape, "holder", filled=True),
}


@dataclass(frozen=True)
class FloorPlan:
    canvas: Canvas
    k: float
    project: Project
    level: Level
    storey: Storey
    above: Storey
    loads: FloorLoads
    say: Words

    def draw(self) -> None:
        self._architecture()
        self._stairs()
        self._structure()
        self._rooms()
        self._marks()

    def _symbol(self, name: str, shape: Geometry, axis: Geometry | None = None) -> None:
        for part in polygons(scaled(shape, self.k)):
            SYMBOLS[name](self.canvas, part, scaled(axis or Polygon(), self.k))

    def _architecture(self) -> None:
        level, architecture = self.level, self.project.architecture
        trace(self.canvas, scaled(level.floor_shape, self.k), "context")
        wells = [room.region.shape for room in level.rooms if room_use(room, self.project.settings) in NO_SLAB]
        holes = [Polygon(ring) for part in polygons(level.floor_shape) for ring in part.interiors]
        framing = Framing.of(self.storey)
        bare = polygons(filled(framing.outline_shape) - framing.concrete_shape, 0.3) if framing.slabs else []
        self._symbol("void", merged(bare) if framing.slabs else merged(wells + holes))
        gaps, tall = merged(opening.shape for opening in level.openings), set(architecture.tall_walls(level))
        for wall in level.walls:
            self._symbol("wall" if wall in tall else "low", wall.shape - gaps)
        for opening in level.openings:
            self._symbol("door" if opening.sill_m < DOOR_SILL_M else "window", opening.shape, opening.line)
        for roof in architecture.roofs:
            under = [each for each in architecture.levels if each.elevation_m <= roof.bottom_m + 1.0]
            if level is (under[-1] if under else next(iter(architecture.levels), level)):
                self._symbol("roof", roof.region.shape)

    def _stairs(self) -> None:
        for stair in self.level.stairs:
            trace(self.canvas, scaled(stair.region.shape, self.k), "context")
        drawn = [stair.flights for stair in self.level.stairs]
        for flight in {f: 0 for flights in (*drawn, *(stair.flights for stair in self.above.stairs)) for f in flights}:
            for station in np.linspace(0, flight.length_m, flight.risers):
                self.canvas.line([flight.at(station, side * flight.width_m / 2) * self.k for side in (1, -1)], "void")
            tip = [flight.at(flight.length_m - back, aside) for back, aside in ((0.25, 0.1), (0, 0), (0.25, -0.1))]
            self.canvas.line(np.array([flight.start, flight.end, *tip]) * self.k, "void")

    def _structure(self) -> None:
        held = merged([*(b.strip(b.width_m) for b in self.storey.beams), *(w.shape for w in self.storey.walls)])
        for slab in self.storey.slabs:
            trace(self.canvas, scaled(slab.region.shape.boundary - held, self.k), "holder")
        for beam in self.storey.beams:
            self._symbol("beam", beam.strip(beam.width_m))
        for wall in self.above.walls:
            gaps = (wall.strip(2 * wall.thickness_m, each.from_m, each.to_m) for each in wall.openings)
            self._symbol("bearing", wall.shape - merged(gaps))
        for wall in self.storey.walls:
            self._symbol("beam", wall.shape)
        for column in self.storey.columns:
            self._symbol("ends", Polygon() if self.above.column(column.mark) else column.shape)
        for column in self.above.columns:
            self._symbol("column", column.shape)

    def _rooms(self) -> None:
        loaded = set()
        for area in self.loads.areas:
            if area.name or area.use == "added" or area.region.shape.area >= LEAST_LABELLED_M2:
                trace(self.canvas, scaled(area.region.shape, self.k), "tint")
                self._room(area.region.shape, area.name, _load_text(area), area.guessed)
                loaded.add(area.name)
        for room in (room for room in self.level.rooms if room.name not in loaded):
            use = room_use(room, self.project.settings)
            text = f"{use} ({USES[use].live_kn_m2:g})" if use and USES[use].live_kn_m2 else use or "?"
            self._room(room.region.shape, room.name, text, use is None)
        for line in (line for line in self.loads.lines if line.what in ("added", "point")):
            size, unit = (line.length_m, "kN") if line.what == "point" else (1.0, "kN/m")
            trace(self.canvas, scaled(line.line, self.k), "cut")
            self._along(line, f"{size * line.dead_kn_m:.3g}+{size * line.live_kn_m:.3g} {unit}", 0.0)
        for tank in self.level.tanks:
            trace(self.canvas, scaled(tank.region.shape, self.k), "hidden")
            self._room(tank.region.shape, self.say("tank", round(tank.volume_m3, 1)), "", False)

    def _room(self, shape: Geometry, name: str, load: str, guessed: bool) -> None:
        if shape.is_empty:
            return
        paper = scaled(shape, self.k)
        name = shortened(name, max(paper.bounds[2] - paper.bounds[0], 22), TINY, True)
        spots = inside(paper, max(width_mm(name, TINY, True), width_mm(load, TINY)))
        for text, bold in ((name, True), (load, False)):
            if text:
                self.canvas.label(text, spots, height=TINY, bold=bold, pen="alert" if guessed else "text")
                spots = np.array([(self.canvas.texts[-1].x, self.canvas.texts[-1].y + way) for way in (-3, 3)])

    def _marks(self) -> None:
        for column in {column.mark: column for column in (*self.storey.columns, *self.above.columns)}.values():
            text = self._named(column, size_of(column))
            spots = around(scaled(column.shape, self.k).bounds, width_mm(text, SMALL, True), SMALL)
            self.canvas.label(text, spots, bold=True, pen="bar", target=np.array(column.centre) * self.k)
        for beam in self.storey.beams:
            self._along(beam, self._named(beam, size_of(beam)), beam.width_m)
        for wall in self.above.walls:
            self._along(wall, self._named(wall, f"e={cm(wall.thickness_m)}"), wall.thickness_m)
        panels = [(self._named(slab, size_of(slab)), slab.region.shape) for slab in self.storey.slabs]
        for text, shape in (*panels, *((stair.mark, stair.shape) for stair in self.above.stairs)):
            self.canvas.label(text, inside(scaled(shape, self.k), width_mm(text, SMALL)), pen="bar")

    def _along(self, line: Segment, text: str, width_m: float) -> None:
        shares, away = (0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8), max(width_m, 0.2) * self.k / 2 + 1.9
        offsets = np.array([(share * line.length_m * self.k, side * away) for side in (1, -1) for share in shares])
        spots = np.array(line.start) * self.k + offsets @ axes(line.angle_deg)
        self.canvas.label(text, spots, line.angle_deg, TINY, pen="bar", target=line.at(line.length_m / 2) * self.k)

    def _named(self, member: Member, size: str) -> str:
        return f"{member.mark} {size}" + f" ({self.say('locked')})" * member.locked


def _load_text(area: AreaLoad) -> str:
    return f"{area.use} {round(area.dead_kn_m2, 2):g}+{round(area.live_kn_m2, 2):g}"
