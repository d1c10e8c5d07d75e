"""Tell the engineer where a structure of walls departs from the drawing, and refuse a plan that cannot have one."""

from collections.abc import Iterator

import numpy as np

from estribo.layout.outline import rising_walls
from estribo.loads.walls import left_as_masonry
from estribo.model.architecture import Architecture, Level
from estribo.model.errors import InputError
from estribo.model.geometry import merged, point
from estribo.model.notices import Assumption, Notice, listed
from estribo.model.settings import Settings
from estribo.model.structure import Structure
from estribo.model.walls import shared_m

CODES = ("wall-on-beam", "wall-not-bearing", "wall-continued", "ceiling-added", "members-among-walls", "raft-left-out")
LEAST_M_PER_M2 = 0.05  # of wall, on the floor
WEAK_WAY = 0.03  # the least share of the walls that runs across the others


def refuse_unfit(structure: Structure) -> None:
    remedy = "Set structure.system to frame, or draw the walls that are to carry it"
    walls = [wall for storey in structure.storeys for wall in storey.walls]
    floor_m2 = sum(slab.region.shape.area for storey in structure.storeys if storey.walls for slab in storey.slabs)
    length_m = sum(wall.length_m for wall in walls)
    if not walls or length_m < LEAST_M_PER_M2 * floor_m2:
        raise InputError(
            f"it has {length_m:.0f} m of masonry or concrete walls that reach a floor and have a support, too little "
            f"for a building of concrete walls; drywall and glass do not count. {remedy}"
        )
    ways = np.sum([wall.length_m * np.outer(wall.along, wall.along) for wall in walls], axis=0)
    if np.linalg.eigvalsh(ways)[0] < WEAK_WAY * length_m:
        raise InputError(f"its walls all run one way, and NBR 16055 needs them in both. {remedy}")


def assumptions(settings: Settings) -> Iterator[Assumption]:
    if "walls.thickness_cm" not in settings.given:
        reason = "Masonry walls are cast this thick on their axes, and those drawn in concrete keep their thickness"
        yield Assumption(setting="walls.thickness_cm", value=settings.walls.thickness_cm, reason=reason)


def departures(drawn: Architecture, planned: Architecture, structure: Structure) -> Iterator[Notice]:
    """`planned` is the architecture with its foundation walls and ceilings."""
    storeys = structure.storeys
    pairs = list(zip(storeys, storeys[1:], strict=False))
    carried = [s.id_of(w) for low, s in pairs for w in s.walls if any(shared_m(w, b) > 0.1 for b in low.beams)]
    if carried:
        yield Notice(
            code="wall-on-beam",
            message=f"These walls lack a wall under them, and stand on transfer beams: {listed(carried)}. "
            "Agree the beams with the architect.",
            members=tuple(carried),
        )
    if places := list(_partitions(drawn, structure)):
        yield Notice(
            code="wall-not-bearing",
            message="These walls have no wall under them, or are too short, and stay partitions that load the floor: "
            f"{listed(places)}. To cast one, add it and a beam under it in the project file.",
            message_pt="As paredes da arquitetura que não constam das fôrmas são de vedação, sem função estrutural.",
        )
    levels = list(zip(drawn.levels, planned.levels, strict=True))
    if names := [level.name for level, new in levels if len(new.walls) > len(level.walls)]:
        yield Notice(
            code="wall-continued",
            message=f"Walls that stand on the ground above {listed(names)} are continued down to its foundations, and "
            "their floor is a suspended slab. Agree it with the architect.",
        )
    if names := [level.name for level, new in levels if new.floor != level.floor]:
        yield Notice(
            code="ceiling-added",
            message=f"Rooms that have only a roof over them get a slab at {listed(names)}, since NBR 16055 needs one "
            "to hold the walls' tops. Agree it with the architect.",
            message_pt=f"Laje de forro acrescentada em {', '.join(names)} para travar o topo das paredes.",
        )
    if added := [s.id_of(m) for s in storeys[1:] for m in (*s.columns, *s.beams) if m.origin == "inferred"]:
        yield Notice(
            code="members-among-walls",
            message=f"Beams or columns are added where an edge, a long span or a wall has no wall under it: "
            f"{listed(added)}. Agree them with the architect.",
            members=tuple(added),
        )
    if drawn.rafts:
        yield Notice(
            code="raft-left-out",
            message="The raft that is drawn is not adopted, since concrete walls stand on strip footings. To keep it, "
            "design it separately for the strips' loads.",
            message_pt="O radier do modelo não foi aproveitado: as paredes se apoiam em sapatas corridas.",
        )


def _partitions(architecture: Architecture, structure: Structure) -> Iterator[str]:
    for index, storey in enumerate(structure.storeys[1:], 1):
        level = Level(name="", elevation_m=0.0, walls=tuple(rising_walls(architecture, index)))
        holes = merged(opening.shape for opening in architecture.levels[index - 1].openings)
        for wall in left_as_masonry(level, structure.storeys[index - 1], storey).walls:
            if not wall.is_light and (wall.line - holes).length > 0.5:
                middle = [round(x, 1) for x in point(wall.at(wall.length_m / 2))]
                yield f"{wall.length_m:.1f} m at {middle} on {structure.storeys[index - 1].name}"
