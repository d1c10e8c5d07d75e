"""What a design takes to build, item by item. Nothing is added for waste."""

from collections.abc import Iterable, Iterator

from estribo.loads.walls import left_as_masonry
from estribo.model.architecture import Opening, Wall
from estribo.model.framing import Framing
from estribo.model.results import MemberResult
from estribo.model.slabs.moulds import laid_out
from estribo.model.structure import Footing, Project, Slab
from estribo.model.walls import shared_m
from estribo.nbr.pile_shaft import pile_concrete
from estribo.study.prices import Bill, concrete_item

THIN_MM = 6.3
_FORMED = ("column", "beam", "slab", "wall", "stair")


def bills_of(members: Iterable[MemberResult], project: Project) -> dict[str, Bill]:
    """By member id."""
    return {one.id: summed([dict(_items(one, project))]) for one in members}


def steel_of(bill: Bill) -> Bill:
    return {item: quantity for item, quantity in bill.items() if item.startswith(("steel", "mesh"))}


def summed(bills: Iterable[Bill]) -> Bill:
    total: dict[str, float] = {}
    for item, quantity in (entry for bill in bills for entry in bill.items() if entry[1]):
        total[item] = total.get(item, 0.0) + float(quantity)
    return total


def _items(one: MemberResult, project: Project) -> Iterator[tuple[str, float]]:
    member, settings, storeys = one.member, project.settings, project.structure.storeys
    fck_mpa = pile_concrete(settings).fck_mpa if member.kind == "pile" else settings.concrete.fck_mpa
    yield concrete_item(fck_mpa), one.concrete_m3
    yield "steel", sum(bars.mass_kg for bars in one.design.bars if bars.diameter_mm > THIN_MM)
    yield "steel_thin", sum(bars.mass_kg for bars in one.design.bars if bars.diameter_mm <= THIN_MM)
    yield "mesh", one.mesh_kg
    yield f"formwork_{member.kind if member.kind in _FORMED else 'foundation'}", one.formwork_m2
    if member.kind == "pile":
        yield "pile_boring", one.concrete_m3
    if isinstance(member, Footing):
        yield "excavation", member.shape.area * max(storeys[0].elevation_m - member.base_m, 0.0)
    if isinstance(member, Slab) and member.ribs:
        storey = next(storey for storey in storeys if storey.name == one.storey)
        moulds = laid_out(Framing.of(storey))[member.mark]
        if member.ribs.lattice:
            yield "joists", moulds.ribbed.area / member.ribs.spacing_m
            yield "props", moulds.ribbed.area
            yield "fillers", moulds.void_shape.area * (member.thickness_m - member.ribs.topping_m)
        else:
            yield "moulds", moulds.ribbed.area


def masonry_m2(project: Project) -> float:
    """Of the architect's walls that were not cast in concrete. Like those that were, they are net of openings."""
    storeys, total = project.structure.storeys, 0.0
    for storey, above in zip(storeys, (*storeys[1:], None), strict=True):
        if level := project.architecture.level(storey.name):
            walls = left_as_masonry(level, storey, above).walls
            total += sum(_face_m2(wall, level.openings) for wall in walls if not wall.is_light)
    return total


def _face_m2(wall: Wall, openings: Iterable[Opening]) -> float:
    holes = (
        shared_m(wall, one, (wall.thickness_m + one.depth_m) / 2) * max(min(one.head_m, wall.height_m) - one.sill_m, 0)
        for one in openings
    )
    return max(wall.length_m * wall.height_m - sum(holes), 0.0)
