"""What a structure must be for the analysis to mean anything. An engineer's edits can break any of it."""

from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise

from shapely import Geometry, STRtree

from estribo.model.bars import BarSet
from estribo.model.blades import MEET_M
from estribo.model.errors import InputError
from estribo.model.foundations.rafts import Raft, StrappedFooting
from estribo.model.geometry import merged, polygons
from estribo.model.joints import TOUCH_M
from estribo.model.meshes import MeshPiece
from estribo.model.names import repeated
from estribo.model.stairs import flight_faults
from estribo.model.structure import Column, Footing, Slab, Storey, Structure
from estribo.model.validation.steel import bar_set_faults, beam_bar_faults, column_bar_faults, mesh_faults
from estribo.model.validation.walls import wall_faults

LOWEST_STOREY_M = 0.3
OVERHANG_M = 0.15


def validate(structure: Structure, bars: Sequence[BarSet] = (), meshes: Sequence[MeshPiece] = ()) -> None:
    if fault := next(structure_faults(structure), None):
        raise InputError(fault)
    for one in bars:
        for fault in bar_set_faults(one, structure.members.get(one.host)):
            raise InputError(f"{one.host} {one.mark} {fault}")
    for piece in meshes:
        for fault in mesh_faults(piece, structure.members.get(piece.host)):
            raise InputError(f"{piece.host} {piece.mark} {fault}")


def structure_faults(structure: Structure) -> Iterator[str]:
    storeys = structure.storeys
    if len(storeys) < 2:
        yield "a structure needs at least two storeys: the ground beams, and a floor or roof above them"
    for name in repeated([storey.name for storey in storeys]):
        yield f"two storeys are named '{name}'; rename one"
    for lower, upper in pairwise(storeys):
        if upper.elevation_m - lower.elevation_m < LOWEST_STOREY_M:
            yield f"storey '{upper.name}' must be at least {LOWEST_STOREY_M} m above '{lower.name}'; list them upward"
    for storey in storeys:
        yield from (f"{storey.id_of(core)} {fault}" for core in storey.columns for fault in _core_faults(core))
        yield from (f"{storey.id_of(c)}: bars {fault}" for c in storey.columns for fault in column_bar_faults(c))
        yield from (f"{storey.id_of(s)} {fault}" for s in storey.slabs for fault in _capital_faults(s, storey))
        yield from (f"{storey.id_of(b)}: bars {fault}" for b in storey.beams for fault in beam_bar_faults(b))
    for lower, upper in pairwise(storeys):
        yield from (
            f"{upper.id_of(column)} {fault}" for column in upper.columns for fault in _seat_faults(column, lower)
        )
        for stair in upper.stairs:
            faults = flight_faults(stair.flights, upper.elevation_m - lower.elevation_m)
            yield from (f"{upper.id_of(stair)} {fault}" for fault in faults)
    for stair in storeys[0].stairs:
        yield f"{storeys[0].id_of(stair)} is in the lowest storey; list it in the storey to which it rises"
    for mark in dict.fromkeys(column.mark for storey in storeys for column in storey.columns):
        present = [index for index, storey in enumerate(storeys) if storey.column(mark)]
        if gaps := sorted(set(range(present[0], present[-1])) - set(present)):
            yield f"{mark} is missing at '{storeys[gaps[0]].name}'; add it there, or give its upper part another mark"
    for storey in storeys:
        if not (storey.columns or storey.walls or (storey is storeys[0] and storeys[1].walls)):
            yield f"storey '{storey.name}' has no columns{' or walls' * structure.has_walls}; add some or remove it"
        yield from _storey_faults(storey, [footing.mark for footing in structure.footings] * (storey is storeys[0]))
    yield from _footing_faults(structure)
    yield from wall_faults(structure)


def _core_faults(core: Column) -> Iterator[str]:
    lines = [blade.line for blade in core.blades]
    if any(blade.length_m < blade.thickness_m / 2 for blade in core.blades):
        yield "has a blade that is shorter than half its thickness; lengthen or remove it"
    elif any((a.buffer(MEET_M) & b).length > 0.15 for a, b in combinations(lines, 2)):
        yield "has two blades that run along each other; remove one"
    elif len(polygons(merged(line.buffer(MEET_M / 2 + 1e-4) for line in lines))) > 1:
        yield "has a blade that does not reach the centre line of another; move its end there"


