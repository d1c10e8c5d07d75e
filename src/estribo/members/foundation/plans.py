"""The sizes that one footing may take, in steps of 5 cm, and the height that its concrete needs."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from estribo.members.foundation.bending import Span
from estribo.members.foundation.check import ANCHORAGE, HOOKS
from estribo.members.foundation.design import failing
from estribo.members.foundation.seat import BACKFILL_KN_M3, Seat
from estribo.members.foundation.soil import bears, first_borne, is_borne, most_allowable_kpa
from estribo.members.foundation.solids import SEAT_M
from estribo.model.geometry import Array, Mask
from estribo.model.lazy import cached_property
from estribo.model.structure import Footing
from estribo.nbr import footings
from estribo.nbr.concrete import Values

Size = tuple[float, float, float, float]  # a, b, h and edge

STEP_M = 0.05
LEAST: Size = (footings.LEAST_SIDE_M, footings.LEAST_SIDE_M, 0.25, 0.20)
ASPECT_MAX = 2.5
_LEAST_OVERHANG_M = 0.15
_MOST_GROWTH_M = 10.0
_LEAST_SLOPE_M = 0.10  # a smaller drop is not worth forming
_LEAN_CONCRETE_M = 0.05
_BATCH = 96


@dataclass(frozen=True, eq=False)
class Plans:
    """For one seat at one depth. Arrays of sizes have the rows (a, b, h, edge), cheapest first."""

    seat: Seat
    level_m: float
    base_m: float
    least: Size

    @property
    def depth_m(self) -> float:
        return self.level_m - self.base_m

    @cached_property
    def least_sides_m(self) -> Array:
        return _stepped(np.maximum(2 * (self.seat.reach_m + _LEAST_OVERHANG_M), self.least[:2]))

    @cached_property
    def best(self) -> Array:
        """If the soil takes no size, one as wide as the load alone would need, which then fails its checks."""
        # After the first pass, the size that it had is mostly the least and still serves.
        had = np.array([self.least])
        same = self.least != LEAST and (self._sized(*self.least_sides_m[:, None]) == had).all()
        if same and self._is_in_proportion(*had.T[:2])[0] and is_borne(self.seat, had, self.depth_m)[0]:
            return self._borne(had[0])
        for sizes in self._grids():
            for start in range(0, len(sizes), _BATCH):
                if (size := first_borne(self.seat, sizes[start : start + _BATCH], self.depth_m)) is not None:
                    return self._borne(size)
        side = min(math.sqrt(self._load_kn / max(self._allowable_kpa, 1.0)), _MOST_GROWTH_M)
        return self._sized(*_stepped(np.maximum(self.least_sides_m, side))[:, None])[0]

    def _borne(self, size: Array) -> Array:
        self.seat.borne.add((*size.tolist(), self.depth_m))
        return size

    @cached_property
    def shapes(self) -> Array:
        """For each length, the narrowest size that the soil takes."""
        sizes = self._grid(min(1.7 * self.best[:2].max() - self.least_sides_m.min() + 0.5, _MOST_GROWTH_M))
        sizes = sizes[np.lexsort((sizes[:, 1], sizes[:, 0]))]
        found, window = [self.best[None]], 4
        while len(sizes):
            batch = np.arange(len(sizes)) - np.searchsorted(sizes[:, 0], sizes[:, 0]) < window
            passing = sizes[batch][bears(self.seat, sizes[batch], self.depth_m)]
            found.append(passing[np.unique(passing[:, 0], return_index=True)[1]])
            sizes, window = sizes[~batch & ~np.isin(sizes[:, 0], passing[:, 0])], 2 * window
        return self._by_cost(np.vstack(found))

    @cached_property
    def smaller(self) -> Array:
        """Sizes within the best one, largest first, for a footing that must give way to a locked one."""
        a, b = np.meshgrid(*(np.arange(self.best[i], 2 * self.seat.reach_m[i] + 0.1, -STEP_M) for i in (0, 1)))
        return self._by_cost(self._sized(_stepped(a.ravel()), _stepped(b.ravel())))[::-1]

    def cost_m3(self, sizes: Array) -> Array:
        return self.seat.volume_m3(*sizes.T) + _LEAN_CONCRETE_M * sizes[:, 0] * sizes[:, 1]

    def footing(self, size: Array) -> Footing:
        """With no mark yet."""
        a, b, h, edge = size.tolist()
        return Footing(
            mark="",
            columns=tuple(column.mark for column in self.seat.columns),
            centre=self.seat.centre,
            a_m=a,
            b_m=b,
            h_m=h,
            edge_m=edge,
            base_m=self.base_m,
            angle_deg=self.seat.angle_deg,
        )

    def least_for_concrete(self, size: Array) -> Size:
        """`least`, raised until a footing of that plan passes the checks on its concrete and bars."""
        plans = self
        for _ in range(40):
            spans = Span.both(plans.footing(size), self.seat, self.level_m)
            if not (failed := failing(spans)):
                return plans.least
            least = np.array(plans.least)
            if all(name.startswith(HOOKS) for name in failed):
                least[3] = size[3] + STEP_M
            elif all(name.startswith((HOOKS, ANCHORAGE)) for name in failed):
                for span in spans:
                    if any(name.startswith(f"{ANCHORAGE} along {span.name}") for name in failed):
                        least[span.axis] = size[span.axis] + STEP_M
            else:
                least[2] = size[2] + STEP_M
            a, b, h, edge = _stepped(least).tolist()
            plans = replace(self, least=(a, b, h, edge))
            size = plans._sized(*np.maximum(size[:2], (a, b))[:, None])[0]
        return self.least  # no height helps, so none is added

    @cached_property
    def _allowable_kpa(self) -> float:
        return most_allowable_kpa(self.seat, self.depth_m)

    @cached_property
    def _load_kn(self) -> float:
        return max(float(self.seat.characteristic.n_kn.sum(axis=0).max()), 0.0)

    @cached_property
    def _least_area_m2(self) -> float:
        """For a centred load on a footing no heavier than soil; infinite if the backfill alone is too much."""
        spare = self._allowable_kpa - BACKFILL_KN_M3 * self.depth_m
        stubs = BACKFILL_KN_M3 * self.depth_m * self.seat.stubs_m2
        return max(self._load_kn - stubs, 0.0) / spare if spare > 0 else math.inf

    def _grids(self) -> Iterator[Array]:
        """Ever wider."""
        growth = math.sqrt(self._least_area_m2) + 0.5
        while growth < _MOST_GROWTH_M:
            yield self._grid(growth)
            growth *= 2
        yield self._grid(_MOST_GROWTH_M)

    def _grid(self, growth_m: float) -> Array:
        steps = np.arange(0, max(growth_m, 0.0) + STEP_M, STEP_M)
        a, b = (part.ravel().round(2) for part in np.meshgrid(*(side + steps for side in self.least_sides_m)))
        keep = (a * b >= self._least_area_m2) & self._is_in_proportion(a, b)
        return self._by_cost(self._sized(a[keep], b[keep]))

    def _is_in_proportion(self, a: Array, b: Array) -> Mask:
        any_shape = len(self.seat.columns) > 1 or self.seat.under_wall
        return (np.maximum(a / b, b / a) <= ASPECT_MAX + 1e-9) | any_shape

    def _by_cost(self, sizes: Array) -> Array:
        return sizes[np.argsort(self.cost_m3(sizes).round(6), kind="stable")]

    def _sized(self, a: Array, b: Array) -> Array:
        """With the least height that is rigid and anchors the starters, and the lowest rim."""
        overhangs = self.seat.overhang_m(a, 0), self.seat.overhang_m(b, 1)
        starters = self.seat.starter_height_m
        h = _stepped(
            np.maximum(footings.rigid_height_m(overhang_m=np.maximum(*overhangs)), max(starters, *self.least[2:]))
        )
        drop = math.tan(math.radians(30)) * (np.minimum(*overhangs) - SEAT_M)
        edge = _stepped(np.maximum(np.maximum(h / 3, h - drop), self.least[3]))
        sloped = (h - edge > _LEAST_SLOPE_M - 1e-6) & (not self.seat.two_faced)
        return np.column_stack([a, b, h, np.where(sloped, edge, h)])


def _stepped(length_m: Values) -> Array:
    return np.round(np.ceil(length_m / STEP_M - 1e-6) * STEP_M, 2)
