"""New sizes put into a structure, and the architecture that limits them."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace

from estribo.layout.sites import Site
from estribo.layout.systems import with_beams_under_slabs
from estribo.model.architecture import Level
from estribo.model.structure import Beam, Column, Lift, Project, Slab, Storey, Structure
from estribo.resize.slabs import enveloping


def levels_below(project: Project) -> list[Level | None]:
    return [None, *(project.architecture.storey_under(storey.elevation_m) for storey in project.structure.storeys[1:])]


def sites_of(project: Project) -> list[Site]:
    architecture = project.architecture
    bare = Level(name="", elevation_m=0)
    return [Site(architecture, architecture.level(storey.name) or bare) for storey in project.structure.storeys[:-1]]


def with_columns(structure: Structure, resize: Callable[[Sequence[Lift]], list[Column]]) -> Structure:
    new = {x.id: c for stack in structure.stacks.values() for x, c in zip(stack, resize(stack), strict=True)}
    storeys = (replace(s, columns=tuple(new[s.id_of(column)] for column in s.columns)) for s in structure.storeys)
    return replace(structure, storeys=tuple(storeys))


def with_floors(structure: Structure, wanted: Sequence[Storey]) -> Structure:
    """A member that is the same on several floors takes the largest size that any of them wants.

    A floor on which columns start is like no other. For beams, so is one where they change section, and it parts the
    floors above from those below.
    """
    beams: dict[Hashable, list[Beam]] = {}
    slabs: dict[Hashable, list[Slab]] = {}
    planted = [structure.planted(index) for index in range(len(wanted))]
    steps = [structure.steps_at(index) for index in range(len(wanted))]

    def kind(member: Beam | Slab, index: int) -> Hashable:
        band = (sum(steps[:index]), steps[index]) if isinstance(member, Beam) else None
        return member.sourceless(), planted[index], band

    for index, (old, new) in enumerate(zip(structure.storeys, wanted, strict=True)):
        for beam, larger in zip(old.beams, new.beams, strict=True):
            beams.setdefault(kind(beam, index), []).append(beam if beam.keeps_size else larger)
        for slab, thicker in zip(old.slabs, new.slabs, strict=True):
            slabs.setdefault(kind(slab, index), []).append(thicker)

    beam_sizes = {key: (max(b.width_m for b in own), max(b.depth_m for b in own)) for key, own in beams.items()}
    largest = {key: enveloping(own) for key, own in slabs.items()}

    # A member that does not change is kept, with all that has been worked out of it.
    def new_beam(beam: Beam, index: int) -> Beam:
        width_m, depth_m = size = beam_sizes[kind(beam, index)]
        stays = beam.keeps_size or size == (beam.width_m, beam.depth_m)
        return beam if stays else replace(beam, width_m=width_m, depth_m=depth_m)

    def new_slab(slab: Slab, index: int) -> Slab:
        new = largest[kind(slab, index)]
        stays = slab.locked or new.sourceless() == slab.sourceless()
        return slab if stays else replace(new, source_guids=slab.source_guids)

    storeys = (
        replace(s, beams=tuple(new_beam(b, i) for b in s.beams), slabs=tuple(new_slab(x, i) for x in s.slabs))
        for i, s in enumerate(structure.storeys)
    )
    return replace(structure, storeys=tuple(map(with_beams_under_slabs, storeys)))
