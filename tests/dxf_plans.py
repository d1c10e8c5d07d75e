"""A small house, 10 x 7 m on its walls' axes, drawn in the many ways that architects draw."""

from pathlib import Path

import ezdxf
import shapely
from ezdxf.math import Matrix44
from shapely import LineString, box

from estribo import Settings
from estribo.model.architecture import Architecture
from estribo_adapters import read_dxf

T = 0.15
AXES = [((0, 0), (10, 0)), ((10, 0), (10, 7)), ((0, 7), (10, 7)), ((0, 0), (0, 7)), ((4, 0), (4, 7)), ((0, 3), (4, 3))]
UPSTAIRS = [*AXES[:5], ((4, 4), (10, 4)), ((7, 4), (7, 7))]
DOORS = [((6, 0), 0), ((4, 1), 90), ((4, 5), 90)]  # the hinge, and the way along the wall; each 0.8 m wide
WINDOWS = [((1, 0), (2.5, 0)), ((1, 7), (2.5, 7)), ((8, 7), (9.5, 7)), ((10, 1.5), (10, 3))]
NAMES = {"Dormitório": (2, 5), "Cozinha": (2, 1.5), "Sala": (7, 2.5)}
WALL_M = 45.0 + 4 * T  # at each corner both walls run on to the far face
AREA_M2 = 10.15 * 7.15


def ends(door):
    (x, y), turn = door
    return (x, y), (x, y + 0.8) if turn else (x + 0.8, y)


def masonry(axes=AXES, thickness=T):
    solid = shapely.union_all([LineString(axis).buffer(thickness / 2, cap_style="square") for axis in axes])
    gaps = [LineString(gap).buffer(thickness, cap_style="flat") for gap in (*map(ends, DOORS), *WINDOWS)]
    return solid - shapely.union_all(gaps)


def outline(space, shape, layer, at=(0, 0)):
    for ring in shapely.get_rings(shapely.get_parts(shape)):
        points = shapely.get_coordinates(ring) + at
        for start, end in zip(points, points[1:], strict=False):
            space.add_line(start, end, dxfattribs={"layer": layer})


def label(space, words, at, height=0.15):
    space.add_text(words, height=height, dxfattribs={"insert": at, "layer": "TEXTOS"})


def house(space, style="lines", at=(0, 0), axes=AXES, layers=("PAREDES", "PORTAS", "JANELAS"), names=NAMES, title=""):
    walls, doors, windows = ({"layer": layer} for layer in layers)

    def here(*points):
        return [(x + at[0], y + at[1]) for x, y in points]

    solid = masonry(axes)
    if style in ("lines", "plaster"):
        outline(space, solid, layers[0], at)
    if style == "plaster":
        outline(space, masonry(axes, T - 0.05), layers[0], at)
    for part in shapely.get_parts(solid):
        if style == "polylines":
            space.add_lwpolyline(here(*part.exterior.coords[:-1]), close=True, dxfattribs=walls)
        if style == "hatch":
            space.add_hatch(dxfattribs=walls).paths.add_polyline_path(here(*part.exterior.coords[:-1]))
    for axis in axes:
        for part in shapely.get_parts(LineString(axis) & solid):
            if style in ("wide", "single"):
                space.add_lwpolyline(here(*part.coords), dxfattribs=walls | {"const_width": T * (style == "wide")})
            if style == "mline":
                space.add_mline(here(*part.coords), dxfattribs=walls | {"scale_factor": T, "justification": 1})
    for hinge, turn in DOORS:
        space.add_arc(*here(hinge), 0.8, turn, turn + 90, dxfattribs=doors)
    for window in WINDOWS:
        for aside in (-T / 2, -0.02, 0.02, T / 2):
            space.add_line(*here(*LineString(window).offset_curve(aside).coords), dxfattribs=windows)
    for name, place in names.items():
        label(space, name, *here(place))
    if title:
        label(space, title, *here((2, -2)), 0.4)


def drawn(version="R2010", **how):
    document = ezdxf.new(version, units=4)  # millimetres, as most files wrongly say
    house(document.modelspace(), **how)
    return document


def fence(space, gate_m=0.0):
    ring = box(-4, -6, 13, 11).exterior.buffer(0.1, join_style="mitre")
    outline(space, ring - box(2, -7, 2 + gate_m, -5) if gate_m else ring, "PAREDES")


def moved(document, scale=1.0, turn=0.0, to=(0, 0)):
    matrix = Matrix44.chain(Matrix44.z_rotate(turn), Matrix44.translate(*to, 0), Matrix44.scale(scale))
    for entity in document.modelspace():
        entity.transform(matrix)
    return document


def read(source, folder: Path | None = None, **dxf) -> Architecture:
    """A document, which is first saved in that folder, or a path."""
    if folder:
        source.saveas(folder / "house.dxf")
    settings = Settings().updated({f"dxf.{key}": value for key, value in dxf.items()})
    return read_dxf(folder / "house.dxf" if folder else source, settings)


def assumed(architecture: Architecture) -> dict:
    return {one.setting.removeprefix("dxf."): one.value for one in architecture.assumptions}
