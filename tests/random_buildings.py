"""Seeded architecture of many kinds: rooms of unequal size, doors, windows, wells, balconies, setbacks and roofs."""

from itertools import pairwise

import numpy as np
import shapely

from buildings import box
from estribo.model.architecture import Architecture, Level, Opening, Roof, Room, Stair, Wall
from estribo.model.geometry import Region, merged, point, polygons

NAMES = ("Sala", "Quarto", "Cozinha", "Banheiro", "Área de serviço", "Circulação", "Escritório")
HEIGHT_M = 2.9


def rooms_in(rng, x0, y0, x1, y1):
    width, depth = x1 - x0, y1 - y0
    if max(width, depth) < rng.uniform(3.5, 7.5):
        return [shapely.box(x0, y0, x1, y1)]
    share = rng.uniform(0.33, 0.67)
    if width > depth:
        cut = round(x0 + share * width, 2)
        return rooms_in(rng, x0, y0, cut, y1) + rooms_in(rng, cut, y0, x1, y1)
    cut = round(y0 + share * depth, 2)
    return rooms_in(rng, x0, y0, x1, cut) + rooms_in(rng, x0, cut, x1, y1)


def walls_round(rng, rooms, thickness):
    edge, walls, openings = merged(rooms).boundary.buffer(0.01), [], []
    for line in shapely.get_parts(shapely.union_all([room.boundary for room in rooms], grid_size=1e-3)):
        for a, b in pairwise(map(point, line.coords)):
            outer = edge.covers(shapely.LineString([a, b]))
            wall = Wall(start=a, end=b, thickness_m=thickness if outer else 0.15, height_m=HEIGHT_M)
            walls.append(wall)
            width = min(rng.uniform(1.0, 2.4) if outer else 0.8, wall.length_m - 0.5)
            if width > 0.6 and rng.random() < (0.8 if outer else 0.5):
                at = rng.uniform(0.2, wall.length_m - width - 0.2)
                ends = {"start": point(wall.at(at)), "end": point(wall.at(at + width))}
                openings.append(Opening(**ends, depth_m=wall.thickness_m, sill_m=float(outer), head_m=2.1))
    return tuple(walls), tuple(openings)


def random_architecture(seed, storeys=None, largest_m=24):
    rng = np.random.default_rng(seed)
    storeys = storeys or int(rng.choice([1, 2, 2, 3, 4, 5, 7]))
    width, depth = round(rng.uniform(8, largest_m), 1), round(rng.uniform(7, max(8, 0.6 * largest_m)), 1)
    thickness, skew = float(rng.choice([0.15, 0.2, 0.25])), rng.choice([0, 0, 0, 0.2])
    notch = shapely.box(0.7 * width, 0.6 * depth, 99, 99) if rng.random() < 0.4 else shapely.Polygon()

    def plan():
        rooms = [room for room in rooms_in(rng, 0, 0, width, depth) if not notch.contains(room.centroid)]
        return [shapely.transform(room, lambda xy: xy @ [[1, 0], [skew, 1]]) for room in rooms]

    typical = plan()
    well = min(typical, key=lambda room: abs(room.area - 10))
    reach, at = round(rng.uniform(0.9, 2.2), 1), round(rng.uniform(0.5, width - 4), 1)
    balcony = [box(at, -reach, at + 3.2, 0).shape] * (rng.random() < 0.6)
    plans = [plan() if storeys > 1 and rng.random() < 0.3 and notch.is_empty else typical] + [typical] * (storeys - 1)
    if storeys > 1 and rng.random() < 0.3:
        plans[-1] = [room for room in typical if room.centroid.x < 0.6 * width or room is well]
    drawn = {id(rooms): walls_round(rng, rooms, thickness) for rooms in plans}
    pitched, levels = rng.random() < 0.5, []
    for index in range(storeys + (not pitched or rng.random() < 0.5)):
        rooms = plans[index] if index < storeys else []
        floor = merged(rooms + plans[max(index - 1, 0)]).buffer(thickness / 2, join_style="mitre")
        if 0 < index < storeys:
            floor = merged([floor, *balcony]) - well.buffer(-0.075, join_style="mitre")
        walls, openings = drawn[id(rooms)] if rooms else ((), ())
        named = [Room(name="Escada" if r is well else str(rng.choice(NAMES)), region=Region.of(r)) for r in rooms]
        named += [Room(name="Varanda", region=Region.of(shape)) for shape in balcony if 0 < index < storeys]
        level = Level(
            name=f"Nível {index}",
            elevation_m=round(index * HEIGHT_M, 2),
            floor=tuple(map(Region.of, polygons(floor))),
            walls=walls,
            openings=openings,
            rooms=tuple(named),
            stairs=(Stair(region=Region.of(well.buffer(-0.1))),) * (index < storeys - 1),
        )
        levels.append(level)
    top = storeys * HEIGHT_M
    eaves = polygons(merged(plans[-1]).buffer(0.6, join_style="mitre"))
    roofs = tuple(Roof(region=Region.of(part), slope_deg=20, bottom_m=top, top_m=top + 1.8) for part in eaves)
    return Architecture(name=f"Random {seed}", levels=tuple(levels), ground_m=0.0, roofs=roofs * pitched, key=str(seed))
