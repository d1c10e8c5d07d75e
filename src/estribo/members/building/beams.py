"""The beams of equal floors: laid one after another, each round those that it crosses, and checked on every floor."""

from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial

from shapely import Geometry

from estribo.members.beam import BeamLine, check_beam, detail_beam, is_wholly_typed, with_typed
from estribo.members.beam.cage_rules import through_columns
from estribo.members.beam.corners import MOST_CLOSED_M
from estribo.members.beam.crossings import crossing_beams
from estribo.members.beam.placed import Placed
from estribo.members.beam.room import ALONE, Floor, Room
from estribo.members.beam.sketch import sketch_beam
from estribo.members.beam.splices import splice_reason
from estribo.members.building.kept import kept
from estribo.model.arrangements import BeamBars
from estribo.model.bars import BarSet
from estribo.model.checks import Check, Design
from estribo.model.forces import Forces
from estribo.model.framing import Framing
from estribo.model.results import Bearing
from estribo.model.settings import Settings
from estribo.model.structure import Storey, Structure

UNDER_TOP_M = 0.015  # a slab's top layers start within this of a beam's cover
PARTLY_TYPED = (
    "only some of its bars are typed, and the project states no others; type the rest, or run `estribo design`"
)

Stated = Mapping[str, Sequence[BarSet]]  # by host, with an entry for every member


def beam_lines(
    structure: Structure, index: int, forces: Forces, settings: Settings, is_fitted: bool
) -> dict[str, BeamLine]:
    """Of one storey, by mark."""
    storey, above = structure.storeys[index], structure.storeys[min(index + 1, len(structure.storeys) - 1)]
    framing, planted = Framing.of(storey), [(x, forces.columns[above.id_of(x)]) for x in structure.planted(index)]
    return {
        beam.mark: BeamLine(
            beam=beam,
            framing=framing,
            forces=forces.beams[storey.id_of(beam)],
            settings=settings,
            planted=planted,
            is_fitted=is_fitted,
        )
        for beam in framing.beams
    }


class _BeamSteel:
    """The bars of the beams of equal floors, each laid when it is first asked for.

    Not nested functions: those would call each other in a cycle, which keeps the forces of every pass in memory.
    """

    def __init__(
        self,
        storeys: Sequence[Storey],
        first: Mapping[str, BeamLine],
        floor: Floor,
        forces: Forces,
        stated: Stated | None,
        earlier: Stated,
    ) -> None:
        """`earlier` has, by mark, bars on the lowest floor that may stand in for those of beams not asked for."""

        @cache
        def line_of(mark: str, bars: BeamBars | None, fck_mpa: float | None) -> BeamLine:
            line, beam = first[mark], first[mark].beam
            is_same = (bars, fck_mpa) == (beam.bars, beam.fck_mpa)
            return line if is_same else replace(line, beam=replace(beam, bars=bars, fck_mpa=fck_mpa))

        self.storeys, self.first, self.floor, self.forces, self.stated = storeys, first, floor, forces, stated
        self.lines = [{beam.mark: line_of(beam.mark, beam.bars, beam.fck_mpa) for beam in x.beams} for x in storeys]
        self.own = [{beam.mark: forces.beams[x.id_of(beam)] for beam in x.beams} for x in storeys]
        self._line_of, self._rank = line_of, cache(lambda mark: _rank(first[mark], floor))
        self._rooms: dict[str, Room] = {}
        self._earlier, self._unraised = earlier, dict[str, list[BarSet]]()
        self._chosen: dict[tuple[str, BeamBars | None], tuple[BarSet, ...]] = {}

    def room(self, mark: str) -> Room:
        if mark not in self._rooms:
            line, rank = self.first[mark], self._rank
            marks = crossing_beams(line.framing)[mark]
            crossing = {one: self._on_all_floors(one) if rank(one) < rank(mark) else None for one in marks}
            self._rooms[mark] = self.floor.room(line, crossing, self.first)
        return self._rooms[mark]

    def chosen(self, mark: str, bars: BeamBars | None) -> tuple[BarSet, ...]:
        """For the building's concrete: a beam whose own was measured is cast already."""
        if (mark, bars) not in self._chosen:
            alike = [
                one[mark] for one, lines in zip(self.own, self.lines, strict=True) if lines[mark].beam.bars == bars
            ]
            line, room = self._line_of(mark, bars, None), self.room(mark)
            key = ("bars", self.first[mark], bars, room, *alike)
            self._chosen[mark, bars] = kept(self.forces, key, lambda: tuple(detail_beam(line, alike, room)))
        return self._chosen[mark, bars]

    def placed(self, index: int, mark: str) -> list[BarSet]:
        line, storey = self.lines[index][mark], self.storeys[index]
        host = storey.id_of(line.beam)
        if self.stated is None:
            return [one.raised(storey.elevation_m, host) for one in self.chosen(mark, line.beam.bars)]
        room = self.room(mark) if line.beam.bars else ALONE
        return with_typed(line, self.stated[host], storey.elevation_m, host, room)

    def _on_all_floors(self, mark: str) -> list[BarSet]:
        """With each floor's top at zero."""
        if mark not in self._unraised:
            if sets := _still_fitting(self.first[mark], self._earlier.get(mark, ()), self.storeys[0].elevation_m):
                self._unraised[mark] = sets
            elif self.stated is None:
                typed = dict.fromkeys(lines[mark].beam.bars for lines in self.lines)
                self._unraised[mark] = [one for bars in typed for one in self.chosen(mark, bars)]
            else:
                tops = enumerate(storey.elevation_m for storey in self.storeys)
                self._unraised[mark] = [one.raised(-top, "") for at, top in tops for one in self.placed(at, mark)]
        return self._unraised[mark]


