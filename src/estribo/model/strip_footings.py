"""The foundation of a line of walls."""

from dataclasses import dataclass

from estribo.model.footings import Footing
from estribo.model.geometry import Segment, axes, point


@dataclass(frozen=True, kw_only=True)
class StripFooting(Footing):
    """An inverted T, `a_m` long: a base `h_m` thick, and a stem up to the lowest storey, where the walls start."""

    size_names = ("b", "h", "stem")
    walls: tuple[str, ...]  # marks, in the storey over the lowest
    stem_m: float

    @property
    def axis(self) -> Segment:
        half = axes(self.angle_deg)[0] * self.a_m / 2
        return Segment(start=point(self.centre - half), end=point(self.centre + half))
