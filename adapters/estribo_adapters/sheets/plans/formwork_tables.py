"""The tables beside a formwork plan: its columns, beams, slabs and walls, and the points that set out what is skew."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from estribo.loads.zones import Zones
from estribo.model.geometry import Array
from estribo.model.loads import FloorLoads
from estribo.model.structure import Column, Slab, Storey
from estribo.model.walls import BearingWall
from estribo_adapters.sheets.common.bars import mark_order
from estribo_adapters.sheets.common.detail import Detail
from estribo_adapters.sheets.common.grid import Grid
from estribo_adapters.sheets.common.plan import Floor, fate_of, sides_of, size_of
from estribo_adapters.sheets.common.tables import lines_in, table
from estribo_adapters.sheets.common.words import Words, cm
from estribo_adapters.sheets.drawing.font import width_mm
from estribo_adapters.sheets.drawing.primitives import MEDIUM, SMALL

APART = ("tank", "lift-machine", "extra-concrete", "added")  # loads that are not a room's
KINDS = ("column", "wall", "beam", "slab", "stair")
WIDEST_MM = 60.0  # of a column


class Listing(NamedTuple):
    title: str
    heads: str  # parted by bars
    rows: Sequence[Sequence[str]]

    def details(self, subject: str, height_mm: float, storeys: tuple[str, ...] = (), of: str = "") -> Iterator[Detail]:
        """As even tables no taller than that. A column with nothing in it is left out. `of` names their floors."""
        if not self.rows:
            return
        heads = self.heads.split("|")
        kept = [at for at in range(len(heads)) if any(row[at] != "-" for row in self.rows)]
        heads, rows = [heads[at] for at in kept], [[row[at] for at in kept] for row in self.rows]
        widths = np.array([_width_mm({*head.split(), *cells}) for head, *cells in zip(heads, *rows, strict=True)])
        widths *= (
            max(max(width_mm(self.title, MEDIUM, True), min(width_mm(of, SMALL, True), 50)) + 4, widths.sum())
            / widths.sum()
        )
        tables = -(-len(rows) // (lines_in(height_mm) - 1))
        lines = -(-len(rows) // tables)
        for at in range(0, len(rows), lines):
            drawing = table(self.title, "|".join(heads), widths.tolist(), [of] * bool(of) + rows[at : at + lines])
            yield Detail(
                subject=subject, name=f"{self.title}: {of}" if of else self.title, drawing=drawing, storeys=storeys
            )


def _width_mm(cells: set[str]) -> float:
    return min(max(width_mm(cell, SMALL) for cell in cells) + 2.4, WIDEST_MM)


def section_of(column: Column, say: Words) -> str:
    return say("core") if column.blades else sides_of(column)


def angle_of(angle_deg: float) -> str:
    return f"{round(angle_deg, 1) + 0.0:g}"


def spread_of(values: Sequence[float], say: Words) -> str:
    found = sorted({round(value, 1) for value in values} - {0.0})
    if len(found) > 1:
        return say("range", f"{found[0]:.1f}", f"{found[-1]:.1f}")
    return f"{found[0]:.1f}" if found else ""


def member_listings(
    storey: Storey, upper: Storey, floor: Floor, loads: FloorLoads, grid: Grid, say: Words
) -> Iterator[Listing]:
    def camber(mark: str) -> str:
        return f"{round(found, 1):g}" if (found := floor[mark].design.forces.get("camber_cm")) else "-"

    def listing(key: str, rows: list[tuple[str, ...]]) -> Listing:
        return Listing(say(f"{key}-table"), say(f"{key}-heads"), sorted(rows, key=lambda r: mark_order(r[0])))

    above = {column.mark: column for column in upper.columns}
    columns = [(column, fate_of(column, above.pop(column.mark, None))) for column in storey.columns]
    columns += [(column, "starts") for column in above.values()]
    yield listing("column", [_column_row(column, fate, grid, say) for column, fate in columns])
    yield listing("beam", [(beam.mark, size_of(beam), camber(beam.mark)) for beam in storey.beams])
    rooms = [area for area in loads.areas if area.use not in APART]
    floors, slabs = Zones([area.region.shape for area in rooms]), list[tuple[str, ...]]()
    for slab in storey.slabs:
        over = [rooms[at] for at in np.flatnonzero(floors.areas_in(slab.region.shape) > 0.05)]
        dead, live = (spread_of(x, say) or "-" for x in ([a.dead_kn_m2 for a in over], [a.live_kn_m2 for a in over]))
        drop = cm(slab.drop_m) if slab.drop_m else "-"
        slabs.append((slab.mark, say(_kind(slab)), size_of(slab)[2:], drop, camber(slab.mark), dead, live))
    yield listing("slab", slabs)
    walls = [(w.mark, cm(w.thickness_m), cm(w.parapet_m) if w.parapet_m else "-") for w in storey.walls]
    yield listing("bearing", [*walls])


def _column_row(column: Column, fate: str, grid: Grid, say: Words) -> tuple[str, ...]:
    family, centre = grid.family_of(column.angle_deg), np.array(column.centre)
    angle = angle_of(column.angle_deg) if column.angle_deg and not column.blades else "-"
    places = family.refer(0, centre), family.refer(1, centre)
    return column.mark, section_of(column, say), angle, *places, say(f"it-{fate}")


def _kind(slab: Slab) -> str:
    return "solid-slab" if not slab.ribs else "lattice-slab" if slab.ribs.lattice else "ribbed-slab"


def point_listing(points: Sequence[Array], grid: Grid, say: Words) -> Listing:
    main = grid.families[0]
    rows = [(f"#{number}", main.refer(0, at), main.refer(1, at)) for number, at in enumerate(points, 1)]
    return Listing(say("point-table"), say("point-heads"), rows)


def quantity_listing(floor: Floor, say: Words) -> Listing:
    """Of one floor, with no foundations."""
    kinds = {kind: [one for one in floor.values() if one.member.kind == kind] for kind in KINDS}
    kinds["all"] = [one for same in kinds.values() for one in same]
    rows = [
        (say(f"{kind}-quantity"), f"{sum(x.concrete_m3 for x in same):.2f}", f"{sum(x.formwork_m2 for x in same):.1f}")
        for kind, same in kinds.items()
        if same
    ]
    return Listing(say("quantity-table"), say("quantity-heads"), rows)


def opening_listing(walls: Sequence[BearingWall], grid: Grid, say: Words) -> Listing:
    """Each by the middle of its width, on its wall's axis."""
    rows = [
        (
            wall.mark,
            *(grid.family_of(wall.angle_deg).refer(way, wall.at((one.from_m + one.to_m) / 2)) for way in (0, 1)),
            *(cm(one.to_m - one.from_m), cm(one.head_m - one.sill_m), cm(one.sill_m)),
        )
        for wall in sorted(walls, key=lambda wall: mark_order(wall.mark))
        for one in wall.openings
    ]
    return Listing(say("opening-table"), say("opening-heads"), rows)
