"""What all plans share: shapes on paper, the symbols of columns and voids, and members' labels."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import product

import numpy as np
import shapely
from shapely import Geometry, Polygon

from estribo.model.blades import Blade
from estribo.model.geometry import Array, Point, polygons
from estribo.model.results import MemberResult, Results
from estribo.model.structure import Beam, Column, Footing, Slab
from estribo_adapters.describe import overall_m
from estribo_adapters.sheets.common.detail import verdict
from estribo_adapters.sheets.common.words import Words, cm
from estribo_adapters.sheets.drawing.canvas import Canvas
from estribo_adapters.sheets.drawing.drawing import Drawing
from estribo_adapters.sheets.drawing.font import width_mm
from estribo_adapters.sheets.drawing.primitives import MEDIUM, SMALL, Box, Line

FATES = ("starts", "continues", "changes", "ends")
HATCH_MM = 0.9
OUTWARD = np.array(sorted(product(range(-3, 4), repeat=2), key=lambda at: at[0] ** 2 + at[1] ** 2))

Floor = dict[str, MemberResult]  # by mark


def floors_of(results: Results) -> dict[str, Floor]:
    floors: dict[str, Floor] = {storey.name: {} for storey in results.project.structure.storeys}
    for result in results.members:
        floors[result.storey][result.member.mark] = result
    return floors


def size_of(member: Column | Beam | Slab) -> str:
    if isinstance(member, Slab):
        layers = member.ribs and f" ({cm(member.thickness_m - member.ribs.topping_m)}+{cm(member.ribs.topping_m)})"
        return f"h={cm(member.thickness_m)}{layers or ''}"
    if isinstance(member, Column) and member.blades:
        thicknesses = sorted({blade.thickness_m for blade in member.blades})
        return f"{'x'.join(map(cm, overall_m(member)))} e={'/'.join(map(cm, thicknesses))}"
    if isinstance(member, Column) and member.round:
        return f"ø{cm(member.bx_m)}"
    sides = (member.width_m, member.depth_m) if isinstance(member, Beam) else sorted((member.bx_m, member.by_m))
    return "x".join(map(cm, sides))


def sides_of(column: Column) -> str:
    """As on a plan: its side along its own x axis comes first."""
    return size_of(column) if column.blades or column.round else f"{cm(column.bx_m)}x{cm(column.by_m)}"


def scaled(shape: Geometry, k: float) -> Geometry:
    """`k` is millimetres of paper for each metre."""
    every = np.array(shape, object)
    return shapely.set_coordinates(every, shapely.get_coordinates(every) * k)[()]


def trace(drawing: Drawing, shape: Geometry, pen: str, filled: bool = False) -> None:
    """One shape, or an array of them."""
    if isinstance(shape, Polygon) and not shapely.get_num_interior_rings(shape):
        paths = [shapely.get_coordinates(shape)]
    else:
        parts = shapely.get_parts(shapely.get_parts(shape))
        lines = np.concatenate([shapely.get_rings(parts), parts[shapely.get_dimensions(parts) == 1]])
        points, ends = shapely.get_coordinates(lines), shapely.get_num_coordinates(lines).cumsum().tolist()
        paths = [points[first:last] for first, last in zip([0, *ends], ends, strict=False)]
    drawing.lines += [Line(points, pen, filled, filled) for points in paths if len(points) > 1]


def fill(drawing: Drawing, shape: Geometry, pen: str) -> None:
    """A fill knows no holes, so a part that has any is laid as triangles."""
    for part in polygons(shape):
        trace(drawing, shapely.constrained_delaunay_triangles(part) if part.interiors else part, pen, filled=True)


def strokes(shape: Geometry, step_mm: float) -> Geometry:
    """The lines that hatch a shape, rising to the right."""
    left, bottom, right, top = shapely.bounds(shape)
    starts = np.arange(left - (top - bottom), right, step_mm * 1.41)
    return shapely.multilinestrings(starts[:, None, None] * (1, 0) + [(0, bottom), (top - bottom, top)]) & shape


@lru_cache(maxsize=256)
def _hatching(outline: tuple[float, ...]) -> Drawing:
    drawing = Drawing()
    trace(drawing, strokes(shapely.make_valid(Polygon(np.reshape(outline, (-1, 2)))), HATCH_MM), "hatch")
    return drawing


def _hatch(drawing: Drawing, shape: Polygon) -> None:
    """Equal columns are hatched once."""
    if isinstance(shape, Polygon) and not shapely.get_num_interior_rings(shape):
        corners = shapely.get_coordinates(shape)
        drawing.add(_hatching(tuple((corners - corners[0]).round(2).ravel().tolist())), *corners[0].tolist())
    else:
        trace(drawing, strokes(shape, HATCH_MM), "hatch")


def fate_of(column: Column, above: Column | None) -> str:
    if above is None:
        return "ends"
    return "continues" if above.shape == column.shape or (above.shape ^ column.shape).area < 1e-4 else "changes"


def fixed_symbol(drawing: Drawing, x: float, y: float) -> None:
    drawing.circle((x, y), 0.6, "cut", filled=True)
    drawing.circle((x, y), 1.2, "dimension")


def draw_column(drawing: Drawing, shape: Polygon, fate: str, above: Polygon | None = None) -> None:
    if fate == "ends":
        fill(drawing, shape, "cut")
    elif fate != "starts":
        hatched = above if fate == "changes" else shape
        _hatch(drawing, hatched)
        if fate == "changes":
            fill(drawing, shape - hatched, "shade")
            trace(drawing, hatched, "outline")
    trace(drawing, shape, "cut")


def cross_out(drawing: Drawing, void: Polygon) -> None:
    corners = shapely.get_coordinates(shapely.oriented_envelope(void))
    trace(drawing, shapely.multilinestrings([corners[[0, 2]], corners[[1, 3]]]) & void, "void")


def cross_voids(drawing: Drawing, concrete: Geometry, window: Geometry | None = None) -> None:
    for void in (Polygon(ring) for part in polygons(concrete) for ring in part.interiors):
        if void.area > 9 and (window is None or window.contains(void)):
            cross_out(drawing, void)


def hint_column(canvas: Canvas, column: Column, k: float) -> None:
    """Its mark in grey, if there is room, to find one's way by."""
    spots = around([side * k for side in column.shape.bounds], width_mm(column.mark, SMALL), SMALL)[:16]
    canvas.label(column.mark, spots, pen="context", optional=True)


