"""Lay one plan over another."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from estribo.model.geometry import Array, axes, merged
from estribo_adapters.dxf import lines
from estribo_adapters.dxf.plans import Plan

CORNERS, TRIALS = 300, 25
BIN_M = 0.04


class Fit(NamedTuple):
    shift: Array  # added to the plan's points, it gives those of the base
    own: float  # the part of its walls that then lies on the base's, in the direction in which fewer do
    both: float  # the same of the base's walls on its own
    merit: float


def fits(plan: Plan, base: Plan) -> list[Fit]:
    """The best first. Each is a shift that brings many corners together, and they are clearly different."""
    apart = (_corners(base)[:, None] - _corners(plan)).reshape(-1, 2)
    keys = np.floor(apart / BIN_M + 0.37)
    _, first, counts = np.unique(keys[:, 0] + 1j * keys[:, 1], return_index=True, return_counts=True)
    trials = [_refined(apart, apart[index]) for index in first[np.argsort(-counts, kind="stable")[:TRIALS]]]
    on_base, on_plan = _Walls(plan, base), _Walls(base, plan)
    found = []
    for shift, votes in trials:
        (own, length), (both, _) = on_base.share(shift), on_plan.share(-shift)
        shared = (shapely.transform(plan.footprint, lambda xy, s=shift: xy + s) & base.footprint).area
        merit = length * shared / min(plan.footprint.area, base.footprint.area)
        merit *= 1 + 0.05 * votes / max(v for _, v in trials) + 0.1 * (np.abs(shift).min() < 0.003)  # in one row
        found.append(Fit(shift, own, both, merit))
    distinct: list[Fit] = []
    for fit in sorted(found, key=lambda fit: -fit.merit):
        if all(np.hypot(*(fit.shift - other.shift)) > 0.4 for other in distinct):
            distinct.append(fit)
    return distinct


def turn_deg(plan: Plan, base: Plan, best: Fit) -> float:
    """The angle that lays the plan far better on the base than any shift alone does; zero if there is none."""
    enough = max(best.own + 0.15, 0.7)
    if enough > 1:
        return 0.0
    first = lines.dominant_deg(base.walls.axis) - lines.dominant_deg(plan.walls.axis)
    angles = [angle for quarters in range(4) if abs(angle := round(first + 90 * quarters, 1)) > 1]
    fit, angle = max(((fits(_turned(plan, angle), base)[0], angle) for angle in angles), key=lambda x: x[0].merit)
    return angle % 360 if fit.own > enough and fit.merit > 1.1 * best.merit else 0.0


def _turned(plan: Plan, angle_deg: float) -> Plan:
    """As much of it as `fits` looks at."""
    turn = axes(angle_deg)
    inside, *covered = shapely.transform([plan.inside, *plan.covered], lambda xy: xy @ turn)
    areas = [replace(area, shape=shapely.transform(area.shape, lambda xy: xy @ turn)) for area in plan.areas]
    walls = replace(plan.walls, axis=plan.walls.axis @ turn)
    return replace(plan, walls=walls, inside=inside, covered=covered, areas=areas, columns=[])


def _corners(plan: Plan) -> Array:
    rooms = sorted((area.shape for area in plan.areas), key=lambda shape: -shape.area)
    shapes = shapely.simplify([plan.inside, *(column.shape for column in plan.columns), *rooms], 0.02)
    points = np.concatenate([shapely.get_coordinates(shapes), plan.walls.axis.reshape(-1, 2)])
    return points[np.sort(np.unique(points.round(3), axis=0, return_index=True)[1])][:CORNERS]


def _refined(apart: Array, shift: Array) -> tuple[Array, int]:
    near = apart[(np.abs(apart - shift) < BIN_M / 2).all(axis=1)]
    return np.median(near, axis=0).round(4), len(near)


class _Walls:
    """Points along the walls of one plan, and the walls of the other."""

    def __init__(self, plan: Plan, other: Plan) -> None:
        walls = plan.walls
        self.points = lines.between(walls.axis, walls.length[:, None] * np.linspace(0.05, 0.95, 10))
        self.size = walls.length
        turned = lines.angles_deg(walls.axis) - lines.dominant_deg(walls.axis)
        self.across = np.abs((turned + 90) % 180 - 90) > 45
        self.solid = merged(other.walls.bodies(0.06))
        half = lines.lefts(walls.axis) * walls.width[:, None] / 2
        self.sides = np.stack([half, -half], axis=1)
        self.faces = merged(other.walls.bodies(0.012)) - merged(other.walls.bodies(-0.012))
        shapely.prepare([self.solid, self.faces])

    def share(self, shift: Array) -> tuple[float, float]:
        on = shapely.contains_xy(self.solid, *np.moveaxis(self.points + shift, 2, 0)).mean(axis=1) * self.size
        ways = [on[way].sum() / max(self.size[way].sum(), 1e-9) for way in (self.across, ~self.across)]
        faces = self.points[:, :, None] + self.sides[:, None] + shift
        flush = shapely.contains_xy(self.faces, *np.moveaxis(faces, 3, 0)).mean(axis=(1, 2)) * self.size
        return float(min(ways)), float(on.sum() + flush.sum())
