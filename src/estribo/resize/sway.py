"""One step against sway and drift: deeper beams, which buy most stiffness; turned or longer columns; then cores.

Where concrete walls sway, they thicken.
"""

from collections.abc import Sequence, Set
from dataclasses import replace

from estribo.analysis.run import Analysis
from estribo.model.geometry import Array, axes
from estribo.model.structure import Column, Lift, Project, Structure
from estribo.resize.apply import levels_below, sites_of, with_columns, with_floors
from estribo.resize.columns import enlarged, longer_toward, turned
from estribo.resize.cores import thicker, with_a_core
from estribo.resize.floors import stiffer_floor
from estribo.resize.walls import next_m, thickened

BEAMS_ALONE = 1.15  # a frame that sways up to this much too far first gets only deeper beams
RESERVE = 0.7  # columns are turned only from a direction that uses less than this of its allowance
FEW = 1 / 3


def stiffer(project: Project, analysis: Analysis, once_turned: set[str]) -> Structure:
    """`once_turned` gains the marks that are turned, which never turn back, so that the loop ends."""
    start, pairs = project.structure, (analysis.ways[0::2], analysis.ways[1::2])
    excesses = [max(way.excess for way in ways) for ways in pairs]
    walls = {wall.mark for storey in start.storeys for wall in storey.walls}
    for ways, excess, other in zip(pairs, excesses, excesses[::-1], strict=True):
        if excess <= 1:
            continue
        before, swaying, degrees = project.structure, ways[0].swaying | ways[1].swaying, ways[0].sway.direction_deg
        if swaying & walls:
            project = project if ways[0].rocks else replace(project, structure=_with_thicker(before, degrees, swaying))
            continue
        floors = zip(before.storeys, levels_below(project), strict=True)
        structure = with_floors(before, [stiffer_floor(storey, below, degrees, swaying) for storey, below in floors])
        project = replace(project, structure=structure)
        if (excess > BEAMS_ALONE or structure == before) and not ways[0].rocks:
            direction = axes(degrees)[0]
            changed = _with_turned(project, direction, swaying, once_turned) if other < RESERVE else structure
            if changed == structure:
                changed = _with_longer(project, direction, swaying, 0.2 if excess > 2 else 0.1)
            project = replace(project, structure=changed)
    if project.structure != start:
        return project.structure
    if max(excesses) > 1 and not walls:
        cored = with_a_core(project, sites_of(project))
        return cored if cored != start else with_columns(start, lambda stack: [thicker(x.column) for x in stack])
    return start if analysis.valid else _against_buckling(project, analysis)


def _with_thicker(structure: Structure, degrees: int, marks: Set[str]) -> Structure:
    """Those of the walls that run that way."""
    walls = (wall for storey in structure.storeys for wall in storey.walls if wall.mark in marks)
    return thickened(structure, {x.mark: next_m(x) for x in walls if abs(x.along @ axes(degrees)[0]) > 0.7})


def _lies_along(column: Column, direction: Array) -> bool:
    return bool((abs(axes(column.angle_deg)[0] @ direction) > 0.7) == (column.bx_m > column.by_m))


def _swaying_columns(structure: Structure, swaying: Set[str]) -> list[Column]:
    return [
        stack[0].column for mark, stack in structure.stacks.items() if mark in swaying and not stack[0].column.blades
    ]


def _with_turned(project: Project, direction: Array, swaying: Set[str], once_turned: set[str]) -> Structure:
    """If few columns lie that way, others turn until half do: those that the architecture minds least."""
    structure, sites = project.structure, sites_of(project)
    columns = _swaying_columns(structure, swaying)
    across = [column.mark for column in columns if not _lies_along(column, direction)]
    if len(across) <= (1 - FEW) * len(columns):
        return structure
    options = {mark: found for mark in across if mark not in once_turned and (found := turned(structure, mark, sites))}
    chosen = sorted(options, key=lambda mark: options[mark][0])[: len(across) - len(columns) // 2]
    once_turned.update(chosen)

    def sections(stack: Sequence[Lift]) -> list[Column]:
        mark = stack[0].column.mark
        return options[mark][1] if mark in chosen else [lift.column for lift in stack]

    return with_columns(structure, sections)


def _with_longer(project: Project, direction: Array, swaying: Set[str], by_m: float) -> Structure:
    """Of the columns that sway most, those that already lie that way grow; the others too, if few do."""
    columns, sites = _swaying_columns(project.structure, swaying), sites_of(project)
    few = sum(_lies_along(column, direction) for column in columns) < FEW * len(columns)
    sizes = {c.mark: [longer_toward(c, direction, by_m)] for c in columns if few or _lies_along(c, direction)}
    return with_columns(
        project.structure, lambda stack: enlarged(stack, sites, sizes.get(stack[0].column.mark, []), may_intrude=False)
    )


def _against_buckling(project: Project, analysis: Analysis) -> Structure:
    """For a mode that neither drift nor gamma-z shows, such as that of one slender column."""
    if not isinstance(analysis.buckling.lift, Lift):
        return project.structure
    column, sites = analysis.buckling.lift.column, sites_of(project)
    sizes = [] if column.blades else [longer_toward(column, axes(0)[int(analysis.buckling.way.endswith("y"))], 0.05)]
    return with_columns(
        project.structure, lambda stack: enlarged(stack, sites, sizes * (stack[0].column.mark == column.mark))
    )