def name_member(
    canvas: Canvas, result: MemberResult, text: str, k: float, say: Words, base: Geometry | None = None
) -> None:
    """Its label, where it is clearest. One that does not pass is ringed in red, and says so.

    A column's stands over its `base` if that is too narrow for it: beside it, it would be read with the next.
    """
    member, alert = result.member, verdict([result], say)
    text, pen = (f"{text} {alert}", "alert") if alert else (text, "text")
    height = MEDIUM if k >= 20 else SMALL
    bold, angle = not isinstance(member, Beam), 0.0
    width = width_mm(text, height, bold)
    assert isinstance(member, Beam | Slab | Footing | Column)
    spots: Array | list[Point]
    if isinstance(member, Beam):
        body, angle = member.strip(member.width_m), member.angle_deg
        spots = _along_beam(member, result, k, width, height)
    elif isinstance(member, Slab):
        body = member.region.shape
        spots = inside(scaled(body, k), width)
    elif isinstance(member, Footing):
        body = member.shape
        left, bottom, right, top = scaled(body, k).bounds
        middle, rise = (left + right) / 2, 0.7 * height + 1
        roomy = right - left > width + 2 and top - bottom > 6 * rise
        rows = (bottom + rise, top - rise) * roomy + (bottom - rise, top + rise, bottom - 2.5 * rise, top + 2.5 * rise)
        spots = np.array([(middle + slide * (right - left - width - 2) / 2, y) for y in rows for slide in (-1, 1)])
    elif member.blades:  # a corner of its bounds may be far from any concrete
        body = member.shape
        spots = np.vstack(
            [_beside(blade, k, width, height) for blade in sorted(member.blades, key=lambda b: abs(b.along[1]))]
        )
    else:
        body = member.shape
        spots = around([side * k for side in body.bounds], width, height)
        if base and (box := Box(*np.multiply(base.bounds, k))).width < width + 2:
            rows = box.top + 0.7 * height + 1, box.bottom - 0.7 * height - 1, box.top + 2.3 * height + 1
            spots = np.array([((box.left + box.right) / 2, y) for y in rows])
    if alert:
        trace(canvas, scaled(body, k).buffer(-3.0 if isinstance(member, Slab) else 0.8, join_style="mitre"), "alert")
    if isinstance(member, Beam):
        middle = member.at(member.length_m / 2)
    else:
        middle = shapely.get_coordinates(shapely.point_on_surface(body))
    canvas.label(text, spots, angle, height, bold=bold, pen=pen, target=middle * k)


def _along_beam(beam: Beam, result: MemberResult, k: float, width: float, height: float) -> list[Point]:
    """Near its start and above it, if there is room."""
    first = min((bearing.to_m for bearing in result.bearings if bearing.from_m < 0.01), default=0.0) * k
    low, high = first + width / 2 + 2, beam.length_m * k - width / 2 - 2
    low += min(max(high - low, 0) / 2, 24)  # past its first column's label
    steps = min(int((high - low) / 4) + 1, 11)
    stations = [low + at * ((high - low) / steps) for at in range(steps + 1)] if high > low else [(low + high) / 2]
    away = beam.width_m * k / 2 + 0.75 * height + (0.8 if result.design.status == "pass" else 1.7)
    (x, y), (cos, sin) = beam.start, beam.along.tolist()
    return [(x * k + (at * cos - up * sin), y * k + (at * sin + up * cos)) for up in (away, -away) for at in stations]


def _beside(blade: Blade, k: float, width: float, height: float) -> Array:
    away = blade.thickness_m * k / 2 + 2.2 + float(abs(blade.left) @ (width / 2, 0.7 * height))
    places = [(share * blade.length_m, side * away / k) for share in (0.5, 0.3, 0.7) for side in (1, -1)]
    return np.array([blade.at(*place) * k for place in places])


def around(bounds: Sequence[float], width: float, height: float) -> list[Point]:
    left, bottom, right, top = bounds
    x, y = (left + right) / 2, (bottom + top) / 2
    spots: list[Point] = []
    for gap in (0.9, 2.4, 4.5):
        east, west = right + gap + width / 2, left - gap - width / 2
        north, south = top + gap + 0.7 * height, bottom - gap - 0.7 * height
        spots += (
            (east, north),
            (west, north),
            (x, north),
            (east, south),
            (west, south),
            (x, south),
            (east, y),
            (west, y),
        )
    return spots


def inside(shape: Geometry, width: float) -> Array:
    """From the middle outward."""
    left, bottom, right, top = shape.bounds
    steps = OUTWARD * (max(right - left - width - 4, 0) / 6, max(top - bottom - 8, 0) / 6)
    spots = shapely.get_coordinates(shape.centroid) + steps
    if (right - left) * (top - bottom) < shape.area + 1e-6:  # an upright rectangle holds them all
        return spots
    if not (held := shapely.contains_xy(shape, spots))[0]:
        spots = shapely.get_coordinates(shape.representative_point()) + steps
        held = shapely.contains_xy(shape, spots)
    held[0] = True
    return spots[held]
