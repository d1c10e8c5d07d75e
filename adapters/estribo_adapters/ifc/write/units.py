"""The units of the file that is written to."""

from dataclasses import dataclass
from typing import Any

import ifcopenshell
from ifcopenshell.util.unit import get_prefix_multiplier, get_project_unit


@dataclass(frozen=True)
class Units:
    """What one of the file's units is in m, m2, m3 and kg."""

    length: float = 1.0
    area: float = 1.0
    volume: float = 1.0
    mass: float = 1.0

    @classmethod
    def of(cls, file: ifcopenshell.file) -> "Units":
        if not file.by_type("IfcProject")[0].UnitsInContext:
            return cls()
        return cls(*(size(get_project_unit(file, f"{kind}UNIT")) for kind in ("LENGTH", "AREA", "VOLUME", "MASS")))


def size(unit: Any) -> float:
    if unit is not None and unit.is_a("IfcConversionBasedUnit"):
        return unit.ConversionFactor.ValueComponent.wrappedValue * size(unit.ConversionFactor.UnitComponent)
    if unit is None or not unit.is_a("IfcSIUnit"):
        return 1.0
    power = {"SQUARE_METRE": 2, "CUBIC_METRE": 3}.get(unit.Name, 1)
    return get_prefix_multiplier(unit.Prefix) ** power / (1000 if unit.Name == "GRAM" else 1)
