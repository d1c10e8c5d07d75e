"""Where a beam is cut, and the bars that each cut meets."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from estribo.model.bars import STOCK_LENGTH_M
from estribo_adapters.sheets.details.beam_view import BeamView, Laid

FROM_FACE_M = 0.35  # where a section near a support is cut
NAME_M = 0.4  # half of what the name of a carried member takes
SLIDES_M = (0, 0.25, -0.25, 0.5, -0.5, 0.7, -0.7, 1, -1)

Cuts = dict[str, float]  # the station of each, by its letter


class Dot(NamedTuple):
    left_m: float
    up_m: float
    laid: Laid


def cuts_of(view: BeamView) -> Cuts:
    """Where the bottom steel is most, and where the top steel is, if it is more there."""
    spans, busy = sorted(view.spans, key=lambda span: round(span[0] - span[1], 3)), list(_busy(view))
    if not spans:
        return {}

    def clear(station_m: float, low: float, high: float) -> float:
        tried = (at for by in SLIDES_M if low + 0.1 < (at := station_m + by) < high - 0.1)
        return next((at for at in tried if not any(a <= at <= b for a, b in busy)), station_m)

    middle = max((clear((a + b) / 2, a, b) for a, b in spans), key=lambda at: _steel(view, at, "bottom"))
    ends = [clear(at, a, b) for a, b in spans if b - a > 1 for at in (a + FROM_FACE_M, b - FROM_FACE_M)]
    end = max([middle, *ends], key=lambda at: _steel(view, at, "top"))
    return dict(zip("AB", sorted({middle, end}), strict=False))


def _busy(view: BeamView) -> Iterator[tuple[float, float]]:
    """Its laps, and the names of the beams and columns that it carries."""
    carried = [(one.from_m, one.to_m) for one in view.result.bearings if one.kind == "carried"] + view.feet
    yield from (((a + b) / 2 - NAME_M, (a + b) / 2 + NAME_M) for a, b in carried)
    if view.extent[1] - view.extent[0] > STOCK_LENGTH_M - 2:
        yield from filter(None, map(view.lap_after, view.lengthwise))


def _steel(view: BeamView, station_m: float, role: str) -> float:
    """In proportion to its area. Of two bars that lap, the thicker counts."""
    areas: dict[tuple[float, float], float] = {}
    for one in (one for one in view.crossing(station_m) if one.bars.role == role):
        place = round(one.level_m, 2), round(one.path[one.main][1], 2)
        areas[place] = max(areas.get(place, 0.0), one.bars.count * one.bars.diameter_mm**2)
    return sum(areas.values())


def dots_at(view: BeamView, stations_m: Sequence[float], is_fixed: bool) -> list[list[Dot]]:
    """The bars in each section: where they are fixed, or at their even places."""
    found: list[list[Dot]] = [[] for _ in stations_m]
    for one in (one for one in view.lengthwise if one.bars.role != "hairpin"):
        cuts = [(at, dots) for at, dots in zip(stations_m, found, strict=True) if one.first < at < one.last]
        is_moved = cuts and is_fixed and (one.bars.shifts or one.bars.is_reshaped)
        lines = [view.local(line.tolist()) for line in one.bars.lines] if is_moved else []
        (_, left, up), (_, aside, rise) = one.path[one.main], one.step
        for at, dots in cuts:
            dots += (Dot(left + i * aside, up + i * rise, one) for i in range(0 if lines else one.bars.count))
            for line in lines:
                for a, b in pairwise(line):
                    if (a[0] < at) != (b[0] < at):
                        share = (at - a[0]) / (b[0] - a[0])
                        dots.append(Dot(a[1] + share * (b[1] - a[1]), a[2] + share * (b[2] - a[2]), one))
                        break
    return found
