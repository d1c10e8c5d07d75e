"""Each designed member with its concrete and its bar marks."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from estribo.members.building.design import Designs
from estribo.members.building.foundations import foundation_bodies
from estribo.members.building.marks import Marks
from estribo.members.building.wall_solids import wall_bodies
from estribo.members.common.solids import Body, column_body, floor_bodies
from estribo.members.stair import stair_body
from estribo.model.bars import BarSet
from estribo.model.foundations.piles import Pile
from estribo.model.framing import Framing
from estribo.model.results import MemberResult
from estribo.model.stairs import Staircase
from estribo.model.structure import Beam, Column, Footing, Slab, Storey, Structure
from estribo.model.walls import BearingWall


def member_results(structure: Structure, designs: Designs, stated: Iterable[BarSet] = ()) -> Iterator[MemberResult]:
    """From the footings up. Bars start at N1 in each beam, wall, footing and whole column, and each floor's slabs."""

    def scope(member_id: str) -> tuple[str, str]:
        member = structure.members[member_id]
        return member.kind, {"column": member.mark, "slab": member_id.removeprefix(member.mark)}.get(
            member.kind, member_id
        )

    by_scope = defaultdict(list)
    for bars in (bars for bars in stated if bars.host in structure.members):
        by_scope[scope(bars.host)].append(bars)
    marks = defaultdict(Marks, {key: Marks(sets) for key, sets in by_scope.items()})

    def result(
        storey: Storey, member: Column | Beam | Slab | Footing | Pile | Staircase | BearingWall, body: Body
    ) -> MemberResult:
        member_id = storey.id_of(member)
        design = designs.by_id[member_id]
        bars = tuple(map(marks[scope(member_id)].on, design.bars))
        return MemberResult(
            id=member_id,
            storey=storey.name,
            member=member,
            solids=body.solids,
            formwork_m2=body.formwork_m2,
            design=replace(design, bars=bars),
            bearings=designs.bearings.get(member_id, ()),
        )

    yield from (result(structure.storeys[0], member, body) for member, body in foundation_bodies(structure))
    lifts = {lift.id: lift for stack in structure.stacks.values() for lift in stack}
    for index, storey in enumerate(structure.storeys):
        bodies = floor_bodies(Framing.of(storey), storey.elevation_m, on_ground=index == 0)
        bodies |= {column.mark: column_body(lifts[storey.id_of(column)]) for column in storey.columns}
        for bars in (b for slab in storey.slabs for b in designs.by_id[storey.id_of(slab)].bars if b.role == "bottom"):
            marks[scope(bars.host)].on(bars)  # the bottom plan's marks come first
        of_walls = wall_bodies(structure, index)
        yield from (result(storey, wall, of_walls[wall.mark]) for wall in storey.walls)
        yield from (result(storey, member, bodies[member.mark]) for member in storey.members)
        yield from (result(storey, stair, stair_body(structure, index, stair)) for stair in storey.stairs)
