"""A beam whose bars have no room is widened, but only if nothing else enlarges it: a deeper one needs fewer bars."""

from collections.abc import Container
from dataclasses import replace

from estribo.members.beam.cage_rules import AT_LAP, IN_JOINT
from estribo.members.building.design import Designs
from estribo.model.structure import Structure
from estribo.resize.apply import with_floors
from estribo.resize.floors import widened


def set_apart(designs: Designs, names: Container[str] = (IN_JOINT, AT_LAP)) -> tuple[Designs, set[str]]:
    """Without those failures for want of room, and the beams that had one."""
    tight = {host for host, one in designs.by_id.items() if any(x.name in names for x in one.failures)}
    others = {
        host: replace(one, rules=tuple(x for x in one.rules if x.name not in names))
        for host, one in designs.by_id.items()
        if host in tight
    }
    return replace(designs, by_id=designs.by_id | others), tight


def with_wider(structure: Structure, hosts: Container[str]) -> Structure:
    storeys = [
        replace(storey, beams=tuple(widened(beam) if storey.id_of(beam) in hosts else beam for beam in storey.beams))
        for storey in structure.storeys
    ]
    return with_floors(structure, storeys)


def with_room(before: Structure, after: Structure, tight: set[str]) -> Structure:
    same = {host for host in tight if after.members[host] == before.members[host]}
    return with_wider(after, same) if same else after
