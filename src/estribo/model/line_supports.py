"""What the edges of a storey's slabs bear on."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from estribo.model.geometry import Segment, merged, straight_pieces
from estribo.model.joints import TOUCH_M
from estribo.model.structure import Beam, Column
from estribo.model.walls import BearingWall


@dataclass(frozen=True, kw_only=True)
class LineSupport(Segment):
    """What a slab's edge bears on: a beam, or a stretch of a wall or of a core's blade."""

    mark: str
    width_m: float
    depth_m: float  # infinite for a wall or a blade


def line_supports(beams: Sequence[Beam], columns: Sequence[Column], walls: Sequence[BearingWall]) -> list[LineSupport]:
    """The beams, then the stretches of blade and of wall that no beam runs along."""
    found = [LineSupport(mark=b.mark, start=b.start, end=b.end, width_m=b.width_m, depth_m=b.depth_m) for b in beams]
    upright: list[tuple[str, Segment, float]] = [(c.mark, b, b.thickness_m) for c in columns for b in c.blades]
    for mark, blade, thickness_m in upright + [(wall.mark, wall, wall.thickness_m) for wall in walls]:
        along = merged(b.strip(2 * TOUCH_M) for b in beams if abs(b.left @ blade.along) < 0.05)
        found += [
            LineSupport(mark=mark, start=s.start, end=s.end, width_m=thickness_m, depth_m=math.inf)
            for s in straight_pieces(blade.line - along)
            if s.length_m > TOUCH_M
        ]
    return found
