"""The buildings that get no structure: those of another material, and those of a size that no building has."""

import numpy as np
import shapely

from estribo.model.architecture import OTHER_STRUCTURE, Architecture
from estribo.model.errors import InputError
from estribo.model.settings import Settings

LEVELS = 150
SIDE_M = 500.0
STOREY_M = 30.0
FLOOR_M2 = 30_000.0
WALLS = 10_000  # on one level


def require_concrete(architecture: Architecture, settings: Settings) -> None:
    for notice in architecture.warnings:
        if notice.code == OTHER_STRUCTURE and not settings.structure.replace_other:
            raise InputError(
                f"{notice.message} Only reinforced concrete is designed. To put a new concrete structure in its "
                "place, use --set structure.replace_other=true"
            )


def require_within_limits(architecture: Architecture) -> None:
    levels = architecture.levels
    shapes = [region.shape for level in levels for region in level.floor]
    shapes += [wall.line for level in levels for wall in level.walls]
    shapes += [column.shape for level in levels for column in level.columns]
    x0, y0, x1, y1 = shapely.total_bounds(shapes) if shapes else (0, 0, 0, 0)
    heights = [*np.diff([level.elevation_m for level in levels]), *(wall.height_m for wall in levels[-1].walls)]
    for what, size, most in (
        ("number of levels", len(levels), LEVELS),
        ("length in metres", max(x1 - x0, y1 - y0), SIDE_M),
        ("highest storey, in metres,", max(heights, default=0), STOREY_M),
        ("largest floor, in m2,", max(sum(region.shape.area for region in x.floor) for x in levels), FLOOR_M2),
        ("number of walls on one level", max(len(level.walls) for level in levels), WALLS),
    ):
        if size > most:
            raise InputError(
                f"it is too large: its {what} is {size:,.0f}, and the limit is {most:,.0f}. Check the model's unit "
                "of length, and give one building, or one part between joints, at a time"
            )
