"""Triangles of constant strain, all at once. A node has ux, uy and rz, which follows the triangle's own turn."""

import numpy as np

from estribo.fem.plates import area_gradients, areas
from estribo.model.geometry import Array

DRILLING = 0.01  # of the shear modulus: enough to hold rz, and too little to stiffen the triangle


def stiffness(corners: Array, thickness: Array, poisson: float) -> Array:
    """For a unit modulus, shaped (triangle, 9, 9)."""
    dx, dy = np.moveaxis(area_gradients(corners), 2, 0)
    rows = np.zeros((len(corners), 6, 9))  # exx, eyy, gxy, and the gap in turn at each corner
    rows[:, 0, 0::3], rows[:, 1, 1::3] = dx, dy
    rows[:, 2, 0::3], rows[:, 2, 1::3] = dy, dx
    rows[:, 3:, 0::3], rows[:, 3:, 1::3], rows[:, 3:, 2::3] = -dy[:, None] / 2, dx[:, None] / 2, -np.eye(3)
    shear = (1 - poisson) / 2
    rigidity = np.diag([1, 1, shear, *[DRILLING * shear / 3] * 3])
    rigidity[0, 1] = rigidity[1, 0] = poisson
    return rows.transpose(0, 2, 1) @ rigidity @ rows * (areas(corners) * thickness / (1 - poisson**2))[:, None, None]
