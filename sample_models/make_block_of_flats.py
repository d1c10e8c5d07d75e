"""Write the sample block of flats: architecture only, as an architect would hand it to the engineer.

python sample_models/make_block_of_flats.py [OUT.ifc] [--unit mm] [--rotation 37] [--offset X Y Z] [--schema IFC2X3]
"""

import math
from pathlib import Path

import block_of_flats_plan as plan
from ifc_builder import Builder, Entity, Layers
from sample_parts import main, u_stair
from shapely import LineString, Point, box, union_all


def write_block_of_flats(
    path: Path,
    *,
    unit: str = "m",
    rotation_deg: float = 0.0,
    offset_m: tuple[float, float, float] = (0.0, 0.0, 0.0),
    schema: str = "IFC4",
) -> Path:
    ifc = Builder("Residencial Ipê", schema=schema, unit=unit, rotation_deg=rotation_deg, offset_m=offset_m)
    for number, floor in enumerate(plan.FLOORS):
        storey = ifc.storey(floor.name, floor.elevation)
        add_slab(ifc, storey, floor, plan.SLAB)
        for wall in floor.walls:
            add_wall(ifc, storey, floor, wall, _masonry(wall))
        add_rooms(ifc, storey, floor, number)
        if floor.has_stair:
            u_stair(ifc, storey, plan.STAIR_WELL, height=plan.STOREY, risers=8, landing=plan.SLAB, material="Concreto")
    tank_class = "IfcBuildingElementProxy" if schema == "IFC2X3" else "IfcTank"
    ifc.element(tank_class, "Caixa d'água", storey, [ifc.prism(plan.TANK, 0, plan.TANK_HEIGHT)])
    return ifc.write(path)


def wall_body(floor: plan.Floor, wall: plan.Wall) -> LineString:
    """The centre line as built: at a junction one wall runs through and the other stops at its face."""

    def overrun(end: plan.Point) -> float:
        met = [other for other in floor.walls if other != wall and _passes(other, end)]
        across = [other for other in met if _runs_along_x(other) != _runs_along_x(wall)]
        if not across:
            return 0.0
        is_corner = all(end in (other.start, other.end) for other in across)
        is_tallest = all(other.height <= wall.height for other in met)
        half = max(other.thickness for other in across) / 2
        return half if is_corner and is_tallest and _runs_along_x(wall) else -half

    (x0, y0), (x1, y1) = wall.start, wall.end
    dx, dy = (1, 0) if _runs_along_x(wall) else (0, 1)
    before, after = overrun(wall.start), overrun(wall.end)
    return LineString([(x0 - dx * before, y0 - dy * before), (x1 + dx * after, y1 + dy * after)])


def _runs_along_x(wall: plan.Wall) -> bool:
    return wall.start[1] == wall.end[1]


def _passes(wall: plan.Wall, point: plan.Point) -> bool:
    return bool(LineString([wall.start, wall.end]).distance(Point(point)) < 1e-6)


def add_slab(ifc: Builder, storey: Entity, floor: plan.Floor, thickness: float) -> None:
    kind = "BASESLAB" if floor.elevation < 1 else "ROOF" if floor.name in ("Cobertura", "Ático") else "FLOOR"
    body = [ifc.prism(floor.slab, -thickness, 0)]
    slab = ifc.element("IfcSlab", f"Laje - {floor.name}", storey, body, material="Concreto", PredefinedType=kind)
    for void in floor.voids:
        ifc.void(slab, ifc.prism(void, -thickness - 0.1, 0.1))


def _masonry(wall: plan.Wall) -> Layers:
    block = 0.14 if wall.thickness == plan.OUTER else 0.115
    render = ("Argamassa de revestimento", round(wall.thickness / 2 - block / 2, 4))
    return render, ("Bloco cerâmico de vedação", block), render


def add_wall(ifc: Builder, storey: Entity, floor: plan.Floor, wall: plan.Wall, material: str | Layers) -> None:
    axis, half = wall_body(floor, wall), wall.thickness / 2
    start, angle_deg = axis.coords[0], 0.0 if _runs_along_x(wall) else 90.0
    body = [ifc.prism(box(0, -half, axis.length, half), 0, wall.height)]
    name = f"{wall.name} {wall.thickness * 100:.0f} cm"
    host = ifc.element("IfcWall", name, storey, body, at=start, angle_deg=angle_deg, material=material)
    for opening in (opening for opening in floor.openings if _passes(wall, opening.centre)):
        station, reach = math.dist(start, opening.centre), opening.width / 2
        cut = box(station - reach, -half - 0.1, station + reach, half + 0.1)
        void = ifc.void(host, ifc.prism(cut, opening.sill, opening.head))
        if opening.ifc_class:
            kind = "Porta" if opening.ifc_class == "IfcDoor" else "Janela"
            label = f"{kind} {opening.width * 100:.0f} x {(opening.head - opening.sill) * 100:.0f}"
            size = (opening.width, opening.sill, opening.head, wall.thickness)
            ifc.filling(opening.ifc_class, label, storey, void, opening.centre, angle_deg, size)


def add_rooms(ifc: Builder, storey: Entity, floor: plan.Floor, number: int) -> None:
    masonry = union_all([wall_body(floor, wall).buffer(wall.thickness / 2, cap_style="flat") for wall in floor.walls])
    for index, (name, shape) in enumerate(floor.rooms, 1):
        net = shape.difference(masonry, grid_size=1e-4)
        ifc.space(name, f"{number}{index:02}", storey, net, max(wall.height for wall in floor.walls))


if __name__ == "__main__":
    main(write_block_of_flats, Path(__file__).with_name("block_of_flats.ifc"))
