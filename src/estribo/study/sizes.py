"""The size of a group of members as a key, such as `beams.depth_cm` or `columns.20x80.long_cm`."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from functools import partial
from typing import Any

from estribo.layout.ribs import moulds_for, with_mould
from estribo.layout.systems import THICKEST_TOPPING_M, with_beams_under_slabs
from estribo.model.errors import InputError
from estribo.model.names import folded
from estribo.model.settings import Settings
from estribo.model.structure import Beam, Column, Member, Project, Slab, Storey
from estribo.resize.apply import sites_of
from estribo.resize.slabs import with_thickness
from estribo.study.placing import centre_for

SIDES = {
    "columns": ("long", "short", "bx", "by", "size"),
    "beams": ("depth", "width", "size"),
    "slabs": ("thickness",),
    "walls": ("thickness",),
}
RANGES_CM = {"columns": (12, 400), "beams": (10, 300), "slabs": (5, 100), "walls": (8, 60)}
_KEY = re.compile(r"(column|beam|slab|wall)s?(?:[.:](.+))?\.(\w+)_cm", re.IGNORECASE)


@dataclass(frozen=True)
class Resize:
    kind: str  # the field of a storey
    chosen: tuple[str, ...]  # marks, ids or present sections; none stands for all
    side: str
    sizes_m: tuple[float, ...]

    @classmethod
    def of(cls, key: str, value: object) -> "Resize | None":
        """None if the key is no size."""
        if not (match := _KEY.fullmatch(key.strip())):
            return None
        kind, side = match[1].lower() + "s", match[3].lower()
        if side not in SIDES[kind]:
            raise InputError(f"{kind} have no {side}_cm; give one of: {', '.join(f'{x}_cm' for x in SIDES[kind])}")
        (low, high), sizes = RANGES_CM[kind], _numbers(str(value))
        if len(sizes) != 1 + (side == "size") or not all(low <= size <= high for size in sizes):
            what = "a section such as 20x50, with sides" if side == "size" else "a size"
            raise InputError(f"{key} is '{value}'; give {what} from {low} to {high}, in centimetres")
        chosen = tuple(name.strip() for name in (match[2] or "").split("+") if name.strip())
        return cls(kind, chosen, side, tuple(round(size / 100, 4) for size in sizes))

    @property
    def value(self) -> float | str:
        sizes = [round(100 * size, 2) for size in self.sizes_m]
        return sizes[0] if len(sizes) == 1 else "{:g}x{:g}".format(*sizes)

    def ids(self, project: Project) -> set[str]:
        """Of the members that it changes. A name that finds none is refused, and so is a group that is all locked."""
        members = dict(_of_kind(project, self.kind))
        if not members:
            raise InputError(f"the building has no {self.kind} whose size can be varied")
        found: set[str] = set()
        for name in self.chosen or ("*",):
            if not (own := {member_id for member_id, member in members.items() if _is(member_id, member, name)}):
                sections = ", ".join(list(dict.fromkeys(map(section_of, members.values())))[:12])
                marks = ", ".join(list(dict.fromkeys(member.mark for member in members.values()))[:4])
                raise InputError(f"no {self.kind[:-1]} is '{name}'; give marks such as {marks}, or one of: {sections}")
            found |= own
        if not (free := {member_id for member_id in found if not members[member_id].keeps_size}):
            raise InputError(f"all those {self.kind} are locked or have typed bars; free them in the project file")
        return free

    def on(self, member: Any, settings: Settings) -> Any:
        if isinstance(member, Column):
            return _column(member, self.side, self.sizes_m)
        if isinstance(member, Slab):
            return _slab(member, self.sizes_m[0], settings)
        names = ("width", "depth") if self.side == "size" else (self.side,)
        return replace(member, **{f"{name}_m": size for name, size in zip(names, self.sizes_m, strict=True)})


def held_at(project: Project, resizes: Sequence[Resize]) -> Project:
    """With those sizes, locked. Every group is chosen by the sections as they were before any change."""
    chosen, structure = [(resize, resize.ids(project)) for resize in resizes], project.structure

    def new(storey: Storey, member: Any) -> Any:
        for resize in (resize for resize, ids in chosen if storey.id_of(member) in ids):
            member = replace(resize.on(member, project.settings), locked=True)
        return member

    storeys = [with_members(storey, partial(new, storey)) for storey in structure.storeys]
    sites, centres = sites_of(project), {}
    for mark, stack in replace(structure, storeys=tuple(storeys)).stacks.items():
        sizes = {(lift.column.bx_m, lift.column.by_m) for lift in stack}
        if len(sizes) == len({lift.column.centre for lift in stack}) == 1 and all(
            x.column != y.column for x, y in zip(stack, structure.stacks[mark], strict=True)
        ):
            centres[mark] = centre_for(structure, mark, sizes.pop(), sites)
    storeys = [
        replace(s, columns=tuple(replace(c, centre=centres.get(c.mark) or c.centre) for c in s.columns))
        for s in storeys
    ]
    return replace(project, structure=replace(structure, storeys=tuple(storeys)))


def with_members(storey: Storey, new: Callable[[Any], Any]) -> Storey:
    members: dict[str, Any] = {kind: tuple(map(new, getattr(storey, kind))) for kind in SIDES}
    return with_beams_under_slabs(replace(storey, **members))


def section_of(member: Member) -> str:
    """In centimetres, a column's shorter side first."""
    sizes = [round(100 * getattr(member, f"{name}_m"), 1) for name in member.size_names]
    return "x".join(f"{size:g}" for size in (sorted(sizes) if isinstance(member, Column) else sizes))


