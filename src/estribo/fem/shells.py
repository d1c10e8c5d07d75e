"""Flat four-node shells, all at once. A node has six displacements, in the model's axes.

Bending is MITC4. The membrane has Wilson's incompatible modes, so that it bends in its plane without locking, and the
drilling rotation is tied to the membrane's own (Hughes and Brezzi). Rectangles are accurate; trapezoids are stiff.
"""

from dataclasses import dataclass

import numpy as np

from estribo.fem.bars import SHEAR_AREA
from estribo.fem.links import frames, rigid_links, turns
from estribo.model.geometry import Array
from estribo.model.lazy import cached_property

_XI, _ETA = np.array([-1.0, 1, 1, -1]), np.array([-1.0, -1, 1, 1])
_GAUSS = list(zip(_XI / np.sqrt(3), _ETA / np.sqrt(3), strict=True))
_U, _V, _W, _RX, _RY, _RZ = (slice(dof, 24, 6) for dof in range(6))


def _shapes(xi: float, eta: float) -> tuple[Array, Array]:
    """The bilinear shapes, and their derivatives by xi and eta."""
    return (1 + xi * _XI) * (1 + eta * _ETA) / 4, np.stack([_XI * (1 + eta * _ETA), _ETA * (1 + xi * _XI)]) / 4


def _energy(strains: Array, rigidity: Array) -> Array:
    return strains.transpose(0, 2, 1) @ rigidity @ strains


@dataclass(frozen=True, kw_only=True, eq=False)
class Shells:
    corners: Array  # (shell, 4, 3), in order round each
    along: Array  # (shell, 3) or (3,): local x lies as near this as it can
    thickness: Array
    e: float
    poisson: float

    @cached_property
    def _frames(self) -> Array:
        normal = np.cross(self.corners[:, 2] - self.corners[:, 0], self.corners[:, 3] - self.corners[:, 1])
        return frames(normal, self.along)[:, [1, 2, 0]]

    @cached_property
    def _local(self) -> Array:
        return (self.corners - self.corners.mean(axis=1, keepdims=True)) @ self._frames.transpose(0, 2, 1)

    @cached_property
    def _to_flat(self) -> Array:
        """From the nodes to the mean plane. Rigid links keep a warped shell free of force when it moves as a body."""
        links = np.zeros((len(self.corners), 24, 24))
        for node in range(4):
            at = slice(6 * node, 6 * node + 6)
            links[:, at, at] = rigid_links(self._local[:, node] * (0, 0, -1))
        return links @ turns(self._frames, 4)

    def _jacobian(self, xi: float, eta: float) -> Array:
        return _shapes(xi, eta)[1] @ self._local[..., :2]

    def _membrane(self, xi: float, eta: float) -> Array:
        """exx, eyy, gxy and the drilling gap, from the 24 displacements and the 4 incompatible modes."""
        (shapes, natural), here, centre = _shapes(xi, eta), self._jacobian(xi, eta), self._jacobian(0, 0)
        # Taylor's scaling gives the modes no mean strain, so that any quadrilateral passes the patch test.
        scale = (np.linalg.det(centre) / np.linalg.det(here))[:, None, None]
        modes = scale * np.linalg.inv(centre) @ np.diag([-2 * xi, -2 * eta])
        rows = np.zeros((len(here), 4, 28))
        for gradients, u, v in ((np.linalg.inv(here) @ natural, _U, _V), (modes, slice(24, 26), slice(26, 28))):
            dx, dy = gradients[:, 0], gradients[:, 1]
            rows[:, 0, u], rows[:, 1, v] = dx, dy
            rows[:, 2, u], rows[:, 2, v] = dy, dx
            rows[:, 3, u], rows[:, 3, v] = -dy / 2, dx / 2
        rows[:, 3, _RZ] = -shapes
        return rows

    def _curvatures(self, xi: float, eta: float) -> Array:
        """w_xx, w_yy and 2 w_xy, as the rotations give them."""
        dx, dy = (np.linalg.inv(self._jacobian(xi, eta)) @ _shapes(xi, eta)[1]).transpose(1, 0, 2)
        rows = np.zeros((len(dx), 3, 24))
        rows[:, 0, _RY], rows[:, 1, _RX] = -dx, dy
        rows[:, 2, _RY], rows[:, 2, _RX] = -dy, dx
        return rows

    def _shears(self, xi: float, eta: float) -> Array:
        """Each is sampled at the middles of two opposite sides, which is what stops a thin plate from locking."""
        rows = np.zeros((len(self.corners), 2, 24))
        for side in (-1, 1):
            for way, at, weight in ((0, (0, side), 1 + side * eta), (1, (side, 0), 1 + side * xi)):
                (shapes, natural), tangent = _shapes(*at), self._jacobian(*at)[:, way]
                rows[:, way, _W] += weight / 2 * natural[way]
                rows[:, way, _RY] += weight / 2 * tangent[:, :1] * shapes
                rows[:, way, _RX] -= weight / 2 * tangent[:, 1:] * shapes
        return np.linalg.inv(self._jacobian(xi, eta)) @ rows

    @cached_property
    def _stretching(self) -> Array:
        """Forces per unit of the membrane's four strains."""
        nu, shear = self.poisson, (1 - self.poisson) / 2
        shape = np.array([[1, nu, 0, 0], [nu, 1, 0, 0], [0, 0, shear, 0], [0, 0, 0, shear]])
        return (self.e * self.thickness / (1 - nu**2))[:, None, None] * shape

    @cached_property
    def stiffness(self) -> Array:
        """Shaped (shell, 24, 24)."""
        k, shearing = np.zeros((len(self.corners), 28, 28)), SHEAR_AREA * self._stretching[:, 2:, 2:]
        bending = self._stretching[:, :3, :3] * (self.thickness**2 / 12)[:, None, None]
        for at in _GAUSS:
            area = np.linalg.det(self._jacobian(*at))[:, None, None]
            plate = _energy(self._curvatures(*at), bending) + _energy(self._shears(*at), shearing)
            k += area * _energy(self._membrane(*at), self._stretching)
            k[:, :24, :24] += area * plate
        flat = k[:, :24, :24] - k[:, :24, 24:] @ np.linalg.solve(k[:, 24:, 24:], k[:, 24:, :24])
        return _energy(self._to_flat, flat)
