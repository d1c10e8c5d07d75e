"""Concrete frames written as IFC, in the several ways in which people draw them."""

from itertools import pairwise, product

import shapely
from framed_building import rectangle
from ifc_builder import Builder
from shapely import LineString, box

from estribo import Settings
from estribo.layout.infer import infer_structure
from estribo.model.validation import validate
from estribo_adapters.ifc.read import read_ifc

HEIGHT, SLAB = 3.0, 0.12


class Drawing:
    """Levels are numbered from the ground. A column is named by the levels between which it stands."""

    def __init__(self, folder, ground=None, **options):
        self.path, self.ifc = folder / "frame.ifc", Builder("Pórtico", **options)
        self.storey = self.ifc.storey("Térreo", 0)
        if ground:
            self.slab(ground, 0)

    def add(self, ifc_class, shape, bottom_m, top_m, name="", material="Concreto"):
        body = [self.ifc.prism(part, bottom_m, top_m) for part in shapely.get_parts(shape)]
        return self.ifc.element(ifc_class, name, self.storey, body, material=material).GlobalId

    def column(self, shape, lower, upper):
        return self.add("IfcColumn", shape, lower * HEIGHT, upper * HEIGHT)

    def beam(self, start, end, level, width=0.2, depth=0.5, under_slab=False, cut_by=None):
        shape = LineString([start, end]).buffer(width / 2, cap_style="flat")
        shape = shape.difference(cut_by, grid_size=1e-5) if cut_by else shape
        return self.add("IfcBeam", shape, level * HEIGHT - depth, level * HEIGHT - SLAB * under_slab)

    def slab(self, shape, level, thickness=SLAB, **more):
        return self.add("IfcSlab", shape, level * HEIGHT - thickness, level * HEIGHT, **more)

    def grid(
        self, xs, ys, levels, *, spans=False, faces=False, under_slab=False, panels=False, flush=False, slabs=True
    ):
        """Columns of 40 x 40 cm under these levels, beams of 20 x 50 cm on every line, and a slab."""
        columns = [rectangle(x, y, 0.4, 0.4) for x, y in product(xs, ys)]
        cut_by = shapely.union_all(columns) if faces else None
        bx, by = ([line[0] - 0.1 * flush, *line[1:-1], line[-1] + 0.1 * flush] for line in (xs, ys))
        lines = [((a, y), (b, y)) for y in by for a, b in (pairwise(xs) if spans else [(xs[0], xs[-1])])]
        lines += [((x, a), (x, b)) for x in bx for a, b in (pairwise(ys) if spans else [(ys[0], ys[-1])])]
        floor = [box(bx[0] - 0.1, by[0] - 0.1, bx[-1] + 0.1, by[-1] + 0.1)]
        if panels:
            cells = (box(a, c, b, d) for (a, b), (c, d) in product(pairwise(bx), pairwise(by)))
            floor = [cell.buffer(-0.1, join_style="mitre") - shapely.union_all(columns) for cell in cells]
        for level in levels:
            for column in columns:
                self.column(column, level - 1, level)
            for start, end in lines:
                self.beam(start, end, level, under_slab=under_slab, cut_by=cut_by)
            for shape in floor if slabs else ():
                self.slab(shape, level)

    def read(self):
        self.architecture = read_ifc(self.ifc.write(self.path))
        return self.architecture

    def infer(self, settings=None):
        self.project = infer_structure(self.read(), settings or Settings())
        validate(self.project.structure)
        return self.project.structure

    def world(self, shape):
        return shapely.transform(shape, self.architecture.placement.to_world)

    def beams(self, storey):
        """Each as its ends and its section, in the drawing's coordinates."""
        ends = (sorted(map(tuple, shapely.get_coordinates(self.world(b.line)).round(3).tolist())) for b in storey.beams)
        return sorted((*pair, b.width_m, b.depth_m) for pair, b in zip(ends, storey.beams, strict=True))

    @property
    def warnings(self):
        return {notice.code: notice for notice in self.project.architecture.warnings}


def added(structure):
    """The members above the lowest storey that were not drawn."""
    return [m for storey in structure.storeys[1:] for m in storey.members if m.origin != "architect"]