def _numbers(text: str) -> list[float]:
    try:
        return [float(part.replace(",", ".")) for part in re.split("[x×]", text.lower().strip().removesuffix("cm"))]
    except ValueError:
        return []


def _of_kind(project: Project, kind: str) -> Iterator[tuple[str, Member]]:
    for storey in project.structure.storeys:
        yield from ((storey.id_of(one), one) for one in getattr(storey, kind) if not getattr(one, "blades", ()))


def _is(member_id: str, member: Member, name: str) -> bool:
    sizes, section = _numbers(name), _numbers(section_of(member))
    by_section = sizes == section or (not isinstance(member, Beam) and sorted(sizes) == section)
    return by_section or any(fnmatchcase(folded(own), folded(name)) for own in (member.mark, member_id))


def _column(column: Column, side: str, sizes_m: Sequence[float]) -> Column:
    """Its long side stays on the axis that has it. That of a square is its own x."""
    if column.round:
        return replace(column, bx_m=max(sizes_m), by_m=max(sizes_m))
    sides, long = [column.bx_m, column.by_m], int(column.by_m > column.bx_m)
    if side == "size":
        sides[long], sides[1 - long] = max(sizes_m), min(sizes_m)
    else:
        sides[{"bx": 0, "by": 1, "long": long, "short": 1 - long}[side]] = sizes_m[0]
    return replace(column, bx_m=sides[0], by_m=sides[1])


def _slab(slab: Slab, thickness_m: float, settings: Settings) -> Slab:
    """A ribbed one takes the deepest mould that fits, and its topping makes up the rest."""
    if not slab.ribs:
        return with_thickness(slab, thickness_m)
    moulds = moulds_for(settings, slab.ribs.lattice)
    fitting = [mould for mould in moulds if mould.depth_m <= thickness_m + 1e-6]
    if not fitting or (topping_m := round(thickness_m - fitting[-1].height_m, 4)) > THICKEST_TOPPING_M:
        depths = ", ".join(dict.fromkeys(f"{100 * mould.depth_m:g}" for mould in moulds))
        raise InputError(f"no mould makes {slab.mark} {100 * thickness_m:g} cm deep; give one of: {depths}")
    return with_mould(slab, replace(fitting[-1], topping_m=topping_m))
