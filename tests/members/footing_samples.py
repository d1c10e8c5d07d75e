"""Columns and base forces made up for the tests."""

import numpy as np

from estribo.members.foundation import design_footing
from estribo.model.forces import BaseForces
from estribo.model.structure import Column


def column(mark, x=0.0, y=0.0, bx=0.19, by=0.4, angle_deg=0.0):
    return Column(mark=mark, centre=(x, y), bx_m=bx, by_m=by, angle_deg=angle_deg)


def base(*rows):
    """Characteristic rows of N, Hx, Hy, Mx, My; the design rows are 1.4 times them."""
    loads = np.array([[*row, *[0] * (5 - len(row))] for row in rows], float)
    names = tuple(f"C{i}" for i in range(len(loads)))
    return BaseForces(combinations=names, design=1.4 * loads, service_combinations=names, characteristic=loads)


def random_base(rng, n_kn, combinations=42):
    scale = np.array([0.04 * n_kn + 2] * 2 + [0.05 * n_kn + 4] * 2) * rng.uniform(0.2, 1, 4)
    n = n_kn * rng.uniform(0.7, 1, (combinations, 1))
    return base(*np.hstack([n, rng.uniform(-1, 1, (combinations, 4)) * scale]))


def designed(footing, columns, bases, settings, level_m=0.0):
    own = [one for one in columns if one.mark in footing.columns]
    return design_footing(footing, own, [bases[one.mark] for one in own], footing.mark, level_m, settings)
