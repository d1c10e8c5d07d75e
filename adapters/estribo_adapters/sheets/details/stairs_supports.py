"""The names of the beams, walls and columns that a stair rests on."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import shapely

from estribo.model.foundations.strip_footings import StripFooting
from estribo.model.geometry import Segment, point
from estribo.model.stairs.runs import Run, Scheme, Seat
from estribo.model.structure import Storey, Structure

MOST_NAMED = 3


class Supports(NamedTuple):
    ends: list[tuple[str, str]]  # of each run; empty where it rests on a part of the stair
    bases: list[str]  # the beam under the posts of each landing beam


def supports_of(scheme: Scheme, floors: Sequence[tuple[Storey, Storey]], structure: Structure) -> Supports:
    """`floors` are the storeys under and over each of the equal stairs."""
    strips = [one for one in structure.footings if isinstance(one, StripFooting)]

    def along(line: Segment, storey: Storey, with_beams: bool) -> str:
        """The member that holds most of that line. On the ground it may be a strip footing."""
        members = [(beam.mark, beam.strip(beam.width_m)) for beam in storey.beams if with_beams]
        members += [(wall.mark, wall.shape) for wall in storey.walls]
        members += [(column.mark, column.shape) for column in storey.columns]
        members += [(one.mark, one.shape) for one in strips if storey is structure.storeys[0]]
        lengths = shapely.length(shapely.intersection([shape for _, shape in members], line.line)).round(3)
        return members[lengths.argmax()][0] if members and lengths.max() else ""

    def end(run: Run, seat: Seat) -> str:
        if seat.kind in ("trestle", "landing"):
            return ""
        across = Segment(
            start=point(run.at(seat.axis_m, -run.width_m / 2)), end=point(run.at(seat.axis_m, run.width_m / 2))
        )
        return _joined(along(across, pair[seat.kind != "foot"], seat.kind != "wall") for pair in floors)

    bases = [_joined(along(one, below, True) for below, _ in floors) for one in scheme.trestles]
    return Supports([(end(run, run.seats[0]), end(run, run.seats[1])) for run in scheme.runs], bases)


def _joined(marks: Iterable[str]) -> str:
    """From the lowest floor up."""
    own = list(dict.fromkeys(filter(None, marks)))
    return "/".join(own) if len(own) <= MOST_NAMED else f"{own[0]} … {own[-1]}"
