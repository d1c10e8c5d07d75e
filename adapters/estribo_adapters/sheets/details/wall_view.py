"""A wall as its elevations see it, with its start on the left, and the concrete that they all show."""

from dataclasses import dataclass

import numpy as np
import shapely

from estribo.members.wall.detail import Placed, Site
from estribo.model.bars import BarSet
from estribo.model.geometry import Array, merged
from estribo.model.lazy import cached_property
from estribo.model.results import MemberResult
from estribo.model.walls.joints import control_joints
from estribo_adapters.sheets.common.bars import grouped, in_mm
from estribo_adapters.sheets.common.plan import cross_out, trace
from estribo_adapters.sheets.common.words import Words, cm
from estribo_adapters.sheets.details.measures import chain_along, distinct
from estribo_adapters.sheets.drawing.canvas import Canvas


@dataclass(frozen=True, eq=False)
class WallView:
    site: Site
    result: MemberResult

    @cached_property
    def placed(self) -> Placed:
        return Placed(self.site, self.result.design.meshes)

    @property
    def extent(self) -> tuple[float, float]:
        return self.site.framing.wall_extents[self.site.wall.mark]

    @property
    def top_m(self) -> float:
        return self.site.height_m + self.site.wall.parapet_m

    @cached_property
    def soffit_m(self) -> float:
        """Of the deepest slab that it carries; its own top if there is none."""
        slabs = self.site.framing.slabs_at(self.site.wall.strip(0.2, 0.1, max(self.site.wall.length_m - 0.1, 0.11)))
        return self.site.height_m - max((slab.soffit_m for slab in slabs), default=0.0)

    @property
    def heading(self) -> str:
        """A key of the words: the way in which it runs on the plan."""
        x, y = self.site.wall.along
        return ("rightward" if x > 0 else "leftward") if abs(x) >= abs(y) else "upward" if y > 0 else "downward"

    def flat(self, points: Array) -> Array:
        """Stations and levels."""
        return np.column_stack([self.site.wall.stations(points[:, :2]), points[:, 2] - self.site.base_m])

    def step(self, bars: BarSet) -> Array:
        return np.array([self.site.wall.along @ bars.step[:2], bars.step[2]])

    @cached_property
    def cages(self) -> list[list[BarSet]]:
        """The bars of each pier that is a column."""
        groups = grouped(self.result.design.bars, lambda bars: bars.group)
        return [same for same in groups if any(bars.role == "tie" for bars in same)]

    def clearest(self, bars: BarSet, share: float = 0.5) -> int:
        """The number of the bar about that far into its set that lies clear of cross walls and jambs."""
        (station, _), (step, _) = self.flat(bars.points)[0], self.step(bars)
        numbers, site = np.arange(bars.count), self.site
        busy = [*(one.station_m for one in site.parts.junctions), *(at for hole in site.holes for at in hole[::2])]
        clear = abs(station + step * numbers[:, None] - np.array([-9.0, *busy])).min(axis=1)
        return int((np.minimum(clear, 0.4) - 0.01 * abs(numbers - share * (bars.count - 1))).argmax())

    def appearance(self) -> object:
        """Equal for walls that one drawing serves."""
        site, design = self.site, self.result.design
        sizes = site.wall.thickness_m, site.height_m, self.top_m, self.soffit_m, *self.extent
        return (
            in_mm(sizes),
            in_mm(*site.holes),
            in_mm(*((one.station_m, one.half_m) for one in site.parts.junctions)),
            in_mm(control_joints(site.wall)),
            (self.heading, design.status, self.placed.layers),
            tuple(sorted((piece.mark, in_mm(self.placed.rect(piece))) for piece in design.meshes)),
            tuple(
                sorted(
                    (b.mark, b.shape_key, b.role, b.count, in_mm(self.step(b).tolist(), *self.flat(b.points).tolist()))
                    for b in design.bars
                )
            ),
        )


def concrete(view: WallView, k: float) -> Canvas:
    """Its outline, with the walls that meet it tinted and the slab's underside dashed."""
    canvas, site, (first, last) = Canvas(masks=True), view.site, view.extent
    holes = [shapely.box(*(k * side for side in hole)) for hole in site.holes]
    face = shapely.box(first * k, 0, last * k, view.top_m * k) - merged(holes)
    for one in site.parts.junctions:
        band = shapely.box((one.station_m - one.half_m) * k, 0, (one.station_m + one.half_m) * k, site.height_m * k)
        if one.kind != "in-line":
            trace(canvas, band & face, "tint", filled=True)
    trace(canvas, face, "outline")
    for hole in holes:
        cross_out(canvas, hole)
    for level_m in {view.soffit_m, site.height_m} - {view.top_m}:
        canvas.line([(first * k, level_m * k), (last * k, level_m * k)], "hidden")
    return canvas


def dimension(canvas: Canvas, view: WallView, others: list[str], k: float, say: Words) -> None:
    """`others` name what stands at each of its junctions."""
    site, (first, last) = view.site, view.extent
    joints, top = control_joints(site.wall), view.top_m * k
    for station in joints:
        canvas.line([(station * k, -2), (station * k, top + 2)], "axis")
    jambs = distinct([first, last, *joints, *(at for hole in site.holes for at in (hole.from_m, hole.to_m))], 0.006)
    faces = (
        one.station_m + way * one.half_m for one in site.parts.junctions if one.kind != "in-line" for way in (-1, 1)
    )
    inner = distinct([first, last, *(at for at in faces if first < at < last)], 0.006)
    for row, stops in enumerate([jambs, [first, last]][: 1 + (len(jambs) > 2)], 1):
        chain_along(canvas, 0, stops, -6.0 * row, k)
    if len(inner) > 2:
        chain_along(canvas, 0, inner, top + 3, k)
    chain_along(canvas, 1, [0.0, view.soffit_m, site.height_m, view.top_m], first * k - 4, k)
    for hole in site.holes:
        middle = np.array([hole.from_m + hole.to_m, hole.low_m + hole.high_m]) * k / 2
        text = f"{cm(hole.to_m - hole.from_m)}x{cm(hole.high_m - hole.low_m)}" + f"/{cm(hole.low_m)}" * (hole.low_m > 0)
        canvas.label(text, [middle], 90 * ((hole.to_m - hole.from_m) * k < 17 < (hole.high_m - hole.low_m) * k))
    names = [(one.station_m, name) for one, name in zip(site.parts.junctions, others, strict=True)]
    for station, name in (*names, *((station, say("control-joint")) for station in joints)):
        canvas.label(name, [(station * k, top + up) for up in (9, 12.5, 16)], target=(station * k, top))
