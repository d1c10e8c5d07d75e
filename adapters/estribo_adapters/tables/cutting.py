"""The cutting list: how to cut each storey's bars from 12 m stock, and what is left over.

A site cuts the steel of one floor at a time, so each storey's bars of one diameter make a lot of their own.
"""

import csv
import io
import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import starmap
from operator import mul
from typing import NamedTuple

from estribo.model.bars import STEEL_KG_M3, STOCK_LENGTH_M, bar_area_m2
from estribo.model.results import Results
from estribo_adapters.tables.plain import as_text

STOCK_CM = round(100 * STOCK_LENGTH_M)
COLUMNS = (
    *("storey", "grade", "diameter_mm", "stock_cm", "bars", "pieces_cm", "offcut_cm", "waste_kg"),
    *("lot_bars", "lot_least_bars", "lot_waste_percent"),
)

Pieces = tuple[tuple[int, int], ...]  # each length in cm, longest first, with how many there are


class Pattern(NamedTuple):
    """Stock bars that are all cut alike."""

    bars: int
    pieces: Pieces

    @property
    def stock_cm(self) -> int:
        """A stated bar that is longer than stock must be ordered to its length."""
        return max(STOCK_CM, self.pieces[0][0])

    @property
    def offcut_cm(self) -> int:
        return self.stock_cm - sum(starmap(mul, self.pieces))

    @property
    def text(self) -> str:
        return " + ".join(f"{count}x{length}" for length, count in self.pieces)


@dataclass(frozen=True)
class Lot:
    storey: str
    grade: str
    diameter_mm: float
    patterns: tuple[Pattern, ...]
    least_bars: int  # no way of cutting takes fewer

    @property
    def bars(self) -> int:
        return sum(one.bars for one in self.patterns)

    @property
    def kg_cm(self) -> float:
        return bar_area_m2(self.diameter_mm) * STEEL_KG_M3 / 100

    @property
    def bought_kg(self) -> float:
        return self.kg_cm * sum(one.bars * one.stock_cm for one in self.patterns)

    @property
    def waste_kg(self) -> float:
        return self.kg_cm * sum(one.bars * one.offcut_cm for one in self.patterns)


class Waste(NamedTuple):
    bars: int  # of stock
    least_bars: int
    bought_kg: float
    waste_kg: float

    @property
    def percent(self) -> float:
        """Of the steel bought."""
        return 100 * self.waste_kg / self.bought_kg if self.bought_kg else 0.0


def cutting_lots(results: Results) -> list[Lot]:
    """Upward, and by diameter. Mesh, and the lattice of precast joists, come ready made."""
    lengths: dict[str, dict[tuple[float, str], Counter[int]]] = defaultdict(lambda: defaultdict(Counter))
    for member in results.members:
        for bars in (bars for bars in member.design.bars if bars.role != "lattice"):
            lengths[member.storey][bars.diameter_mm, bars.grade][max(round(100 * bars.length_m), 1)] += bars.count
    lots = []
    for storey, sizes in lengths.items():
        for (diameter_mm, grade), counts in sorted(sizes.items()):
            pieces = tuple(sorted(counts.items(), reverse=True))
            lots.append(Lot(storey, grade, diameter_mm, patterns(pieces), least_bars(pieces)))
    return lots


def waste_of(lots: Sequence[Lot]) -> Waste:
    bars, least = sum(lot.bars for lot in lots), sum(lot.least_bars for lot in lots)
    return Waste(bars, least, sum(lot.bought_kg for lot in lots), sum(lot.waste_kg for lot in lots))


def cutting_rows(lots: Sequence[Lot]) -> Iterator[tuple[str | float, ...]]:
    """In the order of COLUMNS."""
    for lot in lots:
        whole = lot.bars, lot.least_bars, round(waste_of([lot]).percent, 1)
        for one in lot.patterns:
            cut = one.stock_cm, one.bars, one.text, one.offcut_cm, round(one.bars * one.offcut_cm * lot.kg_cm, 3)
            yield lot.storey, lot.grade, lot.diameter_mm, *cut, *whole


def cutting_text(results: Results) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(COLUMNS)
    for storey, grade, diameter_mm, *rest in cutting_rows(cutting_lots(results)):
        writer.writerow((as_text(str(storey)), grade, f"{diameter_mm:g}", *rest))
    return text.getvalue()


@lru_cache(maxsize=1024)
def patterns(pieces: Pieces) -> tuple[Pattern, ...]:
    """The longest piece left starts a bar, which is then filled and repeated while its pieces last.

    Filling each bar to the last centimetre can use up the short pieces too soon, so a few slacks are tried.
    """
    best, least = _cut(pieces, 0), least_bars(pieces)
    for slack_cm in (10, 40, STOCK_CM):
        if sum(one.bars for one in best) > least:
            best = min(best, _cut(pieces, slack_cm), key=lambda found: sum(one.bars for one in found))
    return best


def _cut(pieces: Pieces, slack_cm: int) -> tuple[Pattern, ...]:
    left, found = dict(pieces), []
    while left:
        longest = next(iter(left))
        left[longest] -= 1
        taken = _filling(left, max(STOCK_CM - longest, 0), slack_cm)
        left[longest] += 1
        taken[longest] = taken.get(longest, 0) + 1
        bars = min([left[length] // count for length, count in taken.items()])
        for length, count in taken.items():
            left[length] -= bars * count
            if not left[length]:
                del left[length]
        found.append(Pattern(bars, tuple(sorted(taken.items(), reverse=True))))
    return tuple(found)


def _filling(left: Mapping[int, int], room_cm: int, slack_cm: int) -> dict[int, int]:
    """The pieces that come nearest to filling that room. Shorter ones are called on only while more than the slack
    is left, or while they fit in it. Bit n of `sums` says that some pieces add up to n."""
    sums, spare, within, steps = 1, room_cm, (2 << room_cm) - 1, []
    for length, count in left.items():
        if length <= room_cm and (spare > slack_cm or spare >= length):
            for _ in range(min(count, room_cm // length)):
                steps.append((length, sums))
                sums |= (sums << length) & within
            if not (spare := room_cm + 1 - sums.bit_length()):
                break
    total = room_cm - spare
    taken: dict[int, int] = {}
    for length, before in reversed(steps):
        if not before >> total & 1:
            taken[length] = taken.get(length, 0) + 1
            total -= length
    return taken


@lru_cache(maxsize=1024)
def least_bars(pieces: Pieces) -> int:
    """A lower bound. Pieces too long to share a bar with one of some length waste the rest of theirs, and those
    shorter than it are left out (Martello and Toth's bound). Nor does a bar give more long pieces than fit in it."""
    bound, longer = sum(count for length, count in pieces if 2 * length > STOCK_CM), 0
    for shortest, number in pieces:
        longer += number
        bound = max(bound, math.ceil(longer / max(STOCK_CM // shortest, 1)))
        if 2 * shortest <= STOCK_CM:
            used = sum(n * (STOCK_CM if cm > STOCK_CM - shortest else cm) for cm, n in pieces if cm >= shortest)
            bound = max(bound, math.ceil(used / STOCK_CM))
    return bound
