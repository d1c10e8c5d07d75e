"""The two sections of a formwork plan: where they pass, their marks on the plan, and what they show."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Geometry

from estribo.model.framing import Framing
from estribo.model.geometry import Array, polygons
from estribo.model.lazy import cached_property
from estribo.model.results import MemberResult
from estribo.model.structure import Beam, Footing, Slab, Storey
from estribo_adapters.sheets.common.grid import Grid
from estribo_adapters.sheets.common.grid_lines import bubble, gaps_cm, within
from estribo_adapters.sheets.common.levels import level_mark
from estribo_adapters.sheets.common.plan import fill, scaled, trace
from estribo_adapters.sheets.common.split import BUBBLE_MM, Axis
from estribo_adapters.sheets.common.words import cm
from estribo_adapters.sheets.drawing.canvas import Canvas, spread
from estribo_adapters.sheets.drawing.font import width_mm
from estribo_adapters.sheets.drawing.primitives import LARGE, SMALL
from estribo_adapters.sheets.plans.slices import Plane, beyond, cut

NAMES = ("I", "II")  # no axis is called so
SEEN_M = 5.0  # how far a section looks
STUB_M = 0.4  # of the columns above, and of piles
CLEAR_M = 0.25  # from a cut to any column, and to any beam or wall that runs its way


def best_plane(storey: Storey, way: int) -> Plane:
    """Through the most members, voids and stairs, clear of what it would slit lengthwise, and near the middle."""
    framing, across = Framing.of(storey), 1 - way
    low, high = np.reshape(framing.concrete_shape.bounds, (2, 2))[:, across]
    places = np.linspace(low, high, int((high - low) / 0.1) + 3)[1:-1].round(2) + 0.0013  # never through a corner

    def crossed(shapes: Sequence[Geometry], margin_m: float = 0.0) -> np.ndarray:
        bounds = shapely.bounds(np.array(shapes, object)).reshape(-1, 4)
        return np.asarray(
            ((bounds[:, [across]] - margin_m < places) & (places < bounds[:, [across + 2]] + margin_m)).sum(axis=0)
        )

    bodies = [(beam.along, framing.beam_shapes[beam.mark]) for beam in storey.beams]
    bodies += [(wall.along, framing.wall_shapes[wall.mark]) for wall in storey.walls]
    slit = [shape for along, shape in bodies if abs(along[across]) < 0.2]
    voids = [shapely.Polygon(ring) for part in polygons(framing.concrete_shape) for ring in part.interiors]
    special = [slab.region.shape for slab in storey.slabs if slab.drop_m or slab.mark in framing.cantilevers]
    special += [flight.strip(flight.width_m - 0.2) for stair in storey.stairs for flight in stair.flights]
    score = (
        crossed([shape for along, shape in bodies if abs(along[across]) >= 0.2], -0.3)
        + crossed([slab.region.shape for slab in storey.slabs], -0.2)
        + crossed([*voids, *(shape for shape, _ in framing.capital_shapes)], -0.1)
        + 3 * crossed(special)
        - 100 * crossed([*slit, *(column.shape for column in storey.columns if not column.blades)], CLEAR_M)
        - 100 * crossed([b.line for c in storey.columns for b in c.blades if abs(b.along[across]) < 0.2], 2 * CLEAR_M)
        - 0.5 * crossed([*slit, *(column.shape for column in storey.columns)], 3 * CLEAR_M)
    )
    return Plane(way, float(places[(score - abs(places - (low + high) / 2) / (high - low)).argmax()]))


def mark_cut(canvas: Canvas, plane: Plane, shape: Geometry, k: float) -> None:
    """Its line over the plan, and at each end an arrow the way that one looks."""
    frame = np.array([(0.0, 1.0), (-1.0, 0.0)]) if plane.way else np.eye(2)
    at, ends = plane.at_m * k * (-1 if plane.way else 1), np.reshape(shape.bounds, (2, 2))[:, plane.way] * k
    canvas.line(np.array([(ends[0] - 4, at), (ends[1] + 4, at)]) @ frame, "section")
    for end, outward in zip(ends, (-1, 1), strict=True):
        tip = end + 11 * outward
        canvas.line(np.array([(end + 4 * outward, at), (tip, at)]) @ frame, "cut")
        canvas.line(
            np.array([(tip, at), (tip - 1.2 * outward, at + 3.5), (tip - 2.4 * outward, at)]) @ frame,
            "cut",
            filled=True,
        )
        canvas.label(NAMES[plane.way], np.array([(end + 8 * outward, at - 3.8)]) @ frame, height=LARGE, bold=True)


@dataclass(frozen=True, eq=False)
class Section:
    """One storey, from the level below or from its foundations, to just over its own level."""

    plane: Plane
    storey: Storey
    members: Sequence[MemberResult]  # its own
    above: Sequence[MemberResult]  # the columns and walls that go on
    below_m: float | None

    @cached_property
    def cuts(self) -> list[tuple[MemberResult, list[Geometry]]]:
        return [(one, shapes) for one in self.members if (shapes := list(cut(one.solids, self.plane)))]

    @cached_property
    def limits_m(self) -> tuple[float, float]:
        solids = [solid for one in self.members if one.member.kind != "pile" for solid in one.solids]
        top = max(self.storey.elevation_m + STUB_M, *(solid.top_m for solid in solids))
        if self.below_m is not None:
            return self.below_m, top
        piled = any(one.member.kind == "pile" for one in self.members)
        return min(solid.bottom_m for solid in solids) - (STUB_M if piled else 0.01), top

    def draw(self, grid: Grid, levels: tuple[str, str], k: float) -> tuple[Canvas, list[Axis]]:
        """`levels` are the texts of the one below and of its own."""
        canvas, plane, level = Canvas(), self.plane, self.storey.elevation_m
        (low, high), upper = self.limits_m, [solid for one in self.above for solid in one.solids]
        inner = shapely.box(-1e5, low + 1e-3, 1e5, high + (-1e-3 if self.above else 1e-3))
        sliced = _joined([*(shape for _, shapes in self.cuts for shape in shapes), *cut(upper, plane)])
        solids = [solid for one in self.members if one.member.kind != "slab" for solid in one.solids]
        seen = _joined(list(beyond([*solids, *upper], plane, SEEN_M)))
        if not seen.is_empty:
            trace(canvas, scaled((seen.boundary - sliced) & inner, k), "context")
        trace(canvas, scaled(shapely.difference(self._footings_in_front(), sliced), k), "context")
        if not sliced.is_empty:
            fill(canvas, scaled(sliced & inner, k), "shade")
            trace(canvas, scaled(sliced.boundary & inner, k), "cut")
        first, last = np.reshape(Framing.of(self.storey).concrete_shape.bounds, (2, 2))[:, plane.way].tolist()
        left, _, right, _ = canvas.bounds() if canvas.lines else (first * k, 0, last * k, 0)
        left, right = min(left, first * k), max(right, last * k)
        foot = self.below_m if self.below_m is not None else self._base_m()
        for at, text in ((foot, levels[0] or f"{foot or 0:+.2f}"), (level, levels[1])):
            if at is not None:
                canvas.line([(left - 10, at * k), (right + 4, at * k)], "axis")
                level_mark(canvas, right + 4, at * k, text)
        if foot is not None:
            canvas.chain([(left - 8, foot * k), (left - 8, level * k)], [cm(level - foot)])
        named = self._draw_axes(canvas, grid, (first, last), k)
        for one, shapes in self.cuts:
            for shape in shapes if isinstance(one.member, Beam) else [max(shapes, key=lambda shape: shape.area)]:
                self._name(canvas, one, shape, sliced, k)
        return canvas, named

    def _footings_in_front(self) -> Array:
        """Their edges, where they hide part of one further off."""
        footings = [one for one in self.members if isinstance(one.member, Footing)]
        footings.sort(key=lambda one: min(self.plane.depth(at) for solid in one.solids for at in solid.region.outline))
        edges, hiding = [], shapely.Polygon()
        for shape in (_joined(seen) for one in footings if (seen := list(beyond(one.solids, self.plane, SEEN_M)))):
            edges += [hiding.boundary & shape] if hiding.intersects(shape) else []
            hiding |= shape
        return np.array(edges, object)

    def _base_m(self) -> float | None:
        """Of the deepest foundation that it cuts or, if it cuts none, the one that all share."""
        every = {one.member.base_m for one in self.members if isinstance(one.member, Footing)}
        met = [one.member.base_m for one, _ in self.cuts if isinstance(one.member, Footing)]
        return min(met or (every if len(every) == 1 else ()), default=None)

    def _draw_axes(self, canvas: Canvas, grid: Grid, ends_m: tuple[float, float], k: float) -> list[Axis]:
        shown, (low, high) = within(grid.families[0], self.plane.way, *ends_m), (at * k for at in self.limits_m)
        places = [at * k for at in shown.values()]
        for name, at, moved in zip(shown, places, spread(places, [2 * BUBBLE_MM + 0.6] * len(places)), strict=True):
            canvas.line([(at, low), (at, high + 7)], "axis")
            canvas.line([(at, high + 7), (moved, high + 9)], "dimension")
            bubble(canvas, name, (moved, high + 9 + BUBBLE_MM))
        if len(shown) > 1:
            canvas.chain([(at, high + 2.5) for at in places], gaps_cm(list(shown.values())))
        return [Axis(name, (at, low), (at, high + 7)) for name, at in zip(shown, places, strict=True)]

    def _name(self, canvas: Canvas, result: MemberResult, shape: Geometry, sliced: Geometry, k: float) -> None:
        member, top = result.member, self.storey.elevation_m * k
        left, low, right, high = (side * k for side in shape.bounds)
        middle, half = (left + right) / 2, width_mm(member.mark, SMALL) / 2 + 1.5
        if isinstance(member, Beam):
            # To its right, unless a deep slab is there and none to its left.
            sides = shapely.contains_xy(sliced, np.array([right + 3, left - 3]) / k, (low + top) / 2 / k)
            face, side = (left, -1) if sides.tolist() == [True, False] else (right, 1)
            x = face + 5.5 * side
            canvas.chain([(x, low), (x, top)], [cm(member.depth_m)], -side, [(face, low), (x, top)])
            spots = [(middle + slide, low - drop) for drop in (2.5, 6.0) for slide in (0, -half, half)]
            canvas.label(member.mark, spots, target=(middle, low))
        elif isinstance(member, Slab):
            text = f"{member.mark} h={cm(member.thickness_m)}" + f" (-{cm(member.drop_m)})" * bool(member.drop_m)
            spots = [(middle + share * (right - left), top + 2.6) for share in (0, 0.15, -0.15, 0.3, -0.3)]
            canvas.label(text, spots, target=(middle, high))
        elif member.kind != "pile":
            spots = [(x, (low + high) / 2 + rise) for rise in (0, 5, -5) for x in (right + half, left - half)]
            canvas.label(
                member.mark,
                [(middle, low - 2.5)] * (self.below_m is None) + spots,
                target=shapely.get_coordinates(shapely.point_on_surface(shape)) * k,
            )


def _joined(shapes: Sequence[Geometry]) -> Geometry:
    """Solids are rounded to the millimetre, so the joints of skew ones are closed too."""
    return shapely.GeometryCollection(list(shapes)).buffer(0.001, join_style="mitre")
