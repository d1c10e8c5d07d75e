"""Thin plates against Timoshenko and Woinowsky-Krieger (1959), Tables 8 and 35, recomputed for Poisson 0.2."""

import numpy as np
import pytest
import shapely
from scipy.sparse.linalg import spsolve

from estribo.fem import plates
from estribo.fem.mesh import mesh_plan
from estribo.fem.panel import Plates
from estribo.fem.strips import strip_averages
from estribo.model.geometry import Segment, axes, rectangle


def unit_plate(mesh):
    """With D = 1."""
    return Plates(mesh, plates.rigidity(e=12 * 0.96, poisson=0.2, thickness=np.ones(len(mesh.triangles))))


def solve(long, clamped, size):
    shape = shapely.box(0, 0, 1, long)
    mesh = mesh_plan([shape], [], np.zeros((0, 2)), size_m=size, touch_m=1e-3)
    plate, load = unit_plate(mesh), np.zeros((len(mesh.points), 3))
    np.add.at(load[:, 0], mesh.triangles, -plate.areas[:, None] / 3)
    x_edge, y_edge = (np.isclose(mesh.points, 0) | np.isclose(mesh.points, (1, long))).T
    edge = x_edge | y_edge
    free = ~np.stack([edge, edge if clamped else x_edge, edge if clamped else y_edge], axis=1).ravel()
    moved = np.zeros(len(free))
    moved[free] = spsolve(plate.stiffness[free][:, free], load.ravel()[free])
    moments = (plate.moments @ moved).reshape(-1, 3)
    centre, side = (np.linalg.norm(mesh.points - at, axis=1).argmin() for at in ((0.5, long / 2), (0, long / 2)))
    return -moved[3 * centre], moments[centre, 0], moments[centre, 1], moments[side, 0]


@pytest.mark.parametrize(
    ("long", "clamped", "w", "mx", "my", "edge"),
    [
        (1, False, 0.0040624, 0.04420, 0.04420, None),
        (2, False, 0.0101287, 0.09994, 0.03670, None),
        (1, True, 0.0012653, 0.02114, 0.02114, -0.05133),
        (2, True, 0.0025330, 0.04077, 0.01181, -0.08287),
    ],
)
def test_rectangles(long, clamped, w, mx, my, edge):
    got = solve(long, clamped, 1 / 24)
    assert got[0] == pytest.approx(w, rel=0.01)
    assert got[1:3] == pytest.approx((mx, my), rel=0.02)
    assert edge is None or got[3] == pytest.approx(edge, rel=0.02)


def test_a_room_on_the_default_mesh_is_within_five_percent():
    """Eight elements across, as a 4 m panel has."""
    assert solve(1, True, 1 / 8)[3] == pytest.approx(-0.05133, rel=0.05)
    assert solve(1, False, 1 / 8)[1] == pytest.approx(0.04420, rel=0.05)


@pytest.mark.parametrize("seed", range(3))
def test_constant_curvature_is_exact_on_any_mesh_and_survives_strip_averaging(seed):
    rng = np.random.default_rng(seed)
    angle = rng.uniform(0, 90)
    shape = rectangle((0, 0), 5, 3.3, angle) - rectangle((0.4, 0.2), 0.9, 0.7, rng.uniform(0, 90))
    mesh = mesh_plan([shape], [], np.zeros((0, 2)), size_m=0.5, touch_m=0.03)
    (a, b, c), (x, y) = rng.normal(size=3), mesh.points.T
    moved = np.stack([a * x * x / 2 + b * y * y / 2 + c * x * y, b * y + c * x, -(a * x + c * y)], axis=1).ravel()
    plate = unit_plate(mesh)
    moments = strip_averages(plate, np.array([angle]), 1.0) @ (plate.moments @ moved)
    assert np.allclose(moments.reshape(-1, 3), (a + 0.2 * b, b + 0.2 * a, 0.8 * c))


@pytest.mark.parametrize("seed", range(5))
def test_the_mesh_fills_its_region_and_follows_its_lines(seed):
    rng = np.random.default_rng(seed)
    angle = rng.uniform(0, 180)
    shape = rectangle((0, 0), 8, 6, angle)
    ends = np.array([(-4, rng.uniform(-2.5, 2.5)), (4, rng.uniform(-2.5, 2.5))]) @ axes(angle)
    line = Segment(start=tuple(ends[0]), end=tuple(ends[1]))
    mesh = mesh_plan([shape], [line], np.zeros((0, 2)), size_m=0.5, touch_m=0.03)
    assert plates.areas(mesh.points[mesh.triangles]).sum() == pytest.approx(48)
    edges = {frozenset(pair) for t in mesh.triangles.tolist() for pair in zip(t, t[1:] + t[:1], strict=True)}
    nodes = mesh.lines[0].tolist()
    assert all(frozenset(pair) in edges for pair in zip(nodes, nodes[1:], strict=False))
    assert np.allclose(mesh.points[[nodes[0], nodes[-1]]], ends)
