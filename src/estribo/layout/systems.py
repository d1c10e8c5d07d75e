"""A structure of solid slabs on beams, or of any other kind, put into the floor system that the settings name."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely
from shapely import Geometry

from estribo.layout.beamless import without_interior_beams
from estribo.layout.capitals import dropped_capital, flush_capital, span_on_columns_m
from estribo.layout.members import rounded_up
from estribo.layout.outline import heavy_places
from estribo.layout.ribs import moulds_for, with_mould, with_ribs
from estribo.layout.sites import Site, best_fit
from estribo.model.framing import Framing
from estribo.model.geometry import axes, merged, point, straight_pieces
from estribo.model.joints import TOUCH_M
from estribo.model.plan import grown
from estribo.model.settings import Settings
from estribo.model.slabs.moulds import laid_out
from estribo.model.structure import Project, Slab, Storey, Structure

THINNEST_FLAT_M = 0.16
THINNEST_SOLID_M = 0.10
SPAN_OVER_FLAT, SPAN_OVER_SOLID = 34.0, 45.0
THINNEST_COLUMN_M = 0.19  # under a slab with no beam
NARROWEST_RIBBED_M = {"lattice": 1.2, "ribbed": 2.5}
LEAST_VOID_SHARE = 0.3  # of a panel; with less, moulds are not worth their trouble
THICKEST_TOPPING_M = 0.10
LONGEST_LOOSE_END_M = 0.6  # of edge at which one-way ribs end on no beam; two ribs' worth can be trimmed


def system_of(framing: Framing, slab: Slab) -> str:
    if slab.ribs:
        return "lattice" if slab.ribs.lattice else "ribbed"
    return "flat" if slab.mark in framing.flat_slabs else "solid"


def in_floor_system(project: Project) -> Project:
    """A project that has the system already is the engineer's own mix, and stays as it is."""
    structure, wanted = project.structure, project.settings.structure.slab
    slabs = [(slab, system_of(Framing.of(storey), slab)) for storey in structure.storeys for slab in storey.slabs]
    present = sum(slab.region.shape.area * (1 if system == wanted else -1) for slab, system in slabs) > 0
    if wanted == "solid":  # it is the default, and every system has some solid panels
        present |= "structure.slab" not in project.settings.given
    else:
        present |= any(system == wanted and not slab.locked for slab, system in slabs)
    return project if present else replace(project, structure=converted(project))


def converted(project: Project) -> Structure:
    """Locked slabs stay as they are, and only inferred beams go."""
    structure, known = project.structure, dict[object, Storey]()
    storeys = []
    for index, storey in enumerate(structure.storeys):
        free = frozenset(slab.mark for slab in storey.slabs if not slab.locked)
        plain = free & frozenset(_plain_panels(project, storey))
        stairs = [grown(stair.shape, 0.15) for one in structure.storeys[index : index + 2] for stair in one.stairs]
        carried = merged([*stairs, *(column.shape for column in structure.planted(index))]) if index else None
        key = (storey.members, carried, plain)
        if key not in known:
            known[key] = _floor(storey, carried, free, plain, project.settings)
        storeys.append(replace(storey, beams=known[key].beams, slabs=known[key].slabs))
    return _with_sturdy_columns(replace(project, structure=replace(structure, storeys=tuple(storeys))))


def _plain_panels(project: Project, storey: Storey) -> Iterator[str]:
    """All but cantilevers and those under tanks and machines, which stay solid and on their beams."""
    level = project.architecture.level(storey.name)
    heavy = heavy_places(level, project.settings) if level else merged([])
    for slab in storey.slabs:
        laden = (heavy & slab.region.shape).area > 0.2 * slab.region.shape.area
        if not laden and slab.mark not in Framing.of(storey).cantilevers:
            yield slab.mark


def _floor(
    storey: Storey, carried: Geometry | None, free: frozenset[str], plain: frozenset[str], settings: Settings
) -> Storey:
    """`carried` is the plan of the stairs and columns that bear on it. The lowest has None, and keeps its beams."""
    system, joined = settings.structure.slab, set[str]()
    if system in ("flat", "ribbed") and carried is not None:
        storey, joined = without_interior_beams(storey, carried, plain)
    framing = Framing.of(storey)

    def new(slab: Slab) -> Slab:
        if slab.mark not in free:
            return slab
        solid = _solid(framing, slab, settings) if slab.ribs or slab.mark in joined else slab
        ribbed = _ribbed(framing, solid, settings) if system in NARROWEST_RIBBED_M and slab.mark in plain else None
        return ribbed or solid

    return with_beams_under_slabs(replace(storey, slabs=tuple(map(new, storey.slabs))))


def _solid(framing: Framing, slab: Slab, settings: Settings) -> Slab:
    slab, flat = replace(slab, ribs=None, capitals=()), slab.mark in framing.flat_slabs
    if slab.origin != "architect":
        span_m = span_on_columns_m(framing, slab)
        least = max(THINNEST_FLAT_M, span_m / SPAN_OVER_FLAT) if flat else span_m / 0.75 / SPAN_OVER_SOLID
        slab = replace(slab, thickness_m=rounded_up(max(least, THINNEST_SOLID_M) - 0.003, 0.01))
    if settings.flat.capitals != "always":
        return slab
    bare = (column for column in framing.bare_columns if column.shape.intersects(slab.region.shape))
    return replace(slab, capitals=tuple(dropped_capital(framing, slab, column) for column in bare))


