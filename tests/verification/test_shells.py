"""Shells against MacNeal and Harder (1985), and against classical solutions for walls and cores."""

from itertools import pairwise

import numpy as np
import pytest

from fe_model import Model, quads, wall

UP = (0, 0, 1)
PATCH = [(0, 0), (0.24, 0), (0.24, 0.12), (0, 0.12), (0.04, 0.02), (0.18, 0.03), (0.16, 0.08), (0.08, 0.08)]
PATCH_QUADS = np.array([(0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7), (4, 5, 6, 7)])


@pytest.mark.parametrize("sense", [1, -1])
@pytest.mark.parametrize("first", range(4))
def test_m1_trap_11_patch_in_every_node_order(first, sense):
    model, points = Model(), np.pad(PATCH, ((0, 0), (0, 1)))
    model.shells(points[np.roll(PATCH_QUADS, first, axis=1)[:, ::sense]], 0.001, e=1e6, poisson=0.25)
    (x, y), nodes = np.transpose(PATCH), [model.node(at) for at in points]
    field = 1e-3 * np.column_stack([x + y / 2, y + x / 2, (x * x + x * y + y * y) / 2, x / 2 + y, -x - y / 2])
    for node, given in zip(nodes[:4], field, strict=False):
        model.hold(node, slice(5), given)
    moved, forces = (found[nodes, :5] for found in model.solve())
    assert moved == pytest.approx(field, rel=1e-6, abs=1e-12)
    # Every strain and curvature is 1e-3, so the work gives the sums of the published forces and of the moments.
    work = (moved * forces).sum(axis=0) / (0.24 * 0.12 * 1e-3)
    assert work[:2].sum() == pytest.approx(4 / 3 + 4 / 3 + 0.4, rel=1e-6)
    assert work[2:].sum() == pytest.approx(1e-6 / 9 + 1e-6 / 9 + 1e-7 / 3, rel=1e-6)


def tip_deflection(points, thickness, e, poisson, force):
    model = Model()
    model.shells(quads(points), thickness, e=e, poisson=poisson)
    model.hold([model.node(at) for at in points[0]])
    shares = np.convolve(np.ones(len(points[-1]) - 1), [0.5, 0.5]) / (len(points[-1]) - 1)
    for at, share in zip(points[-1], shares, strict=True):
        model.push(model.node(at), share * np.array(force))
    return shares @ model.solve()[0][[model.node(at) for at in points[-1]], :3] @ force


@pytest.mark.parametrize(("force", "expected"), [((1, 0, 0), 3.0e-5), ((0, 1, 0), 0.1081), ((0, 0, 1), 0.4321)])
def test_m2_trap_9_a_strip_one_element_deep_does_not_lock(force, expected):
    points = [[(x, y, 0) for y in (0, 0.2)] for x in range(7)]
    assert tip_deflection(points, 0.1, 1e7, 0.3, force) == pytest.approx(expected, rel=0.025)


@pytest.mark.parametrize(("force", "expected"), [((0, 0, 1), 0.005424), ((0, 1, 0), 0.001754)])
def test_m3_twisted_strip(force, expected):
    points = [
        [(x, s * np.cos(np.pi * x / 24), s * np.sin(np.pi * x / 24)) for s in (-0.55, 0, 0.55)] for x in range(13)
    ]
    assert tip_deflection(points, 0.32, 29e6, 0.22, force) == pytest.approx(expected, rel=0.02)


@pytest.mark.parametrize("slenderness", [100, 10_000])
def test_p1_trap_9_a_thin_shell_does_not_lock(slenderness):
    model, lines, t = Model(), np.linspace(0, 1, 17), 1 / slenderness
    model.shells(quads([[(x, y, 0) for y in lines] for x in lines]), t, e=12 * 0.91 / t**3, poisson=0.3)
    model.hold(model.where(lambda x, y, z: x in (0, 1)), [0, 1, 2, 3])
    model.hold(model.where(lambda x, y, z: y in (0, 1)), [0, 1, 2, 4])
    model.push(range(17 * 17), (0, 0, 1 / 256))
    assert model.solve()[0][model.node((0.5, 0.5, 0)), 2] == pytest.approx(0.0040624, rel=0.01)


