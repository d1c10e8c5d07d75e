"""Where a run of slab bars lies, if the concrete does not tell: from a support's face, or else from an axis."""

from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Geometry

from estribo.model.framing import Framing
from estribo.model.geometry import Array, axes
from estribo.model.lazy import cached_property
from estribo.model.plan import grown
from estribo_adapters.sheets.common.grid import Grid
from estribo_adapters.sheets.common.words import whole_cm
from estribo_adapters.sheets.drawing.canvas import BESIDE_MM, Canvas
from estribo_adapters.sheets.drawing.font import width_mm
from estribo_adapters.sheets.drawing.primitives import SMALL
from estribo_adapters.sheets.plans.callouts import Bar, Way
from estribo_adapters.sheets.plans.runs import Run

COVER_M = 0.07  # a bar that ends this near an edge or a face is placed by it
PLACED = ("top", "bottom", "topping")  # the ranges of the others follow an edge, or lie in a column


@dataclass(frozen=True, eq=False)
class Places:
    framing: Framing
    grid: Grid

    @cached_property
    def clear(self) -> Geometry:
        """The slabs, away from their supports and edges."""
        shape = grown(self.framing.concrete_shape - self.framing.supports_shape, -COVER_M)
        shapely.prepare(shape)
        return shape

    @cached_property
    def _inner(self) -> Geometry:
        shape = grown(self.framing.concrete_shape, -COVER_M)
        shapely.prepare(shape)
        return shape

    @cached_property
    def _faces(self) -> Array:
        """The sides of the supports: (side, end, coordinate)."""
        rings = [shapely.get_coordinates(x) for x in shapely.get_rings(shapely.get_parts(self.framing.supports_shape))]
        return np.concatenate([np.zeros((0, 2, 2)), *(np.stack([ring[:-1], ring[1:]], axis=1) for ring in rings)])

    def along(self, canvas: Canvas, run: Run, bar: Bar, offset: float, k: float) -> None:
        """At one tip of the bar that is drawn. One that ends at an edge, or a mesh's in a support, needs nothing."""
        way, tips = bar.way, (run.typical.from_m, run.typical.to_m)
        if bar.hairpin:
            return
        meshed = run.typical.bars.role in ("bottom", "topping") and not run.typical.bars.group.startswith("patch")
        if not shapely.contains_xy(
            self.clear if meshed else self._inner, [way.at(tip, offset / k) for tip in tips]
        ).all():
            return
        if faces := [at for at in self._crossed(way, offset / k) if tips[0] < at < tips[1]]:
            gap, end = min((faces[0] - tips[0], 0), (tips[1] - faces[-1], 1))
            text = f"[{whole_cm(gap)}]"
        else:
            end, text = 0, f"[{self.refer(way.at(tips[0], offset / k), axes(way.angle_deg)[0])}]"
        half, tip, inward = width_mm(text, SMALL) / 2, tips[end] * k, 1 - 2 * end
        steps = (
            (half + 1.2, -1),
            (half + 1.2, 1),
            (half + 5, -1),
            (half + 5, 1),
            (-half - 1.2, 1),
            (-half - 1.2, -1.5),
        )
        spots = [way.at(tip + inward * step, offset + side * BESIDE_MM) for step, side in steps]
        canvas.label(text, spots, way.angle_deg, target=way.at(tip, offset))

    def across(self, canvas: Canvas, run: Run, way: Way, station: float, k: float) -> None:
        """At the first end of its range, unless the range starts or ends beside a support or an edge."""
        if run.typical.bars.role not in PLACED:
            return
        pitch = max(run.typical.bars.pitch_m, 0.1)
        ends = (run.strips[0], run.strips[0].low_m, -1), (run.strips[-1], run.strips[-1].high_m, 1)
        probes = [
            way.at(strip.from_m + share * (strip.to_m - strip.from_m), at + outward * step * pitch)
            for strip, at, outward in ends
            for share in (0.15, 0.5, 0.85)
            for step in (0.0, 0.35, 0.7)
        ]
        clear = shapely.contains_xy(self.clear, *zip(*probes, strict=True)).tolist()
        if not all(any(all(clear[at : at + 3]) for at in range(end, end + 9, 3)) for end in (0, 9)):
            return
        _, at, outward = ends[run.is_reversed]
        text = self.refer(way.at(station / k, at), axes(way.angle_deg)[1])
        half = width_mm(text, SMALL) / 2 + 1
        steps = ((0, 2.2), (half, 1.2), (-half, 1.2), (half, -2.2), (-half, -2.2))
        spots = [way.at(station + slide, at * k + outward * away) for slide, away in steps]
        canvas.label(f"({text})", spots, way.angle_deg, target=way.at(station, at * k))

    def _crossed(self, way: Way, offset_m: float) -> list[float]:
        """The stations at which a line meets the supports' faces, in order."""
        offsets = self._faces.reshape(-1, 2) @ (-way.sin, way.cos) - offset_m
        met = np.flatnonzero((offsets[::2] < 0) != (offsets[1::2] < 0))
        ends = (self._faces[met] @ (way.cos, way.sin)).tolist(), offsets.reshape(-1, 2)[met].tolist()
        return sorted(first + (last - first) * a / (a - b) for (first, last), (a, b) in zip(*ends, strict=True))

    def refer(self, point: tuple[float, float], direction: Array) -> str:
        """By the axis that lies square to that direction, or by two if none does."""
        if found := self.grid.measuring(direction):
            return found[0].refer(found[1], np.array(point), whole_cm)
        return "; ".join(self.grid.families[0].refer(way, np.array(point), whole_cm) for way in (0, 1))
