"""Any plan gives a structure that stands, or a refusal."""

import random
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from shapely import Point, affinity, box

from estribo import InputError
from estribo.analysis.run import analyse
from estribo.loads.cases import building_loads
from estribo.loads.gravity import gravity_loads
from estribo.model.architecture import Architecture, DrawnColumn, DrawnSlab, Level, Opening, Wall
from estribo.model.geometry import Region, merged, point, polygons, straight_pieces
from estribo.model.validation import validate
from estribo.pipeline import lay_out


def random_architecture(seed: int) -> Architecture:
    """Rooms that overlap, some skew or round, on floors that step in and out."""
    chance = random.Random(seed)

    def room():
        x, y, a, b = chance.uniform(0, 7), chance.uniform(0, 5), chance.uniform(1.5, 7), chance.uniform(1.5, 6)
        shape = box(x, y, x + a, y + b)
        return chance.choice(
            [shape] * 4 + [affinity.rotate(shape, chance.uniform(0, 90)), Point(x, y).buffer(a / 2, 4)]
        )

    rooms, levels, under, elevation = [room() for _ in range(chance.randint(1, 4))], [], merged([]), 0.0
    for index in range(storeys := chance.randint(2, 3)):
        height, walls, gaps, taken = chance.choice([2.8, 3.0, 4.5]), [], [], merged([])
        for shape in rooms if index < storeys - 1 else ():
            for edge in straight_pieces(shape.boundary - taken):
                walls.append(Wall(start=edge.start, end=edge.end, thickness_m=0.15, height_m=height - 0.1))
                if edge.length_m > 1.5 and chance.random() < 0.6:
                    start, end = (point(edge.at(s)) for s in sorted(chance.uniform(0, edge.length_m) for _ in "ab"))
                    gaps.append(Opening(start=start, end=end, depth_m=0.15, sill_m=0, head_m=2.1))
            taken = merged([taken, shape])
        floor = merged([under, taken]).buffer(0.075, join_style="mitre")
        floor -= room().centroid.buffer(1, cap_style="square") if chance.random() < 0.2 else merged([])
        drawn = [DrawnColumn(centre=point(rooms[0].centroid.coords[0]), bx_m=0.3, by_m=0.3)] * (seed % 5 == index == 0)
        regions = tuple(map(Region.of, polygons(floor, 0.5)))
        parts = {"floor": regions, "walls": tuple(walls), "openings": tuple(gaps), "columns": tuple(drawn)}
        levels.append(Level(name=f"N{index}", elevation_m=elevation, **parts))
        under, elevation = taken, elevation + height
        rooms = [chance.choice([shape, shape, room()]) for shape in rooms]
    return Architecture(name="", levels=tuple(levels), ground_m=0.0)


def as_engineered(architecture: Architecture, seed: int) -> Architecture:
    """Its lowest walls, in concrete, on some or all levels of a flat slab on a grid of columns."""
    chance, first = random.Random(seed), architecture.levels[0]
    x0, y0, x1, y1 = first.floor_shape.buffer(chance.uniform(0, 3)).bounds
    floor = Region.of(box(x0, y0, x1, y1))
    spots = product(*(np.linspace(a + 0.15, b - 0.15, int((b - a) / 7) + 2) for a, b in ((x0, x1), (y0, y1))))
    columns = tuple(DrawnColumn(centre=point(at), bx_m=0.3, by_m=0.3) for at in spots if chance.random() < 0.95)
    levels, walls = [], [replace(wall, material="concrete", height_m=2.8) for wall in first.walls]
    for index in range(3):
        walls = [wall for wall in walls if chance.random() < 0.8]
        standing = {"walls": tuple(walls), "openings": first.openings, "columns": columns} if index < 2 else {}
        slabs = (DrawnSlab(region=floor, thickness_m=0.22),) * bool(index)
        levels.append(Level(name=f"N{index}", elevation_m=3.0 * index, floor=(floor,), slabs=slabs, **standing))
    return replace(architecture, levels=tuple(levels))


def stands(seed: int) -> bool:
    """False if the layout is refused. One that is proposed must be valid, and no mechanism."""
    architecture = random_architecture(seed)
    try:
        project = lay_out(as_engineered(architecture, seed) if seed % 2 else architecture)
    except InputError:
        return False
    validate(project.structure)
    analysis = analyse(project.structure, building_loads(project, gravity_loads(project)), project.settings)
    for case in analysis.balances:
        assert case.reaction_kn == pytest.approx([-force for force in case.applied_kn], abs=0.01)
    return True


def test_random_plans_stand():
    assert sum(map(stands, range(4))) >= 3
