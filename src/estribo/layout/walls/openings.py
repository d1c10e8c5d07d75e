"""The doors, windows and passages of a run of wall, and where one leaves no room for a lintel."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from estribo.layout.grid import Run
from estribo.layout.walls.axes import SHORTEST_M, is_met, met_stations, parts, segment_of, standing
from estribo.model.architecture import Level, Wall
from estribo.model.geometry import Segment
from estribo.model.walls import ASIDE_M, Stretch, WallOpening, covered, gaps

DOOR_HEAD_M = 2.2
PASSAGE_LINTEL_M = 0.6
LEAST_LINTEL_M, LINTEL_SPAN = 0.2, 12.0  # with the slab; and the most times its depth that it may span
NARROWEST_PIER_M = 0.26  # no narrower one can be a column
SHORTEST_PIER_M = 0.4  # that stands alone between two beams
NARROWEST_PASSAGE_M = 0.45  # a narrower gap is a joint between drawn walls
SMALLEST_M = 0.1
LOWEST_SILL_M = 0.15
HALF_WALL_M = 0.05


def drawn_stretch(line: Segment, wall: Wall) -> Stretch | None:
    return covered(line, wall, wall.thickness_m / 2 + ASIDE_M)


@dataclass(frozen=True)
class Openings:
    """Of one storey."""

    level: Level  # on which its walls stand
    walls: Sequence[Wall]  # those that could be cast
    height_m: float

    def parted(self, runs: Sequence[Run]) -> list[Run]:
        """A wall stops at an opening that has no room for a lintel, or no jamb to carry one."""
        pieces = self._parted(runs)
        return pieces if pieces == runs else self.parted(pieces)  # a jamb may have been the wall that went

    def _parted(self, runs: Sequence[Run]) -> list[Run]:
        pieces = []
        for run in runs:
            taken = [(one.from_m, one.to_m) for one in self.along(run, runs) if not self._is_bridged(one, run, runs)]
            pieces += parts(run, gaps(run.length_m, taken, SHORTEST_M))
        return standing(pieces, SHORTEST_PIER_M)

    def _is_bridged(self, opening: WallOpening, run: Run, runs: Sequence[Run]) -> bool:
        depth_m = max(LEAST_LINTEL_M, (opening.to_m - opening.from_m) / LINTEL_SPAN)
        jambs = ((opening.from_m, run.from_m), (run.length_m - opening.to_m, run.to_m))
        held = all(jamb_m >= NARROWEST_PIER_M or is_met(run, end, runs) for jamb_m, end in jambs)
        return held and self.height_m - opening.head_m >= depth_m - 1e-6

    def along(self, run: Run, runs: Sequence[Run]) -> tuple[WallOpening, ...]:
        """In order, and clear of the cross walls at their jambs. Those with too little between them are one."""
        crossed, found = [station - run.from_m for station in met_stations(run, runs)], list[WallOpening]()
        for one in sorted(self._drawn(segment_of(run)), key=lambda one: (one.from_m, one.to_m)):
            first = max([one.from_m, *(s + HALF_WALL_M for s in crossed if s < one.from_m + SMALLEST_M)])
            last = min([one.to_m, *(s - HALF_WALL_M for s in crossed if s > one.to_m - SMALLEST_M)])
            if first < NARROWEST_PIER_M and self._is_hollow(run, run.from_m, runs):
                first = 0.0
            if run.length_m - last < NARROWEST_PIER_M and self._is_hollow(run, run.to_m, runs):
                last = segment_of(run).length_m
            sill_m, head_m = one.sill_m if one.sill_m >= LOWEST_SILL_M else 0.0, min(one.head_m, self.height_m)
            if min(last - first, head_m - sill_m) < SMALLEST_M + 0.002:
                continue
            narrow = bool(found) and first - found[-1].to_m < NARROWEST_PIER_M
            between = [station for station in crossed if narrow and found[-1].to_m < station < first]
            if narrow and all(self._is_hollow(run, run.from_m + station, runs) for station in between):
                before = found.pop()
                first, last = min(before.from_m, first), max(before.to_m, last)
                sill_m, head_m = min(before.sill_m, sill_m), max(before.head_m, head_m)
            sizes = {"from_m": first, "to_m": last, "sill_m": sill_m, "head_m": head_m}
            found.append(replace(one, **{name: round(size, 3) for name, size in sizes.items()}))
        return tuple(found)

    def _is_hollow(self, run: Run, end_m: float, runs: Sequence[Run]) -> bool:
        """Whether the walls that it meets there are open too, so that a jamb would be a lone post."""
        met = [segment_of(other) for other in runs if is_met(run, end_m, [other])]
        for line in met:
            station = float(line.stations(run.axis.at(end_m)))
            solid = gaps(line.length_m, [(one.from_m, one.to_m) for one in self._drawn(line)])
            if any(a - SMALLEST_M < station < b + SMALLEST_M and b - a >= NARROWEST_PIER_M for a, b in solid):
                return False
        return bool(met)

    def _drawn(self, line: Segment) -> Iterator[WallOpening]:
        """Where no wall was drawn there is a passage, over any low wall that stands in it."""
        hosts = {wall: span for wall in self.walls if (span := drawn_stretch(line, wall))}
        reach_m = max((wall.thickness_m for wall in hosts), default=0.0) / 2 + ASIDE_M
        solid = list(hosts.values())
        for one in self.level.openings:
            if span := covered(line, one, reach_m + min(one.depth_m / 2, ASIDE_M)):
                solid.append(span)
                yield WallOpening(from_m=span[0], to_m=span[1], sill_m=one.sill_m, head_m=one.head_m)
        bodies = [wall.shape for wall in self.walls if wall not in hosts] + [one.shape for one in self.level.columns]
        for first, last in gaps(line.length_m, solid, NARROWEST_PASSAGE_M):
            middle = line.strip(0.01, first, last).centroid
            if any(body.contains(middle) for body in bodies):
                continue
            low = [w.height_m for w in self.level.walls if not w.is_light and w.shape.contains(middle)]
            head_m = max(DOOR_HEAD_M, self.height_m - PASSAGE_LINTEL_M)
            yield WallOpening(from_m=first, to_m=last, sill_m=max(low, default=0.0), head_m=head_m)
