"""The first natural periods, on gross sections, with the quasi-permanent load as mass."""

import numpy as np
from scipy.linalg import block_diag

from estribo.analysis.response import Response
from estribo.model.geometry import Array
from estribo.model.loads import Combination
from estribo.model.stability import Mode
from estribo.nbr.vibration import GRAVITY_M_S2

MODES = 3


def first_modes(gross: Response, sustained: Combination) -> tuple[Mode, ...]:
    """The mass moves in plan with the floors' rigid bodies."""
    frame = gross.frame
    mass = block_diag(*(_storey_mass(gross, storey, sustained) for storey in range(len(frame.floors))))
    dofs = np.concatenate([np.arange(frame.size)[frame.bodies(storey)] for storey in range(len(frame.floors))])
    unit_loads = np.zeros((frame.size, len(dofs)))
    unit_loads[dofs, np.arange(len(dofs))] = 1
    root = np.linalg.cholesky(gross.solver.solve(unit_loads)[dofs])
    values, vectors = np.linalg.eigh(root.T @ mass @ root)
    modes = []
    for value, shape in zip(values[::-1][:MODES], (root @ vectors).T[::-1], strict=False):
        # A body's momentum along x, squared over its mass, is twice its energy of translation that way.
        along_x, along_y = (
            (mass @ shape).reshape(-1, 3)[:, :2] ** 2 / np.maximum(mass.diagonal()[::3, None], 1e-12)
        ).sum(axis=0) / value
        shares = {"x": float(along_x), "y": float(along_y), "twist": max(float(1 - along_x - along_y), 0.0)}
        modes.append(Mode(period_s=float(2 * np.pi * np.sqrt(value)), shares=shares))
    return tuple(modes)


def _storey_mass(gross: Response, storey: int, sustained: Combination) -> Array:
    frame, lifts, floor = gross.frame, gross.frame.strands, gross.frame.floors[storey]
    strands = (lifts.storeys == storey) | (lifts.storeys == storey + 1)
    points = np.concatenate([floor.layout.mesh.points, lifts.points[strands]])
    on_nodes = floor.node_weights @ frame.on_floor(storey, frame.factors([sustained]))[:, 0]
    weights = np.concatenate([on_nodes, lifts.weights_kn[strands] / 2])
    moves = floor.plane.motion(points, floor.plane.bodies_at(points))[:, :2].reshape(2 * len(points), -1)
    return moves.T @ (np.repeat(weights, 2)[:, None] * moves) / GRAVITY_M_S2
