"""A drawing too large for a sheet, in overlapping parts with match lines and a key plan."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from estribo_adapters.sheets.common.bars import COUNTED, marks_in
from estribo_adapters.sheets.common.detail import CARPENTERS, GAP_MM, Detail, Row, headed, heading, scale_for
from estribo_adapters.sheets.common.paper import Paper
from estribo_adapters.sheets.common.words import Words
from estribo_adapters.sheets.drawing.clipping import clipped
from estribo_adapters.sheets.drawing.drawing import Drawing
from estribo_adapters.sheets.drawing.primitives import HUGE, LARGE, MEDIUM, Box, Text

OVERLAP_MM = 12.0  # each part runs this far past its match lines
KEY_MM = (44.0, 24.0)
HEADING_MM = 80.0  # wide, beside a plan
BUBBLE_MM = 3.5
MOST_PARTS = 4


class Axis(NamedTuple):
    """A named line of a plan, in millimetres of paper."""

    name: str
    start: tuple[float, float]
    end: tuple[float, float]


def plan_scale(width_m: float, height_m: float, paper: Paper, largest: int = 50, smallest: int = 75) -> int:
    """The largest at which the plan is whole, but none less than `smallest`: there it is split.

    On small paper, a plan that would take more than four sheets goes one scale further.
    """
    least, room = max(smallest, largest), paper.plan_room_mm
    parts = math.prod(
        math.ceil(1000 * side / least / (mm - OVERLAP_MM)) for side, mm in zip((width_m, height_m), room, strict=True)
    )
    return min(scale_for(width_m, height_m, room, largest), least + 25 * (paper.is_small and parts > MOST_PARTS))


def plan_parts(
    detail: Detail, notes: Sequence[str], say: Words, outline: Geometry | None = None, axes: Sequence[Axis] = ()
) -> list[Detail]:
    """A plan that has no heading yet, headed by its name and notes: whole if it fits the paper, else in parts.

    `outline` is for the key plan, in millimetres like the drawing. `axes` are named again where a part cuts them.
    """
    field, box = say.paper.field, detail.box
    whole = replace(detail, drawing=_headed(detail, notes, say.paper))
    if whole.box.width <= field.width and whole.box.height <= field.height:
        return [whole]
    room = field.width - KEY_MM[0] - 8
    head = max(heading(f"{detail.name}, {say('part', 88, 88)}", notes, "", LARGE, room).bounds().height, KEY_MM[1])
    cells = _cells(detail.drawing, box, (field.width, max(field.height - head - 3, 80.0)), axes, say)
    parts = []
    for number, ((own, body), rows) in enumerate(
        zip(cells, shared_rows(detail.rows, [part for _, part in cells]), strict=True), 1
    ):
        which = say("part", number, len(cells))
        at, key = body.bounds(), _key_plan(box, [cell for cell, _ in cells], own, outline)
        left = body.put(key, at.left, at.top + 3 + head).right + 6
        body.put(heading(f"{detail.name}, {which}", notes, "", LARGE, room), left, at.top + 3 + head)
        name, meshes = f"{detail.name}, {which}", detail.meshes if number == 1 else ()
        part = replace(detail, name=name, drawing=body, rows=tuple(rows), meshes=meshes)
        parts.append(replace(part, part=f"{number}/{len(cells)}"))
    return parts


def _headed(plan: Detail, notes: Sequence[str], paper: Paper) -> Drawing:
    """The heading goes beside it if that may let two such plans, too wide to stand abreast, share a sheet."""
    body, box, half = plan.drawing.copy(), plan.box, (paper.field.height - GAP_MM) / 2
    is_wide = paper.frame.width / 2 - GAP_MM < box.width < paper.field.width - HEADING_MM - GAP_MM
    if plan.subject in CARPENTERS or not is_wide or abs(box.height - half) > 25:
        return headed(body, plan.name, notes, height=HUGE)
    lines = plan.name.replace(": ", "\n", 1).replace(", ", ",\n")
    body.put(heading(lines, notes, "", HUGE, HEADING_MM), box.right + GAP_MM, box.top)
    return body


def _cells(
    drawing: Drawing, box: Box, room: tuple[float, float], axes: Sequence[Axis], say: Words
) -> list[tuple[Box, Drawing]]:
    """The fewest that fit, as one reads: what each owns, and its drawing."""
    counts = [math.ceil(side / limit) for side, limit in zip((box.width, box.height), room, strict=True)]
    texts = np.array([text.box for text in drawing.texts]).reshape(-1, 4)
    for _ in range(12):
        xs, ys = (_cuts(box[way], box[way + 2], counts[way], texts[:, way::2]) for way in (0, 1))
        owned = [Box(a, low, b, high) for low, high in reversed(list(pairwise(ys))) for a, b in pairwise(xs)]
        cells = [(own, clipped(drawing, own, own.grown(OVERLAP_MM))) for own in owned]
        cells = [
            (own, part)
            for own, part in cells
            if any(own.holds(text.x, text.y) for text in part.texts) or _inked(part, own)
        ]
        for own, part in cells:
            _name_axes(part, own.grown(OVERLAP_MM), axes)
            _match_lines(part, own, [cell for cell, _ in cells], say)
        sizes = np.array([(at.width, at.height) for at in (part.bounds() for _, part in cells)]).max(axis=0)
        if (sizes <= room).all():
            break
        counts = [count + int(over) for count, over in zip(counts, sizes > room, strict=True)]
    return cells


def _inked(part: Drawing, own: Box) -> bool:
    lines = (shapely.linestrings(line.points) for line in part.lines if line.pen != "axis")
    return any(not shapely.clip_by_rect(line, *own).is_empty for line in lines)


def _cuts(low: float, high: float, count: int, spans: np.ndarray) -> list[float]:
    """Nearly even, where they cross the fewest texts."""
    slides, cuts = np.array([0, 2, -2, 4, -4, 6, -6, 8, -8]), []
    for even in np.linspace(low, high, count + 1)[1:-1]:
        crossed = ((spans[:, :1] < even + slides) & (even + slides < spans[:, 1:])).sum(axis=0)
        cuts.append(float(even + slides[crossed.argmin()]))
    return [low - 0.01, *cuts, high + 0.01]


def _name_axes(part: Drawing, window: Box, axes: Sequence[Axis]) -> None:
    for axis in axes:
        shown = shapely.get_coordinates(shapely.clip_by_rect(shapely.LineString(axis[1:]), *window))
        if not len(shown):
            continue
        way = np.subtract(axis.end, axis.start) / math.dist(axis.start, axis.end)
        shown = shown[np.argsort(shown @ way)]
        for end, cut, outward in ((axis.start, shown[0], -way), (axis.end, shown[-1], way)):
            if not window.holds(*end):
                places = (cut + outward * BUBBLE_MM * step for step in range(1, 16, 2))
                bubbles = (Text(axis.name, float(at[0]), float(at[1]), MEDIUM, bold=True) for at in places)
                if free := next((one for one in bubbles if _is_free(part, one.box.grown(1.5))), None):
                    part.line([cut, (free.x, free.y) - outward * BUBBLE_MM], "axis")
                    part.circle((free.x, free.y), BUBBLE_MM, "outline")
                    part.texts.append(free)


def _is_free(part: Drawing, box: Box) -> bool:
    return not any(box.overlaps(text.box) for text in part.texts)


def _match_lines(part: Drawing, own: Box, cells: Sequence[Box], say: Words) -> None:
    box = part.bounds().joined(own)
    for number, other in enumerate(cells, 1):
        text = say("match-line", number)
        if other.bottom == own.bottom and (other.left == own.right or other.right == own.left):
            x, edge = (own.right, box.right + 2.5) if other.left == own.right else (own.left, box.left - 2.5)
            part.line([(x, own.bottom), (x, own.top)], "match")
            part.texts.append(Text(text, edge, (box.bottom + box.top) / 2, angle_deg=90, bold=True))
        elif other.left == own.left and (other.bottom == own.top or other.top == own.bottom):
            y, edge = (own.top, box.top + 2.5) if other.bottom == own.top else (own.bottom, box.bottom - 2.5)
            part.line([(own.left, y), (own.right, y)], "match")
            part.text(text, (box.left + box.right) / 2, edge, bold=True)


def _key_plan(box: Box, cells: Sequence[Box], own: Box, outline: Geometry | None) -> Drawing:
    key, k = Drawing(), min(KEY_MM[0] / box.width, KEY_MM[1] / box.height) * 0.98
    key.rectangle(*Box(*(side * k for side in own)), "shade", filled=True)
    for ring in shapely.get_rings(shapely.get_parts(outline)) if outline else ():
        key.line(shapely.get_coordinates(ring) * k, "context")
    for number, cell in enumerate(cells, 1):
        key.rectangle(*Box(*(side * k for side in cell)), "outline")
        if min(cell.width, cell.height) * k > 3.2:
            key.text(str(number), (cell.left + cell.right) * k / 2, (cell.bottom + cell.top) * k / 2, bold=True)
    return key


def shared_rows(rows: Sequence[Row], parts: Sequence[Drawing]) -> Iterator[list[Row]]:
    """Each part lists the bars that it calls out. A mark whose call-outs do not tell is listed where it first shows."""
    called: list[Counter[str]] = []
    first: dict[str, int] = {}
    for index, part in enumerate(parts):
        called.append(Counter())
        for text in part.texts:
            first = dict.fromkeys(marks_in(text.text), index) | first
            for times, count, mark in COUNTED.findall(text.text):
                called[-1][mark] += int(times or 1) * int(count)
    total, listed = sum(called, Counter[str]()), Counter(row.bars.mark for row in rows)
    for index, counts in enumerate(called):
        own = []
        for row in rows:
            mark = row.bars.mark
            if total[mark] and listed[mark] == 1 and row.count % total[mark] == 0:
                own += [replace(row, count=row.count // total[mark] * counts[mark])] * bool(counts[mark])
            elif first.get(mark, 0) == index:
                own.append(row)
        yield own
