"""Find the building's own axes, so that how it was turned and where it was put leave no trace."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from estribo.model.geometry import Array, Placement, axes
from estribo_adapters.ifc.read.bodies import Body

SAME_M = 1e-3


def find_placement(bodies: Sequence[Body]) -> Placement:
    """x runs along the dominant direction and the longer side; the origin is the lower left of the walls."""
    groups = (("wall",), ("curtain", "column", "beam"), ("slab", "roof"))
    guides = next(found for kinds in groups if (found := [body for body in bodies if body.kind in kinds]))
    edges = guides if guides[0].kind == "wall" else [body for body in bodies if body.kind not in ("stair", "tank")]
    angle_deg = _dominant_deg(np.concatenate([body.normals for body in edges]))
    points = np.concatenate([body.points[:, :2] for body in guides])
    near = points[0]  # working from a near point keeps the precision that map coordinates would eat
    local = (points - near) @ axes(angle_deg).T
    centre = near + (local.min(axis=0) + local.max(axis=0)) / 2 @ axes(angle_deg)

    turns = [(angle_deg + quarter + 180) % 360 - 180 for quarter in (0, 90, 180, 270)]
    for scores in _preferences(bodies, points - centre, centre, turns):
        best = max(scores[turn] for turn in turns)
        turns = [turn for turn in turns if scores[turn] > best - SAME_M]
        if len(turns) == 1:
            break
    turns.sort(key=lambda turn: (round(abs(turn), 6), -turn))
    angle_deg = round(turns[0], 8) + 0.0
    x, y = near + ((points - near) @ axes(angle_deg).T).min(axis=0) @ axes(angle_deg)
    # The origin is finer than a millimetre: rounding it would shift every local coordinate.
    return Placement((round(float(x), 7) + 0.0, round(float(y), 7) + 0.0), angle_deg)


def _dominant_deg(normals: Array) -> float:
    """The direction, modulo 90 degrees, that most of the upright faces share."""
    areas = np.hypot(normals[:, 0], normals[:, 1])
    upright = (areas > 1e-4) & (np.abs(normals[:, 2]) < 0.05 * areas)
    if not upright.any():
        return 0.0
    angles, areas = np.degrees(np.arctan2(normals[upright, 1], normals[upright, 0])), areas[upright]
    candidates = np.unique((angles % 90).round(2))
    peak = 0.0
    for window_deg in (0.5, 0.02):
        away = (angles - candidates[:, None] + 45) % 90 - 45
        support = (np.abs(away) < window_deg) @ areas
        peak = float(candidates[support.argmax()])
        candidates = candidates[np.abs((candidates - peak + 45) % 90 - 45) < window_deg]
    away = (angles - peak + 45) % 90 - 45
    # The median gives the direction of actual faces, where a mean would be pulled by any that are slightly off.
    close = np.abs(away) < 0.02
    return peak + float(np.quantile(away[close], 0.5, weights=areas[close], method="inverted_cdf"))


def _preferences(
    bodies: Sequence[Body], outline: Array, centre: Array, turns: Sequence[float]
) -> Iterator[dict[float, float]]:
    """Scores of the four turns, in metres. Each is asked only when those before it leave a tie."""
    yield {turn: float(np.ptp(outline @ axes(turn)[0])) for turn in turns}
    for kind in ("wall", "column", "slab", "stair", "filling", "void", "space", "roof", "beam"):
        chosen = [body for body in bodies if body.kind == kind]
        if not chosen:
            continue
        corners = np.concatenate([body.triangles[..., :2] for body in chosen]) - centre
        areas = np.linalg.norm(np.concatenate([body.normals for body in chosen]), axis=1)
        if areas.sum() == 0:
            continue
        # The mid-points of the edges integrate first and second moments exactly, however faces were triangulated.
        samples = ((corners + np.roll(corners, 1, axis=1)) / 2).reshape(-1, 2)
        weights = np.repeat(areas, 3) / (3 * areas.sum())
        # Any fixed choice would do: the greater part goes to the back, or else to the left.
        yield {turn: float(weights @ samples @ axes(turn)[1]) for turn in turns}
        yield {turn: -float(weights @ samples @ axes(turn)[0]) for turn in turns}
        yield {turn: math.sqrt(weights @ (samples @ axes(turn)[0]) ** 2) for turn in turns}
