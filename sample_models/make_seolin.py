"""Write the four-storey building of concrete walls of Seolin (2017), which has two rooms a floor and no stair.

python sample_models/make_seolin.py [OUT.ifc] [--unit mm] [--rotation 37] [--offset X Y Z] [--schema IFC2X3]
"""

from dataclasses import replace
from pathlib import Path

from block_of_flats_plan import Floor, Opening, Wall
from ifc_builder import Builder
from make_block_of_flats import add_rooms, add_slab, add_wall
from sample_parts import main
from shapely import box

BASE, STOREY, SLAB, THICKNESS, PARAPET = 0.1, 2.9, 0.1, 0.12, 1.0
LEFT, MIDDLE, RIGHT, FRONT, BACK = 0.06, 4.0, 7.94, 0.06, 4.94
NAMES = ("Térreo", "1º Pavimento", "2º Pavimento", "3º Pavimento")

OUTER = (
    *(Wall((LEFT, y), (RIGHT, y), THICKNESS, STOREY - SLAB, "Parede externa") for y in (BACK, FRONT)),
    *(Wall((x, FRONT), (x, BACK), THICKNESS, STOREY - SLAB, "Parede externa") for x in (LEFT, RIGHT)),
)
WALLS = (*OUTER, Wall((MIDDLE, FRONT), (MIDDLE, BACK), THICKNESS, STOREY - SLAB))
OPENINGS = (
    *(Opening((x, BACK), 1.5, 1.0, 2.1, "IfcWindow") for x in (2.03, 5.97)),
    *(Opening((x, FRONT), 1.15) for x in (3.265, 4.735)),
    Opening((MIDDLE, 4.205), 1.15),
)
ROOMS = (("Sala", box(LEFT, FRONT, MIDDLE, BACK)), ("Dormitório", box(MIDDLE, FRONT, RIGHT, BACK)))


def write_seolin(
    path: Path,
    *,
    unit: str = "m",
    rotation_deg: float = 0.0,
    offset_m: tuple[float, float, float] = (0.0, 0.0, 0.0),
    schema: str = "IFC4",
) -> Path:
    ifc = Builder("Edifício de dois cômodos", schema=schema, unit=unit, rotation_deg=rotation_deg, offset_m=offset_m)
    body, parapets = box(0, 0, 8, 5), tuple(replace(wall, height=PARAPET, name="Platibanda") for wall in OUTER)
    floors = [
        Floor(name, round(BASE + n * STOREY, 3), body, (), WALLS, OPENINGS, ROOMS) for n, name in enumerate(NAMES)
    ]
    floors.append(Floor("Cobertura", round(BASE + len(NAMES) * STOREY, 3), body, walls=parapets))
    for number, floor in enumerate(floors):
        storey = ifc.storey(floor.name, floor.elevation)
        add_slab(ifc, storey, floor, SLAB)
        for wall in floor.walls:
            add_wall(ifc, storey, floor, wall, "Concreto")
        add_rooms(ifc, storey, floor, number)
    return ifc.write(path)


if __name__ == "__main__":
    main(write_seolin, Path(__file__).with_name("seolin.ifc"))
