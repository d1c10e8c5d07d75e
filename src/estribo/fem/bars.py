"""Straight Euler-Bernoulli bars, all at once. Local x runs along the bar; an end has u, v, w, rx, ry, rz."""

import numpy as np

from estribo.model.geometry import Array

GRILLAGE = [2, 3, 4, 8, 9, 10]  # w, rx and ry of both ends
PLANE = [0, 1, 5, 6, 7, 11]  # u, v and rz


def torsion_constant(side_a: Array, side_b: Array) -> Array:
    """Saint-Venant's J of a rectangle."""
    long, short = np.maximum(side_a, side_b), np.minimum(side_a, side_b)
    ratio = short / long
    return long * short**3 * (1 / 3 - 0.21 * ratio * (1 - ratio**4 / 12))


def stiffness(*, length: Array, ea: Array, ei_y: Array, ei_z: Array, gj: Array) -> Array:
    """Local stiffness, shaped (bar, 12, 12). `ei_y` resists w and `ei_z` resists v."""
    k = np.zeros((len(length), 12, 12))
    pair = np.array([[1.0, -1.0], [-1.0, 1.0]])
    bending = np.array([[12.0, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
    for dofs, rigidity in (([0, 6], ea), ([3, 9], gj)):
        k[:, np.array(dofs)[:, None], dofs] = (rigidity / length)[:, None, None] * pair
    one = np.ones_like(length)
    for dofs, rigidity, sign in (([1, 5, 7, 11], ei_z, 1), ([2, 4, 8, 10], ei_y, -1)):
        scale = np.stack([one, sign * length, one, sign * length], axis=1)
        shape = bending * scale[:, :, None] * scale[:, None, :]
        k[:, np.array(dofs)[:, None], dofs] = (rigidity / length**3)[:, None, None] * shape
    return k


def grillage_stiffness(*, length: Array, ei: Array, gj: Array) -> Array:
    """Local stiffness of horizontal bars that bend and twist out of their plane, shaped (bar, 6, 6)."""
    none = np.zeros_like(length)
    return stiffness(length=length, ea=none, ei_y=ei, ei_z=none, gj=gj)[:, GRILLAGE][:, :, GRILLAGE]


def grillage_rotation(along: Array) -> Array:
    """Takes both ends' w, rx, ry from the plan's axes to each bar's."""
    rotation = np.zeros((len(along), 6, 6))
    for end in (0, 3):
        rotation[:, end, end] = 1
        rotation[:, end + 1, end + 1 : end + 3] = along
        rotation[:, end + 2, end + 1 : end + 3] = along[:, ::-1] * (-1, 1)
    return rotation


def plane_stiffness(*, length: Array, ea: Array, ei: Array) -> Array:
    """Local stiffness of horizontal bars that stretch and bend in their plane, shaped (bar, 6, 6)."""
    none = np.zeros_like(length)
    return stiffness(length=length, ea=ea, ei_y=none, ei_z=ei, gj=none)[:, PLANE][:, :, PLANE]


def plane_rotation(along: Array) -> Array:
    """Takes both ends' ux, uy, rz from the plan's axes to each bar's."""
    order = [1, 2, 0, 4, 5, 3]
    return grillage_rotation(along)[:, order][:, :, order]


def grillage_fixed_end(length: Array) -> Array:
    """What clamped ends put on each bar under a unit downward line load, shaped (bar, 6)."""
    none = np.zeros_like(length)
    return np.stack([length / 2, none, -(length**2) / 12, length / 2, none, length**2 / 12], axis=1)
