"""Bring a project up to a revision of its architecture, keeping the engineer's work."""

from dataclasses import replace

from threadpoolctl import threadpool_limits

from estribo.layout.spent import changed_since, laid_out_with, recorded
from estribo.layout.walls.system import in_own_system
from estribo.loads.stated import load_faults
from estribo.model.architecture import Architecture
from estribo.model.errors import InputError
from estribo.model.fingerprints import whole_reading
from estribo.model.structure import Project
from estribo.model.validation import structure_faults
from estribo.pipeline import lay_out
from estribo.revision.axes import in_axes_of
from estribo.revision.changes import Change, Revision
from estribo.revision.conflicts import new_conflicts
from estribo.revision.drawn import revised
from estribo.revision.structure import followed


def update(project: Project, architecture: Architecture) -> Revision:
    """The project with a revised architecture, what changed, and what now conflicts. Nothing is analysed.

    Edits, marks and GlobalIds are kept, and members change only near what the architect changed.
    """
    old = project.architecture
    if not old.levels:
        raise InputError("the project has no architecture to revise; import the file afresh")
    # Both layouts take the settings of the first, or their differences from it would pass for the engineer's edits.
    first = replace(project, settings=in_own_system(project).settings.updated(changed_since(project)))
    with threadpool_limits(1):
        new = in_axes_of(old, lay_out(architecture, first.settings).architecture)
        drawn = revised(old, new, project.as_read)
        structure, changes, left = followed(first, drawn)
    merged = drawn.architecture
    if drawn.changes:  # a warning that names members was of a layout, whose marks are not the project's
        kept = (each for each in old.warnings if each.members and set(each.members) <= structure.members.keys())
        warnings = (*(each for each in new.warnings if not each.members), *kept)
        merged = replace(merged, warnings=warnings, assumptions=new.assumptions)
    as_read = recorded(
        (*drawn.as_read, whole_reading(new, project.settings.dxf)), first.settings, laid_out_with(project)
    )
    result = replace(project, architecture=merged, structure=structure, as_read=as_read)
    heights = [[storey.elevation_m for storey in each.storeys] for each in (structure, project.structure)]
    keeps_bars = not (changes or project.moved) and heights[0] == heights[1]
    result = result if keeps_bars else replace(result, bars=(), meshes=())
    faults = [Change("", f"a design will be refused, since {fault}") for fault in list(structure_faults(structure))[:5]]
    for storey in structure.storeys:
        faults += [Change(storey.name, f"load {n + 1} of the {key} {fault}") for key, n, fault in load_faults(storey)]
    return Revision(
        project=result,
        architecture=tuple(drawn.changes),
        structure=tuple(changes),
        conflicts=(*new_conflicts(old, merged, structure.storeys), *left, *faults),
        keeps_bars=keeps_bars,
    )
