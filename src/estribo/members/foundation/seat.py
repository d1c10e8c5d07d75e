"""The columns that share a footing and their loads, in the footing's own axes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np
import shapely

from estribo.members.column.panels import is_wall
from estribo.members.column.starters import footing_heights_m, height_for_any_bar_m
from estribo.members.foundation.cores import Hollows, hollows_of, spread_over
from estribo.members.foundation.solids import SEAT_M, column_boxes
from estribo.model.forces import BaseForces
from estribo.model.geometry import Array, Point, axes
from estribo.model.lazy import cached_property
from estribo.model.settings import Settings
from estribo.model.structure import Column
from estribo.nbr.columns import WALL_RATIO
from estribo.nbr.concrete import UNIT_WEIGHT_KN_M3, Values

BACKFILL_KN_M3 = 18.0


@dataclass(frozen=True, eq=False)
class Loads:
    """On the footing's top. Pairs run along x and y, so a moment is listed under the axis that it leans along."""

    names: tuple[str, ...]
    n_kn: Array  # (column, combination)
    h_kn: Array  # (column, combination, 2)
    m_knm: Array  # (column, combination, 2): My, then Mx

    @staticmethod
    def of(names: tuple[str, ...], rows: Sequence[Array], angle_deg: float) -> "Loads":
        forces, turn = np.array(rows, float), axes(angle_deg).T
        return Loads(names, forces[..., 0], forces[..., 1:3] @ turn, forces[..., [4, 3]] @ turn)

    def at_base(self, centres: Array, h_m: Values) -> tuple[Array, Array, Array]:
        """N, Mx and My about the centre of the underside, without the footing's weight."""
        n, h, m = self.totals
        on_top = m + self.n_kn.T @ centres
        return n, on_top[:, 1] + h[:, 1] * h_m, on_top[:, 0] + h[:, 0] * h_m

    @cached_property
    def totals(self) -> tuple[Array, Array, Array]:
        """N, H and M of all the columns."""
        return self.n_kn.sum(axis=0), self.h_kn.sum(axis=0), self.m_knm.sum(axis=0)


