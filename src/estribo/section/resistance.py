"""How much of a section's resistance a load uses: 1/k, where k (N, Mx, My) lies on the resistance surface."""

import math
from collections.abc import Sequence

import numpy as np

from estribo.model.errors import OutOfRange
from estribo.model.geometry import Array
from estribo.section.polygon import Section
from estribo.section.roots import bracketed_root
from estribo.section.surface import SAG, Surface, cross, surface_of

SCREEN_ERROR = 0.035  # bounds `screen` for rectangles with symmetric bars; up to C50 it errs by about 1 %
_PRESSED, _PRESSED_ERROR = 0.5, 0.01  # up to C50, it errs less above this share of the force that crushes them

_TOLERANCE = 1e-6  # radians between the load and the point found
_LAST_STEP = 2e-4  # of Newton's method: the tangent plane then gives the utilisation to 1e-5 or better
_NEAR_STEP = 0.03  # and from here on, to a tenth of the step or better
_STEP = 1e-6
_STARTS = 24
_OFF_POLES = 0.5, 2.8  # of the sweep: nearer the poles, lopsided steel can fold the surface


def axial_limits_kn(section: Section) -> tuple[float, float]:
    """With every bar yielding in tension, and under uniform compression."""
    tension, compression = surface_of(section).poles[:, 0]
    return float(tension), float(compression)


def screen(section: Section, loads: Array) -> Array:
    """A quick estimate for many loads, from a surface tabulated once. Never report it: use it to choose."""
    return surface_of(section).estimate(_folded(section, loads).reshape(-1, 3)).reshape(loads.shape[:-1])


def ceiling(section: Section, loads: Array) -> Array:
    """As quick as `screen`, and never under the utilisation, for any section. Loads are (load, 3)."""
    return surface_of(section).ceiling(_folded(section, loads))


def floor(section: Section, loads: Array) -> Array:
    """As quick as `screen`, and less its error: what is over 1 is not worth solving. Never report it."""
    error: Array | float = SCREEN_ERROR * (1 if section.symmetric else 3)
    if section.symmetric and len(section.outline) == 4 and not section.holes and not section.concrete.high_strength:
        error = np.where(loads[:, 0] > _PRESSED * axial_limits_kn(section)[1], _PRESSED_ERROR, error)
    return screen(section, loads) / (1 + error)


def utilisation(section: Section, loads: Array, against: float = math.nan) -> Array:
    """Exact, for loads shaped (load, 3). With `against`, only as exact as it takes to be on the right side of that."""
    surface, unit = surface_of(section), _folded(section, loads)
    result = unit[:, 0] / np.where(unit[:, 0] < 0, *surface.poles[:, 0])
    bent = np.abs(_off_axis(surface, unit)) > _TOLERANCE * np.abs(unit[:, 0])
    if bent.any():
        result[bent] = _newton(
            section, unit[bent], surface.nearest(unit[bent]), against if section.symmetric else math.nan
        )
    # Lopsided steel can fold the surface, so that a ray crosses it three times. The first crossing counts.
    doubtful = np.isnan(result) if section.symmetric else bent & ~(surface.ceiling(unit) < result * (1 + 2 * SAG))
    if doubtful.any():
        rays = unit[doubtful]
        again = _newton(section, np.repeat(rays, _STARTS, axis=0), surface.neighbours(rays, _STARTS))
        result[doubtful] = np.fmax(result[doubtful], np.fmax.reduce(again.reshape(-1, _STARTS), axis=1))
    if (stalled := np.isnan(result)).any():
        points = _nested(section, surface, *_bearing(surface, unit[stalled]))
        result[stalled] = np.linalg.norm(unit[stalled], axis=1) / np.linalg.norm(points, axis=1)
    return result


def utilisation_near(section: Section, like: Section, loads: Array) -> Array:
    """Exact, for a section that differs from `like` by small moves of its bars. It seldom needs its own surface."""
    unit, start = section.to_unit(loads), surface_of(like).nearest(_folded(like, loads))
    if like.symmetric:  # back from the first quadrant
        senses = np.where(unit < 0, (1, -1, -1), 1).T
        start[0] = np.arctan2(senses[2] * np.sin(start[0]), senses[1] * np.cos(start[0]))
        start[2:] *= np.concatenate([senses, senses * senses.prod(axis=0), senses])
    result, plain = np.full(len(loads), np.nan), (start[1] > _OFF_POLES[0]) & (start[1] < _OFF_POLES[1])
    if plain.any():
        result[plain] = _newton(section, unit[plain], start[:, plain])
    if (left := np.isnan(result)).any():
        result[left] = utilisation(section, loads[left])
    return result