@pytest.mark.parametrize("seed", range(3))
def test_trap_7_a_free_shell_has_exactly_six_zero_modes(seed):
    rng, model = np.random.default_rng(seed), Model()
    warped = np.array([(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)]) + rng.uniform(-0.15, 0.15, (4, 3))
    model.shells([warped @ np.linalg.qr(rng.normal(size=(3, 3)))[0]], 0.2, along=rng.normal(size=3))
    values = np.linalg.eigvalsh(model.stiffness.toarray())
    assert abs(values[:6]).max() < 1e-12 * values[-1]
    assert values[6] > 1e-5 * values[-1]


def beam_into_wall(size, embedded):
    model = Model()
    model.shells(wall((0, 0), (2, 0), np.arange(0, 3.01, size), size), 0.2)
    model.bars([(x, 0, 2) for x in [*np.arange(2 - embedded, 2.01, size), 4]], 0.2, 0.5)
    base = model.where(lambda x, y, z: z == 0)
    model.hold(base)
    model.push(model.node((4, 0, 2)), (0, 0, -10))
    moved, reactions = model.solve()
    moments = reactions[base, 3:] + np.cross(np.array(model.points)[base], reactions[base, :3])
    return -moved[model.node((4, 0, 2)), 2], np.concatenate([reactions[base, :3].sum(axis=0), moments.sum(axis=0)])


@pytest.mark.parametrize("embedded", [0, 1])
def test_w1_trap_7_no_moment_is_lost_in_the_drilling_rotation(embedded):
    assert beam_into_wall(0.5, embedded)[1] == pytest.approx([0, 0, 10, 0, -40, 0], abs=1e-7)


def test_w1_trap_8_a_beam_that_runs_on_into_the_wall_barely_feels_the_mesh():
    """OpenSees' ASDShellQ4 gives 0.78 to 0.80 mm on these meshes."""
    tips = [beam_into_wall(size, 1)[0] for size in (0.5, 0.25, 0.125)]
    assert tips == pytest.approx([0.79e-3] * 3, rel=0.05)


def floor_loads():
    return [(3.0 * floor, 15.0 if floor == 20 else 30.0) for floor in range(1, 21)]


def test_w2_coupled_walls_as_a_frame_with_rigid_arms():
    """The continuous-medium solution is 47.89 mm and 2142 kN."""
    model = Model()
    for x in (2, 8):
        model.bars([(x, 0, 3 * floor) for floor in range(21)], 0.2, 4)
        model.hold(model.node((x, 0, 0)))
    for z, force in floor_loads():
        model.bars([(2, 0, z), (8, 0, z)], 0.2, 0.6, shear=True, arms=[(2, 0, 0), (-2, 0, 0)])
        model.push([model.node((x, 0, z)) for x in (2, 8)], (force / 2,))
    moved, reactions = model.solve()
    assert (moved[model.node((2, 0, 60)), 0], -reactions[0, 2]) == pytest.approx((0.04789, 2142), rel=0.01)


def test_w2_coupled_walls_as_shells():
    model, heights = Model(), np.linspace(0, 60, 101)
    corners = wall((0, 0), (10, 0), heights, 0.5)
    x, _, z = corners.mean(axis=1).T
    model.shells(corners[(abs(x - 5) > 1) | (z % 3 > 2.4)], 0.2)
    model.hold(model.where(lambda x, y, z: z == 0))
    for level, force in floor_loads():
        model.push([model.node((x, 0, level)) for x in np.linspace(0, 10, 21)], (force / 21,))
    moved, reactions = model.solve()
    assert 0.050 < moved[model.node((0, 0, 60)), 0] < 0.055
    assert 2000 < reactions[model.where(lambda x, y, z: z == 0 and x > 5), 2].sum() < 2130


def test_w3_a_channel_twists_as_vlasov_says():
    model, corners = Model(), [(3, -3), (0, -3), (0, 3), (3, 3)]
    for start, end in pairwise(corners):
        model.shells(wall(start, end, np.linspace(0, 30, 61), 0.5), 0.2, along=UP)
    base = model.where(lambda x, y, z: z == 0)
    model.hold(base)
    for level in range(3, 31, 3):
        model.diaphragm(np.flatnonzero(np.array(model.points)[:, 2] == level))
    model.push(model.node((0, 0, 30)), (0, 0, 0, 0, 0, 1000))
    moved, reactions = model.solve()
    x, y, _ = np.array(model.points)[base].T
    sectorial = y * (1.125 - x)
    assert moved[model.node((0, 0, 30)), 5] == pytest.approx(0.018991, rel=0.02)
    assert abs(reactions[base, 2] @ sectorial) == pytest.approx(23_670, rel=0.02)
