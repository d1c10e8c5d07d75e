"""Plate moments averaged over strips, which removes the mesh-dependent peaks at columns and corners."""

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from estribo.fem.panel import Plates, by_region
from estribo.fem.plates import area_gradients
from estribo.fem.solvers import Matrix, assemble, diagonal_blocks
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
    means, (c, s) = _interleaved([along_y, along_x, (along_x + along_y) / 2]), turns[:, 0].T
    return means if not s.any() else (_tensor_turn(c, -s) @ means @ _tensor_turn(c, s)).tocsr()


def shear_averages(plates: Plates, angles_deg: Array, width_m: float) -> Matrix:
    """Likewise for vx and vy, each along the section that it acts on."""
    turns, along_x, along_y = _strips(plates, angles_deg, width_m)
    means, turn = _interleaved([along_y, along_x]), _site_by_site(turns)
    return (turn.T @ means @ turn).tocsr()


def _interleaved(means: list[Matrix]) -> Matrix:
    """One for each component, of which a site's lie together."""
    whole, order = diagonal_blocks(means), np.arange(len(means) * means[0].shape[0]).reshape(-1, len(means)).T.ravel()
    return sparse.csr_array((whole.data, order[whole.indices], whole.indptr), whole.shape)[order.argsort()]


def _strips(plates: Plates, angles_deg: Array, width_m: float) -> tuple[Array, Matrix, Matrix]:
    return plates.mesh.kept("strips", (*angles_deg, width_m), lambda: _find_strips(plates, angles_deg, width_m))


def _find_strips(plates: Plates, angles_deg: Array, width_m: float) -> tuple[Array, Matrix, Matrix]:
    """Each site's axes, and the means along each of them."""
    turns = np.array([axes(angle) for angle in angles_deg])[plates.site_regions]
    along_x, along_y = (_line_means(plates, turns[:, axis] * width_m) for axis in (0, 1))
    return turns, along_x, along_y


def _tensor_turn(c: Array, s: Array) -> Matrix:
    blocks = np.array([[c * c, s * s, 2 * c * s], [s * s, c * c, -2 * c * s], [-c * s, c * s, c * c - s * s]])
    return _site_by_site(blocks.transpose(2, 0, 1))


def _site_by_site(blocks: Array) -> Matrix:
    return sparse.bsr_array((blocks, np.arange(len(blocks)), np.arange(len(blocks) + 1))).tocsr()


def _line_means(plates: Plates, widths: Array) -> Matrix:
    region, count = plates.site_regions, len(plates.site_nodes)
    nodes, centres = plates.mesh.points[plates.site_nodes], plates.corners.mean(axis=1)
    slopes = area_gradients(plates.corners)
    tree = KDTree(by_region(centres, plates.mesh.region_of), balanced_tree=False)

    def located(sites: Indices, steps: Array) -> tuple[Indices, Indices, Array]:
        """Of the samples that lie in their region, in order: the site, the triangle, and its corners' weights."""
        site = np.repeat(sites, len(steps))
        places = nodes[site] + np.tile(steps, len(sites))[:, None] * widths[site]
        near = tree.query(by_region(places, region[site]), [1, 2, min(3, len(centres))])[1] % len(centres)
        x, y = (places[:, None, axis] - centres[near, axis] for axis in (0, 1))
        a, b, c = (1 / 3 + (slopes[near, corner, 0] * x + slopes[near, corner, 1] * y) for corner in range(3))
        inside = np.where(plates.mesh.region_of[near] == region[site, None], np.minimum(np.minimum(a, b), c), -1)
        best = np.arange(len(site)), inside.argmax(axis=1)
        kept = inside[best] > -0.02
        return site[kept], near[best][kept], np.column_stack([a[best], b[best], c[best]])[kept]

    first = located(np.arange(count), _STEPS[:SAMPLES])
    found = np.bincount(first[0], minlength=count)
    more = located(np.flatnonzero(found < SAMPLES), _STEPS[SAMPLES:])
    wanted = found[more[0]] + np.arange(len(more[0])) - more[0].searchsorted(more[0]) < SAMPLES
    site, triangle = np.append(first[0], more[0][wanted]), np.append(first[1], more[1][wanted])
    weights = np.concatenate([first[2], more[2][wanted]])
    used = np.bincount(site, minlength=count)
    means = assemble(
        (weights / used[site, None])[:, None], site[:, None], plates.corner_sites[triangle], (count, count)
    )
    return means + sparse.diags_array((used == 0) * 1.0, format="csr")
