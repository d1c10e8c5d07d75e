"""The smallest architect's model that gives every kind of member, for tests that need a real file."""

from ifc_builder import Builder
from shapely import box

WALLS = (box(0, 0, 4.5, 0.2), box(0, 3.3, 4.5, 3.5), box(0, 0.2, 0.2, 3.3), box(4.3, 0.2, 4.5, 3.3))


def write_hut(path, **options):
    """One room with a drawn column in a corner, under a terrace."""
    ifc = Builder("Guarita São João", **options)
    ground, top = ifc.storey("Térreo", 0), ifc.storey("Terraço", 3)
    for wall in WALLS:
        ifc.element("IfcWall", "Parede", ground, [ifc.prism(wall, 0, 2.85)])
    ifc.element("IfcColumn", "Pilar", ground, [ifc.prism(box(0, 0, 0.3, 0.3), 0, 3)], material="Concreto")
    for storey in (ground, top):
        ifc.element("IfcSlab", "Laje", storey, [ifc.prism(box(0, 0, 4.5, 3.5), -0.15, 0)])
    ifc.space("Sala de estar", "1", ground, box(0.2, 0.2, 4.3, 3.3), 2.85)
    ifc.space("Varanda", "2", top, box(0.2, 0.2, 4.3, 3.3), 2.5)
    return ifc.write(path)
