"""Marks as Brazilian offices give them: from the top left of the plan, left to right and then downward."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import TypeVar

from estribo.model.geometry import Point, Segment
from estribo.model.structure import Column, Slab, Storey, Structure

T = TypeVar("T")


def reading_order(items: Iterable[T], place: Callable[[T], Point], row_m: float) -> list[T]:
    rows: list[list[T]] = []
    for item in sorted(items, key=lambda item: (-place(item)[1], place(item)[0])):
        if not rows or place(rows[-1][0])[1] - place(item)[1] > row_m:
            rows.append([])
        rows[-1].append(item)
    return [item for row in rows for item in sorted(row, key=place)]


def line_order(items: Sequence[T], line: Callable[[T], Segment]) -> list[T]:
    """Those along x from the top down, then those along y from the left."""
    level = reading_order((x for x in items if abs(line(x).angle_deg) <= 45), lambda x: line(x).start, 0.2)
    upright = (x for x in items if abs(line(x).angle_deg) > 45)
    return level + reading_order(upright, lambda x: (line(x).start[1], -line(x).start[0]), 0.2)


def marked_columns(stacks: Iterable[dict[int, Column]]) -> list[dict[int, Column]]:
    ordered = reading_order(stacks, lambda stack: stack[min(stack)].centre, 0.6)
    return [{k: replace(lift, mark=f"P{n}") for k, lift in stack.items()} for n, stack in enumerate(ordered, 1)]


def marked_floors(storeys: Sequence[Storey], *, in_frame: bool = False) -> list[Storey]:
    """Ground beams are VB1...; the first floor has V101 and L101, the next V201. Equal floors share their marks."""
    hundred = 100 if all(len(s.beams) < 100 and len(s.slabs) < 100 for s in storeys) else 1000
    result, series, previous = [], -1, None
    structure = Structure(storeys=tuple(storeys))
    for index, storey in enumerate(storeys):
        beams, slabs = line_order(storey.beams, lambda beam: beam), reading_order(storey.slabs, _top_left, 1.0)
        sections = [(b.width_m, b.depth_m) for b in beams if in_frame and b.origin == "architect"]
        # A column starts only once, so a floor that carries one equals no other.
        plan = ([(b.start, b.end) for b in beams], [s.region for s in slabs], sections, structure.planted(index))
        series += plan != previous or series < 1
        previous, first = plan, series * hundred + 1
        beams = [replace(beam, mark=f"{'V' if series else 'VB'}{n}") for n, beam in enumerate(beams, first)]
        slabs = [replace(slab, mark=f"L{n}") for n, slab in enumerate(slabs, first)]
        result.append(replace(storey, beams=tuple(beams), slabs=tuple(slabs)))
    return result


def _top_left(slab: Slab) -> Point:
    return min(x for x, _ in slab.region.outline), max(y for _, y in slab.region.outline)
