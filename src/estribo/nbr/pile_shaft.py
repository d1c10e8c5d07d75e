"""A pile in its ground: what it can bear, pull and resist sideways, before any bars are chosen."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from estribo.model.foundations.soil import Boring, Reading
from estribo.model.geometry import Array, Mask, Point
from estribo.model.lazy import cached_property
from estribo.model.settings import Settings
from estribo.nbr import ground, pile_lateral, piles, spt
from estribo.nbr.concrete import KN_M2_PER_MPA, Concrete, Values
from estribo.nbr.durability import cover_m

CRACKED = 0.8  # of the gross stiffness, as in columns
CAST_COVER_M = 0.05  # a cage is pushed into fresh concrete
METHODS = (piles.aoki_velloso, piles.decourt_quaresma)
_ENDS_M = (-0.5, 0.499)  # of a metre of pile, from its middle
_SLICES_IN_DIAMETER = 4
_ACTIVE_DIAMETERS = 20  # below this a pile feels no push on its head


Log = tuple[tuple[float, str], ...]


@dataclass(frozen=True, eq=False)
class Shaft:
    """Of any length. Get one from `shaft_at`, which shares what it works out."""

    diameter_m: float
    depth_m: float  # of its head, below the lowest floor
    borings: tuple[Boring, ...]
    settings: Settings

    @property
    def type(self) -> piles.PileType:
        return piles.TYPES[self.settings.piles.type]

    @cached_property
    def concrete(self) -> Concrete:
        return pile_concrete(self.settings)

    @property
    def cover_m(self) -> float:
        return pile_cover_m(self.settings)

    @property
    def area_m2(self) -> float:
        return piles.area_m2(diameter_m=self.diameter_m)

    @property
    def structural_kn(self) -> float:
        return self.type.stress_mpa * KN_M2_PER_MPA * self.area_m2

    @cached_property
    def logs(self) -> tuple[Log, ...]:
        """For each boring, the soil at the middle of each metre."""
        return tuple(self._log(boring, 0.0) for boring in self.borings)

    def _log(self, boring: Boring, lower_m: float) -> Log:
        """Refusal vouches for one metre more."""
        depths = np.arange(self.depth_m + boring.top_m + 0.5, boring.end_m + boring.refusal - 1e-6) + lower_m
        readings = zip(depths.tolist(), _tested(boring, depths), strict=True)
        return tuple((one.n * (depth >= 0), one.soil) for depth, one in readings)

    def gap_at_tip(self, length_m: float) -> tuple[Boring, tuple[float, float]] | None:
        for boring in self.borings:
            tip = self.depth_m + boring.top_m + length_m
            if gap := boring.gap_under(tip, tip + 1.0):
                return boring, gap
        return None

    @cached_property
    def tested_tips(self) -> Mask:
        """By whole metres of length from 1."""
        return np.array([not self.gap_at_tip(length) for length in range(1, self.longest_m + 1)], bool)

    @cached_property
    def longest_m(self) -> int:
        """That every boring can speak for."""
        return min(map(len, self.logs)) - 2

    @property
    def shortest_boring(self) -> Boring:
        return self.borings[int(np.argmin([len(log) for log in self.logs]))]

    def bearings(self, length_m: int) -> list[tuple[piles.Capacity, Boring]]:
        """By each method, in its weakest boring."""
        by_method = zip(*(table[length_m - 1] for table in self._tables), strict=True)
        return [min(zip(row, self.borings, strict=True), key=lambda pair: pair[0].allowable_kn) for row in by_method]

    @cached_property
    def allowable_kn(self) -> Array:
        """By whole metres of length from 1."""
        soil = [min(one.allowable_kn for pair in row for one in pair) for row in zip(*self._tables, strict=False)]
        return np.minimum(soil, self.structural_kn)

    @cached_property
    def pull_kn(self) -> Array:
        """At failure, by whole metres of reinforced length from 0."""
        shafts = [min(one.shaft_kn for pair in row for one in pair) for row in zip(*self._tables, strict=False)]
        return piles.UPLIFT_SHARE * np.array([0.0, *shafts])

    @cached_property
    def _tables(self) -> list[list[list[piles.Capacity]]]:
        return [
            _capacities(self.settings.piles.type, self.diameter_m, log, *(self._log(boring, z) for z in _ENDS_M))
            for boring, log in zip(self.borings, self.logs, strict=True)
        ]

    def sideways(self, length_m: float, in_group: bool) -> "Sideways":
        return _sideways(self, min(length_m, _ACTIVE_DIAMETERS * self.diameter_m), in_group)


@dataclass(frozen=True, eq=False)
class Sideways:
    """Forces and moments are magnitudes at the head, of any one shape."""

    elastic: pile_lateral.Elastic
    limits_kn_m: Array
    slice_m: float
    in_group: bool

    @cached_property
    def _pivots(self) -> tuple[Array, Array]:
        return pile_lateral.pivots(limits_kn_m=self.limits_kn_m, slice_m=self.slice_m)

    @cached_property
    def pivot_terms(self) -> dict[str, Array]:
        """For each depth r that it may turn about: the soil's limit force above and below, and the depth of each."""
        depths, forces = self._pivots[0], self.limits_kn_m * self.slice_m
        above, moment = (np.append(0.0, x).cumsum() for x in (forces, forces * (depths[1:] - self.slice_m / 2)))
        terms = {"r_m": depths}
        for number, (force, about) in enumerate(((above, moment), (above[-1] - above, moment[-1] - moment)), 1):
            terms |= {f"P_{number}_kN": force, f"z_{number}_m": about / np.maximum(force, 1e-9)}
        return terms

    def sway_m(self, h_kn: Array, m_knm: Array) -> Array:
        return h_kn * self.elastic.sway_m[0] + m_knm * self.elastic.sway_m[1]

    def overturning(self, h_kn: Array, m_knm: Array) -> tuple[Array, Array]:
        """Moments that turn and hold the whole pile, with a last axis for the depths that it may turn about."""
        depths, held = self._pivots
        return piles.SAFETY * (h_kn[..., None] * depths + m_knm[..., None]), held

    def moments_knm(self, h_kn: Values, m_knm: Values) -> Array:
        """With a last axis down the pile."""
        return np.abs(np.stack([h_kn, m_knm], axis=-1) @ self.elastic.moments_knm)

    def peak_knm(self, h_kn: Array, m_knm: Array) -> Array:
        """The largest of: on springs; with the soil at its limit; in a group, with the head held by the cap."""
        hinge = pile_lateral.hinge_moment_knm(
            h_kn=h_kn, m_knm=m_knm, limits_kn_m=self.limits_kn_m, slice_m=self.slice_m
        )
        elastic = np.abs(self.elastic.moments_knm.T @ np.array([np.ravel(h_kn), np.ravel(m_knm)])).max(axis=0)
        held = self.in_group * h_kn * self.elastic.held_knm
        return np.maximum(elastic.reshape(np.shape(h_kn)), np.maximum(hinge, held))


