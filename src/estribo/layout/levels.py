"""The levels that get beams: the architect's floors, and the top of walls that carry only a roof."""

from dataclasses import replace

import numpy as np

from estribo.model.architecture import Architecture, Level
from estribo.model.errors import InputError
from estribo.model.plan import enclosure, grown

LOWEST_EAVES_M = 2.0  # lower outer walls make an attic, whose roof bears on the floor's own beams


def with_roof_level(architecture: Architecture) -> Architecture:
    *lower, top = architecture.levels
    eaves = _eaves_height(top)
    if eaves < LOWEST_EAVES_M:
        if not lower:
            raise InputError("it has one level, with no storey-high walls round it; there is no structure to infer")
        return architecture
    taken = {level.name for level in architecture.levels}
    name = next(n for n in ("Cobertura", "Cinta", *(f"Cinta {i}" for i in range(2, len(taken) + 2))) if n not in taken)
    gables = tuple(replace(w, height_m=round(w.height_m - eaves, 3)) for w in top.walls if w.height_m > eaves + 0.05)
    walls = tuple(replace(wall, height_m=min(wall.height_m, eaves)) for wall in top.walls)
    ring = Level(name=name, elevation_m=round(top.elevation_m + eaves, 3), walls=gables)
    return replace(architecture, levels=(*lower, replace(top, walls=walls), ring))


def _eaves_height(level: Level) -> float:
    """The height that three quarters of the outer walls reach."""
    rim = grown(enclosure(level.walls).boundary, 0.5)
    outer = sorted((wall.height_m, (wall.line & rim).length) for wall in level.walls)
    lengths = np.cumsum([length for _, length in outer])
    if not outer or lengths[-1] == 0:
        return 0.0
    return outer[int(np.searchsorted(lengths, lengths[-1] / 4))][0]
