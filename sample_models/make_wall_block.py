"""Write the sample block of concrete walls: five storeys in an H, with four two-bedroom flats round a stair.

python sample_models/make_wall_block.py [OUT.ifc] [--unit mm] [--rotation 37] [--offset X Y Z] [--schema IFC2X3]

It is drawn in metres on the walls' centre lines, about the middle of the hall. The entrance is toward -y.
"""

from dataclasses import replace
from itertools import product
from pathlib import Path

from block_of_flats_plan import Floor, Opening, Point, Wall, window
from ifc_builder import Builder
from make_block_of_flats import add_rooms, add_slab, add_wall
from sample_parts import main, u_stair
from shapely import affinity, box, union_all

STOREYS, STOREY, SLAB, THICKNESS, PARAPET = 5, 2.7, 0.1, 0.1, 0.8
INSIDE, OUTSIDE, DEPTH = 1.3, 6.65, 8.2  # a flat lies between these values of x, from the party wall to that y
FRONT, BACK = -1.5, 4.75  # of the hall and stair between the wings
WELL = box(-1.25, 1.5, 1.25, 4.7)
QUARTERS = list(product((-1, 1), repeat=2))

FLAT_WALLS = [
    ((INSIDE, 2.7), (OUTSIDE, 2.7)),
    ((2.85, 2.7), (2.85, DEPTH)),
    ((4.1, 2.7), (4.1, DEPTH)),
    ((4.1, 5.1), (OUTSIDE, 5.1)),
    ((2.85, 6.1), (4.1, 6.1)),
]
FLAT_OPENINGS = [
    Opening((INSIDE, 0.8), 0.9),  # the front door
    Opening((2.075, 2.7), 0.9, ifc_class=None),
    Opening((3.475, 2.7), 0.9, ifc_class=None),
    Opening((4.1, 3.3), 0.8),
    Opening((4.1, 5.6), 0.8),
    Opening((3.475, 6.1), 0.7),
    window((OUTSIDE, 1.35), 1.2),
    window((OUTSIDE, 3.9), 1.2),
    window((5.45, DEPTH), 1.2),
    window((3.475, DEPTH), 0.6, 1.6),
    window((2.075, DEPTH), 1.0, 1.2),
    window((INSIDE, 5.9), 1.0, 1.2),
]
FLAT_ROOMS = [
    ("Sala de estar/jantar", box(INSIDE, 0, OUTSIDE, 2.7)),
    ("Cozinha", box(INSIDE, 2.7, 2.85, 6.6)),
    ("Área de serviço", box(INSIDE, 6.6, 2.85, DEPTH)),
    ("Circulação", box(2.85, 2.7, 4.1, 6.1)),
    ("Banheiro", box(2.85, 6.1, 4.1, DEPTH)),
    ("Dormitório 1", box(4.1, 2.7, OUTSIDE, 5.1)),
    ("Dormitório 2", box(4.1, 5.1, OUTSIDE, DEPTH)),
]
BODY = union_all(
    [*(box(way * INSIDE, -DEPTH, way * OUTSIDE, DEPTH) for way in (-1, 1)), box(-INSIDE, FRONT, INSIDE, BACK)]
).buffer(THICKNESS / 2, join_style="mitre")


def _wall(ends: tuple[Point, Point], name: str, x: int = 1, y: int = 1) -> Wall:
    start, end = sorted((x * at[0], y * at[1]) for at in ends)
    return Wall(start, end, THICKNESS, STOREY - SLAB, name)


def _outer_walls() -> list[Wall]:
    sides = [((x, -DEPTH), (x, DEPTH)) for x in (INSIDE, OUTSIDE)]
    sides += [((INSIDE, y), (OUTSIDE, y)) for y in (-DEPTH, DEPTH)]
    walls = [_wall(ends, "Parede externa", way) for ends in sides for way in (-1, 1)]
    return walls + [_wall(((-INSIDE, y), (INSIDE, y)), "Parede externa") for y in (FRONT, BACK)]


def _floor(number: int) -> Floor:
    walls = [_wall(ends, "Parede interna", x, y) for ends in FLAT_WALLS for x, y in QUARTERS]
    walls += [_wall(((INSIDE, 0), (OUTSIDE, 0)), "Parede de geminação", way) for way in (-1, 1)]
    openings = [replace(o, centre=(x * o.centre[0], y * o.centre[1])) for o in FLAT_OPENINGS for x, y in QUARTERS]
    openings += [window((0, FRONT), 1.2) if number else Opening((0, FRONT), 1.4), window((0, BACK), 1.2, 1.7)]
    rooms = [(name, affinity.scale(shape, x, y, origin=(0, 0))) for x, y in QUARTERS for name, shape in FLAT_ROOMS]
    rooms += [("Hall", box(-INSIDE, FRONT, INSIDE, 1.5)), ("Escada", box(-INSIDE, 1.5, INSIDE, BACK))]
    return Floor(
        f"{number}º Pavimento" if number else "Térreo",
        round(number * STOREY, 3),
        BODY,
        (WELL,) * bool(number),
        (*_outer_walls(), *walls),
        tuple(openings),
        tuple(rooms),
    )


def write_wall_block(
    path: Path,
    *,
    unit: str = "m",
    rotation_deg: float = 0.0,
    offset_m: tuple[float, float, float] = (0.0, 0.0, 0.0),
    schema: str = "IFC4",
) -> Path:
    ifc = Builder("Residencial Jatobá", schema=schema, unit=unit, rotation_deg=rotation_deg, offset_m=offset_m)
    parapets = tuple(replace(wall, height=PARAPET, name="Platibanda") for wall in _outer_walls())
    roof = Floor("Cobertura", round(STOREYS * STOREY, 3), BODY, walls=parapets)
    for number, floor in enumerate([*map(_floor, range(STOREYS)), roof]):
        storey = ifc.storey(floor.name, floor.elevation)
        add_slab(ifc, storey, floor, SLAB)
        for wall in floor.walls:
            add_wall(ifc, storey, floor, wall, "Concreto")
        add_rooms(ifc, storey, floor, number)
        if number < STOREYS - 1:
            u_stair(ifc, storey, WELL, height=STOREY, risers=8, landing=0.12, material="Concreto")
    return ifc.write(path)


if __name__ == "__main__":
    main(write_wall_block, Path(__file__).with_name("wall_block.ifc"))