def _ribbed(framing: Framing, solid: Slab, settings: Settings) -> Slab | None:
    """None where ribs cannot serve."""
    system, flat, shape = settings.structure.slab, solid.mark in framing.flat_slabs, solid.region.shape
    narrow = 2 * shapely.maximum_inscribed_circle(shape, 0.02).length < NARROWEST_RIBBED_M[system]
    if narrow or (flat and system == "lattice"):
        return None
    chosen = settings.updated({"ribs.ways": "two"}) if flat else settings
    slab = with_ribs(replace(solid, capitals=()), chosen, span_on_columns_m(framing, solid) if flat else None)
    assert slab.ribs
    if not slab.ribs.two_way:
        turned = replace(slab, angle_deg=(slab.angle_deg + 135) % 180 - 45)
        sides = [_extent_m(each) for each in (slab, turned)]
        ways = [slab, turned] if sides[1] <= 1.25 * sides[0] else [slab]
        if not (served := [each for each in ways if _spans_one_way(framing, each)]):
            return None
        slab = served[0]
    if solid.origin == "architect":
        fitting = [m for m in moulds_for(settings, system == "lattice") if m.depth_m <= solid.thickness_m + 1e-6]
        if not fitting or (topping_m := round(solid.thickness_m - fitting[-1].height_m, 4)) > THICKEST_TOPPING_M:
            return None
        slab = with_mould(slab, replace(fitting[-1], topping_m=topping_m))
    if flat:
        columns = (column for column in framing.columns if not column.blades and column.shape.intersects(shape))
        slab = replace(slab, capitals=tuple(flush_capital(framing, slab, column) for column in columns))
    moulds = laid_out(Framing(framing.columns, framing.beams, (slab,)))[slab.mark]
    return slab if moulds.ribbed.area >= LEAST_VOID_SHARE * shape.area else None


def _extent_m(slab: Slab) -> float:
    along = shapely.get_coordinates(slab.region.shape) @ axes(slab.angle_deg)[0]
    return float(along.max() - along.min())


def _spans_one_way(framing: Framing, slab: Slab) -> bool:
    """Every rib ends on beams, and no cantilever hangs from a side, where no rib would hold it down."""
    along, boundary = axes(slab.angle_deg)[0], slab.region.shape.boundary
    beams = merged(support.strip(support.width_m + 2 * TOUCH_M) for support in framing.line_supports)
    loose = straight_pieces(boundary - merged([beams, framing.supports_shape]))
    hung = merged(other.region.shape for other in framing.slabs if other.mark in framing.cantilevers)
    roots = straight_pieces(boundary & grown(hung, TOUCH_M))
    ends_m = sum(edge.length_m * abs(edge.left @ along) for edge in loose)
    sides_m = sum(edge.length_m for edge in roots if abs(edge.along @ along) > 0.5)
    return max(ends_m / 2, sides_m) <= LONGEST_LOOSE_END_M


def with_beams_under_slabs(storey: Storey) -> Storey:
    """A beam reaches at least as low as the slabs that bear on it."""
    if not any(slab.soffit_m > beam.depth_m for slab in storey.slabs for beam in storey.beams):
        return storey
    framing, beams = Framing.of(storey), []
    for beam in storey.beams:
        body = beam.strip(2 * TOUCH_M, 2 * TOUCH_M, beam.length_m - 2 * TOUCH_M)
        soffit_m = max((slab.soffit_m for slab in framing.slabs_at(body)), default=0.0)
        stays = beam.keeps_size or beam.origin != "inferred" or soffit_m <= beam.depth_m
        beams.append(beam if stays else replace(beam, depth_m=rounded_up(soffit_m, 0.05)))
    return replace(storey, beams=tuple(beams))


def _with_sturdy_columns(project: Project) -> Structure:
    """No inferred column under a slab with no beam is thinner than 19 cm."""
    structure, architecture = project.structure, project.architecture
    bare = {column.mark for storey in structure.storeys for column in Framing.of(storey).bare_columns}
    new = {}
    for mark, stack in structure.stacks.items():
        column = stack[0].column
        free = all(x.column.origin == "inferred" and not x.column.keeps_size and x.column == column for x in stack)
        if mark in bare and free and min(column.bx_m, column.by_m) < THINNEST_COLUMN_M:
            levels = (architecture.level(structure.storeys[x.storey - 1].name) for x in stack if x.storey)
            sites, sides = [Site(architecture, level) for level in levels if level], (column.bx_m, column.by_m)
            size = (THINNEST_COLUMN_M, THINNEST_COLUMN_M)
            fit = best_fit(sites, np.array(column.centre), np.array(sides), axes(column.angle_deg), size)
            new[mark] = replace(column, centre=point(fit.centre), bx_m=fit.bx_m, by_m=fit.by_m)
    storeys = (replace(s, columns=tuple(new.get(c.mark, c) for c in s.columns)) for s in structure.storeys)
    return replace(structure, storeys=tuple(storeys))
