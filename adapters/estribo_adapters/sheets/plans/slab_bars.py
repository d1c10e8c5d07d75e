"""Slab bars on a plan: one bar for each run, where it and its call-out find the most room."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import shapely

from estribo.members.slab.edges import is_hairpin
from estribo.model.bars import BarSet
from estribo_adapters.sheets.common.bars import callout, legs_cm
from estribo_adapters.sheets.common.words import Words
from estribo_adapters.sheets.drawing.canvas import BESIDE_MM, Canvas
from estribo_adapters.sheets.drawing.font import width_mm
from estribo_adapters.sheets.drawing.ink import OVERPRINT
from estribo_adapters.sheets.drawing.primitives import SMALL, Text
from estribo_adapters.sheets.plans.callouts import SHARES, Bar, Callouts, Way
from estribo_adapters.sheets.plans.runs import Run, flat_side
from estribo_adapters.sheets.plans.slab_places import Places

LEG_MM = (1.6, 4.0)  # as drawn: a shorter one would not be seen, and a longer one would be in the way
HAIRPIN_MM = 1.4
SMALL_PANEL_MM = 90.0  # in one so narrow, a bar near the middle would leave no room for the other's call-out
OUTER_SHARES = (0.85, 0.15, 0.7, 0.3, 0.5, 1.0, 0.0)
RANGE_SHARES = (0.4, 0.65, 0.25, 0.8, 0.1)  # along its bar, where a range's line may cross
LARGEST_ENLARGED_M = 3.0
STUBS_MM = (8.0, 3.5)  # of a distribution bar, on each side of its call-out: the first that meets no text
LAYERED = ("bottom", "top")


def bar_of(bars: BarSet, way: Way, first: float, last: float, k: float) -> Bar:
    """Between those stations. A top bar's legs are laid down, and any other's up."""
    side, sides = flat_side(bars), bars.sides_m.tolist()
    (x, y, _), (to_x, to_y, _) = bars.path[side : side + 2]
    legs = [sides[side - 1] if side else 0.0, sides[side + 1] if side + 1 < len(sides) else 0.0]
    if (to_x - x) * way.cos + (to_y - y) * way.sin < 0:
        legs.reverse()
    if is_hairpin(bars):
        return Bar(way, first, last, (-HAIRPIN_MM * bool(legs[0]), -HAIRPIN_MM * bool(legs[1])), hairpin=True)
    before, after = (
        leg and min(max(leg * k, LEG_MM[0]), LEG_MM[1]) * (-1 if bars.role == "top" else 1) for leg in legs
    )
    return Bar(way, first, last, (before, after), crossed=bars.role != "top")


def write_legs(canvas: Canvas, bars: BarSet, bar: Bar, offset: float) -> None:
    """Where there is room; the table has them all."""
    if bar.hairpin or not any(bar.legs):
        return
    way, side = bar.way, flat_side(bars)
    for index, text in enumerate(legs_cm(bars)):
        if abs(index - side) == 1:
            x, y, _ = bars.path[max(index, side)]
            other = bars.path[side + 1 if index < side else side]
            end = int((x - other[0]) * way.cos + (y - other[1]) * way.sin > 0)
            tip, leg, outward = (
                (bar.first, bar.last)[end],
                bar.legs[end],
                (2 * end - 1) * (1.0 + width_mm(text, SMALL) / 2),
            )
            spots = [
                way.at(tip + outward, offset + leg / 2),
                way.at(tip - outward, offset + (2.2 if leg > 0 else -2.2)),
            ]
            canvas.label(text, spots, way.angle_deg, optional=True)


@dataclass(frozen=True)
class RunDrawer:
    canvas: Canvas
    places: Places
    k: float
    say: Words
    layer: int = 1  # that of the main bars whose call-outs give none

    def draw(self, runs: Sequence[Run], insist: bool) -> dict[Run, Text]:
        """Returns the call-outs. Unless one must `insist`, a small run with no room is left out.

        The narrowest runs go first, since they have the least choice; the lesser lines and texts last.
        """
        callouts, k = Callouts(self.canvas), self.k
        main = [run for run in runs if run.sets[0].role != "distribution"]
        main.sort(key=lambda run: round(run.strips[-1].high_m - run.strips[0].low_m, 2))
        placed = {run: found for run in main if (found := self._place(callouts, run, insist))}
        drawn = list(placed.values())
        others = [one for run, bar, _ in drawn for one in self._other_lengths(callouts, run, bar)]
        called = dict(zip(placed, callouts.write(), strict=True))
        for run, bar, offset in drawn:
            self.places.along(self.canvas, run, bar, offset, k)
        for run, bar, offset in drawn:
            self._range(run, bar, offset)
        for mark, bar, offset in others:
            spots = [bar.way.at(bar.first + share * (bar.last - bar.first), offset + BESIDE_MM) for share in SHARES[:7]]
            self.canvas.label(mark, spots, bar.way.angle_deg, target=bar.way.at((bar.first + bar.last) / 2, offset))
        called |= {run: self._holder(run) for run in runs if run.sets[0].role == "distribution"}
        for run, bar, offset in drawn:
            write_legs(self.canvas, run.typical.bars, bar, offset)
        return called

    def _place(self, callouts: Callouts, run: Run, insist: bool) -> tuple[Run, Bar, float] | None:
        """Its typical bar or, among many lengths, another. The run that is returned has that one as its typical."""
        k, text, many = self.k, self._text(run), len(run.strips) > 4 and run.typical.bars.count < 3
        others = (
            [replace(run, shown=run.strips[int(s * len(run.strips))]) for s in (0.3, 0.7, 0.15, 0.85)] if many else []
        )
        insist = insist or run.size_m > LARGEST_ENLARGED_M or run.sets[0].role == "collapse"
        tries = [(one, False) for one in (run, *others) if others or not insist] + [(run, True)] * insist
        for one, last_try in tries:
            low, high, first, last, bars = one.typical
            bar = bar_of(bars, Way.of(run.angle_deg), first * k, last * k, k)
            shares: tuple[float, ...] = SHARES if (high - low) * k > 10 else (0.5, 0.0, 1.0) if high > low else (0.5,)
            if bar.crossed and 10 < (high - low) * k < SMALL_PANEL_MM:
                shares = OUTER_SHARES
            offset = callouts.place(bar, [(low + share * (high - low)) * k for share in shares], text, last_try)
            if offset is not None:
                return one, bar, offset
        return None

    def _text(self, run: Run) -> str:
        bars = run.typical.bars
        text = callout(run.sets, pitch=not bars.step[2], marks=run.marks)
        return f"{text} {self.say('layer', bars.layer)}" if bars.role in LAYERED and bars.layer != self.layer else text

    def _other_lengths(self, callouts: Callouts, run: Run, main: Bar) -> list[tuple[str, Bar, float]]:
        """Where a run's length varies, its other bars are drawn thin if there is room: all of a few, else the outer."""
        found, k = [], self.k
        for low, high, first, last, bars in run.strips if len(run.strips) <= 4 else (run.strips[0], run.strips[-1]):
            if bars.mark != run.typical.bars.mark and bars.role != "top":
                bar = Bar(main.way, first * k, last * k)
                offsets = ((low + share * (high - low)) * k for share in (0.5, 0.2, 0.8))
                if (offset := next((at for at in offsets if callouts.is_clear(bar, at)), None)) is not None:
                    callouts.draw(bar, offset, "light-bar")
                    found.append((bars.mark, bar, offset))
        return found

    def _range(self, run: Run, bar: Bar, offset: float) -> None:
        """From its first bar to its last."""
        canvas, way, k = self.canvas, bar.way, self.k
        low, high = run.strips[0].low_m * k, run.strips[-1].high_m * k
        first, last = max(strip.from_m for strip in run.strips) * k, min(strip.to_m for strip in run.strips) * k
        if last - first < 0.2 * k:
            first, last = bar.first, bar.last
        stations = [first + share * (last - first) for share in RANGE_SHARES]
        middles = [way.at(station, (low + high) / 2) for station in stations]
        over_slab = shapely.contains_xy(self.places.clear, [(x / k, y / k) for x, y in middles]).tolist()
        tried = [at for at, clear in enumerate(over_slab) if clear] or list(range(len(stations)))
        station = stations[tried[0]]
        if high - low > 3:
            best, _ = canvas.clearest([middles[at] for at in tried], high - low, 2.0, way.angle_deg + 90, 30)
            station = stations[tried[best]]
            canvas.line([way.at(station, low), way.at(station, high)], "dimension")
            for end, back in ((low, 1.3), (high, -1.3)):
                head = [way.at(station - 0.4, end + back), way.at(station, end), way.at(station + 0.4, end + back)]
                canvas.line(head, "dimension", filled=True)
            canvas.circle(way.at(station, offset), 0.7, "outline")
        self.places.across(canvas, run, way, station, k)

    def _holder(self, run: Run) -> Text:
        """Only a stub is drawn, with a gap for the text: whole lines would hide the top bars."""
        (low, high, first, last, _), way, k = run.typical, Way.of(run.angle_deg), self.k
        text = self._text(run)
        width = width_mm(text, SMALL)
        spare = max((last - first) * k - width, 8.0)
        places = [
            ((first + last) * k / 2 + (along - 0.5) * spare, (low + across * (high - low)) * k)
            for along in (0.5, 0.25, 0.75, 0.0, 1.0)
            for across in ((0.5, 0.0, 1.0) if high > low else (0.5,))
        ]
        spots = [way.at(*place) for place in places]
        self.canvas.label(text, spots, way.angle_deg, pen="holder")
        label = self.canvas.texts[-1]
        station, offset = next(
            (p for p, spot in zip(places, spots, strict=True) if spot == (label.x, label.y)), places[0]
        )
        gap, cost = width / 2 + 0.5 if way.at(station, offset) == label[1:3] else 0.0, self.canvas.ink().cost
        for side, room in ((-1, station - first * k), (1, last * k - station)):
            for reach in (min(width / 2 + stub, room) for stub in STUBS_MM if room > gap):
                middle = way.at(station + side * (gap + reach) / 2, offset)
                if cost(*middle, (reach - gap) / 2, 0.2, way.angle_deg) < OVERPRINT:
                    self.canvas.line([way.at(station + side * at, offset) for at in (gap, reach)], "holder")
                    break
        return label
