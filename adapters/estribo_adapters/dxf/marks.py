"""Doors and windows, from the lines and swings that are drawn in a wall or in its gaps."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from estribo.model.geometry import Array, Mask
from estribo_adapters.dxf import lines
from estribo_adapters.dxf.arcs import leaves_of
from estribo_adapters.dxf.sheet import OPENINGS, Sheet
from estribo_adapters.dxf.strips import Strips

NARROWEST_M = 0.38
Kind = Literal["door", "window", "passage"]


class Gap(NamedTuple):
    ends: Array
    width: float
    kind: Kind


class _Mark(NamedTuple):
    span: lines.Span
    offset: float  # from the axis, in halves of the thickness
    role: str  # or "swing"
    closes: bool  # a door's leaf lies in this wall when shut, and in none when open


@dataclass(frozen=True)
class Marks:
    ends: Array
    role: np.ndarray
    swings: Array

    @classmethod
    def of(cls, sheet: Sheet) -> "Marks":
        size = lines.lengths(sheet.lines.ends)
        chosen = sheet.straight & (size > 0.2) & (size < 30) & (~sheet.dashed | sheet.has_role(*OPENINGS))
        chosen &= (sheet.role != "wall") | (not sheet.guess.single)
        leaves = leaves_of(sheet.swings)
        role = np.concatenate([sheet.role[chosen], np.full(len(leaves), "swing")])
        return cls(np.concatenate([sheet.lines.ends[chosen], leaves]), role, sheet.swings)

    def along(self, strips: Strips) -> dict[int, list[_Mark]]:
        i, j = lines.parallels(strips.axis, self.ends, strips.width.max(initial=0) / 2 + 0.12)
        stations, offsets = lines.seen_from(strips.axis[i], self.ends[j])
        spans, offset = np.sort(np.clip(stations, 0, strips.length[i, None])), offsets.mean(axis=1)
        slack = np.where(np.isin(self.role[j], (*OPENINGS, "swing")), 0.12, 0.03)
        kept = (np.abs(offset) < strips.width[i] / 2 + slack) & (np.diff(spans)[:, 0] > 0.15)
        found = defaultdict(list)
        rows = (i[kept], spans[kept], (2 * offset / strips.width[i])[kept], self.role[j[kept]])
        leaf = j[kept] - (len(self.ends) - 2 * len(self.swings))
        closes = ~np.isin((leaf + len(self.swings)) % max(2 * len(self.swings), 1), leaf)
        for index, (low, high), *rest in zip(*(row.tolist() for row in (*rows, closes)), strict=True):
            found[index].append(_Mark((low, high), *rest))
        return found

    def fill(self, gaps: Strips, free: Mask) -> Mask:
        """Whether a door or window is drawn across each. From a corner, only a clear one counts."""
        result, size = np.zeros(len(gaps), bool), gaps.length
        for index, marks in self.along(gaps).items():
            whole = (0.0, float(size[index]))
            named = [m for m in marks if m.role in OPENINGS or (m.role == "swing" and (free[index] or whole[1] < 1.3))]
            plain = [m for m in marks if m.role != "swing"]
            drawn = sum(m.span[1] - m.span[0] for m in plain) / whole[1]
            rows = len({round(m.offset * 5) for m in plain})
            is_drawn = _cover(whole, plain) > 0.8 and min(drawn + 0.4, rows) >= (2 if free[index] else 3)
            result[index] = _cover(whole, named) > 0.65 or is_drawn
        return result


def _cover(span: lines.Span, marks: list[_Mark]) -> float:
    return 1 - sum(b - a for a, b in lines.rest_of(span, (m.span for m in marks))) / (span[1] - span[0])


def openings(walls: Strips, bridges: Strips, marks: Marks) -> Iterator[Gap]:
    """The gaps, and what is drawn over a wall whose faces run on through it."""
    on_bridges = marks.along(bridges)
    for index, size in enumerate(bridges.length.tolist()):
        yield Gap(bridges.axis[index], bridges.width[index], _kind((0, size), on_bridges[index]))
    taken = Marks(bridges.axis, np.full(len(bridges), "opening"), marks.swings[:0]).along(walls)
    size = walls.length
    for index, found in marks.along(walls).items():
        framed = [m for m in found if m.role in OPENINGS and abs(m.offset) < 1.15]
        named = _in_two_rows(framed)
        named += [m.span for m in framed if abs(m.offset) < 0.55]
        named += [m.span for m in found if m.role == "swing" and m.closes]
        inner = [m for m in found if m.role in ("wall", "") and abs(m.offset) < 0.55]
        inner = [m for m in inner if m.span[1] - m.span[0] < min(6.0, size[index] - 0.25)]
        panes = _in_two_rows(inner)
        for span in lines.joined_spans([*named, *panes], 0.06):
            for rest in lines.rest_of(span, (m.span for m in taken[index])):
                if rest[1] - rest[0] >= NARROWEST_M and (kind := _kind(rest, found)) != "passage":
                    ends = lines.between(walls.axis[[index]], np.array([rest]))[0]
                    yield Gap(ends, walls.width[index], kind)


def _in_two_rows(marks: list[_Mark]) -> list[lines.Span]:
    """Where lines lie side by side. One alone may be a conduit, an axis or a room's outline."""
    rows = defaultdict(list)
    for mark in marks:
        rows[round(mark.offset * 10)].append(mark.span)
    found, reached = [], -np.inf
    for low, high in sorted(span for row in rows.values() for span in lines.joined_spans(row)):
        found += [(low, min(high, reached))] if low < reached else []
        reached = max(reached, high)
    return found


def _kind(span: lines.Span, marks: list[_Mark]) -> Kind:
    def covers(*roles: str, within: float = 9.0) -> bool:
        return _cover(span, [m for m in marks if m.role in roles and abs(m.offset) < within]) > 0.55

    if covers("window"):
        return "window"
    if covers("swing", "door"):
        return "door"
    return "window" if covers("opening", "wall", "", within=0.8) else "door" if covers("opening") else "passage"
