"""Where elements stand, for those that are placed by plain axes. Any other raises, and is left to the mesher."""

import math
from collections.abc import Sequence

import numpy as np

from estribo.model.geometry import Array
from estribo_adapters.ifc.read.entities import Entity


class Placements:
    """Matrices (4, 4) in the file's unit of length. Each is worked out once."""

    def __init__(self) -> None:
        self._known: dict[int, Array] = {}

    def matrix(self, placement: Entity) -> Array:
        if (number := placement.id()) not in self._known:
            if placement.is_a() == "IfcLocalPlacement":
                own, parent = self.matrix(placement.RelativePlacement), placement.PlacementRelTo
                self._known[number] = self.matrix(parent) @ own if parent else own
            else:
                self._known[number] = _axes(placement)
        return self._known[number]


def unit(direction: Sequence[float]) -> list[float]:
    length = math.hypot(*direction)
    return [part / length for part in direction]


def _axes(placement: Entity) -> Array:
    origin, ahead = placement.Location.Coordinates, placement.RefDirection
    if placement.is_a() == "IfcAxis2Placement2D":
        origin, x, z = (*origin, 0.0), [*unit(ahead.DirectionRatios if ahead else (1, 0)), 0.0], [0.0, 0.0, 1.0]
    elif placement.is_a() == "IfcAxis2Placement3D":
        x = unit(ahead.DirectionRatios if ahead else (1, 0, 0))
        z = unit(up.DirectionRatios if (up := placement.Axis) else (0, 0, 1))
    else:
        raise ValueError("these are no plain axes")
    y = [z[1] * x[2] - z[2] * x[1], z[2] * x[0] - z[0] * x[2], z[0] * x[1] - z[1] * x[0]]
    if not (abs(sum(a * b for a, b in zip(x, z, strict=True))) < 1e-12 and math.isfinite(sum(origin))):
        raise ValueError("these axes are not square")
    return np.array([*zip(x, y, z, origin, strict=True), (0.0, 0.0, 0.0, 1.0)])
