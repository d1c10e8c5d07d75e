"""Small architects' models of the kinds that real files bring, written as IFC."""

from itertools import product

import shapely
from ifc_builder import Builder
from shapely import LineString, Point, affinity, box

from estribo import Settings
from estribo.model.validation import validate
from estribo.pipeline import lay_out
from estribo_adapters.ifc.read import read_ifc

SLAB, THICK = 0.12, 0.15


class Model:
    """Plans are given in the building's axes. `moved` puts map coordinates into the shapes themselves."""

    def __init__(self, path, storeys, *, moved=None, in_parts=False, **options):
        self.path, self.ifc = path, Builder("Edifício", **options)
        self.moved, self.in_parts = moved, in_parts
        self.storeys = {name: self.ifc.storey(name, z) for name, z in storeys.items()}
        self.ground = self.storeys[next(name for name, z in storeys.items() if z == 0)]

    def placed(self, shape):
        if not self.moved:
            return shape
        x, y, angle_deg = self.moved
        return affinity.translate(affinity.rotate(shape, angle_deg, (0, 0)), x, y)

    def body(self, shape, bottom, top):
        return [self.ifc.prism(self.placed(part), bottom, top) for part in shapely.get_parts(shape)]

    def add(self, ifc_class, shape, bottom, top, name="", parent=None, **more):
        return self.ifc.element(ifc_class, name, parent or self.ground, self.body(shape, bottom, top), **more)

    def slab(self, shape, top, thickness=SLAB, **more):
        return self.add("IfcSlab", shape, top - thickness, top, **more)

    def wall(self, points, bottom, top, gaps=(), thickness=THICK, material="Bloco cerâmico"):
        """Each gap is the station of its middle, its width and its sill."""
        line = LineString(points)
        shape = line.buffer(thickness / 2, cap_style="square", join_style="mitre")
        if self.in_parts:
            wall = self.ifc.element("IfcWall", "Parede", self.ground)
            core = line.buffer(thickness / 2 - 0.02, cap_style="square", join_style="mitre")
            self.add("IfcBuildingElementPart", shape - core, bottom, top, parent=wall, material="Gesso")
            self.add("IfcBuildingElementPart", core, bottom, top, parent=wall, material=material)
        else:
            wall = self.add("IfcWall", shape, bottom, top, "Parede", material=material)
        for station, width, sill in gaps:
            span = LineString([line.interpolate(station + side * width / 2) for side in (-1, 1)])
            (cut,) = self.body(span.buffer(0.3, cap_style="flat"), bottom + sill, bottom + 2.1)
            leaf = span.buffer(0.04, cap_style="flat")
            filling = self.add("IfcWindow" if sill else "IfcDoor", leaf, bottom + sill, bottom + 2.1)
            void = self.ifc.void(wall, cut)
            self.ifc.root("IfcRelFillsElement", RelatingOpeningElement=void, RelatedBuildingElement=filling)
        return wall

    def room(self, name, shape, bottom):
        required = {"InteriorOrExteriorSpace": "INTERNAL"} if self.ifc.file.schema == "IFC2X3" else {}
        self.add("IfcSpace", shape, bottom, bottom + 2.6, "1", LongName=name, CompositionType="ELEMENT", **required)

    def flat(self, xs, ys, bottom, top):
        """Rooms on a grid, with a window or a door in each side, under a slab."""
        for along, across, turned in ((xs, ys, False), (ys, xs, True)):
            for at in across:
                ends = [(at, s) if turned else (s, at) for s in (along[0], along[-1])]
                sill = 1.0 if at in (across[0], across[-1]) else 0.0
                gaps = [
                    (a + (b - a) * (0.5 if sill else 0.75) - along[0], 0.8 + 0.6 * sill, sill)
                    for a, b in zip(along, along[1:], strict=False)
                ]
                self.wall(ends, bottom, top - SLAB, gaps)
        for i, j in product(range(len(xs) - 1), range(len(ys) - 1)):
            self.room("Dormitório", box(xs[i] + 0.08, ys[j] + 0.08, xs[i + 1] - 0.08, ys[j + 1] - 0.08), bottom)
        self.slab(outline(xs, ys), top)

    def read(self):
        self.architecture = read_ifc(self.ifc.write(self.path))
        return self.architecture

    def infer(self, **settings):
        stated = Settings().updated({f"structure.{key}": value for key, value in settings.items()})
        self.project = lay_out(self.read(), stated)
        validate(self.project.structure)
        return self.project.structure

    def world(self, shape):
        return shapely.transform(shape, self.architecture.placement.to_world)

    def says(self, code, words=""):
        return [n for n in self.project.architecture.warnings if n.code == code and words in n.message]


