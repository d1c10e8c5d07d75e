"""Thin plates as discrete Kirchhoff triangles (DKT), all at once. A node has w (up), rx and ry."""

import numpy as np

from estribo.model.geometry import Array, axes

SLOPES = np.array([[0.0, 0.0, -1.0], [0.0, 1.0, 0.0]])  # dw/dx and dw/dy from w, rx, ry
SIDES = ((0, 1), (1, 2), (2, 0))


def rigidity(*, e: float, poisson: float, thickness: Array) -> Array:
    """Moments mxx, myy, mxy, sagging positive, per unit curvature; shaped (plate, 3, 3)."""
    shape = np.array([[1, poisson, 0], [poisson, 1, 0], [0, 0, (1 - poisson) / 2]])
    return (e * thickness**3 / (12 * (1 - poisson**2)))[:, None, None] * shape


def orthotropic(*, d_xx: Array, d_yy: Array, d_xy: Array, d_twist: Array, angle_deg: float) -> Array:
    """Likewise for a plate whose own x lies at that angle. Huber's H is d_xy + 2 d_twist."""
    none, (c, s) = np.zeros_like(d_xx), axes(angle_deg)[0]
    own = np.array([[d_xx, d_xy, none], [d_xy, d_yy, none], [none, none, d_twist]]).transpose(2, 0, 1)
    turn = np.array([[c * c, s * s, c * s], [s * s, c * c, -c * s], [-2 * c * s, 2 * c * s, c * c - s * s]])
    return turn.T @ own @ turn


def areas(corners: Array) -> Array:
    """Positive when the corners, shaped (plate, 3, 2), run anticlockwise."""
    a, b = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
    return (a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]) / 2


def centroids(corners: Array) -> Array:
    return (corners[:, 0] + corners[:, 1] + corners[:, 2]) / 3


def area_gradients(corners: Array) -> Array:
    """The gradient of each corner's linear shape function, shaped (plate, 3, 2)."""
    opposite = corners[:, [2, 0, 1]] - corners[:, [1, 2, 0]]
    return opposite[..., ::-1] * (-1, 1) / (2 * areas(corners))[:, None, None]


def curvatures(corners: Array) -> Array:
    """w_xx, w_yy and 2 w_xy at each corner per unit displacement, shaped (plate, 3, 3, 9). They vary linearly."""
    from_slopes = area_gradients(corners).reshape(-1, 6) @ _CURVATURES
    return (from_slopes.reshape(-1, 9, 12) @ _node_slopes(corners)).reshape(-1, 3, 3, 9)


def stiffness(corners: Array, curvature: Array, rigidities: Array) -> Array:
    """Shaped (plate, 9, 9). The integral of the product of two corners' linear shapes is A/12, or A/6 for the same."""
    moments = (rigidities * (areas(corners) / 12)[:, None, None])[:, None] @ curvature
    weighed = (np.eye(3) + 1) @ moments.reshape(-1, 3, 27)
    return curvature.reshape(-1, 9, 9).transpose(0, 2, 1) @ weighed.reshape(-1, 9, 9)


def _node_slopes(corners: Array) -> Array:
    """Both slopes at the corners and the mid-sides, shaped (plate, 12, 9)."""
    edges = corners[:, [1, 2, 0]] - corners
    inverses = edges / (edges[..., :1] ** 2 + edges[..., 1:] ** 2)
    along = edges[..., [0, 0, 1, 1]] * inverses[..., [0, 1, 0, 1]]
    terms = np.concatenate([np.ones((len(corners), 1)), inverses.reshape(-1, 6), along.reshape(-1, 12)], axis=1)
    return (terms @ _NODE_SLOPES).reshape(-1, 12, 9)


def _slope_terms() -> Array:
    """Those slopes per unit of 1, of each side's e / |e|2, and of its e e' / |e|2, where e is its vector.

    Along a side w is cubic, and the cross slope linear.
    """
    fixed, inverse, along = np.zeros((6, 2, 3, 3)), np.zeros((3, 2, 6, 2, 3, 3)), np.zeros((3, 2, 2, 6, 2, 3, 3))
    for side, ends in enumerate(SIDES):
        fixed[side, :, side] = SLOPES
        for corner, sense in zip(ends, (-1, 1), strict=True):
            fixed[3 + side, :, corner] = SLOPES / 2
            for axis in (0, 1):
                inverse[side, axis, 3 + side, axis, corner, 0] = 1.5 * sense
                along[side, axis, :, 3 + side, axis, corner] = -0.75 * SLOPES
    return np.concatenate([terms.reshape(-1, 108) for terms in (fixed, inverse, along)])


def _curvature_terms() -> Array:
    """The corners' curvatures from those slopes, which vary as quadratics, per unit of each of `area_gradients`."""
    at, strains = np.eye(3), np.array([[[1, 0], [0, 0]], [[0, 0], [0, 1]], [[0, 1], [1, 0]]])
    vertices = [np.outer(at[i], 4 * at[i] - 1) for i in range(3)]
    middles = [4 * (np.outer(at[j], at[i]) + np.outer(at[i], at[j])) for i, j in SIDES]
    return np.einsum("ngc,kds->gdckns", [*vertices, *middles], strains).reshape(6, 108)


_NODE_SLOPES, _CURVATURES = _slope_terms(), _curvature_terms()
