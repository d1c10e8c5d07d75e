"""One step of resizing, for the whole structure."""

from collections.abc import Callable, Sequence, Set
from dataclasses import replace
from statistics import median

from estribo.analysis.run import Analysis
from estribo.layout.sites import Site
from estribo.members.building import Designs
from estribo.members.column import sections_to_try
from estribo.members.foundation import size_footings
from estribo.model.architecture import Level
from estribo.model.checks import Design
from estribo.model.geometry import axes
from estribo.model.structure import Beam, Column, Footing, Lift, Project, Slab, Storey, Structure
from estribo.resize.columns import enlarged, longer_toward
from estribo.resize.floors import narrow_supports, stiffer_floor, stronger_floor

NEARLY = 0.9
BEAMS_ALONE = 1.15  # a frame that sways up to this much too far first gets only deeper beams


def next_footings(project: Project, analysis: Analysis, afresh: bool) -> tuple[Footing, ...]:
    """Large enough for the present forces. None shrinks, unless they are sized `afresh`."""
    ground = project.structure.storeys[0]
    current = [footing for footing in project.structure.footings if footing.locked or not afresh]
    deepest = max((beam.depth_m for beam in ground.beams), default=0.0)
    return size_footings(ground.columns, analysis.forces.bases, ground.elevation_m, deepest, current, project.settings)


def mostly_smaller(new: Sequence[Footing], old: Sequence[Footing]) -> bool:
    """True after a change of soil or load, but not after the engineer has enlarged a footing or two."""
    areas = {mark: footing.a_m * footing.b_m for footing in old for mark in footing.columns}
    return median(f.a_m * f.b_m / areas[mark] for f in new for mark in f.columns) < 0.92


def stiffer(project: Project, analysis: Analysis) -> Structure:
    """Against sway and drift: deeper beams first, since they buy most stiffness, then longer columns."""
    for ways in (analysis.ways[0::2], analysis.ways[1::2]):
        excess, direction = max(way.excess for way in ways), ways[0].sway.direction_deg
        if excess <= 1:
            continue
        before, swaying = project.structure, ways[0].swaying | ways[1].swaying
        storeys = [
            stiffer_floor(storey, below, direction, swaying)
            for storey, below in zip(before.storeys, _levels_below(project), strict=True)
        ]
        project = replace(project, structure=_with_floors(before, storeys))
        if excess > BEAMS_ALONE or project.structure == before:
            project = replace(
                project, structure=_with_longer_columns(project, direction, swaying, 0.2 if excess > 2 else 0.1)
            )
    return project.structure


def _with_longer_columns(project: Project, direction_deg: int, swaying: Set[str], by_m: float) -> Structure:
    """Of the columns that sway most, those that already lie that way grow; the others too, if few do."""
    direction, sites = axes(direction_deg)[0], _sites(project)

    def lies_that_way(column: Column) -> bool:
        return bool((abs(axes(column.angle_deg)[0] @ direction) > 0.7) == (column.bx_m > column.by_m))

    columns = [column for column in project.structure.storeys[1].columns if column.mark in swaying]
    few = sum(map(lies_that_way, columns)) < len(columns) / 3

    def longer(stack: Sequence[Lift]) -> list[Column]:
        wanted = stack[0].column.mark in swaying and (few or lies_that_way(stack[0].column))
        return enlarged(stack, sites, [longer_toward(stack[0].column, direction, by_m)] * wanted, may_intrude=False)

    return _with_columns(project.structure, longer)


def stronger(project: Project, analysis: Analysis, designs: Designs) -> Structure:
    structure, sites = project.structure, _sites(project)
    pairs = zip(structure.storeys, _levels_below(project), strict=True)
    storeys = [stronger_floor(storey, below, designs) for storey, below in pairs]
    too_narrow = {
        mark: beam
        for storey in structure.storeys
        for beam in storey.beams
        for mark in narrow_supports(designs.failures(storey.id_of(beam)))
    }

    def larger(stack: Sequence[Lift]) -> list[Column]:
        forces = [analysis.forces.columns[lift.id] for lift in stack]
        results = [designs.by_id[lift.id] for lift in stack if lift.id in designs.by_id]
        sizes, column = sections_to_try(stack, forces, results, project.settings) if results else [], stack[0].column
        if not sizes and column.mark in too_narrow:
            sizes = [longer_toward(column, too_narrow[column.mark].along, 0.05)]
        return enlarged(stack, sites, sizes)

    return _with_columns(_with_floors(structure, storeys), larger)


def suspects(designs: Designs) -> set[str]:
    """The members that fail, and the beams that so nearly sag too far that a neighbour's change could tip them."""

    def nearly(member_id: str, design: Design) -> bool:
        sags = (check.utilisation for check in design.checks if check.name.startswith("deflection"))
        return bool(designs.bearings.get(member_id)) and max(sags, default=0) > NEARLY

    return {member_id for member_id, design in designs.by_id.items() if design.failures or nearly(member_id, design)}


def _levels_below(project: Project) -> list[Level | None]:
    return [None, *(project.architecture.storey_under(storey.elevation_m) for storey in project.structure.storeys[1:])]


def _sites(project: Project) -> list[Site]:
    architecture = project.architecture
    bare = Level(name="", elevation_m=0)
    return [Site(architecture, architecture.level(storey.name) or bare) for storey in project.structure.storeys[:-1]]


def _with_columns(structure: Structure, resize: Callable[[Sequence[Lift]], list[Column]]) -> Structure:
    stacks = {mark: resize(stack) for mark, stack in structure.stacks.items()}
    storeys = (replace(s, columns=tuple(stacks[c.mark][i] for c in s.columns)) for i, s in enumerate(structure.storeys))
    return replace(structure, storeys=tuple(storeys))


def _with_floors(structure: Structure, wanted: Sequence[Storey]) -> Structure:
    """A member that is the same on several floors takes the largest size that any of them wants."""
    beams: dict[Beam, list[Beam]] = {}
    slabs: dict[Slab, list[Slab]] = {}
    for old, new in zip(structure.storeys, wanted, strict=True):
        for beam, larger in zip(old.beams, new.beams, strict=True):
            beams.setdefault(replace(beam, source_guids=()), []).append(larger)
        for slab, thicker in zip(old.slabs, new.slabs, strict=True):
            slabs.setdefault(replace(slab, source_guids=()), []).append(thicker)

    def new_beam(beam: Beam) -> Beam:
        alike = [beam] if beam.locked else beams[replace(beam, source_guids=())]
        return replace(beam, width_m=max(b.width_m for b in alike), depth_m=max(b.depth_m for b in alike))

    def new_slab(slab: Slab) -> Slab:
        alike = [slab] if slab.locked else slabs[replace(slab, source_guids=())]
        return replace(slab, thickness_m=max(s.thickness_m for s in alike))

    storeys = (
        replace(s, beams=tuple(map(new_beam, s.beams)), slabs=tuple(map(new_slab, s.slabs))) for s in structure.storeys
    )
    return replace(structure, storeys=tuple(storeys))
