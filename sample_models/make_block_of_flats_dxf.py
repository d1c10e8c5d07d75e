"""Write the sample block of flats as an architect's sheet: three plans side by side, in centimetres.

python sample_models/make_block_of_flats_dxf.py [OUT.dxf]
"""

import sys
from pathlib import Path

import block_of_flats_plan as plan
import ezdxf
import shapely
from ezdxf.enums import TextEntityAlignment
from make_block_of_flats import wall_body
from sample_parts import FLIGHT_WIDTH, TREAD
from shapely import LineString, Point, box

CM = 100
PITCH_M = 30.0
TITLES = {
    0: "PLANTA BAIXA - TÉRREO",
    1: "PLANTA BAIXA - PAVIMENTO TIPO (3x)",
    4: "PLANTA DE COBERTURA",
}
LAYERS = {"ARQ-ALV": 7, "ARQ-POR": 3, "ARQ-JAN": 4, "ARQ-ESCADA": 2, "ARQ-VAZIO": 8, "ARQ-TXT": 1}


def write_block_of_flats_dxf(path: Path) -> Path:
    document = ezdxf.new("R2010", units=ezdxf.units.CM)
    for name, colour in LAYERS.items():
        document.layers.add(name, color=colour)
    door, window = document.blocks.new("PORTA"), document.blocks.new("JANELA")  # both one unit wide
    door.add_lwpolyline([(0, 0), (0, 1), (0.04, 1), (0.04, 0)], close=True)
    door.add_arc((0, 0), 1, 0, 90)
    for y in (-0.5, -0.1, 0.1, 0.5):
        window.add_line((-0.5, y), (0.5, y))
    for place, (number, title) in enumerate(TITLES.items()):
        sheet = _Plan(document.modelspace(), plan.FLOORS[number], place * PITCH_M)
        sheet.walls()
        sheet.rooms()
        sheet.stair()
        sheet.text(title, (plan.LENGTH / 2, -3.5), 0.5)
        sheet.text("ESCALA 1:50", (plan.LENGTH / 2, -4.3), 0.25)
    document.saveas(path)
    return path


class _Plan:
    def __init__(self, space: ezdxf.layouts.Modelspace, floor: plan.Floor, shift_m: float) -> None:
        self.space, self.floor, self.shift_m = space, floor, shift_m
        bodies = [wall_body(floor, wall).buffer(wall.thickness / 2, cap_style="flat") for wall in floor.walls]
        self.masonry = shapely.union_all(bodies, grid_size=1e-4)

    def at(self, point: plan.Point) -> plan.Point:
        return (round((point[0] + self.shift_m) * CM, 2), round(point[1] * CM, 2))

    def line(self, layer: str, *points: plan.Point) -> None:
        self.space.add_lwpolyline(map(self.at, points), dxfattribs={"layer": layer})

    def text(self, words: str, point: plan.Point, height_m: float) -> None:
        text = self.space.add_text(words, height=height_m * CM, dxfattribs={"layer": "ARQ-TXT"})
        text.set_placement(self.at(point), align=TextEntityAlignment.MIDDLE_CENTER)

    def walls(self) -> None:
        cut = self.masonry
        for opening in self.floor.openings:
            wall = next(
                w for w in self.floor.walls if LineString([w.start, w.end]).dwithin(Point(opening.centre), 1e-6)
            )
            along_x, (x, y) = wall.start[1] == wall.end[1], opening.centre
            dx, dy = (opening.width / 2, wall.thickness / 2)[:: 1 if along_x else -1]
            cut = shapely.difference(cut, box(x - dx, y - dy, x + dx, y + dy), grid_size=1e-4)
            turn, width = (0 if along_x else 90), opening.width * CM
            if opening.ifc_class == "IfcWindow" or opening.width > 2:
                size = {"xscale": width, "yscale": wall.thickness * CM, "rotation": turn, "layer": "ARQ-JAN"}
                self.space.add_blockref("JANELA", self.at(opening.centre), dxfattribs=size)
            elif opening.ifc_class:
                hand = -1 if along_x and x > plan.LENGTH / 2 else 1  # those of the second flat are mirrored
                hinge = (x - hand * dx, y + dy) if along_x else (x - dx, y - dy)
                size = {"xscale": hand * width, "yscale": width, "rotation": turn, "layer": "ARQ-POR"}
                self.space.add_blockref("PORTA", self.at(hinge), dxfattribs=size)
        for ring in shapely.get_rings(shapely.get_parts(cut.simplify(1e-4))):
            self.line("ARQ-ALV", *ring.coords)

    def rooms(self) -> None:
        for name, shape in self.floor.rooms:
            net = shape - self.masonry
            x, y = (
                shapely.maximum_inscribed_circle(net).coords[0]
                if net.area < 0.9 * net.envelope.area
                else net.centroid.coords[0]
            )
            area = f"\\P{net.area:.2f} m²".replace(".", ",") if net.area > 2 else ""
            style = {"layer": "ARQ-TXT", "char_height": 14, "attachment_point": 5, "insert": self.at((x, y))}
            self.space.add_mtext(name.upper() + area, dxfattribs=style)
        for void in self.floor.voids:
            if void != plan.STAIR_WELL:
                left, bottom, right, top = void.bounds
                self.line("ARQ-VAZIO", (left, bottom), (right, top))
                self.line("ARQ-VAZIO", (left, top), (right, bottom))

    def stair(self) -> None:
        left, foot, right, _ = plan.STAIR_WELL.bounds
        for x in (left, right - FLIGHT_WIDTH):
            for riser in range(8):
                self.line("ARQ-ESCADA", (x, foot + riser * TREAD), (x + FLIGHT_WIDTH, foot + riser * TREAD))
        for x in (left + FLIGHT_WIDTH, right - FLIGHT_WIDTH):
            self.line("ARQ-ESCADA", (x, foot), (x, foot + 7 * TREAD))
        if self.floor.has_stair:
            self.text("SOBE", (left + FLIGHT_WIDTH / 2, foot - 0.2), 0.12)


if __name__ == "__main__":
    write_block_of_flats_dxf(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).with_name("block_of_flats.dxf"))
