"""The cells of the bars file that say how far single bars are moved aside."""

import re
from collections.abc import Sequence
from functools import lru_cache

from estribo.model.bar_moves import Nudge, Spring, Wrap
from estribo.model.geometry import Point3
from estribo_adapters.project import steel_file
from estribo_adapters.project.steel_file import number_cell
from estribo_adapters.project.values import Fault, shown

_BAR = re.compile(r"\s*(\d{1,4})\s*:(\s*\[[^\]]*\])")
_HOOK = re.compile(r"\s*(\d{1,4})\s*:\s*\[\s*([0-3])\s*\]")
_LENGTH = r"\s*(\d{1,3}(?:[.,]\d+)?)"
_SPRING = re.compile(rf"\s*\({_LENGTH}\s{_LENGTH}\s{_LENGTH}\s*\)([^(]*)")
_NUDGE = re.compile(rf"\s*([1-9]\d{{0,3}})\s*:\s*\({_LENGTH}\s{_LENGTH}\s{_LENGTH}\s{_LENGTH}\s*\)(\s*\[[^\]]*\])")
_WRAP = re.compile(rf"\s*([1-9]\d{{0,3}})\s*:\s*\[\s*([12])\s{_LENGTH}\s+(\d{{1,3}})\s*\]")
STILL = (0.0, 0.0, 0.0)


@lru_cache(maxsize=8192)  # equal floors have the same
def moves_cell(moves: tuple[Point3, ...]) -> str:
    """Such as `1:[0 5 0] 4:[0 -8 0]`: the number of each bar that is moved, and how many millimetres."""
    moved = ((number, move) for number, move in enumerate(moves, 1) if any(move))
    return " ".join(f"{number}:{_in_mm(move)}" for number, move in moved)


@lru_cache(maxsize=1024)
def springs_cell(springs: tuple[Spring, ...]) -> str:
    """Each as `(from to ramp)` in metres, then its moves."""
    return " ".join(f"({' '.join(map(number_cell, one[:3]))}) {moves_cell(one.moves)}" for one in springs)


def hooks_cell(hooks: Sequence[int]) -> str:
    """Such as `3:[1] 4:[2]`: the number of each stirrup or tie that is turned over, and the corner of its hooks."""
    return " ".join([f"{number}:[{corner}]" for number, corner in enumerate(hooks, 1) if corner])


@lru_cache(maxsize=1024)
def nudges_cell(nudges: tuple[Nudge, ...]) -> str:
    """Such as `2:(0 0 0.1 0.2)[0 0 5]`: a bar's number, the four knots in metres, and the move in millimetres."""
    return " ".join(f"{bar + 1}:({' '.join(map(number_cell, knots))}){_in_mm(move)}" for bar, knots, move in nudges)


@lru_cache(maxsize=1024)
def wraps_cell(wraps: tuple[Wrap, ...]) -> str:
    """Such as `2:[1 12 135]`: a link's number; which of its two hooks, the run in millimetres, and the angle."""
    return " ".join(f"{bar + 1}:[{end + 1} {number_cell(round(1000 * run, 6))} {deg}]" for bar, end, run, deg in wraps)


@lru_cache(maxsize=1024)
def _in_mm(move: Point3) -> str:
    return f"[{' '.join(number_cell(round(1000 * m, 6)) for m in move)}]"


def read_nudges(cell: str) -> tuple[Nudge, ...]:
    fault = Fault(("nudges",), f"is {shown(cell)}; give each like 2:(0 0 0.1 0.2)[0 0 5], or empty it")
    if _NUDGE.sub("", cell).strip():
        raise fault
    try:
        return tuple(
            Nudge(int(bar) - 1, (float(a), float(b), float(c), float(d)), [*read_moves(f"1:{move}", ""), STILL][0])
            for bar, a, b, c, d, move in _NUDGE.findall(cell.replace(",", "."))
        )
    except Fault:
        raise fault from None


def read_wraps(cell: str) -> tuple[Wrap, ...]:
    if _WRAP.sub("", cell).strip():
        raise Fault(("wraps",), f"is {shown(cell)}; give each like 2:[1 12 135], or empty it")
    found = _WRAP.findall(cell.replace(",", "."))
    return tuple(Wrap(int(bar) - 1, int(end) - 1, round(float(mm) / 1000, 9), int(deg)) for bar, end, mm, deg in found)


def read_hooks(cell: str) -> tuple[int, ...]:
    found = {int(number): int(corner) for number, corner in _HOOK.findall(cell)}
    if _HOOK.sub("", cell).strip() or 0 in found:
        raise Fault(("hooks",), f"is {shown(cell)}; give a bar's number and a corner from 0 to 3, such as 2:[1]")
    return tuple(found.get(number, 0) for number in range(1, max(found, default=0) + 1))


def read_moves(cell: str, name: str) -> tuple[Point3, ...]:
    found = {int(number): point for number, point in _BAR.findall(cell)}
    try:
        moves = {number: steel_file.points({name: point}, name)[0] for number, point in found.items()}
    except Fault:
        moves = {}
    if _BAR.sub("", cell).strip() or 0 in found or len(moves) < len(found):
        raise Fault((name,), f"is {shown(cell)}; give a bar's number and its move in mm, such as 2:[0 5 0]")
    each = (moves.get(number, STILL) for number in range(1, max(moves, default=0) + 1))
    return tuple((round(x / 1000, 9), round(y / 1000, 9), round(z / 1000, 9)) for x, y, z in each)


def read_springs(cell: str) -> tuple[Spring, ...]:
    if _SPRING.sub("", cell).strip():
        raise Fault(("springs",), f"is {shown(cell)}; give each as (from to ramp) in m, then its moves, or empty it")
    found = _SPRING.findall(cell.replace(",", "."))
    return tuple(Spring(float(a), float(b), float(ramp), read_moves(moves, "springs")) for a, b, ramp, moves in found)
