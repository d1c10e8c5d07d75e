"""A member's concrete as IFC solids that every schema has."""

import math
from collections.abc import Sequence

import shapely

from estribo.model.geometry import Ring, Segment, Solid
from estribo.model.structure import Column
from estribo_adapters.ifc.write.step import Ref, real
from estribo_adapters.ifc.write.writer import Writer


def body(ifc: Writer, context: Ref, solids: Sequence[Solid], datum_m: float) -> Ref | None:
    """Heights are taken from `datum_m`. One representation holds one type of solid, so a frustum makes all Breps."""
    if not solids:
        return None
    if any(solid.top for solid in solids):
        return ifc.shape(context, "Brep", [_brep(ifc, solid, datum_m) for solid in solids])
    return ifc.shape(context, "SweptSolid", [_prism(ifc, solid, datum_m) for solid in solids])


def cylinder(ifc: Writer, context: Ref, column: Column, solid: Solid, datum_m: float) -> Ref:
    """A round column, between the heights of its solid."""
    position = ifc.shared("IfcAxis2Placement2D", Location=ifc.point(column.centre))
    profile = ifc.shared(
        "IfcCircleProfileDef", ProfileType="AREA", Position=position, Radius=ifc.length(column.bx_m / 2)
    )
    return ifc.shape(context, "SweptSolid", [_extrusion(ifc, profile, solid, datum_m)])


def _prism(ifc: Writer, solid: Solid, datum_m: float) -> Ref:
    def curve(ring: Ring) -> Ref:
        return ifc.put_once(f"IFCPOLYLINE(({','.join(map(ifc.point, (*ring, ring[0])))}))")

    if solid.side:
        return _sideways(ifc, curve(tuple((s, z - datum_m) for s, z in solid.side)), solid.region.outline)
    if holes := ",".join(map(curve, solid.region.holes)):
        profile = ifc.put_once(f"IFCARBITRARYPROFILEDEFWITHVOIDS(.AREA.,$,{curve(solid.region.outline)},({holes}))")
    else:
        profile = ifc.put_once(f"IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,{curve(solid.region.outline)})")
    return _extrusion(ifc, profile, solid, datum_m)


def _sideways(ifc: Writer, curve: Ref, outline: Ring) -> Ref:
    """With x along the first edge and y up, z points to the right, so it starts from the left side."""
    edge = Segment(start=outline[0], end=outline[1])
    return ifc.add(
        "IfcExtrudedAreaSolid",
        SweptArea=ifc.shared("IfcArbitraryClosedProfileDef", ProfileType="AREA", OuterCurve=curve),
        Position=ifc.axes((*outline[3], 0), [*edge.along.tolist(), 0], [*(-edge.left).tolist(), 0]),
        ExtrudedDirection=ifc.direction((0, 0, 1)),
        Depth=ifc.length(math.dist(*outline[1:3])),
    )


def _extrusion(ifc: Writer, profile: Ref, solid: Solid, datum_m: float) -> Ref:
    position, depth = ifc.axes((0, 0, solid.bottom_m - datum_m)), real(ifc.length(solid.top_m - solid.bottom_m))
    return ifc.put(f"IFCEXTRUDEDAREASOLID({profile},{position},{ifc.direction((0, 0, 1))},{depth})")


def _brep(ifc: Writer, solid: Solid, datum_m: float) -> Ref:
    outline = solid.region.outline
    sense = 1 if shapely.LinearRing(outline).is_ccw else -1
    low = [ifc.point((x, y, solid.bottom_m - datum_m)) for x, y in outline[::sense]]
    high = [ifc.point((x, y, solid.top_m - datum_m)) for x, y in (solid.top or outline)[::sense]]
    loops = [low[::-1], high]
    for i in range(len(low)):  # triangles, since rounded corners leave a sloping side not quite plane
        loops += [[low[i - 1], low[i], high[i]], [low[i - 1], high[i], high[i - 1]]]
    rings = [ifc.put(f"IFCPOLYLOOP(({','.join(loop)}))") for loop in loops]
    faces = [ifc.put(f"IFCFACE(({ifc.put(f'IFCFACEOUTERBOUND({ring},.T.)')}))") for ring in rings]
    return ifc.add("IfcFacetedBrep", Outer=ifc.add("IfcClosedShell", CfsFaces=faces))
