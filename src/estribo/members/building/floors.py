"""The beams and slabs of every storey. Equal floors share their bars, and each is checked under its own forces."""

from collections.abc import Container, Iterator, Sequence
from itertools import groupby

from estribo.members.beam.room import Floor
from estribo.members.building.beams import Stated, beam_designs, beam_lines
from estribo.members.building.kept import kept
from estribo.members.building.slabs import NOT_ASKED, slab_designs
from estribo.members.building.transfer import hanging_walls, masonry_on
from estribo.members.stair import stair_designs
from estribo.model.bars import BarSet, are_nominal
from estribo.model.checks import Design
from estribo.model.forces import Forces
from estribo.model.framing import Framing
from estribo.model.loads import Loads
from estribo.model.results import Bearing
from estribo.model.settings import Settings
from estribo.model.structure import Structure

MOST_EQUAL_FLOORS = 5  # more would carry the lowest floor's wind steel too far up


def equal_floors(structure: Structure) -> Iterator[list[int]]:
    def plan(index: int) -> object:
        """A column starts only once, so a floor that carries one equals no other. Nor does one where it steps."""
        members = (*structure.storeys[index].members, *structure.planted(index))
        walls = [(wall.mark, wall.start, wall.end, wall.thickness_m) for wall in structure.storeys[index].walls]
        return (
            [member.sourceless() for member in members],
            walls,
            lintels_m(structure, index),
            hanging_walls(structure, index),
            structure.steps_at(index),
        )

    for _, group in groupby(range(len(structure.storeys)), key=plan):
        indices = list(group)
        yield from (indices[at : at + MOST_EQUAL_FLOORS] for at in range(0, len(indices), MOST_EQUAL_FLOORS))


def lintels_m(structure: Structure, index: int) -> dict[str, float]:
    """By mark, the least depth of wall over an opening."""
    storey = structure.storeys[index]
    height_m = storey.elevation_m - structure.storeys[index - 1].elevation_m
    return {x.mark: round(height_m - max(one.head_m for one in x.openings), 3) for x in storey.walls if x.openings}


def floor_designs(
    structure: Structure,
    indices: Sequence[int],
    loads: Loads,
    forces: Forces,
    settings: Settings,
    wanted: Container[str],
    laid: Stated,
    stated: Stated | None = None,
    sizing: bool = False,
) -> Iterator[tuple[str, Design, tuple[Bearing, ...]]]:
    """For one group of equal floors: each member's id, design and, for a beam, what lies along it.

    A beam is left out unless it is `wanted` on one of the floors; such a slab is left unchecked, with only some bars.
    With `stated` bars, none are chosen. `laid` has the bars that beams must pass, as far as they are known: those of
    the lifts, of the slabs and beams that are not wanted and, in `sizing`, of the stairs.
    """
    storeys = [structure.storeys[index] for index in indices]
    if not any(storey.id_of(member) in wanted for storey in storeys for member in (*storey.beams, *storey.slabs)):
        return
    walls = [masonry_on(structure, loads, index) for index in indices]
    heights_m = [structure.storeys[index].elevation_m - structure.storeys[index - 1].elevation_m for index in indices]
    is_fitted = not are_nominal(bars for sets in (stated or {}).values() for bars in sets)
    key = ("lines", storeys[0].name, Framing.of(storeys[0]), structure.planted(indices[0]), settings, is_fitted)
    first = kept(forces, key, lambda: beam_lines(structure, indices[0], forces, settings, is_fitted))
    lintels = lintels_m(structure, indices[0])
    slabs = dict(slab_designs(storeys, forces, settings, walls, lintels, wanted, stated, sizing))
    lifts = (
        (column.mark, bars, structure.storeys[index].elevation_m)
        for index in indices
        for storey, own in zip(
            structure.storeys[index:], (structure.storeys[index].columns, structure.planted(index)), strict=False
        )
        for column in own
        for bars in laid.get(storey.id_of(column), ())
    )
    known = {**laid, **{host: one.bars for host, one in slabs.items() if one.unchecked != NOT_ASKED}}
    in_slabs = (bars for slab in storeys[0].slabs for bars in known.get(storeys[0].id_of(slab), ()))
    in_stairs = _stair_bars(structure, indices, forces, settings, stated or (laid if sizing else {}))
    floor = Floor(lifts, ((bars, storeys[0].elevation_m) for bars in in_slabs), in_stairs)
    yield from beam_designs(storeys, first, floor, forces, walls, heights_m, wanted, laid, stated, sizing)
    yield from ((host, design, ()) for host, design in slabs.items())


def _stair_bars(
    structure: Structure, indices: Sequence[int], forces: Forces, settings: Settings, known: Stated
) -> Iterator[tuple[BarSet, float]]:
    """Of the stairs that start or end on those floors, each with the elevation of that floor."""

    def designed() -> Stated:
        return {host: design.bars for host, design in stair_designs(structure, settings).items()}

    for index in indices:
        for host in (x.id_of(stair) for x in structure.storeys[index : index + 2] for stair in x.stairs):
            sets = (known if host in known else kept(forces, ("stairs", settings), designed))[host]
            yield from ((bars, structure.storeys[index].elevation_m) for bars in sets)
