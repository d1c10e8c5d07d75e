"""The rooms, stairs and water tanks of each level."""

from collections.abc import Sequence

from shapely import STRtree

from estribo.model.architecture import Room, Stair, Tank
from estribo.model.geometry import Region, merged
from estribo_adapters.ifc.read.bodies import Body, closed, mm, regions
from estribo_adapters.ifc.read.levels import Tier, tier_under
from estribo_adapters.ifc.read.stairs import read_stair

BAY_M2 = (5.0, 30.0)


def level_rooms(bodies: Sequence[Body], tiers: Sequence[Tier], tier: Tier) -> tuple[Room, ...]:
    spaces = [body for body in bodies if body.kind == "space" and tier_under(tiers, body.bottom_m) is tier]
    spaces = [space for space in spaces if space.top_m > tier.elevation_m + 0.1 and space.footprint.area > 0.1]
    # The smallest first, so that a space drawn around others (a flat, a gross area) is the one left out.
    spaces.sort(key=lambda space: (round(space.footprint.area, 3), space.footprint.bounds, space.name, space.guid))
    tree, kept = STRtree([space.hull for space in spaces]), dict[int, Body]()
    for index, space in enumerate(spaces):
        shape = space.footprint
        inside = merged(kept[i].footprint for i in sorted(tree.query(shape, "intersects")) if i in kept)
        if shape.intersection(inside).area < 0.7 * shape.area:
            kept[index] = space
    rooms = [
        Room(name=space.name, region=region, height_m=mm(space.height_m), source_guids=(space.guid,))
        for space in kept.values()
        for region in regions(space.footprint, 0.1)
    ]
    return tuple(sorted(rooms, key=lambda room: (room.region.outline, room.name)))


def level_bays(bodies: Sequence[Body], tiers: Sequence[Tier], tier: Tier, floor: Sequence[Region]) -> tuple[Room, ...]:
    """Parking bays and cars that are drawn as objects. Those in the yard are not the building's."""
    bays = [body.hull for body in bodies if body.kind == "bay" and tier_under(tiers, body.bottom_m) is tier]
    bays = sorted((bay for bay in bays if BAY_M2[0] < bay.area < BAY_M2[1]), key=lambda bay: (-bay.area, bay.bounds))
    indoors, tree = merged(region.shape for region in floor if bays), STRtree(bays)
    kept = (b for i, b in enumerate(bays) if indoors.intersects(b.centroid) and tree.query(b.centroid).min() == i)
    return tuple(Room(name="Vaga", region=region) for bay in kept for region in regions(bay, 0.1))


def level_stairs(bodies: Sequence[Body], tier: Tier) -> tuple[Stair, ...]:
    def climbs(body: Body) -> bool:
        # A landing level with a floor is the end of the stair that comes from below.
        middle_m = (body.bottom_m + body.top_m) / 2 - 0.01
        return tier.elevation_m <= middle_m < tier.next_m or tier.overlap_m(body.bottom_m, body.top_m) > 1.5

    parts = [body for body in bodies if body.kind == "stair" and climbs(body)]
    stairs = []
    for region in regions(closed(merged(part.footprint for part in parts), 0.08), 0.5):
        own = [part for part in parts if part.footprint.intersects(region.shape)]
        if max(part.top_m for part in own) > tier.elevation_m + 0.7:  # a few steps lead to no other level
            stairs.append(read_stair(own, region, tier.elevation_m, tier.next_m))
    return tuple(stairs)


def level_tanks(bodies: Sequence[Body], tiers: Sequence[Tier], tier: Tier) -> tuple[Tank, ...]:
    found = [body for body in bodies if body.kind == "tank" and tier_under(tiers, body.bottom_m) is tier]
    found = [body for body in found if body.top_m > tier.elevation_m]  # a buried cistern loads only the soil
    kept: list[Body] = []
    for body in sorted(found, key=lambda body: (-round(_capacity_m3(body), 3), body.hull.bounds)):
        is_new = all(body.hull.intersection(other.hull).area < body.hull.area / 2 for other in kept)
        if is_new and _capacity_m3(body) >= 0.1:
            kept.append(body)
    tanks = [Tank(region=region, volume_m3=mm(_capacity_m3(b))) for b in kept for region in regions(b.hull, 0.05)]
    return tuple(sorted(tanks, key=lambda tank: tank.region.outline))


def _capacity_m3(tank: Body) -> float:
    """A tank drawn as a shell holds what its outline encloses, not the volume of its skin."""
    enclosed_m3 = float(tank.hull.area * tank.height_m)
    return tank.volume_m3 if enclosed_m3 / 2 < tank.volume_m3 <= enclosed_m3 else enclosed_m3
