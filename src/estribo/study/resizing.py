"""A designed project with some of its groups in other sizes, ready to be designed again."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from estribo.layout.ribs import moulds_for, with_mould
from estribo.layout.sites import Site
from estribo.model.geometry import Point
from estribo.model.lazy import cached_property
from estribo.model.structure import Beam, Column, Footing, Project, Storey
from estribo.resize.apply import sites_of
from estribo.resize.slabs import with_thickness
from estribo.study.choice import Sizes
from estribo.study.groups import Group, Size
from estribo.study.placing import centre_above, centre_for, is_clear
from estribo.study.sizes import with_members


@dataclass(frozen=True, eq=False)
class Resizer:
    project: Project
    groups: Sequence[Group]
    _centres: dict[tuple[str, Size], Point | None] = field(default_factory=dict)

    @cached_property
    def _sites(self) -> list[Site]:
        return sites_of(self.project)

    @cached_property
    def group_of(self) -> dict[str, Group]:
        return {member_id: group for group in self.groups for member_id in group.ids}

    def has_no_place(self, first_id: str, size: Size) -> bool:
        """As far as is known. `placeless` finds out, which is slow."""
        return self._centres.get((first_id, size), ()) is None

    def placeless(self, sizes: Sizes) -> list[str]:
        """The columns that cannot take these sizes."""
        structure = self.project.structure
        for first_id, size in sizes.items():
            group, mark = self.group_of[first_id], structure.members[first_id].mark
            if group.kind != "column" or (first_id, size) in self._centres:
                continue
            if group.below:  # it may grow within the part below, but not into a door of its own storeys
                part = [lift for lift in structure.stacks[mark] if lift.id in group.ids]
                centre = centre_above(structure, mark, part[0].column.centre, (size[0], size[1]))
                self._centres[first_id, size] = centre if is_clear(part, centre, size, self._sites) else None
            else:
                self._centres[first_id, size] = centre_for(structure, mark, (size[0], size[1]), self._sites)
        return [first_id for first_id, size in sizes.items() if self.has_no_place(first_id, size)]

    def feasible(self, sizes: Sizes) -> Sizes:
        """Without the columns that have no place. No column oversails its part below, nor a beam its carrier."""
        placeless = self.placeless(sizes)
        found = {first_id: size for first_id, size in sizes.items() if first_id not in placeless}
        for group in (group for group in self.groups if group.below):
            under = found.get(group.below, self.group_of[group.below].size)
            found[group.ids[0]] = tuple(map(min, found.get(group.ids[0], group.size), under))
        waiting = [group for group in self.groups if group.carriers]
        while waiting:
            group = waiting.pop()
            depth_m = found.get(group.ids[0], group.size)[1]
            for carrier in filter(None, map(self.group_of.get, group.carriers)):
                width, depth = found.get(carrier.ids[0], carrier.size)
                if depth < depth_m <= max(carrier.deepest_m + 1e-3, carrier.size[1]):
                    found[carrier.ids[0]] = width, depth_m
                    waiting.append(carrier)
        return {first_id: size for first_id, size in found.items() if size != self.group_of[first_id].size}

    def resized(self, sizes: Sizes) -> Project:
        """`sizes` are feasible. The footings that are not locked will be sized afresh."""

        def new(storey: Storey, member: Any) -> Any:
            member_id = storey.id_of(member)
            first_id = self.group_of[member_id].ids[0] if member_id in self.group_of else ""
            member = replace(member, centre=centres[first_id]) if first_id in centres else member
            return self._at(member, sizes[first_id]) if first_id in sizes else member

        structure, centres = self.project.structure, self._column_centres(sizes)
        storeys = tuple(with_members(storey, partial(new, storey)) for storey in structure.storeys)
        footings = (
            replace(one, origin="inferred") if type(one) is Footing and not one.locked else one
            for one in structure.footings
        )
        structure = replace(structure, storeys=storeys, footings=tuple(footings))
        return replace(self.project, structure=structure, first_sizes=True)

    def _column_centres(self, sizes: Sizes) -> dict[str, Point]:
        """By first id, for each part that changes, and for those above it."""
        structure, found = self.project.structure, dict[str, Point]()
        columns = {lift.id: lift.column for stack in structure.stacks.values() for lift in stack}
        for group in (group for group in self.groups if group.kind == "column"):
            first_id, column = group.ids[0], columns[group.ids[0]]
            if not group.below and first_id in sizes:
                found[first_id] = self._centres[first_id, sizes[first_id]] or column.centre
            elif group.below in found or first_id in sizes:
                under, (bx, by) = columns[group.below].centre, sizes.get(first_id, group.size)
                found[first_id] = centre_above(structure, column.mark, found.get(group.below, under), (bx, by))
        return found

    def _at(self, member: Any, size: Size) -> Any:
        if isinstance(member, Column):
            return replace(member, bx_m=size[0], by_m=size[1])
        if isinstance(member, Beam):
            return replace(member, width_m=size[0], depth_m=size[1])
        if not member.ribs:
            return with_thickness(member, size[0])
        moulds = moulds_for(self.project.settings, member.ribs.lattice)
        alike = (mould for mould in moulds if (mould.spacing_m, mould.width_m) == size[2:])
        mould = min(alike, key=lambda mould: abs(mould.height_m + size[1] - size[0]))
        return with_mould(member, replace(mould, topping_m=size[1]))