def _seat_faults(column: Column, lower: Storey) -> Iterator[str]:
    if below := lower.column(column.mark):
        if (below.shape & column.shape).area < 0.5 * min(below.shape.area, column.shape.area):
            yield (
                f"does not stand on a column of that mark at '{lower.name}'; move it in the storeys below too, or give "
                "it another mark and start it on a beam"
            )
        elif not all(below.shape.buffer(OVERHANG_M).covers(blade.line) for blade in column.blades):
            yield f"has a blade that runs beyond its section at '{lower.name}'; continue the blade to the foundation"
    elif column.blades:
        yield f"is a core, which cannot start on a beam; add it to '{lower.name}' and every storey below"
    elif not any(beam.line.dwithin(column.shape, TOUCH_M) for beam in lower.beams):
        yield (
            f"does not stand on a column of that mark at '{lower.name}', nor on the axis of a beam there; add a beam "
            "under it, or add the column to every storey below"
        )


def _storey_faults(storey: Storey, footings: list[str]) -> Iterator[str]:
    for mark in repeated([member.mark for member in (*storey.members, *storey.walls, *storey.stairs)] + footings):
        yield f"two members of '{storey.name}' are marked {mark}; rename one"
    for beam in (beam for beam in storey.beams if beam.length_m < 3 * TOUCH_M):
        yield f"{storey.id_of(beam)} has no length; move one of its ends"
    for slab in (slab for slab in storey.slabs if slab.region.shape.area < 0.05):
        yield f"{storey.id_of(slab)} has no area; give at least three corners, in order"
    shapes = (
        (storey.columns, [column.shape for column in storey.columns], 1e-4),
        (storey.slabs, [slab.region.shape for slab in storey.slabs], 0.05),
        (storey.beams, [beam.strip(2 * TOUCH_M) for beam in storey.beams], 0.03),
    )
    for members, outlines, allowed in shapes:
        for first, second in _overlapping(outlines, allowed):
            yield f"{members[first].mark} and {members[second].mark} overlap at '{storey.name}'; move or remove one"


def _capital_faults(slab: Slab, storey: Storey) -> Iterator[str]:
    for capital in slab.capitals:
        column = storey.column(capital.column)
        if column is None or not column.shape.dwithin(slab.region.shape, max(capital.size_x_m, capital.size_y_m) / 2):
            yield f"has a capital at {capital.column}, which is no column under it; correct or remove it"
        elif capital.depth_m < slab.thickness_m - 1e-6:
            yield f"is deeper than its capital at {capital.column}; a capital's depth_cm runs from the slab's top"


def _footing_faults(structure: Structure) -> Iterator[str]:
    ground, footings = structure.storeys[0], structure.footings
    for mark in repeated([mark for footing in footings for mark in footing.columns]):
        yield f"{mark} stands on two footings; remove one"
    for column in (column for column in ground.columns if column.mark not in structure.footing_under):
        yield f"{column.mark} has no footing; add one"
    for footing in footings:
        for mark in footing.columns:
            standing = ground.column(mark)
            if standing is None:
                yield f"footing {footing.mark} names {mark}, which is no column of '{ground.name}'; remove the footing"
            elif isinstance(footing, Raft) and not (
                footing.shape.is_valid and footing.shape.buffer(1e-3).covers(standing.shape)
            ):
                yield f"raft {footing.mark} must not cross itself, and must lie under {mark}; correct its outline"
            elif footing.locked and not footing.shape.buffer(1e-3).covers(standing.shape):
                yield f"{mark} stands outside its locked footing {footing.mark}; move, enlarge or unlock the footing"
        if isinstance(footing, StrappedFooting) and type(structure.footing_under.get(footing.strap.to)) is not Footing:
            yield f"strap {footing.strap.mark} runs to {footing.strap.to}; name a column that stands on a plain footing"
        if round(ground.elevation_m - footing.top_m, 6) < LOWEST_STOREY_M:
            yield f"footing {footing.mark} must stop {LOWEST_STOREY_M} m or more below '{ground.name}'; lower it"


def _overlapping(shapes: Sequence[Geometry], allowed_m2: float) -> Iterator[tuple[int, int]]:
    pairs = STRtree(shapes).query(shapes, "intersects").T.tolist() if shapes else []
    return ((i, j) for i, j in pairs if i < j and (shapes[i] & shapes[j]).area > allowed_m2)
