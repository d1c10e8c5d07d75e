"""The welded mesh of walls and the bars that tie them: laid, cut from panels, read back and checked."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from estribo.members.wall.detail.cutting import cutting_plans
from estribo.members.wall.detail.pieces import pieces
from estribo.members.wall.detail.placed import Placed
from estribo.members.wall.detail.rules import THICKNESS, rules
from estribo.members.wall.detail.site import Site, choose, sites
from estribo.members.wall.detail.ties import ties
from estribo.model.bars import JOINT_ROLES
from estribo.model.checks import Design
from estribo.model.meshes import MeshNeed, MeshPiece

__all__ = ["THICKNESS", "Placed", "Site", "choose", "lay", "marked", "rules", "sites", "with_typed"]

COURSES_SAVE = 0.03  # standing panels are easier to fix, so they lie down only to buy this much less


def lay(walls: Mapping[str, Site], needs: Mapping[str, MeshNeed]) -> dict[str, Design]:
    """The mesh and ties of each wall that has a need, by id. Marks run through them all."""
    meshings = {key: choose(site, needs.get(key, MeshNeed())) for key, site in walls.items()}

    def laid(in_courses: bool) -> dict[str, tuple[MeshPiece, ...]]:
        return {key: tuple(pieces(walls[key], meshings[key], need, in_courses)) for key, need in needs.items()}

    def bought_kg(meshes: Mapping[str, Sequence[MeshPiece]]) -> float:
        plans = cutting_plans((piece for own in meshes.values() for piece in own), quick=True)
        return sum(plan.bought_kg for plan in plans)

    standing, lying = laid(False), laid(True)
    meshes = lying if bought_kg(lying) < (1 - COURSES_SAVE) * bought_kg(standing) else standing
    return marked(
        {key: Design(bars=tuple(ties(walls[key], meshings, need)), meshes=meshes[key]) for key, need in needs.items()}
    )


def with_typed(
    walls: Mapping[str, Site], needs: Mapping[str, MeshNeed], stated: Mapping[str, Design]
) -> dict[str, Design]:
    """The stated steel, but a wall whose typed mesh is not the one placed gets that mesh, and ties to suit.

    Where only some pieces differ, it was they that were edited, and so they are checked as they are.
    """

    def is_retyped(key: str) -> bool:
        wall, placed = walls[key].wall, Placed(walls[key], stated[key].meshes)
        names = {piece.mesh.name for piece in placed.pieces}
        even = len({len(layer) for layer in placed.by_layer}) == 1
        return bool((wall.mesh and wall.mesh not in names) or (wall.layers and even and placed.layers != wall.layers))

    steel = dict(stated)
    for key, new in lay(walls, {key: needs[key] for key in stated if is_retyped(key)}).items():
        loose = (bars for bars in stated[key].bars if bars.role not in JOINT_ROLES)
        steel[key] = Design(bars=(*loose, *new.bars), meshes=tuple(replace(piece, mark="") for piece in new.meshes))
    return marked(steel)


def marked(steel: Mapping[str, Design]) -> dict[str, Design]:
    """In the whole building a mark stands for one mesh and size. Stated ones are kept where that holds."""
    every = [piece for design in steel.values() for piece in design.meshes]
    shapes: dict[str, tuple[str, float, float]] = {}
    marks: dict[tuple[str, float, float], str] = {}
    for piece in every:
        if piece.mark and piece.shape_key not in marks and piece.mark not in shapes:
            shapes[piece.mark], marks[piece.shape_key] = piece.shape_key, piece.mark
    free = (mark for mark in (f"T{number}" for number in range(1, 2 * len(every) + 1)) if mark not in shapes)
    for piece in sorted(every, key=lambda piece: (piece.mesh.kg_m2, -piece.length_m, -piece.width_m)):
        if piece.shape_key not in marks:
            marks[piece.shape_key] = next(free)
    return {
        key: replace(design, meshes=tuple(replace(piece, mark=marks[piece.shape_key]) for piece in design.meshes))
        for key, design in steel.items()
    }
