"""Any set of bars and shells, put together from the product's own elements, links and solvers. Units are kN and m."""

import numpy as np
from scipy import sparse

from estribo.fem.bars import SHEAR_AREA, Bars, gauss, torsion_constant
from estribo.fem.leaning import Leaning
from estribo.fem.links import frames, rigid_links, turns
from estribo.fem.shells import Shells
from estribo.fem.solvers import Tiers, assemble, condense, node_dofs

E, POISSON = 25e6, 0.2
ALL = slice(None)


class Model:
    def __init__(self):
        self.points, self._numbers, self.parts, self.loads, self.held, self.floors = [], {}, [], [], [], []

    def node(self, at):
        key = tuple(np.round(at, 8) + 0.0)
        if key not in self._numbers:
            self._numbers[key] = len(self.points)
            self.points.append(np.array(at, dtype=float))
        return self._numbers[key]

    def bars(self, points, width, depth, *, across=(0, 1, 0), shear=False, arms=None, released=None, q=(0, 0, 0)):
        """A chain through these points. `arms` run from each node to its bar's end; `q` is in the bars' axes."""
        points = np.array(points, dtype=float)
        nodes, one = np.array([self.node(at) for at in points]), np.ones(len(points) - 1)
        arms = np.zeros((len(one), 2, 3)) if arms is None else np.array(arms, dtype=float).reshape(-1, 2, 3)
        along = np.diff(points, axis=0) + arms[:, 1] - arms[:, 0]
        bars = Bars(
            length=np.linalg.norm(along, axis=1),
            ea=E * width * depth * one,
            gj=E / 2.4 * torsion_constant(width * one, depth * one),
            ei_y=E * width * depth**3 / 12 * one,
            ei_z=E * depth * width**3 / 12 * one,
            ga=E / 2.4 * SHEAR_AREA * width * depth if shear else np.inf,
            released=released,
        )
        links = np.zeros((len(one), 12, 12))
        links[:, :6, :6], links[:, 6:, 6:] = rigid_links(arms[:, 0]), rigid_links(arms[:, 1])
        to_local = turns(frames(along, np.array(across, dtype=float)), 2) @ links
        part = Part(node_dofs(np.stack([nodes[:-1], nodes[1:]], axis=1), 6), bars, to_local, bars.held @ q)
        self.parts.append(part)
        return part

    def shells(self, corners, thickness, along=(1, 0, 0), e=E, poisson=POISSON):
        corners = np.array(corners, dtype=float)
        thickness = np.full(len(corners), thickness)
        shells = Shells(corners=corners, along=np.array(along, dtype=float), thickness=thickness, e=e, poisson=poisson)
        dofs = node_dofs(np.array([[self.node(at) for at in quad] for quad in corners]), 6)
        self.parts.append(Part(dofs, shells, np.tile(np.eye(24), (len(dofs), 1, 1)), np.zeros(dofs.shape)))
        return self.parts[-1]

    def where(self, test):
        return np.flatnonzero([test(*at) for at in self.points])

    def hold(self, nodes, dofs=ALL, at=0.0):
        self.held.append((nodes, dofs, at))

    def push(self, nodes, force):
        self.loads.append((nodes, np.pad(np.array(force, dtype=float), (0, 6 - len(force)))))

    def diaphragm(self, nodes):
        """The first node leads the rest in plan."""
        self.floors.append(nodes)

    @property
    def stiffness(self):
        size = 6 * len(self.points)
        return sum(
            assemble(p.to_local.transpose(0, 2, 1) @ p.elements.stiffness @ p.to_local, p.dofs, p.dofs, (size, size))
            for p in self.parts
        )

    @property
    def forces(self):
        forces = np.zeros((len(self.points), 6))
        for nodes, force in self.loads:
            np.add.at(forces, nodes, force)
        forces = forces.ravel()
        for part in self.parts:
            np.add.at(forces, part.dofs, -(part.held[:, None] @ part.to_local)[:, 0])
        return forces

    def _freedom(self):
        """Takes the unknowns to every displacement; and those that are given."""
        free, given = np.ones((len(self.points), 6), dtype=bool), np.zeros((len(self.points), 6))
        for nodes, dofs, at in self.held:
            for node in np.atleast_1d(nodes):
                free[node, dofs], given[node, dofs] = False, at
        ties, plan = sparse.eye_array(free.size, format="lil"), np.array([0, 1, 5])
        for leader, *others in self.floors:
            for node in others:
                free[node, plan] = False
                link = rigid_links((self.points[node] - self.points[leader])[None])[0]
                ties[np.ix_(6 * node + plan, 6 * leader + plan)] = link[np.ix_(plan, plan)]
        return ties.tocsr()[:, free.ravel()], given.ravel()

    def solve(self):
        """Displacements, and reactions, each shaped (node, 6)."""
        (ties, given), stiffness = self._freedom(), self.stiffness
        system = condense((ties.T @ stiffness @ ties).tocsr(), ties.T @ (self.forces - stiffness @ given)[:, None], 0)
        moved = given + ties @ system.recover(np.zeros((0, 1)), np.ones((1, 1)))[:, 0]
        return moved.reshape(-1, 6), (stiffness @ moved - self.forces).reshape(-1, 6)

    def leaning(self, points=3):
        """For a model of one chain of bars: its second order, and what takes its unknowns to each bar's compression."""
        (part,), (ties, _), (places, weights) = self.parts, self._freedom(), gauss(points)
        slopes = np.concatenate([part.elements.slopes(t) for t in places], axis=1)

        def of_unknowns(blocks):
            rows = np.arange(blocks.shape[0] * blocks.shape[1]).reshape(len(blocks), -1)
            return assemble(blocks @ part.to_local, rows, part.dofs, (rows.size, ties.shape[0])) @ ties

        solver = Tiers((ties.T @ self.stiffness @ ties).tocsr(), np.array([0, ties.shape[1]]))
        lengths = np.outer(part.elements.length, np.repeat(weights, 2))
        return Leaning(solver, of_unknowns(slopes), lengths), of_unknowns(part.elements.stiffness[:, :1]), slopes

    def buckling_ratio(self):
        leaning, axial_of, _ = self.leaning()
        return leaning.buckling(axial_of @ leaning.solver.solve(self._freedom()[0].T @ self.forces))[0]

    def p_delta(self):
        """Displacements, and the bars' end forces; None if it does not settle."""
        (leaning, axial_of, slopes), ties, (part,) = self.leaning(), self._freedom()[0], self.parts
        first = leaning.solver.solve(ties.T @ self.forces)[:, None]
        found = leaning.p_delta((leaning.slopes @ first).reshape(len(slopes), -1, 1), axial_of @ first, axial_of)
        if found is None:
            return None
        moved = (ties @ (first + found[0])).reshape(-1, 6)
        return moved, part.end_forces(moved) - (slopes.transpose(0, 2, 1) @ found[1])[..., 0]


class Part:
    def __init__(self, dofs, elements, to_local, held):
        self.dofs, self.elements, self.to_local, self.held = dofs, elements, to_local, held

    def end_forces(self, moved):
        return (self.elements.stiffness @ self.to_local @ moved.ravel()[self.dofs, None])[..., 0] + self.held


def quads(points):
    """Of a grid of points, shaped (i, j, 3)."""
    points = np.asarray(points, dtype=float)
    return np.stack([points[:-1, :-1], points[1:, :-1], points[1:, 1:], points[:-1, 1:]], axis=2).reshape(-1, 4, 3)


def wall(start, end, heights, size):
    """An upright rectangle, from one point in plan to another."""
    plan = np.linspace(start, end, round(np.hypot(*np.subtract(end, start)) / size) + 1)
    return quads([[(*at, z) for z in heights] for at in plan])