def pile_concrete(settings: Settings) -> Concrete:
    """A shaft is cast in the class of NBR 6122's table, whatever the building's."""
    kind, harsh = piles.TYPES[settings.piles.type], settings.concrete.exposure in ("III", "IV")
    return Concrete(float(kind.fck_mpa[harsh]), settings.edition, settings.concrete.aggregate, kind.gamma_c[harsh])


def pile_cover_m(settings: Settings) -> float:
    against_soil = cover_m(exposure=settings.concrete.exposure, member="soil")
    return against_soil if settings.piles.type == "precast" else max(against_soil, CAST_COVER_M)


def shaft_at(settings: Settings, centre: Point, depth_m: float, diameter_m: float) -> Shaft:
    return shafts_at(settings, centre)(depth_m, diameter_m)


def shafts_at(settings: Settings, centre: Point) -> Callable[[float, float], Shaft]:
    """By the depth of the head and the diameter."""
    return _shafts_in(ground.borings_near(settings, centre) or (ground.ASSUMED,), settings)


@lru_cache(maxsize=16)
def _shafts_in(borings: tuple[Boring, ...], settings: Settings) -> Callable[[float, float], Shaft]:
    known = lru_cache(maxsize=1024)(lambda depth_m, diameter_m: Shaft(diameter_m, depth_m, borings, settings))
    return lambda depth_m, diameter_m: known(round(depth_m, 3), diameter_m)


def _tested(boring: Boring, depths_m: Array) -> Iterator[Reading]:
    """In a gap the soil counts as of no blows, since it may be anything."""
    has_gaps = bool(boring.gaps)
    for depth in depths_m.tolist():
        reading = boring.at(depth)
        yield replace(reading, n=0.0) if has_gaps and boring.untested_m(depth, depth + 1e-3) > 5e-4 else reading


@lru_cache(maxsize=256)
def _capacities(kind: str, diameter_m: float, log: Log, *ends: Log) -> list[list[piles.Capacity]]:
    """By whole metres of length from 1, then by method.

    `ends` are the log as read at the top and at the foot of each metre. The tip takes the weakest reading of it, so it
    neither counts on a layer that it has not reached nor overlooks one just below.
    """
    others = {*ends} - {log}

    def weakest(method: Callable[..., piles.Capacity], length: int) -> piles.Capacity:
        found = [method(pile_type=kind, diameter_m=diameter_m, length_m=length, log=one) for one in (log, *others)]
        tip = min(found, key=lambda one: one.tip_kn)
        return found[0]._replace(tip_kn=tip.tip_kn, tip_terms=tip.tip_terms).adopted(kind)

    return [[weakest(method, length) for method in METHODS] for length in range(1, len(log) - 1)]


@lru_cache(maxsize=1024)
def _sideways(shaft: Shaft, length_m: float, in_group: bool) -> Sideways:
    """At each depth, the weakest of the borings."""
    diameter, share = shaft.diameter_m, pile_lateral.GROUP_SHARE if in_group else 1.0
    count = max(round(_SLICES_IN_DIAMETER * length_m / diameter), 8)
    depths = shaft.depth_m + (np.arange(count) + 0.5) * length_m / count
    springs, limits = np.full(count, np.inf), np.full(count, np.inf)
    for boring in shaft.borings:
        for index, reading in enumerate(_tested(boring, depths + boring.top_m)):
            below = float(depths[index]) + min(boring.top_m, 0.0)
            limit = pile_lateral.limit_pressure_kn_m(n=reading.n, soil=reading.soil, depth_m=below, diameter_m=diameter)
            springs[index] = min(springs[index], spt.modulus_kpa(n=reading.n, soil=reading.soil) if below > 0 else 1.0)
            limits[index] = min(limits[index], limit)
    ei = CRACKED * shaft.concrete.ecs_mpa * KN_M2_PER_MPA * math.pi * diameter**4 / 64
    elastic = pile_lateral.on_springs(ei_knm2=ei, springs_kpa=share * springs, slice_m=length_m / count)
    return Sideways(elastic, share * limits, length_m / count, in_group)
