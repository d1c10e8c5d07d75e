"""The deflected shape of a pinned bar in one plane, from its moment-curvature curves (NBR 6118 15.8.3.2)."""

import numpy as np

from estribo.model.geometry import Array
from estribo.section.curvature import Curves

STATIONS = np.linspace(0, 1, 41)  # shares of the length, from the base

# The inverse of the central difference (-y[i-1] + 2 y[i] - y[i+1]) / step**2, with y = 0 at both ends.
_FLEXIBILITY = np.minimum.outer(STATIONS, STATIONS) * (1 - np.maximum.outer(STATIONS, STATIONS)) * STATIONS[1]
_PASSES = 500


def deflected_shape(curves: Curves, *, n_kn: Array, first_order_knm: Array, length_m: float) -> Array:
    """Deflections at `STATIONS`, a row for each force. A row is NaN where there is no stable equilibrium.

    It rises from the straight bar by substitution, which cannot land, as Newton's method can above the buckling
    load, on a shape that bends against the load.
    """
    shape = np.zeros_like(first_order_knm)
    for _ in range(_PASSES):
        previous = shape
        shape = curves.curvature_at(first_order_knm + n_kn[:, None] * shape) @ _FLEXIBILITY * length_m**2
        moving = np.abs(shape - previous).max(axis=1) > 1e-6 * np.abs(shape).max(axis=1) + 1e-12
        if not moving.any():
            break
    shape[moving] = np.nan
    return shape
