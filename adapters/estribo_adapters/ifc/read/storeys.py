"""The storeys that an IFC file declares. `levels` finds those that it really has."""

from dataclasses import dataclass

import ifcopenshell
import ifcopenshell.util.placement
import ifcopenshell.util.unit

from estribo_adapters.ifc import limits


@dataclass(frozen=True)
class Storey:
    name: str
    elevation_m: float  # in the world
    stated_m: float  # above the project's own zero


def read_storeys(file: ifcopenshell.file) -> list[Storey]:
    scale = ifcopenshell.util.unit.calculate_unit_scale(file)
    storeys = []
    limits.require(len(file.by_type("IfcBuildingStorey")), limits.STOREYS, "storeys")
    for storey in file.by_type("IfcBuildingStorey"):
        stated = world = storey.Elevation or 0.0
        if storey.ObjectPlacement and storey.ObjectPlacement.is_a("IfcLocalPlacement"):
            world = ifcopenshell.util.placement.get_local_placement(storey.ObjectPlacement)[2, 3]
            stated = world if storey.Elevation is None else stated
        name = " ".join((storey.Name or storey.LongName or "").split())
        storeys.append(Storey(name, float(world * scale), float(stated * scale)))
    if len({storey.elevation_m for storey in storeys}) == 1 < len(storeys):  # placed all at one point
        storeys = [Storey(s.name, s.elevation_m + s.stated_m, s.stated_m) for s in storeys]
    return sorted(storeys, key=lambda storey: (round(storey.elevation_m, 3), storey.name))
