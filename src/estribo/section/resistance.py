"""How much of a section's resistance a load uses: 1/k, where k (N, Mx, My) lies on the resistance surface."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from estribo.model.errors import OutOfRange
from estribo.model.geometry import Array
from estribo.section.polygon import Section
from estribo.section.roots import bracketed_root

SCREEN_ERROR = 0.035  # bounds `screen` for rectangles with symmetric bars; up to C50 it errs by about 1 %

_ANGLES_PER_QUADRANT = 12
_SWEEP = np.concatenate(
    [[0, 0.2, 0.35], np.linspace(0.45, 1, 11)[:-1], np.linspace(1, 2, 17)[:-1], np.linspace(2, 3, 9)]
)
_TOLERANCE = 1e-6  # radians between the load and the point found
_STEP = 1e-6


@dataclass(frozen=True, eq=False)
class _Surface:
    """In unit axes. A symmetric section has only the first quadrant."""

    planes: Array  # (point, 2): angle and t
    directions: Array  # (3, point), of length 1
    facets: Array  # (3, facet): a load times a column is 1 on that facet's plane
    poles: Array  # pure tension and uniform compression


def axial_limits_kn(section: Section) -> tuple[float, float]:
    """With every bar yielding in tension, and under uniform compression."""
    tension, compression = _surface(section).poles[:, 0]
    return float(tension), float(compression)


def screen(section: Section, loads: Array) -> Array:
    """A quick estimate for many loads, from a surface tabulated once. Never report it: use it to choose."""
    return (_folded(section, loads) @ _surface(section).facets).max(axis=-1)


def utilisation(section: Section, loads: Array) -> Array:
    """Exact, for loads shaped (load, 3)."""
    surface, unit = _surface(section), _folded(section, loads)
    result = unit[:, 0] / np.where(unit[:, 0] < 0, *surface.poles[:, 0])
    latitude, longitude = _bearing(surface, unit)
    bent = (np.sin(latitude) > _TOLERANCE) & unit.any(axis=1)
    if bent.any():
        rays, latitude, longitude = unit[bent], latitude[bent], longitude[bent]
        points, found = _newton(section, surface, rays, latitude, longitude)
        if not found.all():
            points[~found] = _nested(section, surface, latitude[~found], longitude[~found])
        result[bent] = np.linalg.norm(rays, axis=1) / np.linalg.norm(points, axis=1)
    return result


def worst(section: Section, groups: Sequence[Array]) -> list[tuple[int, float]]:
    """For each group of loads, the row that governs and its exact utilisation."""
    rows = []
    for loads in groups:
        estimate = screen(section, loads) if section.symmetric else np.ones(len(loads))
        rows.append(np.flatnonzero(estimate >= estimate.max() * (1 - 2 * SCREEN_ERROR)))
    exact = utilisation(section, np.vstack([loads[near] for loads, near in zip(groups, rows, strict=True)]))
    parts = np.split(exact, np.cumsum([len(near) for near in rows])[:-1])
    return [(int(near[part.argmax()]), float(part.max())) for near, part in zip(rows, parts, strict=True)]


def moment_resistance_knm(section: Section, *, n_kn: float, directions: Array) -> Array:
    """MRd at that axial force along each (Mx, My) given; NaN if the section cannot take the force when centred."""
    if utilisation(section, np.array([[n_kn, 0.0, 0.0]]))[0] > 1:
        return np.full(len(directions), np.nan)
    tension, compression = axial_limits_kn(section)
    beyond = (compression - tension) * float(np.hypot(*np.ptp(section.outline, axis=0)))
    along = directions / np.hypot(*directions.T)[:, None] * beyond

    def excess(share: Array) -> Array:
        return utilisation(section, np.column_stack([np.full(len(along), n_kn), along * share[:, None]])) - 1

    return beyond * bracketed_root(excess, np.zeros(len(along)), np.ones(len(along)), 1e-8)


def required_steel_m2(section: Section, load: Array) -> float:
    """With every bar scaled alike and no minimum; infinite if as much steel as concrete would not do."""

    def excess(ratio: Array) -> Array:
        return 1 - 1 / np.maximum(
            utilisation(section.scaled(ratio[0] * section.ac_m2 / section.as_m2), load[None]), 1e-9
        )

    least, most = np.array([1e-6]), np.array([1.0])
    if excess(least)[0] <= 0:
        return 0.0
    return float(bracketed_root(excess, least, most, 1e-8)[0]) * section.ac_m2 if excess(most)[0] <= 0 else math.inf


@lru_cache(maxsize=2048)
def _surface(section: Section) -> _Surface:
    quadrants = 1 if section.symmetric else 4
    angles = np.linspace(0, quadrants * np.pi / 2, quadrants * _ANGLES_PER_QUADRANT + 1)
    planes = np.column_stack([np.repeat(angles, len(_SWEEP)), np.tile(_SWEEP, len(angles))])
    points = section.ultimate(planes[:, 0], planes[:, 1])
    grid = points.reshape(len(angles), -1, 3)
    normals = np.cross(grid[1:, 1:] - grid[:-1, :-1], grid[:-1, 1:] - grid[1:, :-1])
    normals *= np.sign((normals * grid[1:, 1:]).sum(axis=2, keepdims=True))
    # Each plane is pushed out until no point lies beyond it, so that the nearest plane is the one that a ray meets.
    normals = np.vstack([normals.reshape(-1, 3), [(1, 0, 0), (-1, 0, 0)]]).T
    reach = (points @ normals).max(axis=0)
    facets = np.ascontiguousarray(normals[:, reach > 0] / reach[reach > 0])
    inner = (planes[:, 1] > 0) & (planes[:, 1] < 3)
    directions = points[inner] / np.linalg.norm(points[inner], axis=1, keepdims=True)
    return _Surface(planes[inner], np.ascontiguousarray(directions.T), facets, grid[0, [0, -1]])


def _folded(section: Section, loads: Array) -> Array:
    unit = section.to_unit(loads)
    if section.symmetric:
        unit[..., 1:] = np.abs(unit[..., 1:])
    return unit


def _bearing(surface: _Surface, unit: Array) -> tuple[Array, Array]:
    """Latitude and longitude of each load. Moments are taken about the nearer pole, to put both on the axis."""
    n = unit[:, 0]
    tension, compression = (complex(x, y) / force for force, x, y in surface.poles.tolist())
    moment = unit[:, 1] + 1j * unit[:, 2] - n * np.where(n < 0, tension, compression)
    return np.arctan2(np.abs(moment), n), np.angle(moment)


def _wrapped(angle: Array) -> Array:
    return (angle + np.pi) % (2 * np.pi) - np.pi


def _newton(
    section: Section, surface: _Surface, rays: Array, latitude: Array, longitude: Array
) -> tuple[Array, NDArray[np.bool_]]:
    """From the nearest tabulated plane. It can stall where yielding bars flatten the surface."""
    angle, t = surface.planes[(rays @ surface.directions).argmax(axis=1)].T
    points, found = np.empty_like(rays), np.zeros(len(rays), bool)
    todo = np.arange(len(rays))
    for _ in range(12):
        trial = section.ultimate(np.concatenate([angle, angle + _STEP, angle]), np.concatenate([t, t, t - _STEP]))
        north, east = (value.reshape(3, -1) for value in _bearing(surface, trial))
        north, east = north - latitude[todo], _wrapped(east - longitude[todo])
        done = np.abs(north[0]) + np.abs(east[0]) * np.sin(latitude[todo]) < _TOLERANCE
        points[todo], found[todo] = trial[: len(todo)], done
        if done.all():
            break
        (a, b), (c, d) = north[1:] - north[0], east[1:] - east[0]
        determinant = (a * d - b * c) / _STEP
        determinant[determinant == 0] = np.inf
        angle = angle - np.clip((d * north[0] - b * east[0]) / determinant, -0.2, 0.2)
        t = np.clip(t + np.clip((a * east[0] - c * north[0]) / determinant, -0.2, 0.2), t / 2, (t + 3) / 2)
        angle, t, todo = angle[~done], t[~done], todo[~done]
    return points, found


def _nested(section: Section, surface: _Surface, latitude: Array, longitude: Array) -> Array:
    """Slow and sure: the sweep is bracketed for the latitude, within a bracket on the angle for the longitude."""

    def point(angle: Array) -> Array:
        def north(t: Array) -> Array:
            return _bearing(surface, section.ultimate(angle, t))[0] - latitude

        return section.ultimate(angle, bracketed_root(north, np.zeros(len(angle)), np.full(len(angle), 3.0)))

    def east(angle: Array) -> Array:
        return _wrapped(_bearing(surface, point(angle))[1] - longitude)

    points = point(bracketed_root(east, longitude - np.pi / 2, longitude + np.pi / 2, 1e-9))
    reached, toward = _bearing(surface, points)
    if (np.abs(reached - latitude) + np.abs(_wrapped(toward - longitude)) * np.sin(latitude) > 100 * _TOLERANCE).any():
        raise OutOfRange("no ultimate strain plane answers to this load; spread the bars round the section")
    return points