@dataclass(frozen=True, eq=False)
class Seat:
    columns: tuple[Column, ...]
    bases: tuple[BaseForces, ...]
    centre: Point
    angle_deg: float
    settings: Settings
    borne: set[tuple[float, ...]] = field(default_factory=set)  # a, b, h, edge and depth that passed on the soil

    @cached_property
    def design(self) -> Loads:
        return Loads.of(self.bases[0].combinations, [base.design for base in self.bases], self.angle_deg)

    @cached_property
    def characteristic(self) -> Loads:
        rows = [base.characteristic for base in self.bases]
        return Loads.of(self.bases[0].service_combinations, rows, self.angle_deg)

    @cached_property
    def headline_forces(self) -> dict[str, float]:
        """The extremes on its top, about its centre and in its axes. They are not concurrent."""
        found: dict[str, float] = {}
        for kind, loads in (("k", self.characteristic), ("d", self.design)):
            n, mx, my = loads.at_base(self.centres, 0.0)
            found |= {
                f"N{kind}_kN": n.max(),
                f"N{kind}_min_kN": n.min(),
                f"Mx{kind}_kNm": abs(mx).max(),
                f"My{kind}_kNm": abs(my).max(),
                f"H{kind}_kN": np.hypot(*loads.h_kn.sum(axis=0).T).max(),
            }
        return {key: float(value) for key, value in found.items()}

    @cached_property
    def boxes(self) -> tuple[Array, Array]:
        return column_boxes(self.columns, self.centre, self.angle_deg)

    @property
    def centres(self) -> Array:
        return self.boxes[0]

    @cached_property
    def under_core(self) -> bool:
        """An L or T of short legs is no core: it stands on a pad like any column."""
        return any(is_wall(column.blades) for column in self.columns)

    @property
    def under_wall(self) -> bool:
        """It may then be a strip, of any proportions."""
        first = self.columns[0]
        long, short = max(first.bx_m, first.by_m), min(first.bx_m, first.by_m)
        return self.under_core or (len(self.columns) == 1 and not first.blades and long > WALL_RATIO * short + 1e-6)

    @property
    def two_faced(self) -> bool:
        """It spans between columns or blades, so it is flat and has a mesh at the top too."""
        return len(self.columns) > 1 or self.under_core

    @cached_property
    def bearing_faces(self) -> tuple[Array, Array]:
        """As `faces`, but a core's are its own, and a short L or T counts only as a square of its thickness."""
        low, high = (face.copy() for face in self.faces)
        for index, column in enumerate(self.columns):
            if is_wall(column.blades):
                low[index], high[index] = np.reshape(self._local(column).bounds, (2, 2)).round(6)
            elif column.blades:
                half = min(blade.thickness_m for blade in column.blades) / 2
                low[index], high[index] = self.centres[index] - half, self.centres[index] + half
        return low, high

    @cached_property
    def hollows(self) -> Hollows:
        return hollows_of([self._local(column) for column in self.columns if is_wall(column.blades)])

    @cached_property
    def load_points(self) -> tuple[Array, Loads]:
        """Where the design loads come down, and those loads: a column's at its centre, a core's along its blades."""
        loads, places, parts = self.design, [], []
        for index, column in enumerate(self.columns):
            n, h, m = (values[index : index + 1] for values in (loads.n_kn, loads.h_kn, loads.m_knm))
            points = self.centres[index : index + 1]
            if is_wall(column.blades):
                offsets, shares = spread_over(column, self.angle_deg)
                points, n = points + offsets, shares @ np.vstack([n, m[0].T])
                h = shares[:, :1, None] * h
                m = np.zeros_like(h)
            places.append(points)
            parts.append((n, h, m))
        return np.vstack(places), Loads(loads.names, *map(np.concatenate, zip(*parts, strict=True)))

    def _local(self, column: Column) -> shapely.Geometry:
        return shapely.transform(column.shape, lambda points: (points - self.centre) @ axes(self.angle_deg).T)

    @cached_property
    def stubs_m2(self) -> float:
        return sum(column.shape.area for column in self.columns)

    @cached_property
    def faces(self) -> tuple[Array, Array]:
        """The columns' least and greatest coordinates, each shaped (column, 2)."""
        return self.centres - self.boxes[1], self.centres + self.boxes[1]

    @cached_property
    def reach_m(self) -> Array:
        """From the centre to the farthest column face, along x and y."""
        return np.abs(np.vstack(self.faces)).max(axis=0)

    @cached_property
    def starter_height_m(self) -> float:
        """The height that anchors the bars that its columns are likeliest to have."""
        return max(next(self.starter_heights_m(*each)) for each in zip(self.columns, self.bases, strict=True))

    def least_starter_height_m(self, enough_m: float = 0.0) -> float:
        """That in which each can anchor bars of some diameter. It looks for none lower than one within `enough_m`."""
        found = []
        for each in zip(self.columns, self.bases, strict=True):
            heights = self.starter_heights_m(*each)
            found.append(next((one for one in heights if one <= enough_m), None) or min(self.starter_heights_m(*each)))
        return max(found)

    def starter_heights_m(self, column: Column, base: BaseForces) -> Iterator[float]:
        """That would anchor each of its likely bars, the likeliest first."""
        if is_wall(column.blades):
            yield height_for_any_bar_m(self.settings)
            return
        if base.cantilever:  # its bars are chosen for more than these loads
            yield height_for_any_bar_m(self.settings, min(column.bx_m, column.by_m))
        own = Loads.of(base.combinations, [base.design], column.angle_deg)
        yield from footing_heights_m(column, np.column_stack([own.n_kn[0], own.m_knm[0, :, ::-1]]), self.settings)

    def overhang_m(self, side_m: Values, axis: int) -> Values:
        """The longest stretch that a column must serve: to an edge, or half way to the next column or blade."""
        outer_face, inner = self._overhangs_m[axis]
        return np.maximum(side_m / 2 + outer_face + self.hollows.corner_m, inner)

    @cached_property
    def _overhangs_m(self) -> list[tuple[float, float]]:
        """Along each axis: what the outer one adds to half the side, and the longest between columns or blades."""
        found = []
        for low, high in zip(*(face.T for face in self.bearing_faces), strict=True):
            order = np.argsort(low)
            clear = (low[order][1:] - np.maximum.accumulate(high[order])[:-1]).max(initial=0.0)
            found.append((float(max(low.min(), -high.max())), float(max(clear / 2, self.hollows.bay_m))))
        return found

    @cached_property
    def box_m(self) -> tuple[Array, Array]:
        """The least and the greatest corner of the box round all the columns."""
        return self.faces[0].min(axis=0), self.faces[1].max(axis=0)

    def volume_m3(self, a_m: Values, b_m: Values, h_m: Values, edge_m: Values) -> Values:
        top_a, top_b = self.box_m[1] - self.box_m[0] + 2 * SEAT_M
        top_a, top_b = np.minimum(top_a, a_m), np.minimum(top_b, b_m)
        frustum = (a_m * b_m + (a_m + top_a) * (b_m + top_b) + top_a * top_b) / 6
        return a_m * b_m * edge_m + frustum * (h_m - edge_m)

    def weight_kn(self, a_m: Values, b_m: Values, h_m: Values, edge_m: Values, depth_m: float) -> Values:
        """Of the footing and of the backfill up to the lowest floor. The columns' own weight is in their loads."""
        concrete = self.volume_m3(a_m, b_m, h_m, edge_m)
        stubs = self.stubs_m2 * (depth_m - h_m)
        return UNIT_WEIGHT_KN_M3 * concrete + BACKFILL_KN_M3 * np.maximum(a_m * b_m * depth_m - concrete - stubs, 0.0)


shared_seat = lru_cache(maxsize=256)(Seat)  # footings that were just sized are asked whether the soil takes them
