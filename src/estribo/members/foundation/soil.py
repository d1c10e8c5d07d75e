"""What the soil asks of a footing, for one size or for many at once."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache, reduce
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from estribo.members.foundation.seat import Seat
from estribo.model.checks import Check, Clause
from estribo.model.foundations.soil import Boring
from estribo.model.geometry import Array
from estribo.nbr import footings, ground, spt
from estribo.nbr.concrete import Values
from estribo.nbr.soil_pressure import Pressure, base_pressure

_WIDER = "enlarge the footing"
_SIDES_M = np.arange(1, 601) / 20  # every side that a sized footing can have


@dataclass(frozen=True, eq=False)
class _Limit:
    """Values broadcast to (size, combination)."""

    name: str
    clause: Clause
    unit: str
    demand: Values
    capacity: Values
    names: tuple[str, ...]
    loads: tuple[Array, Array, Array]
    remedy: str = _WIDER


class _Bases:
    """Footings of several sizes under one seat. Sides are (size, 1), and loads (size, combination)."""

    def __init__(self, seat: Seat, sizes: Array, depth_m: float) -> None:
        self.seat, (self.a, self.b, h, edge) = seat, sizes.T[..., None]
        self.weight = seat.weight_kn(self.a, self.b, h, edge, depth_m)
        self.allowable = allowable_kpa(seat, np.minimum(self.a, self.b), depth_m)
        self.n_above, mx, my = seat.characteristic.at_base(seat.centres, h)
        nd, mxd, myd = seat.design.at_base(seat.centres, h)
        self.characteristic, self.design = (self.n_above + self.weight, mx, my), (nd + self.weight, mxd, myd)

    def pressure(self, loads: tuple[Array, Array, Array]) -> Pressure:
        return base_pressure(a_m=self.a, b_m=self.b, n_kn=loads[0], mx_knm=loads[1], my_knm=loads[2])


def allowable_kpa(seat: Seat, short_m: Array, depth_m: float) -> Array:
    """For each short side, since a wider base loads deeper soil."""
    if short_m.size == 1 or not ground.from_log(seat.settings):
        return np.full(short_m.shape, ground.allowable_kpa(seat.settings, seat.centre, depth_m, float(short_m.flat[0])))
    table = _by_side(ground.borings_near(seat.settings, seat.centre), depth_m)
    return table[np.minimum(np.searchsorted(_SIDES_M, short_m - 1e-6), len(table) - 1)]


def most_allowable_kpa(seat: Seat, depth_m: float) -> float:
    return float(allowable_kpa(seat, _SIDES_M, depth_m).max())


@lru_cache(maxsize=64)
def _by_side(borings: tuple[Boring, ...], depth_m: float) -> Array:
    return np.min([[ground.Bulb(one, depth_m, b).allowable_kpa for b in _SIDES_M.tolist()] for one in borings], axis=0)


def bears(seat: Seat, sizes: Array, depth_m: float) -> NDArray[np.bool_]:
    """Which rows (a, b, h, edge) pass. The cheap limits come first, and what fails one goes no further."""
    passing = _within(_quick_limits(_Bases(seat, sizes, depth_m)))
    if passing.any():
        passing[passing] = _within(_pressure_limits(_Bases(seat, sizes[passing], depth_m)))
    return passing


def is_borne(seat: Seat, sizes: Array, depth_m: float) -> NDArray[np.bool_]:
    """Likewise, for a few that are likely to."""
    bases = _Bases(seat, sizes, depth_m)
    return _within(chain(_stability_limits(bases), _pressure_limits(bases)))


def first_borne(seat: Seat, sizes: Array, depth_m: float) -> Array | None:
    """The first row that passes. It is mostly the first that the cheap limits let through."""
    likely = sizes[_within(_quick_limits(_Bases(seat, sizes, depth_m)))]
    for batch in (likely[:3], likely[3:]):
        if len(batch) and (passing := _within(_pressure_limits(_Bases(seat, batch, depth_m)))).any():
            return batch[passing.argmax()]
    return None


def _within(limits: Iterator[_Limit]) -> NDArray[np.bool_]:
    return ~reduce(np.logical_or, ((one.demand > one.capacity).any(axis=1) for one in limits))


def soil_checks(seat: Seat, size: Array, depth_m: float) -> Iterator[Check]:
    (a, b, h, _), bases = size.tolist(), _Bases(seat, size[None], depth_m)
    inputs = {"a_m": a, "b_m": b, "h_m": h, "weight_kN": bases.weight.item()}
    from_log: dict[str, float] = {}
    if ground.from_log(seat.settings):
        bulb = ground.bulbs(seat.settings, seat.centre, depth_m, min(a, b))[0]
        from_log = {"N_spt_mean": bulb.n_mean, "bulb_top_m": bulb.top_m, "bulb_bottom_m": bulb.bottom_m}
    for limit in (*_pressure_limits(bases, every=True), *_stability_limits(bases)):
        demand, capacity, *loads = (row[0] for row in np.broadcast_arrays(limit.demand, limit.capacity, *limit.loads))
        worst = int((demand / np.maximum(capacity, 1e-12)).argmax())
        sliding = {"H_kN": float(demand[worst]) / footings.SLIDING_FACTOR, "friction": seat.settings.soil.friction}
        yield Check(
            name=limit.name,
            clause=spt.BEARING if from_log and limit.clause is footings.PRESSURE else limit.clause,
            demand=float(demand[worst]),
            capacity=max(float(capacity[worst]), 0.0),
            unit=limit.unit,
            inputs=inputs
            | (from_log if limit.clause is footings.PRESSURE else {})
            | (sliding if limit.clause is footings.SLIDING else {})
            | {key: float(row[worst]) for key, row in zip(("N_kN", "Mx_kNm", "My_kNm"), loads, strict=True)},
            combination=limit.names[worst],
            remedy=limit.remedy,
        )


def _pressure_limits(bases: _Bases, every: bool = False) -> Iterator[_Limit]:
    """Unless `every` is asked for, one that is sure to be met may be left out."""
    names, loads, n = bases.seat.characteristic.names, bases.characteristic, bases.n_above
    pressure, heavy = bases.pressure(loads), (n + np.maximum(bases.weight, footings.LEAST_WEIGHT_SHARE * n), *loads[1:])
    peak = (bases.pressure(heavy) if (heavy[0] > loads[0]).any() else pressure).peak_kpa
    remedy = "enlarge the footing, or found it on better soil or on piles"
    yield _Limit("Soil pressure", footings.PRESSURE, "kPa", peak, bases.allowable, names, heavy, remedy)
    least = 100 * footings.CONTACT_CHARACTERISTIC
    yield _Limit("Contact area", footings.CONTACT, "%", least, 100 * pressure.contact, names, loads)
    if not every and (abs(bases.design[2]) / bases.a + abs(bases.design[1]) / bases.b < 0.33 * bases.design[0]).all():
        return  # so near the centre, a load presses more than half the base
    names, least, contact = bases.seat.design.names, 100 * footings.CONTACT_DESIGN, bases.pressure(bases.design).contact
    yield _Limit("Contact area under design loads", footings.CONTACT, "%", least, 100 * contact, names, bases.design)


def _stability_limits(bases: _Bases) -> Iterator[_Limit]:
    seat, names = bases.seat, bases.seat.characteristic.names
    n, mx, my = loads = bases.characteristic
    for axis, moment, side in (("x", my, bases.a), ("y", mx, bases.b)):
        tipping = footings.OVERTURNING_FACTOR * np.abs(moment)
        yield _Limit(f"Overturning along {axis}", footings.OVERTURNING, "kN.m", tipping, n * side / 2, names, loads)
    push = footings.SLIDING_FACTOR * np.hypot(*seat.characteristic.totals[1].T)
    remedy = "enlarge the footing or set it deeper"
    yield _Limit("Sliding", footings.SLIDING, "kN", push, seat.settings.soil.friction * n, names, loads, remedy)


def _quick_limits(bases: _Bases) -> Iterator[_Limit]:
    """Stability, and bounds that the exact pressure can only exceed."""
    yield from _stability_limits(bases)
    a, b, (n, mx, my), (nd, mxd, myd) = bases.a, bases.b, bases.characteristic, bases.design
    linear = (n + 6 * np.abs(my) / a + 6 * np.abs(mx) / b) / (a * b)
    yield _Limit("", footings.PRESSURE, "", linear, bases.allowable, (), bases.characteristic)
    off_centre = np.maximum(np.abs(myd) / a, np.abs(mxd) / b)  # half the base presses up to a third of the side
    yield _Limit("", footings.CONTACT, "", off_centre, nd / 3, (), bases.design)
