"""Plate moments averaged over strips, which removes the mesh-dependent peaks at columns and corners."""

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from estribo.fem.panel import Plates, by_region
from estribo.fem.plates import area_gradients, centroids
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
    finder = _Finder(plates)
    along_x, along_y = (_line_means(plates, finder, turns[:, axis] * width_m) for axis in (0, 1))
    return turns, along_x, along_y


def _tensor_turn(c: Array, s: Array) -> Matrix:
    blocks = np.array([[c * c, s * s, 2 * c * s], [s * s, c * c, -2 * c * s], [-c * s, c * s, c * c - s * s]])
    return _site_by_site(blocks.transpose(2, 0, 1))


def _site_by_site(blocks: Array) -> Matrix:
    return sparse.bsr_array((blocks, np.arange(len(blocks)), np.arange(len(blocks) + 1))).tocsr()


class _Finder:
    """Of the triangle that a place lies in, within a region."""

    def __init__(self, plates: Plates) -> None:
        centres, self._regions = centroids(plates.corners), plates.mesh.region_of
        self._tree = KDTree(by_region(centres, self._regions), balanced_tree=False)
        self._terms = np.vstack([centres.T, area_gradients(plates.corners).reshape(-1, 6).T])

    def find(self, places: Array) -> tuple[Indices, Array]:
        """For places `by_region`: the best triangle of three, and its corners' weights (3, place), negative outside."""
        triangles = self._tree.query(places)[1]
        weights = self._weights(places, triangles)
        doubtful = np.flatnonzero(weights.min(axis=0) < -1e-12)  # most lie in the triangle with the nearest centre
        for near in self._tree.query(places[doubtful], [2, 3])[1].T % len(self._regions):
            found = self._weights(places[doubtful], near)
            better = found.min(axis=0) > weights[:, doubtful].min(axis=0)
            triangles[doubtful[better]], weights[:, doubtful[better]] = near[better], found[:, better]
        return triangles, weights

    def _weights(self, places: Array, triangles: Indices) -> Array:
        terms = self._terms.take(triangles, axis=1)
        weights = 1 / 3 + (terms[2::2] * (places[:, 0] - terms[0]) + terms[3::2] * (places[:, 1] - terms[1]))
        weights[:, self._tree.data[triangles, 2] != places[:, 2]] = -1
        return weights


def _line_means(plates: Plates, finder: _Finder, widths: Array) -> Matrix:
    count, nodes = len(plates.site_nodes), by_region(plates.mesh.points[plates.site_nodes], plates.site_regions)

    def located(sites: Indices, steps: Array) -> tuple[Indices, Indices, Array]:
        """Of the samples that lie in their region, in order: the site, the triangle, and its corners' weights."""
        site = np.repeat(sites, len(steps))
        places = nodes.take(site, axis=0)
        places[:, :2] += (steps[:, None] * widths[sites, None]).reshape(-1, 2)
        triangles, weights = finder.find(places)
        kept = np.flatnonzero(weights.min(axis=0) > -0.02)
        return site[kept], triangles[kept], weights.take(kept, axis=1).T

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
