"""The bars file beside a project: a CSV with a line for each set of equal bars."""

import csv
import io
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, get_args

from estribo.model.bars import BarSet, Role, grade_of
from estribo.model.errors import InputError
from estribo.model.structure import Structure
from estribo.model.validation.steel import bar_set_faults
from estribo_adapters.project import steel_file
from estribo_adapters.project.bar_moves import (
    hooks_cell,
    moves_cell,
    nudges_cell,
    read_hooks,
    read_moves,
    read_nudges,
    read_springs,
    read_wraps,
    springs_cell,
    wraps_cell,
)
from estribo_adapters.project.provenance import sealed
from estribo_adapters.project.steel_file import FORMAT, number_cell, point_cell, text_cell
from estribo_adapters.project.values import Choice, Count, Fault, Kind, Number, shown

COLUMNS = ("member", "mark", "role", "count", "diameter_mm", "step_m", "path_m", "mandrel", "layer", "group")
MOVES = ("shifts_mm", "springs", "hooks", "nudges", "wraps")  # a file without them gives only nominal places
INTRODUCTION = f"""\
# Estribo bars format {FORMAT}
# A line is a set of equal bars: the first lies on path_m and each next one is step_m further on. Points are [x y z].
# Delete a line or lower a count to remove bars. Then run: estribo check project.toml -o FOLDER
"""
_KINDS: Mapping[str, Kind] = {
    "role": Choice(get_args(Role)),
    "count": Count(0, 10_000),
    "diameter_mm": Number(4.2, 40, "mm"),
    "mandrel": Number(1, 50, "diameters"),
    "layer": Count(1, 50),
}


def bars_text(bars: Sequence[BarSet]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    is_fitted = any(one.shifts is not None for one in bars)
    writer.writerow(COLUMNS + MOVES * is_fitted)
    for one in bars:
        member, mark, group = map(text_cell, (one.host, one.mark, one.group))
        size, mandrel, path = (
            number_cell(one.diameter_mm),
            number_cell(one.mandrel),
            " ".join(map(point_cell, one.path)),
        )
        laid = member, mark, one.role, one.count, size, point_cell(one.step), path, mandrel, one.layer, group
        moves = moves_cell(one.shifts or ()), springs_cell(one.springs), hooks_cell(one.hooks)
        writer.writerow((*laid, *moves, nudges_cell(one.nudges), wraps_cell(one.wraps)) if is_fitted else laid)
    return sealed(INTRODUCTION + text.getvalue(), with_edits=False)


def read_bars(path: Path, structure: Structure) -> tuple[BarSet, ...]:
    """Bars of a member that the structure lacks are kept, for the check to warn of."""
    host_of, found, lines = steel_file.host_finder(structure), [], dict[object, int]()
    for line, cells in steel_file.rows(path, "bars", COLUMNS, last_needed="path_m"):
        try:
            bars = _bar_set(cells, host_of(cells["member"]))
            for fault in bar_set_faults(bars, structure.members.get(bars.host)) if bars.count else ():
                raise Fault((), fault)
            first = lines.setdefault((bars.host, bars.role, bars.path, bars.step, bars.group), line)
            if first != line:
                raise Fault((), f"lies on the bars of line {first}; remove or move one of the two")
        except Fault as fault:
            raise InputError(steel_file.fault_text(path, line, cells, fault, "a set")) from None
        found += [bars] * bool(bars.count)
    return tuple(found)


def _bar_set(cells: Mapping[str, str], host: str) -> BarSet:
    for name in (name for name in COLUMNS if not cells[name] and name not in ("mark", "group")):
        raise Fault((name,), "is empty; fill it in, or delete the line")
    values: dict[str, Any] = {name: kind.read(cells[name], (name,)) for name, kind in _KINDS.items()}
    step, path = steel_file.points(cells, "step_m"), steel_file.points(cells, "path_m")
    if len(step) != 1:
        raise Fault(("step_m",), f"is {shown(cells['step_m'])}; give one [x y z]")
    values |= {name: steel_file.text(cells[name]) for name in ("mark", "group")}
    if MOVES[0] in cells:
        values |= {"shifts": read_moves(cells[MOVES[0]], MOVES[0]), "springs": read_springs(cells.get(MOVES[1], ""))}
        readers = {"hooks": read_hooks, "nudges": read_nudges, "wraps": read_wraps}
        values |= {name: read(cells.get(name, "")) for name, read in readers.items()}
    return BarSet(host=host, grade=grade_of(values["diameter_mm"]), step=step[0], path=path, **values)
