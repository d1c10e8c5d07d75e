"""Every member of a building designed and checked."""

from dataclasses import dataclass, replace
from functools import partial

from estribo.members.building.floors import Stated, equal_floors, floor_designs
from estribo.members.building.foundations import foundation_designs
from estribo.members.building.transfer import carrier_of, with_column_on_it
from estribo.members.building.vibration import is_plainly_stiff, with_floor_checks
from estribo.members.column import check_stack, design_stack
from estribo.members.column.slack import Springing, with_slack
from estribo.members.foundation.site import Site
from estribo.members.wall.design import design_walls
from estribo.model.checks import Check, Design
from estribo.model.forces import Forces
from estribo.model.loads import Loads
from estribo.model.results import Bearing
from estribo.model.settings import Settings
from estribo.model.structure import Structure
from estribo.nbr import durability


@dataclass(frozen=True)
class Designs:
    by_id: dict[str, Design]
    bearings: dict[str, tuple[Bearing, ...]]

    def failures(self, member_id: str) -> tuple[Check, ...]:
        return self.by_id[member_id].failures if member_id in self.by_id else ()


def member_ids(structure: Structure) -> set[str]:
    """Of all but the footings."""
    return {storey.id_of(member) for storey in structure.storeys for member in (*storey.members, *storey.walls)}


def design_members(
    structure: Structure,
    loads: Loads,
    forces: Forces,
    settings: Settings,
    wanted: set[str],
    stated: Stated | None = None,
    earlier: Stated | None = None,
    with_vibration: bool = True,
    sizing: bool = False,
    springing: Springing | None = None,
) -> Designs:
    """At least the members `wanted`. Footings come apart, since their sizes follow from the forces at once.

    With `stated` bars, the members but the walls are checked, and no bars are chosen.
    `earlier` bars stand in for those of the columns and slabs that are not wanted, when beams are laid round them.
    With `sizing`, some members are only sketched: such designs serve to choose sizes, and are no results.
    With `springing`, columns get the steel that they need once their laps are sprung so.
    """
    designs = Designs({}, {})
    carriers = {mark: carrier_of(structure, stack[0]) for mark, stack in structure.stacks.items() if stack[0].storey}
    hosts = {
        mark: structure.storeys[structure.stacks[mark][0].storey - 1].id_of(carrier.beam)
        for mark, carrier in carriers.items()
        if carrier
    }
    # A column's starters decide what its beam must provide, so neither is designed without the other.
    wanted = wanted | {host for mark, host in hosts.items() if any(x.id in wanted for x in structure.stacks[mark])}
    for mark, stack in structure.stacks.items():
        ids = [lift.id for lift in stack]
        if wanted.isdisjoint(ids) and hosts.get(mark) not in wanted:
            continue
        base = carriers[mark] if mark in carriers else structure.footing_under[mark]
        own = [forces.columns[i] for i in ids]
        if stated is None:
            designed = partial(design_stack, stack, own, base, settings, sizing=sizing)
            lifts = with_slack(designed(), designed, springing) if springing and not sizing else designed()
        else:
            lifts = check_stack(stack, own, base, [bars for i in ids for bars in stated[i]], settings)
        designs.by_id.update(zip(ids, lifts, strict=True))
    columns = {lift_id: design.bars for lift_id, design in designs.by_id.items()}
    laid = {**(earlier or {}), **columns}
    for group in equal_floors(structure):
        for member_id, design, bearings in floor_designs(
            structure, group, loads, forces, settings, wanted, laid, stated, sizing
        ):
            designs.by_id[member_id], designs.bearings[member_id] = design, bearings
    for storey, on_it in zip(structure.storeys, loads.floors, strict=True) if with_vibration else ():
        if not sizing or earlier or not is_plainly_stiff(storey, on_it, forces, settings):
            designs.by_id.update(dict(with_floor_checks(storey, designs.by_id, forces, settings)))
    for mark, host in hosts.items():
        if (carrier := carriers[mark]) and (lift := structure.stacks[mark][0]).id in columns:
            designs.by_id[host] = with_column_on_it(designs.by_id[host], carrier, lift.column, designs.by_id[lift.id])
    if stated is None and not wanted.isdisjoint(forces.walls):  # their steel joins them all
        designs.by_id.update(design_walls(structure, loads, forces.walls, settings))
    for member_id, design in designs.by_id.items():
        if (fck_mpa := getattr(structure.members[member_id], "fck_mpa", None)) is not None:
            designs.by_id[member_id] = replace(design, rules=(*design.rules, _measured_class(fck_mpa, settings)))
    return designs


def _measured_class(fck_mpa: float, settings: Settings) -> Check:
    return Check(
        name="measured concrete class",
        clause=durability.LEAST_CLASS,
        demand=durability.fck_min_mpa(exposure=settings.concrete.exposure),
        capacity=fck_mpa,
        unit="MPa",
        remedy="It is under the least class for its exposure: test cores, then protect, strengthen or recast it",
    )


def with_footing_designs(
    designs: Designs,
    structure: Structure,
    forces: Forces,
    settings: Settings,
    stated: Stated | None = None,
) -> Designs:
    footings = foundation_designs(Site(structure, forces.bases, settings, forces.strips), stated)
    return Designs(designs.by_id | footings, designs.bearings)


def no_designs(structure: Structure, reason: str) -> Designs:
    return Designs(dict.fromkeys(structure.members, Design(unchecked=reason)), {})
