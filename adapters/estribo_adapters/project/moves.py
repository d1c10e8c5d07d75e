"""The key `move_m` of a column or beam, which is carried out as the file is read and so is never written."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from estribo.layout.moves import Move, with_moves
from estribo.model.architecture import Architecture
from estribo.model.errors import InputError
from estribo.model.notices import Notice
from estribo.model.structure import Structure
from estribo.model.validation import structure_faults
from estribo_adapters.project.values import Fault, Items, Number, Place

MOVE, MOVABLE = "move_m", ("columns", "beams")
_BY = Items(Number(-20, 20, "m"), "a shift in m, [dx, dy]", 2, 2)


@dataclass
class Moves:
    shifts: dict[tuple[int, str, int], Any] = field(default_factory=dict)  # by storey, list and position in it

    def taken_from(self, storey: Mapping[str, Any], index: int) -> dict[str, Any]:
        """A storey's keys, with no move in its lines."""

        def rows(name: str) -> Iterator[Any]:
            for number, row in enumerate(storey[name]):
                if MOVE in row and any(by := _BY.read(row[MOVE], ("storeys", index, name, number, MOVE))):
                    self.shifts[index, name, number] = by
                yield {key: value for key, value in row.items() if key != MOVE}

        return {**storey, **{name: list(rows(name)) for name in MOVABLE if isinstance(storey.get(name), list)}}

    def applied(self, structure: Structure, architecture: Architecture) -> tuple[Structure, tuple[Notice, ...]]:
        """A structure that is unsound already is left for the run to refuse."""
        if not self.shifts or any(structure_faults(structure)):
            return structure, ()
        moves: dict[Place, Move] = {
            ("storeys", index, name, number, MOVE): Move(index, getattr(structure.storeys[index], name)[number], by)
            for (index, name, number), by in self.shifts.items()
        }
        try:
            moved, notice = with_moves(structure, architecture, list(moves.values()))
        except InputError as error:
            words = str(error).replace("@", " ").split()
            place = next((place for place, move in moves.items() if move.member.mark in words), next(iter(moves)))
            others = ", with the other moves," * (len({move.member.mark for move in moves.values()}) > 1)
            raise Fault(place, f"cannot{others} be carried out: {error}") from None
        return moved, (notice,)
