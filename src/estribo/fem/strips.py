"""Plate moments averaged over strips, which removes the mesh-dependent peaks at columns and corners."""

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from estribo.fem import plates as triangles
from estribo.fem.panel import Plates
from estribo.fem.solvers import Matrix
from estribo.model.geometry import Array, Indices, axes

SAMPLES = 6
# Nearest first, so that a strip at an edge slides inward.
_STEPS = np.array([sense * (step + 0.5) for step in range(SAMPLES) for sense in (-1, 1)]) / SAMPLES


def strip_averages(plates: Plates, angles_deg: Array, width_m: float) -> Matrix:
    """Takes mxx, myy, mxy at the sites to their means. Each bending moment is averaged across its own direction,
    so a support's moment keeps its full value. The directions are those of each region's angle.
    """
    if not len(plates.site_nodes):
        return sparse.csr_array((0, 0))
    turns, along_x, along_y = _strips(plates, angles_deg, width_m)
    means = sum(
        sparse.kron(mean, np.diag(np.eye(3)[component]), format="csr")
        for component, mean in enumerate((along_y, along_x, (along_x + along_y) / 2))
    )
    c, s = turns[:, 0].T
    return (_tensor_turn(c, -s) @ means @ _tensor_turn(c, s)).tocsr()


def shear_averages(plates: Plates, angles_deg: Array, width_m: float) -> Matrix:
    """Likewise for vx and vy, each along the section that it acts on."""
    turns, along_x, along_y = _strips(plates, angles_deg, width_m)
    means = sum(sparse.kron(mean, np.diag(np.eye(2)[i]), format="csr") for i, mean in enumerate((along_y, along_x)))
    turn = sparse.bsr_array((turns, np.arange(len(turns)), np.arange(len(turns) + 1))).tocsr()
    return (turn.T @ means @ turn).tocsr()


def _strips(plates: Plates, angles_deg: Array, width_m: float) -> tuple[Array, Matrix, Matrix]:
    return plates.mesh.kept("strips", (*angles_deg, width_m), lambda: _find_strips(plates, angles_deg, width_m))


def _find_strips(plates: Plates, angles_deg: Array, width_m: float) -> tuple[Array, Matrix, Matrix]:
    """Each site's axes, and the means along each of them."""
    region = np.zeros(len(plates.site_nodes), dtype=np.intp)
    region[plates.corner_sites] = plates.mesh.region_of[:, None]
    turns = np.array([axes(angle) for angle in angles_deg])[region]
    along_x, along_y = (_line_means(plates, region, turns[:, axis] * width_m) for axis in (0, 1))
    return turns, along_x, along_y


def _tensor_turn(c: Array, s: Array) -> Matrix:
    blocks = np.array([[c * c, s * s, 2 * c * s], [s * s, c * c, -2 * c * s], [-c * s, c * s, c * c - s * s]])
    return sparse.bsr_array((blocks.transpose(2, 0, 1), np.arange(len(c)), np.arange(len(c) + 1))).tocsr()


def _line_means(plates: Plates, region: Indices, widths: Array) -> Matrix:
    count = len(region)
    places = plates.mesh.points[plates.site_nodes][:, None] + _STEPS[:, None] * widths[:, None]
    centres = plates.corners.mean(axis=1)
    # A third coordinate keeps each site's search within its own region.
    tree = KDTree(np.column_stack([centres, 1e4 * plates.mesh.region_of]))
    apart = np.broadcast_to(1e4 * region[:, None, None], (*places.shape[:2], 1))
    near = tree.query(np.concatenate([places, apart], axis=2), k=[1, 2, min(3, len(centres))])[1] % len(centres)
    offsets = places[:, :, None] - centres[near]
    weights = 1 / 3 + (triangles.area_gradients(plates.corners)[near] * offsets[..., None, :]).sum(axis=-1)
    inside = np.where(plates.mesh.region_of[near] == region[:, None, None], weights.min(axis=-1), -1)
    used = inside.max(axis=2) > -0.02
    used &= used.cumsum(axis=1) <= SAMPLES
    site, step = np.nonzero(used)
    best = inside.argmax(axis=2)[site, step]
    columns = plates.corner_sites[near[site, step, best]]
    sums = sparse.coo_array((weights[site, step, best].ravel(), (np.repeat(site, 3), columns.ravel())), (count, count))
    alone = ~used.any(axis=1)
    return (sparse.diags_array(1 / (used.sum(axis=1) + alone)) @ (sums + sparse.diags_array(alone * 1.0))).tocsr()
