"""A small designed frame, and overlaps measured by brute force between points close together on each bar."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
from scipy.spatial import KDTree

from buildings import frame
from estribo import design
from estribo.members.fitting.clashes import find_clashes

STEP_M = 0.002


@cache
def hut(height=2.6):
    """Narrow beams flush with their columns, and of one depth: with nominal places, every joint would clash."""
    return design(frame([0, 2.6], [0, 2.4], storeys=2, column=(0.19, 0.3), beam=(0.19, 0.35), slab=0.1, height=height))


def along(corners, radius):
    """Points on a centre line whose corners are rounded."""
    pieces, start = [], corners[0]
    for before, corner, after in zip(corners, corners[1:], corners[2:], strict=False):
        a, b = ((one - corner) / math.dist(one, corner) for one in (before, after))
        if (turn := math.pi - math.acos(np.clip(a @ b, -1, 1))) > 1e-4:
            first, last = (corner + way * radius * math.tan(turn / 2) for way in (a, b))
            centre = corner + (a + b) / np.linalg.norm(a + b) * radius / math.cos(turn / 2)
            shares = np.linspace(0, 1, math.ceil(radius * turn / STEP_M) + 1)[:, None]
            arc = np.sin((1 - shares) * turn) * (first - centre) + np.sin(shares * turn) * (last - centre)
            pieces += [np.linspace(start, first, math.ceil(math.dist(start, first) / STEP_M) + 1)]
            pieces += [centre + arc / math.sin(turn)]
            start = last
    return np.vstack([*pieces, np.linspace(start, corners[-1], math.ceil(math.dist(start, corners[-1]) / STEP_M) + 1)])


def overlaps(members):
    """The deepest for every two sets that have bars which overlap at all, by (host, number)."""
    bars = [((h, n), one, line) for h, sets in members.items() for n, one in enumerate(sets) for line in one.lines]
    clouds = [along(line, one.bend_radius_m) for _, one, line in bars]
    owner = np.repeat(np.arange(len(bars)), list(map(len, clouds)))
    points, radii = np.vstack(clouds), np.array([one.diameter_m / 2 for _, one, _ in bars])
    pairs = KDTree(points, balanced_tree=False).query_pairs(2 * radii.max(), output_type="ndarray")
    i, j = pairs[owner[pairs[:, 0]] != owner[pairs[:, 1]]].T
    depths, found = radii[owner[i]] + radii[owner[j]] - np.linalg.norm(points[i] - points[j], axis=1), {}
    for a, b, depth in zip(*(one[depths > 0].tolist() for one in (owner[i], owner[j], depths)), strict=True):
        key = frozenset((bars[a][0], bars[b][0]))
        found[key] = max(found.get(key, 0.0), depth)
    return found


def steel(results):
    return {one.id: one.design.bars for one in results.members}


def failures(results):
    return {one.id: {each.name for each in one.design.failures} for one in results.members if one.design.failures}


def with_bars(project, host, role, **changes):
    return replace(
        project, bars=tuple(replace(b, **changes) if (b.host, b.role) == (host, role) else b for b in project.bars)
    )


def assert_no_bars_meet(results):
    """By the search that a check makes, and not by the one that moved them."""
    assert not find_clashes(steel(results))
    assert not {"bars-to-ease", "hooks-to-ease"} & {warning.code for warning in results.warnings}