def outline(xs, ys):
    return box(xs[0] - THICK / 2, ys[0] - THICK / 2, xs[-1] + THICK / 2, ys[-1] + THICK / 2)


def house(path, xs=(0, 4, 7), ys=(0, 4.5), **options):
    model = Model(path, {"Térreo": 0, "Cobertura": 3}, **options)
    model.slab(outline(xs, ys), 0)
    model.flat(xs, ys, 0, 3)
    return model


def curved(path, **options):
    """Two storeys, with a round end that has windows in it."""
    model = Model(path, {"Térreo": 0, "Superior": 3, "Cobertura": 6}, **options)
    bow = Point(5, 3).buffer(3, quad_segs=12) & box(5, 0, 9, 6)
    arc = shapely.line_merge(bow.boundary - LineString([(5, 0), (5, 6)]).buffer(1e-6))
    model.slab(outline((0, 5), (0, 6)) | bow.buffer(THICK / 2), 0)
    for z in (0, 3):
        model.flat((0, 5), (0, 6), z, z + 3)
        model.wall(arc.coords, z, z + 3 - SLAB, [(station, 1.0, 1.0) for station in (2.2, 4.7, 7.2)])
        model.slab(bow.buffer(THICK / 2) - outline((0, 5), (0, 6)), z + 3)
    return model


def setback(path, **options):
    """A basement under half of the house, and a top floor whose walls stand on none."""
    model = Model(path, {"Subsolo": -3, "Térreo": 0, "Superior": 3, "Cobertura": 6}, **options)
    model.slab(outline((0, 5), (0, 8)), -3)
    model.wall([(0, 0), (5, 0), (5, 8), (0, 8), (0, 0)], -3, -SLAB, thickness=0.2, material="Concreto")
    model.slab(outline((0, 10), (0, 8)), 0)
    model.flat((0, 5, 10), (0, 4, 8), 0, 3)
    model.flat((1.5, 7.5), (2.5, 8), 3, 6)
    return model


def split_level(path, **options):
    """The back half is half a storey up."""
    model = Model(path, {"Térreo": 0, "Meio nível": 1.5, "Superior": 3, "Quartos": 4.5}, **options)
    model.slab(outline((0, 5), (0, 7)), 0)
    model.slab(outline((5.15, 9.5), (0, 7)), 1.5)
    for z in (0, 3):
        model.flat((0, 5), (0, 3.5, 7), z, z + 3)
    model.flat((5.15, 9.5), (0, 3.5, 7), 1.5, 4.5)
    return model


BAYS = [box(2.5 * i, 0, 2.5 * i + 2.5, 5) for i in range(5)]
AISLE = box(0, 5, 12.5, 10)


def over_garage(path, bays="rooms", **options):
    """Flats on pilotis, whose walls do not follow the bays."""
    model = Model(path, {"Térreo": 0, "Tipo": 3, "Cobertura": 6}, **options)
    xs, ys = (0, 3.6, 8.6, 12.5), (0, 3.5, 6.8, 10)
    for z in (0, 3):
        model.slab(outline(xs, ys), z)
    model.flat(xs, ys, 3, 6)
    model.room("Circulação de veículos", AISLE, 0)
    for number, bay in enumerate(BAYS, 1):
        if bays == "rooms":
            model.room(f"Vaga {number}", bay, 0)
        else:
            model.add("IfcBuildingElementProxy", bay, 0, 0.005, "Vaga de estacionamento 2,5 x 5")
    return model


def flat_slab_frame(path, xs=(0, 6, 12, 18), ys=(0, 6, 12), without=(), **options):
    """An engineer's model: slabs of 25 cm on columns, and a lift shaft drawn as walls with a door."""
    model = Model(path, {"Térreo": 0, "Tipo": 3, "Cobertura": 6}, **options)
    plan = box(xs[0] - 1, ys[0] - 1, xs[-1] + 1, ys[-1] + 1)
    for z in (0, 3):
        model.slab(plan - box(8.1, 2.1, 10.1, 4.1), z + 3, 0.25, material="Concreto")
        for x, y in (at for at in product(xs, ys) if at not in without):
            model.add("IfcColumn", box(x - 0.2, y - 0.2, x + 0.2, y + 0.2), z, z + 2.75, material="Concreto")
        corners = [(8, 2), (10.2, 2), (10.2, 4.2), (8, 4.2), (8, 2)]
        for side, ends in enumerate(zip(corners, corners[1:], strict=False)):
            model.wall(ends, z, z + 2.75, [(1.1, 0.9, 0)] * (side == 0), thickness=0.2, material="Concreto")
    return model
