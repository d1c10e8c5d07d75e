"""Straight Timoshenko bars, all at once. Local x runs along the bar; an end has u, v, w, rx, ry, rz."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from estribo.model.geometry import Array, Mask
from estribo.model.lazy import cached_property

GRILLAGE = [2, 3, 4, 8, 9, 10]  # w, rx and ry of both ends
PLANE = [0, 1, 5, 6, 7, 11]  # u, v and rz
SHEAR_AREA = 5 / 6  # of a rectangle

# A deflection's four shapes, as coefficients of 1, t, t2 and t3: from bending, and per unit of phi from shear.
_BENT = np.array([[1.0, 0, -3, 2], [0, 1, -2, 1], [0, 0, 3, -2], [0, 0, -1, 1]])
_SHEARED = np.array([[1.0, -1, 0, 0], [0, 0.5, -0.5, 0], [0, 1, 0, 0], [0, -0.5, 0.5, 0]])
_BENDING = np.array([[12.0, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
_TURNING = np.outer([0, 1, 0, -1], [0, 1, 0, -1])
_PAIR = np.array([[1.0, -1.0], [-1.0, 1.0]])


def torsion_constant(side_a: Array, side_b: Array) -> Array:
    """Saint-Venant's J of a rectangle."""
    long, short = np.maximum(side_a, side_b), np.minimum(side_a, side_b)
    ratio = short / long
    return long * short**3 * (1 / 3 - 0.21 * ratio * (1 - ratio**4 / 12))


@cache
def gauss(count: int) -> tuple[Array, Array]:
    """Places from 0 to 1, and weights that add up to 1."""
    places, weights = np.polynomial.legendre.leggauss(count)
    return (places + 1) / 2, weights / 2


@dataclass(frozen=True, kw_only=True, eq=False)
class Bars:
    """The flexible part of each bar. Rigid ends and offsets are `links` between it and its nodes."""

    length: Array
    ea: Array
    gj: Array
    ei_y: Array  # resists w
    ei_z: Array  # resists v
    ga: Array | float = np.inf  # G times the shear area
    released: Mask | None = None  # (bar, 12): the end forces that are nil

    @cached_property
    def _planes(self) -> list[tuple[list[int], Array, Array, Array]]:
        """For v and for w: the end displacements, EI, phi, and what turns each displacement into a length."""
        one = np.ones_like(self.length)
        return [
            (dofs, ei, 12 * ei / (self.ga * self.length**2), np.stack([one, sign * self.length] * 2, axis=1))
            for dofs, ei, sign in (([1, 5, 7, 11], self.ei_z, 1), ([2, 4, 8, 10], self.ei_y, -1))
        ]

    @cached_property
    def _clamped(self) -> Array:
        k = np.zeros((len(self.length), 12, 12))
        for dofs, rigidity in (([0, 6], self.ea), ([3, 9], self.gj)):
            k[:, np.array(dofs)[:, None], dofs] = (rigidity / self.length)[:, None, None] * _PAIR
        for dofs, ei, phi, scale in self._planes:
            shape = (_BENDING + phi[:, None, None] * _TURNING) * scale[:, :, None] * scale[:, None, :]
            k[:, np.array(dofs)[:, None], dofs] = (ei / self.length**3 / (1 + phi))[:, None, None] * shape
        return k

    def _freed(self, forces: Array) -> Array:
        """Clamped end forces, once the released ends have turned. Stiffness and loads must both pass through here."""
        if self.released is None or not self.released.any():
            return forces
        both = np.concatenate([self._clamped, forces], axis=2)
        for dof in np.flatnonzero(self.released.any(axis=0)):
            bars = self.released[:, dof] & (both[:, dof, dof] > 0)
            both[bars] -= (both[bars, :, dof] / both[bars, dof, dof, None])[:, :, None] * both[bars, dof][:, None]
        return both[:, :, 12:] * ~self.released[:, :, None]

    @cached_property
    def stiffness(self) -> Array:
        """Shaped (bar, 12, 12)."""
        k = self._freed(self._clamped)
        return k if self.released is None else k * ~self.released[:, None]

    def _deflections(self, powers: Array) -> Array:
        rows = np.zeros((len(self.length), 2, 12))
        for row, (dofs, _, phi, scale) in enumerate(self._planes):
            rows[:, row, dofs] = (_BENT @ powers + phi[:, None] * (_SHEARED @ powers)) / (1 + phi[:, None]) * scale
        return rows

    def slopes(self, t: float) -> Array:
        """dv/dx and dw/dx at that share of the length, per unit end displacement: (bar, 2, 12)."""
        return self._deflections(np.array([0, 1, 2 * t, 3 * t * t])) / self.length[:, None, None]

    def bowing(self, t: float) -> Array:
        """Likewise from its own six modes between fixed ends, each scaled to a unit stiffness: (bar, 2, 6).

        Their curvatures are Legendre's polynomials, so they do no work against each other or against the ends' cubics.
        """
        n, values = np.arange(2, 5), np.polynomial.legendre.legvander(2 * t - 1, 5)[0]
        shapes, rows = (values[n + 1] - values[n - 1]) / (2 * np.sqrt(2 * n + 1)), np.zeros((len(self.length), 2, 2, 3))
        for row, (_, ei, _, _) in enumerate(self._planes):
            rows[:, row, row] = np.outer(np.sqrt(self.length / ei), shapes)
        return rows.reshape(-1, 2, 6)

    def held_at(self, t: float) -> Array:
        """What fixed nodes put on each bar under a unit force along x, y and z at that share of it: (bar, 12, 3)."""
        along = np.zeros((len(self.length), 1, 12))
        along[:, 0, [0, 6]] = 1 - t, t
        return self._freed(
            -np.concatenate([along, self._deflections(np.array([1, t, t**2, t**3]))], axis=1).transpose(0, 2, 1)
        )

    @cached_property
    def held(self) -> Array:
        """Likewise under a unit force on every metre."""
        first, second = gauss(2)[0]
        return (self.held_at(first) + self.held_at(second)) * self.length[:, None, None] / 2
