"""The joists of a lattice floor: their marks, their lines of props, and the tables from which they are ordered."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from estribo.model.slabs.moulds import Moulds
from estribo_adapters.sheets.common.bars import grouped
from estribo_adapters.sheets.common.plan import Floor
from estribo_adapters.sheets.common.tables import table
from estribo_adapters.sheets.common.words import Words, cm, whole_cm
from estribo_adapters.sheets.drawing.canvas import Canvas
from estribo_adapters.sheets.drawing.drawing import Drawing
from estribo_adapters.sheets.plans.ribs_bands import Band


def joist_marks(bands: Sequence[Band]) -> dict[Band, str]:
    """Equal joists share one, from the shortest up."""
    joists = sorted((band for band in bands if band.wires), key=lambda band: round(band.last_m - band.first_m, 2))
    kinds = grouped(joists, lambda band: tuple(sorted(bars.mark for bars in (*band.rods, *band.wires))))
    return {band: f"VT{number}" for number, kind in enumerate(kinds, 1) for band in kind}


def prop_lines(band: Band, spacing_m: float) -> list[float]:
    """Evenly between the joists' ends."""
    bays = math.ceil((band.last_m - band.first_m) / spacing_m - 1e-6)
    return [float(at) for at in np.linspace(band.first_m, band.last_m, bays + 1)[1:-1]]


def draw_joists(canvas: Canvas, band: Band, rib_spacing_m: float, prop_spacing_m: float, k: float) -> None:
    for offset in band.offsets_m:
        canvas.line(np.array([(band.first_m, offset), (band.last_m, offset)]) @ band.frame * k, "context")
    low, high = band.offsets_m[0] - rib_spacing_m / 2, band.offsets_m[-1] + rib_spacing_m / 2
    for at in prop_lines(band, prop_spacing_m):
        canvas.line(np.array([(at, low), (at, high)]) @ band.frame * k, "hidden")


def joist_table(marks: Mapping[Band, str], repeats: int, say: Words) -> Drawing:
    body: list[Sequence[str] | str] = []
    total = 0.0
    for kind in grouped(marks, marks.get):
        band, count = kind[0], repeats * sum(len(band.offsets_m) for band in kind)
        mass = count * sum(bars.mass_kg / bars.count for bars in band.wires)
        length, total = whole_cm(band.last_m - band.first_m), total + mass
        body.append((marks[band], str(count), band.wires[0].group, length, band.added, f"{mass:.1f}"))
    body.append(f"{say('total')} CA-60: {total:.1f} kg")
    return table(say("joist-table"), say("joist-heads"), (14, 13, 20, 15, 26, 16), body)


def filler_table(
    panels: Mapping[str, Moulds], bands: Mapping[str, Sequence[Band]], floor: Floor, say: Words
) -> Drawing:
    body = []
    for mark, moulds in panels.items():
        ribs, forces = moulds.slab.ribs, floor[mark].design.forces
        assert ribs
        props = (len(prop_lines(b, forces.get("prop_spacing_m", math.inf))) for b in bands[mark] if b.wires)
        section = f"{cm(ribs.clear_m)}x{cm(moulds.slab.thickness_m - ribs.topping_m)}"
        length, camber = f"{moulds.void_shape.area / ribs.clear_m:.1f}", f"{forces.get('camber_cm', 0):g}"
        body.append((mark, section, f"{ribs.filler_kn_m3:g}", length, str(max(props, default=0)), camber))
    return table(say("filler-table"), say("filler-heads"), (14, 17, 17, 16, 16, 24), body)
