"""What a footing and a pile cap share: axes of their own."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from estribo.model.geometry import Array, axes
from estribo.model.lazy import cached_property
from estribo.model.results import MemberResult
from estribo.model.structure import Column, Footing

Base = TypeVar("Base", bound=Footing)


@dataclass(frozen=True, eq=False)
class BaseView(Generic[Base]):
    """With heights from its underside."""

    footing: Base
    columns: Sequence[Column]
    result: MemberResult

    @cached_property
    def frame(self) -> Array:
        """Its long side lies along x, or else its column's. Under several columns, or a core, it lies as on plan."""
        frame, base, first = np.eye(3), self.footing, self.columns[0]
        is_upright = base.b_m > base.a_m or (base.b_m == base.a_m and first.by_m > first.bx_m)
        frame[:2, :2] = axes(base.angle_deg + 90 * (is_upright and len(self.columns) == 1 and not first.blades))
        return frame

    def local(self, points: Array) -> Array:
        size = points.shape[-1]
        return (points - (*self.footing.centre, self.footing.base_m)[:size]).dot(self.frame[:size, :size].T)