def _still_fitting(line: BeamLine, sets: Sequence[BarSet], top_m: float) -> list[BarSet]:
    """Its main bars from an earlier pass, with the floor at zero, unless it has been deepened since."""
    placed = Placed(line, sets, top_m)
    fits = placed.closed_m["bottom"] <= MOST_CLOSED_M["bottom"]
    return [one.raised(-top_m, "") for one in placed.of("bottom", "top")] if fits else []


def _rank(line: BeamLine, floor: Floor) -> tuple[float, bool, str]:
    """Where beams cross, the one whose top bars the slabs let lie higher goes first, and the other gives way."""
    levels = floor.slab_levels(line).straight
    under = max((high for low, high, *_ in levels if low < line.cover_m + UNDER_TOP_M), default=0.0)
    return round(max(under - line.cover_m - 0.006, 0.0), 3), abs(line.beam.along[0]) > 0.71, line.beam.mark


def beam_designs(
    storeys: Sequence[Storey],
    first: Mapping[str, BeamLine],
    floor: Floor,
    forces: Forces,
    walls: Sequence[Geometry],
    heights_m: Sequence[float],
    wanted: Container[str],
    laid: Stated,
    stated: Stated | None,
    sizing: bool,
) -> Iterator[tuple[str, Design, tuple[Bearing, ...]]]:
    """`first` has those of the lowest floor. Each is checked with its own typed bars and fck.

    In `sizing`, one that is plainly large enough gets only the checks of its size.
    """
    asked = {mark for mark, line in first.items() if any(storey.id_of(line.beam) in wanted for storey in storeys)}
    others = (line for mark, line in first.items() if mark not in asked and stated is None)
    earlier = {x.beam.mark: laid.get(storeys[0].id_of(x.beam), ()) for x in others}
    steel = _BeamSteel(storeys, first, floor, forces, stated, earlier)
    lines, own, room, chosen, placed = steel.lines, steel.own, steel.room, steel.chosen, steel.placed
    for mark, lowest in first.items():
        if mark not in asked:
            continue
        crossing = (first[joint.other.mark] for joint in lowest.framing.in_beams[mark])
        holds = tuple(x.beam.mark for x in crossing if any(b.mark == mark and b.kind == "beam" for b in x.bearings))
        in_columns = cache(partial(_in_columns, steel, mark))
        for index, storey in enumerate(storeys):
            line, host, top_m = lines[index][mark], storey.id_of(lowest.beam), storey.elevation_m
            bars = placed(index, mark)
            # Chosen bars are checked before they are raised, so that equal floors share what is read from them.
            read, level_m = (chosen(mark, line.beam.bars), 0.0) if stated is None else (bars, top_m)
            left = room(mark) if line.beam.bars else ALONE
            given = (tuple(read), level_m, own[index][mark], walls[index], holds, stated is not None, left)
            sketch = sketch_beam(line, tuple(read), own[index][mark], walls[index], holds) if sizing else None
            design = sketch or check_beam(line, *given)
            # A beam that is to grow for its strength may then need fewer bars.
            if stated is None and not design.failures and (tight := in_columns(line)):
                design = replace(design, rules=(*design.rules, *tight))
            reason = (
                design.unchecked
                or _in_opening(line, heights_m[index])
                or splice_reason(mark, lines[index], own[index], partial(placed, index), top_m)
            )
            if not reason and stated is not None and line.beam.bars and not stated[host] and not is_wholly_typed(line):
                reason = PARTLY_TYPED
            yield host, replace(design, bars=tuple(bars) if design.bars else (), unchecked=reason), line.bearings


def _in_columns(steel: _BeamSteel, mark: str, line: BeamLine) -> tuple[Check, ...]:
    return through_columns(line, steel.chosen(mark, line.beam.bars), steel.room(mark))


def _in_opening(line: BeamLine, height_m: float) -> str:
    """Why the wall cannot be taken as its support, if it cannot."""
    for depth_m, mark in line.framing.lintels_met(line.beam, height_m):
        if line.beam.depth_m > depth_m + 1e-3:
            return f"it comes down into an opening of {mark}; move one of them, or make it shallower and lock it"
    return ""
