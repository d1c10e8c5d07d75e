"""Carry the architect's north and map position into a file that is in metres."""

from typing import Any

import ifcopenshell
import numpy as np
from ifcopenshell.util.geolocation import get_crs, get_helmert_transformation_parameters
from ifcopenshell.util.placement import get_axis2placement

from estribo_adapters.ifc.write.step import Ref
from estribo_adapters.ifc.write.units import Units, size
from estribo_adapters.ifc.write.writer import Writer

CRS_TEXTS = ("Description", "GeodeticDatum", "VerticalDatum", "MapProjection", "MapZone")


def context_3d(model: ifcopenshell.file) -> Any:
    """The context that the architect's solids are in, if there is one."""
    contexts = model.by_type("IfcGeometricRepresentationContext", include_subtypes=False)
    solid = [context for context in contexts if context.CoordinateSpaceDimension == 3]
    return min(solid, key=lambda context: (context.ContextType != "Model", context.id()), default=None)


def model_context(ifc: Writer, model: ifcopenshell.file | None) -> Ref:
    if model is None or (theirs := context_3d(model)) is None:
        return ifc.model_context()
    unit_m = Units.of(model).length
    # Some programs apply a context's own axes and some do not; with the same axes, both files move together.
    world = np.array(get_axis2placement(theirs.WorldCoordinateSystem)) if theirs.WorldCoordinateSystem else np.eye(4)
    world[:3, 3] *= unit_m
    north = theirs.TrueNorth.DirectionRatios[:2] if theirs.TrueNorth else ()
    context = ifc.model_context(ifc.axes_of(world), ifc.direction(north) if any(north) else None)
    if conversion := get_helmert_transformation_parameters(model):
        _add_conversion(ifc, context, conversion, get_crs(model) or {}, unit_m)
    return context


def _add_conversion(ifc: Writer, context: Ref, conversion: Any, crs: dict[str, Any], model_unit_m: float) -> None:
    map_unit = crs.get("MapUnit")
    if isinstance(map_unit, ifcopenshell.entity_instance):
        map_unit_m = size(map_unit)
    else:  # the model's unit, unless the scale converts it
        map_unit_m = 1.0 if abs(conversion.scale / model_unit_m - 1) < 0.1 else model_unit_m
    # The scale should hold the change of unit as well as the projection's, but many programs leave the first out.
    scales = (conversion.scale * map_unit_m / model_unit_m, conversion.scale)
    target = ifc.add(
        "IfcProjectedCRS",
        Name=str(crs.get("Name") or "Unknown"),
        MapUnit=ifc.shared("IfcSIUnit", UnitType="LENGTHUNIT", Name="METRE"),
        **{key: str(crs[key]) for key in CRS_TEXTS if crs.get(key)},
    )
    ifc.add(
        "IfcMapConversion",
        SourceCRS=context,
        TargetCRS=target,
        Eastings=conversion.e * map_unit_m,
        Northings=conversion.n * map_unit_m,
        OrthogonalHeight=conversion.h * map_unit_m,
        XAxisAbscissa=float(conversion.xaa),
        XAxisOrdinate=float(conversion.xao),
        Scale=min(scales, key=lambda scale: max(scale, 1 / scale)) * float(conversion.factor_x),
    )
