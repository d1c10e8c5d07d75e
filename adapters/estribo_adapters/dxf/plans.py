"""One plan as it is drawn: its walls, rooms and title."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely import Geometry

from estribo.model.architecture import DrawnColumn
from estribo.model.geometry import Array, merged
from estribo.model.lazy import cached_property
from estribo.model.plan import closed, filled, grown
from estribo_adapters.dxf import answers, words
from estribo_adapters.dxf.areas import Area, Label
from estribo_adapters.dxf.marks import Gap
from estribo_adapters.dxf.sheet import Sheet
from estribo_adapters.dxf.strips import Strips


@dataclass(frozen=True, eq=False)
class Plan:
    """In the sheet's coordinates, in metres."""

    sheet: Sheet
    walls: Strips
    gaps: list[Gap]
    columns: list[DrawnColumn]
    areas: list[Area]  # without the yards
    labels: list[Label]
    inside: Geometry  # within its walls
    covered: list[Geometry]  # open, but part of the building
    is_closed: bool  # otherwise `inside` is only what its walls span
    yards: list[Area]
    yard_walls_m: float
    odd_columns: int
    title: str = ""

    @cached_property
    def footprint(self) -> Geometry:
        return filled(closed(merged([self.inside, *self.covered]), 0.4)) if self.covered else self.inside

    @cached_property
    def window(self) -> Array:
        return np.round(np.array(self.footprint.bounds) + (-0.5, -0.5, 0.5, 0.5), 1)

    @cached_property
    def rank(self) -> float | None:
        return words.floor_rank(self.title)

    @cached_property
    def doors(self) -> int:
        return int(shapely.contains_xy(grown(self.footprint, 0.3), *self.sheet.swings[:, 0].T).sum())

    def with_part(self, other: "Plan") -> "Plan":
        return replace(
            self,
            walls=self.walls + other.walls,
            gaps=self.gaps + other.gaps,
            columns=self.columns + other.columns,
            areas=self.areas + other.areas,
            labels=list(dict.fromkeys(self.labels + other.labels)),
            inside=merged([self.inside, other.inside]),
            covered=self.covered + other.covered,
        )

    def about(self) -> str:
        left, bottom, right, top = self.footprint.bounds
        return f"{self.title or 'no title'}, {right - left:.1f} x {top - bottom:.1f} m"


def windows_text(plans: Sequence[Plan]) -> str:
    return "; ".join(answers.rows_text([plan.window], plan.sheet.unit_m) for plan in plans)
