"""Complete an engineer's edits, and refuse the slips that would otherwise give a wrong answer in silence."""

import math
from collections.abc import Collection
from dataclasses import replace
from itertools import chain, count

import shapely

from estribo.loads.stated import load_faults
from estribo.model.architecture import Architecture
from estribo.model.geometry import Ring
from estribo.model.given_rafts import with_columns_claimed
from estribo.model.rafts import Raft
from estribo.model.settings import Settings
from estribo.model.strip_footings import StripFooting, with_strips
from estribo.model.structure import Column, Footing, Storey, Structure
from estribo.model.validation import beam_bar_faults, column_bar_faults
from estribo_adapters.project.values import Fault, Place

FAR_M = 100.0  # a member this far beyond the columns was typed in centimetres
SAME_LEVEL_M = 1.0
LEAST_FOOTING_M = 0.3  # its height, and how much wider it is than its column


def check_edits(structure: Structure, architecture: Architecture) -> None:
    names = [level.name for level in architecture.levels]
    for index, name in enumerate(names):
        if name in names[:index]:
            raise Fault(("architecture", "levels", index, "name"), "is that of another level; rename one")
    idle = [level for level in architecture.levels if level.name not in {s.name for s in structure.storeys}]
    for index, storey in enumerate(structure.storeys):
        near = [level.name for level in idle if abs(level.elevation_m - storey.elevation_m) < SAME_LEVEL_M]
        if near and storey.name not in names:
            raise Fault(
                ("storeys", index, "name"),
                f"differs from that of the architect's level '{near[0]}', whose walls and rooms would not load it; "
                "give both the same name",
            )
        _check_floor(storey, ("storeys", index))
    for index, footing in enumerate(structure.footings):
        if footing.edge_m > footing.h_m:
            raise Fault(("storeys", 0, "footings", index, "edge_cm"), "is more than h_cm; lower it, or raise h_cm")


def _check_floor(storey: Storey, place: Place) -> None:
    for key, index, fault in load_faults(storey):
        raise Fault((*place, key, index), fault)
    for index, column in enumerate(storey.columns):
        for fault in column_bar_faults(column):
            raise Fault((*place, "columns", index, "bars"), fault)
    for index, beam in enumerate(storey.beams):
        for fault in beam_bar_faults(beam):
            raise Fault((*place, "beams", index, "bars"), fault)
    for index, slab in enumerate(storey.slabs):
        if abs(shapely.Polygon(slab.region.outline, slab.region.holes).area - slab.region.shape.area) > 0.01:
            raise Fault(
                (*place, "slabs", index, "outline_m"),
                "crosses itself or a hole; give the corners in order, and keep the holes inside",
            )
    if not storey.columns:
        return
    columns = shapely.multipoints([column.centre for column in storey.columns]).envelope
    ends: list[Ring] = [(beam.start, beam.end) for beam in storey.beams]
    for key, members in (("beams", ends), ("slabs", [slab.region.outline for slab in storey.slabs])):
        for index, points in enumerate(members):
            if (distance := shapely.distance(columns, shapely.points(points)).max()) > FAR_M:
                raise Fault((*place, key, index), f"reaches {distance:.0f} m beyond the columns; give positions in m")


def with_footings(structure: Structure, settings: Settings) -> Structure:
    """Footings follow the columns and walls that were added or deleted. The design then sizes and centres them."""
    ground, footings = structure.storeys[0], []
    claimed = with_columns_claimed(structure).footings
    for raft in (one for one in claimed if isinstance(one, Raft) and not one.columns):
        index = [one.mark for one in structure.footings if isinstance(one, Raft)].index(raft.mark)
        raise Fault(("storeys", 0, "rafts", index, "outline_m"), "holds no free column; correct it, or remove the raft")
    for footing in claimed:
        standing = footing.columns if footing.locked else tuple(filter(ground.column, footing.columns))
        footings += [replace(footing, columns=standing)] if standing or isinstance(footing, StripFooting) else []
    for column in ground.columns:
        if not any(column.mark in footing.columns for footing in footings):
            taken = {member.mark for member in (*footings, *ground.members)}
            footings.append(_least_footing(column, ground.elevation_m - settings.soil.depth_m, taken))
    return with_strips(replace(structure, footings=tuple(footings)), settings.soil.depth_m)


def _least_footing(column: Column, base_m: float, taken: Collection[str]) -> Footing:
    usual = "S" + column.mark.removeprefix("P")
    a_m, b_m = (math.ceil(round((side + LEAST_FOOTING_M) * 20, 6)) / 20 for side in (column.bx_m, column.by_m))
    return Footing(
        mark=next(mark for mark in chain([usual], (f"{usual}-{n}" for n in count(2))) if mark not in taken),
        columns=(column.mark,),
        centre=column.centre,
        a_m=a_m,
        b_m=b_m,
        h_m=LEAST_FOOTING_M,
        edge_m=LEAST_FOOTING_M,
        base_m=round(base_m, 3),
        angle_deg=column.angle_deg,
    )
