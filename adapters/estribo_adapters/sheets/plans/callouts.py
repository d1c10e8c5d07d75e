"""Bars on a plan and their call-outs. Every bar is drawn before any text is, so that none strikes one."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from estribo.model.geometry import Point, axes
from estribo_adapters.sheets.drawing.canvas import BESIDE_MM, Canvas
from estribo_adapters.sheets.drawing.font import width_mm
from estribo_adapters.sheets.drawing.ink import OVERPRINT, STRUCK, Ink
from estribo_adapters.sheets.drawing.primitives import SMALL, TEXT_BOX, Text

SHARES = (0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8, 0.1, 0.9, 0.0, 1.0)  # of a range, from its middle outward
APART_MM = 2.4  # two bars side by side that are nearer would be read as one
HALF_TEXT_MM = SMALL * TEXT_BOX / 2
CROSSING = 60.0  # costs, in ink: of crossing another bar
TOLL = 14.0  # of each step from the middle of a range, or from a text's best spot
ON_LEADER = 3000.0
LONGEST_SHARE = 0.62
NARROW_MM = 3.0  # in a knot of runs this narrow, a leader would not tell which is meant


class Way(NamedTuple):
    """Axes on paper, along some bars and to their left."""

    angle_deg: float
    cos: float
    sin: float

    @classmethod
    def of(cls, angle_deg: float) -> "Way":
        return cls(angle_deg, *axes(angle_deg)[0].tolist())

    def at(self, station: float, offset: float) -> Point:
        return station * self.cos - offset * self.sin, station * self.sin + offset * self.cos


class Bar(NamedTuple):
    """As it is to be drawn. Its legs go to the left, or to the right if negative."""

    way: Way
    first: float
    last: float
    legs: tuple[float, float] = (0.0, 0.0)
    hairpin: bool = False
    crossed: bool = False  # by the bars of a mesh

    def points(self, offset: float) -> list[Point]:
        first, last, (before, after) = self.first, self.last, self.legs
        if self.hairpin:  # its leg is its bend
            tip, bend = (last, first) if before else (first, last)
            path = [(tip, 0.0), (bend, 0.0), (bend, before + after), (tip, before + after)]
        else:
            path = [*[(first, before)] * bool(before), (first, 0.0), (last, 0.0), *[(last, after)] * bool(after)]
        return [self.way.at(station, offset + aside) for station, aside in path]

    def spots(self, offset: float, width: float) -> Iterator[Point]:
        """For its call-out: above it, then below, clear of its own legs."""
        stations = self._stations(width)
        found = [(self._leg(station, side, width), station, side) for side in (1, -1) for station in stations]
        if any(self.legs):
            found.sort(key=lambda spot: spot[0])
        return (self.way.at(station, offset + side * (BESIDE_MM + leg)) for leg, station, side in found)

    def pairs(self, offset: float, width: float) -> Iterator[tuple[Point, ...]]:
        """For a call-out of two lines: one above it and one below."""
        for station in self._stations(width):
            yield tuple(self.way.at(station, offset + s * (BESIDE_MM + self._leg(station, s, width))) for s in (1, -1))

    def _stations(self, width: float) -> list[float]:
        spare, middle = self.last - self.first - width - 3, (self.first + self.last) / 2
        reach = spare / 2 if spare > 6 else max(-spare / 2, 3.0)
        slides: tuple[float, ...] = (0.0, -0.5, 0.5, -1.0, 1.0) if reach > 8 else (0.0, -1.0, 1.0)
        if self.crossed:  # toward an end, and at need past it, to leave the other bars a way through
            past = (max(spare, 0) / 2 + min(width, self.last - self.first) / 3) / reach
            slides = (-1.0, 1.0, 0.0, -past, past) if spare < width else (*slides, -past, past)
        return [middle + slide * reach for slide in slides]

    def _leg(self, station: float, side: int, width: float) -> float:
        """How far its legs stand out on that side, under a text."""
        before, after = self.legs
        reach = math.inf if self.hairpin else width / 2 + 1
        return max(
            0.0, side * before * (abs(self.first - station) < reach), side * after * (abs(self.last - station) < reach)
        )


class _Kept(NamedTuple):
    text: str
    bar: Bar
    offset: float
    lines: Sequence[Text]  # where room is kept for it


@dataclass
class Callouts:
    canvas: Canvas
    _room: Ink = field(default_factory=Ink)  # what is kept for the texts
    _bars: dict[float, list[tuple[float, float, float]]] = field(default_factory=dict)  # by angle
    _kept: list[_Kept] = field(default_factory=list)

    def place(self, bar: Bar, offsets: Sequence[float], text: str, insist: bool = True) -> float | None:
        """Draws it at the best of these offsets. Unless one must `insist`, not where it could not be read."""
        lines, ink, angle = _lines(text, bar), self.canvas.ink(), bar.way.angle_deg
        widths = [width_mm(line, SMALL) for line in lines]
        best: tuple[float, float, Sequence[Point]] = (math.inf, offsets[0], ())
        for index, offset in enumerate(offsets):
            if best[0] <= index * TOLL + CROSSING / 2:
                break
            cost = index * TOLL + self._cost(bar, offset)
            if cost < best[0]:
                choices = bar.pairs(offset, max(widths)) if lines[1:] else zip(bar.spots(offset, widths[0]))
                more, spots = self._best_spots(choices, widths, angle, ink, best[0] - cost)
                if cost + more < best[0]:
                    best = cost + more, offset, spots
        cost, offset, spots = best
        if not insist and cost >= (ON_LEADER if abs(offsets[-1] - offsets[0]) < NARROW_MM else 2 * ON_LEADER):
            return None
        self.draw(bar, offset, "bar")
        kept = [Text(line, *spot, SMALL, angle, masks=True) for line, spot in zip(lines, spots, strict=False)]
        for one in kept:
            self._room.add_text(one)
        self._kept.append(_Kept(text, bar, offset, kept))
        return offset

    def is_clear(self, bar: Bar, offset: float) -> bool:
        return self._cost(bar, offset) < ON_LEADER / 2

    def draw(self, bar: Bar, offset: float, pen: str) -> None:
        self.canvas.line(bar.points(offset), pen)
        self._bars.setdefault(bar.way.angle_deg, []).append((bar.first, bar.last, offset))

    def write(self) -> list[Text]:
        """In the order of their bars. Those that lost their room look for more, last."""
        canvas, written = self.canvas, dict[int, Text]()
        for index, (_, _, _, lines) in enumerate(self._kept):
            cost = canvas.ink().cost
            if lines and all(
                cost(t.x, t.y, t.width / 2 + 0.4, HALF_TEXT_MM, t.angle_deg, STRUCK) < STRUCK for t in lines
            ):
                written[index] = lines[0]
                canvas.texts += lines
        for index, (text, bar, offset, _) in enumerate(self._kept):
            if index not in written:
                self._write_apart(text, bar, offset)
                written[index] = canvas.texts[-1]
        return [written[index] for index in range(len(self._kept))]

    def _write_apart(self, text: str, bar: Bar, offset: float) -> None:
        """Square to the bar on a short leader from one of its tips, or else wherever there is room."""
        way, width = bar.way, width_mm(text, SMALL)
        tips = [(tip, tip + away * gap) for gap in (3.0, 6.5) for tip, away in ((bar.first, -1), (bar.last, 1))]
        ways = [(tip, station, side) for tip, station in tips for side in (-1, 1)]
        spots = [way.at(station, offset + side * (width / 2 + 2.5)) for _, station, side in ways]
        best, cost = self.canvas.clearest(spots, width + 0.8, 2 * HALF_TEXT_MM, way.angle_deg + 90, 6)
        if cost < CROSSING and bar.last - bar.first < 1.5 * width:
            tip, station, side = ways[best]
            self.canvas.label(text, [spots[best]], way.angle_deg + 90)
            self.canvas.line([way.at(tip, offset), way.at(station, offset + 1.8 * side)], "dimension")
        else:
            middle = way.at((bar.first + bar.last) / 2, offset)
            self.canvas.label(text, list(bar.spots(offset, width)), way.angle_deg, target=middle)

    def _cost(self, bar: Bar, offset: float) -> float:
        way, first, last = bar.way, bar.first, bar.last
        cost = 0.0
        for start, end, other in self._bars.get(way.angle_deg, ()):
            if (gap := abs(other - offset)) < 4 * APART_MM and start < last + 1 and first < end + 1:
                cost += 2 * ON_LEADER * (2 - gap / APART_MM) if gap < APART_MM else CROSSING
        middle, half = way.at((first + last) / 2, offset), (last - first) / 2
        kept, angle = self._room.cost, way.angle_deg
        if kept(*middle, half + 0.4, 0.6, angle, limit=0) or any(
            kept(*way.at(tip, offset + leg / 2), 0.6, abs(leg) / 2 + 0.4, angle, limit=0)
            for tip, leg in zip((first, last), bar.legs, strict=True)
            if leg
        ):
            cost += ON_LEADER / 2
        under = self.canvas.ink().cost(*middle, half, 1.0, way.angle_deg)
        return cost + (OVERPRINT if under >= OVERPRINT else min(under / 4, ON_LEADER / 4))

    def _best_spots(
        self, choices: Iterable[Sequence[Point]], widths: Sequence[float], angle: float, ink: Ink, to_beat: float
    ) -> tuple[float, Sequence[Point]]:
        """Each choice has a spot for each line. None is returned that costs as much as a leader."""
        best: tuple[float, Sequence[Point]] = (ON_LEADER, ())
        for index, spots in enumerate(choices):
            if best[0] <= (index + 1) * TOLL or to_beat <= index * TOLL:
                break
            cost = index * TOLL
            for (x, y), width in zip(spots, widths, strict=True):
                cost += ink.cost(x, y, width / 2 + 0.4, HALF_TEXT_MM, angle, STRUCK, best[0])
                if cost < best[0] and self._room.cost(x, y, width / 2 + 1.2, HALF_TEXT_MM, angle, limit=0):
                    cost = math.inf
            if cost < best[0]:
                best = cost, spots
        return best


def _lines(text: str, bar: Bar) -> tuple[str, ...]:
    """A call-out that would take most of a mesh's bar has its length on a second line, and so stays in its panel."""
    head, start, tail = text.partition(" ø" if "C=VAR" in text else " C=")
    is_long = bar.crossed and width_mm(text, SMALL) > LONGEST_SHARE * (bar.last - bar.first)
    return (head, start[1:] + tail) if start and is_long else (text,)