def worst(section: Section, groups: Sequence[Array]) -> list[tuple[int, float]]:
    """For each group of loads, the row that governs and its exact utilisation.

    A row is left unsolved only when its ceiling is under the exact utilisation of another.
    """
    loads, sizes = np.concatenate(groups), [len(group) for group in groups]
    starts = np.cumsum([0, *sizes[:-1]])
    most, exact = ceiling(section, loads), np.full(len(loads), -1.0)
    todo = most >= np.repeat(np.maximum.reduceat(most, starts), sizes) * (1 - SAG)
    while todo.any():
        exact[todo] = utilisation(section, loads[todo])
        todo = (exact < 0) & (most > np.repeat(np.maximum.reduceat(exact, starts), sizes))
    # Of rows that differ only by rounding, the first.
    used = np.maximum.reduceat(exact, starts)
    equal = np.flatnonzero(exact >= np.repeat(used, sizes) * (1 - 1e-9))
    return list(zip((equal[equal.searchsorted(starts)] - starts).tolist(), used.tolist(), strict=True))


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


def _folded(section: Section, loads: Array) -> Array:
    unit = section.to_unit(loads)
    if not section.symmetric:
        return unit
    folded = np.abs(unit)
    folded[..., 0] = unit[..., 0]
    return folded


def _off_axis(surface: Surface, unit: Array) -> np.ndarray:
    """Moments as complex numbers, taken about the nearer pole so as to put both poles on the axis."""
    n = unit[:, 0]
    tension, compression = (complex(x, y) / force for force, x, y in surface.poles.tolist())
    return unit[:, 1] + 1j * unit[:, 2] - n * np.where(n < 0, tension, compression)


def _bearing(surface: Surface, unit: Array) -> tuple[Array, Array]:
    """Latitude and longitude of each load."""
    moment = _off_axis(surface, unit)
    return np.arctan2(np.abs(moment), unit[:, 0]), np.angle(moment)


def _wrapped(angle: Array) -> Array:
    return (angle + np.pi) % (2 * np.pi) - np.pi


def _newton(section: Section, unit: Array, start: Array, against: float = math.nan) -> Array:
    """Utilisations, each from a tabulated plane. NaN where yielding bars flatten the surface and it stalls."""
    (angle, t), rays = start[:2], np.ascontiguousarray(unit.T)
    point, by_angle, by_t = start[2:].reshape(3, 3, -1)
    result, todo = np.full(len(unit), np.nan), np.arange(len(unit))
    with np.errstate(all="ignore"):
        for passes in range(16):
            # Where the ray meets the tangent plane: point + turn by_angle + sweep by_t = ray / used.
            normal, miss = cross(by_angle, by_t), cross(point, rays)
            facing = (rays * normal).sum(axis=0)
            turn, sweep = (miss * by_t).sum(axis=0) / facing, -(miss * by_angle).sum(axis=0) / facing
            size = np.abs(turn) + np.abs(sweep)
            if passes:  # the tabulated slopes are too rough to end on
                used = facing / (point * normal).sum(axis=0)
                done = ((size < _LAST_STEP) | ((size < _NEAR_STEP) & (abs(used - against) > size / 5))) & (used > 0)
                result[todo[done]] = used[done]
                left = np.flatnonzero(~done & np.isfinite(size))
                if not len(left):
                    break
                todo, rays = todo[left], rays[:, left]
                angle, t, turn, sweep = angle[left], t[left], turn[left], sweep[left]
            angle = angle + turn.clip(-0.2, 0.2)
            t = (t + sweep.clip(-0.2, 0.2)).clip(t / 2, (t + 3) / 2)
            trial = section.ultimate(np.concatenate([angle, angle + _STEP, angle]), np.concatenate([t, t, t - _STEP]))
            point, turned, before = trial.T.reshape(3, 3, -1).swapaxes(0, 1)
            by_angle, by_t = (turned - point) / _STEP, (point - before) / _STEP
    return result


def _nested(section: Section, surface: Surface, latitude: Array, longitude: Array) -> Array:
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
