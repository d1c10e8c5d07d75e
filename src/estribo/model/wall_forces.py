"""The forces in a wall, cell by cell, and their sums over a strip. Compression is positive."""

from dataclasses import dataclass

import numpy as np

from estribo.model.geometry import Array


@dataclass(frozen=True, kw_only=True, eq=False)
class StripSum:
    """Over a straight cut, about its middle. Each array runs over the combinations."""

    n_kn: Array
    m_knm: Array  # in the wall's plane, positive when it compresses the cut's far end
    v_kn: Array
    m_out_knm: Array  # of a level cut, positive when it compresses the wall's left face


@dataclass(frozen=True, kw_only=True, eq=False)
class WallForces:
    """With global second order. Arrays are (combination, row, column), and nil in the openings."""

    combinations: tuple[str, ...]
    stations_m: Array  # the cells' edges, jambs and junctions among them
    levels_m: Array  # above its base, sills and heads among them
    vertical_kn_m: Array  # (..., 2): halfway up the cell, at its near and far side
    horizontal_kn_m: Array  # (..., 2): halfway along the cell, at its bottom and top
    shear_kn_m: Array  # positive when what is above pushes toward the wall's end
    bending_knm_m: Array  # out of its plane, on level sections

    def across(self, level_m: float, from_m: float, to_m: float) -> StripSum:
        """Through the middle of the row of cells at that level."""
        row = _cell(self.levels_m, level_m)
        cells = self.vertical_kn_m[:, row], self.shear_kn_m[:, row], self.bending_knm_m[:, row]
        return _summed(self.stations_m, from_m, to_m, *cells)

    def upright(self, station_m: float, low_m: float, high_m: float) -> StripSum:
        """Through the middle of the column of cells at that station."""
        column = _cell(self.stations_m, station_m)
        shear = self.shear_kn_m[:, :, column]
        return _summed(self.levels_m, low_m, high_m, self.horizontal_kn_m[:, :, column], shear, 0 * shear)


@dataclass(frozen=True, kw_only=True, eq=False)
class StripFootingForces:
    """What the soil puts on each piece of a strip footing, and the footing's own forces as a beam."""

    stations_m: Array  # the pieces' edges
    combinations: tuple[str, ...]
    design_kn: Array  # (combination, piece, 3): N, and H along and to the left, as they push on the soil
    moment_knm: Array  # (combination, piece, 2): along the strip, sagging positive
    shear_kn: Array  # (combination, piece, 2)
    service_combinations: tuple[str, ...]
    characteristic_kn: Array  # (service combination, piece, 3)


def _cell(edges: Array, at: float) -> int:
    return int(np.clip(np.searchsorted(edges, at) - 1, 0, len(edges) - 2))


def _summed(edges: Array, first: float, last: float, normal: Array, shear: Array, bending: Array) -> StripSum:
    near, far = np.clip(edges[:-1], first, last), np.clip(edges[1:], first, last)
    widths, middles = far - near, (near + far) / 2
    slopes = (normal[..., 1] - normal[..., 0]) / np.diff(edges)
    forces = (normal[..., 0] + slopes * (middles - edges[:-1])) * widths
    moments = forces @ (middles - (first + last) / 2) + slopes @ widths**3 / 12
    return StripSum(n_kn=forces.sum(axis=1), m_knm=moments, v_kn=shear @ widths, m_out_knm=bending @ widths)
