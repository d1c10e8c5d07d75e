"""A cut across two ribs, with their steel."""

from collections.abc import Sequence

import numpy as np

from estribo.model.bars import BarSet
from estribo.model.geometry import Array
from estribo.model.structure import Slab
from estribo_adapters.sheets.common.bars import bent, callout, grouped, mark_order, shifts
from estribo_adapters.sheets.common.detail import paragraphs, stacked
from estribo_adapters.sheets.common.sketches import in_rows, loop_sketch
from estribo_adapters.sheets.common.words import cm
from estribo_adapters.sheets.drawing.canvas import Canvas
from estribo_adapters.sheets.drawing.drawing import Drawing
from estribo_adapters.sheets.plans.ribs_bands import Band, is_solid_mesh

SCALE = 10
K = 1000 / SCALE


def rib_section(slab: Slab, band: Band, sets: Sequence[BarSet], top_m: float, k: float) -> Drawing:
    """The steel is that of one band, and the mesh and any stirrup are taken from the slab's `sets`."""
    assert slab.ribs
    ribs, canvas = slab.ribs, Canvas()
    s, h, hf, low = (k * size for size in (ribs.spacing_m, slab.thickness_m, ribs.topping_m, ribs.least_width_m))
    high, left, right = 2 * k * ribs.width_m - low, -0.4 * s, 1.4 * s
    rib = np.array([(-high / 2, -hf), (-low / 2, -h), (low / 2, -h), (high / 2, -hf)])
    if ribs.filler_kn_m3:
        for first, last in ((left, -low / 2), (low / 2, s - low / 2), (s + low / 2, right)):
            canvas.rectangle(first, -h, last, -hf, "tint", filled=True)
    canvas.line([(left, 0), (right, 0)], "cut")
    canvas.line([(left, -hf), *rib, *(rib + (s, 0)), (right, -hf)], "cut")

    def cut(points: Array, about_m: float) -> Array:
        return k * np.column_stack([points[:, :2] @ band.frame[1] - about_m, points[:, 2] - top_m])

    stirrups = [bars for bars in sets if bars.role == "shear" and len(bars.path) > 2 and is_rib_steel(bars)]
    for centre in (0.0, s):
        for bars in (*band.rods, *band.wires):
            offsets = (bars.points[0] + shifts(bars))[:, :2] @ band.frame[1] - band.offsets_m[0]
            points = cut(bars.points + shifts(bars)[abs(offsets).argmin()], band.offsets_m[0]) + (centre, 0)
            if bars.role == "lattice" and len(points) > 2:
                canvas.line(points[:2], "light-bar")
            else:
                canvas.circle(points[points[:, 1].argmin()], max(bars.diameter_m * k / 2, 0.35), "bar", filled=True)
        for bars in stirrups[:1]:
            points, across = bent(bars), bars.points[-1, :2] - bars.points[0, :2]
            offsets = points[:, :2] @ across / np.linalg.norm(across)
            canvas.line(
                k * np.column_stack([offsets - offsets.mean(), points[:, 2] - top_m]) + (centre, 0), "light-bar"
            )
    _mesh(canvas, band, [bars for bars in sets if bars.role == "topping"], top_m, (left, right), k)
    canvas.chain([(0, 5), (s, 5)], [cm(ribs.spacing_m)])
    widths = [cm(ribs.least_width_m), cm(ribs.spacing_m - ribs.least_width_m)]
    canvas.chain([(-low / 2, -h - 5), (low / 2, -h - 5), (s - low / 2, -h - 5)], widths, side=-1)
    heights = [cm(slab.thickness_m - ribs.topping_m), cm(ribs.topping_m)]
    canvas.chain([(right + 6, -h), (right + 6, -hf), (right + 6, 0)], heights)
    canvas.chain([(right + 13, -h), (right + 13, 0)], [cm(slab.thickness_m)])
    return canvas


def stirrup_shapes(sets: Sequence[BarSet]) -> Drawing:
    """Each mark of the ribs' stirrups drawn out, and under them the straight bars that hold them."""
    marks = grouped(sorted(sets, key=lambda bars: mark_order(bars.mark)), lambda bars: bars.mark)
    loops = []
    for same in (same for same in marks if len(same[0].path) > 2):
        x, y, _ = np.cross(same[0].points[2] - same[0].points[1], same[0].points[3] - same[0].points[2])
        loops.append(loop_sketch(same, np.array([np.array([-y, x, 0]) / np.hypot(x, y), (0, 0, 1)]), K))
    holders = (callout(same) for same in marks if len(same[0].path) == 2)
    return stacked([in_rows(loops, 120, 6), paragraphs(holders, 70)], 3)


def is_rib_steel(bars: BarSet) -> bool:
    """Of a ribbed slab's bars, those on these sheets. Its solid zones, top bars and punching steel have their own."""
    if is_solid_mesh(bars):
        return False
    return bars.role in ("bottom", "lattice", "topping") or (bars.role == "shear" and bars.group.startswith("rib-"))


def _mesh(
    canvas: Canvas, band: Band, mesh: Sequence[BarSet], top_m: float, ends: tuple[float, float], k: float
) -> None:
    left, right = ends
    along = {bool(abs(band.frame[0] @ bars.step[:2]) < bars.pitch_m / 2): bars for bars in mesh}
    for is_cut, bars in along.items():
        level = k * (bars.path[0][2] - top_m)
        if not is_cut:
            canvas.line([(left, level), (right, level)], "light-bar")
        for x in np.arange(left + 2, right, k * max(bars.pitch_m, 0.05)) if is_cut else ():
            canvas.circle((x, level), 0.3, "light-bar", filled=True)
