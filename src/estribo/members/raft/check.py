"""One raft, checked with the bars as placed, under every combination."""

from collections.abc import Iterator, Sequence

import numpy as np

from estribo.members.foundation.seat import Seat
from estribo.members.raft.bars import place_bars
from estribo.members.raft.choose import PITCHES_M, choose_layers
from estribo.members.raft.forces import LAYERS, RaftForces
from estribo.members.raft.placed import Steel, crack_mm, read_steel, resistance_knm_m
from estribo.members.raft.shear import THICKER, one_way_shear, punching_checks, steel_against_punching
from estribo.members.raft.soil import net_settlements_m, soil_checks
from estribo.model.bars import STOCK_LENGTH_M, BarSet
from estribo.model.checks import Check, Design, governing
from estribo.model.geometry import Array, axes
from estribo.nbr import flexure, footings, serviceability, slabs
from estribo.nbr.anchorage import STOCK
from estribo.nbr.durability import crack_limit_mm

_TRIES = 4


def choose_bars(forces: RaftForces, host: str) -> list[BarSet]:
    """The choice is made again where an edge leaves bars less anchored than it supposed, or punching needs more."""
    boost, wanted = np.ones(forces.design.envelope_knm_m.shape), np.zeros(forces.design.envelope_knm_m.shape)
    for _ in range(_TRIES):
        bars = place_bars(forces, choose_layers(forces, boost, wanted), host)
        steel = read_steel(forces, bars)
        bending = forces.design.envelope_knm_m / np.maximum(_resisted(forces, steel), 1e-9)
        short = np.maximum(bending, _cracks(forces, steel) / _crack_limit(forces))
        more = steel_against_punching(forces, steel)
        if short.max() <= 1 and (more <= wanted[:2]).all():
            break
        boost *= np.where(short > 1, 1.15 * np.minimum(short, 2.0), 1.0)
        wanted[:2] = np.maximum(wanted[:2], more)
    return bars


def concrete_checks(forces: RaftForces, steel: Steel) -> tuple[Check, ...]:
    punched = (check for index in range(len(forces.raft.columns)) for check in punching_checks(forces, steel, index))
    return governing((*_bending(forces, steel), *punched, *one_way_shear(forces, steel)))


def raft_verdict(forces: RaftForces, bars: Sequence[BarSet]) -> Design:
    steel, soil, seat = read_steel(forces, bars), tuple(soil_checks(forces)), seat_of(forces)
    settlement = 1000 * float(net_settlements_m(forces).max())
    return Design(
        bars=tuple(bars),
        limit_states=(*soil, *concrete_checks(forces, steel)),
        rules=tuple(_rules(forces, seat, steel, bars)),
        forces=seat.headline_forces
        | {"pressure_kPa": soil[0].demand, "allowable_kPa": soil[0].capacity, "settlement_mm": settlement},
        diagrams={
            "xy_m": forces.plan.bed.points @ axes(forces.raft.angle_deg),
            "m_kNm_m": forces.design.envelope_knm_m,
            "pressure_kPa": forces.characteristic.pressure_kpa.max(axis=0),
        },
    )


def seat_of(forces: RaftForces) -> Seat:
    site, raft = forces.site, forces.raft
    return Seat(site.columns_on(raft), site.bases_on(raft), raft.centre, raft.angle_deg, site.settings)


def _resisted(forces: RaftForces, steel: Steel) -> Array:
    return np.asarray(resistance_knm_m(forces.concrete, steel.anchored_m2, steel.d_m))


def _cracks(forces: RaftForces, steel: Steel) -> Array:
    """Under the characteristic combinations, which exceed the frequent ones."""
    moments = forces.characteristic.envelope_knm_m
    return np.asarray(crack_mm(forces.concrete, moments, steel.anchored_m2, steel.d_m, steel.bar_mm, forces.raft.h_m))


def _crack_limit(forces: RaftForces) -> float:
    return crack_limit_mm(exposure=forces.site.settings.concrete.exposure)


def _named(layer: int) -> str:
    face, axis = LAYERS[layer]
    return f"along {'xy'[axis]}, {face} bars"


def _bending(forces: RaftForces, steel: Steel) -> Iterator[Check]:
    limits = np.full(steel.d_m.shape, _crack_limit(forces))
    for name, clause, unit, state, demand, capacity in (
        ("Bending", flexure.BENDING, "kN.m/m", forces.design, forces.design.envelope_knm_m, _resisted(forces, steel)),
        ("Crack width", serviceability.CRACK_WIDTH, "mm", forces.characteristic, _cracks(forces, steel), limits),
    ):
        for layer, node in enumerate((demand / np.maximum(capacity, 1e-9)).argmax(axis=1).tolist()):
            section = {
                "M_kNm_m": state.envelope_knm_m[layer, node],
                "As_cm2_m": 1e4 * steel.anchored_m2[layer, node],
                "d_m": steel.d_m[layer, node],
                "strip_m": forces.strip_m,
            }
            yield Check(
                name=f"{name} {_named(layer)}",
                clause=clause,
                demand=float(demand[layer, node]),
                capacity=float(capacity[layer, node]),
                unit=unit,
                inputs=forces.plan.where(forces.plan.bed.points[node]) | {k: float(v) for k, v in section.items()},
                combination=state.loads.names[int(state.moments_knm_m[layer, :, node].argmax())],
                remedy=f"add bars there, or {THICKER}",
            )


def _rules(forces: RaftForces, seat: Seat, steel: Steel, bars: Sequence[BarSet]) -> Iterator[Check]:
    h = forces.raft.h_m
    least = footings.minimum_steel_m2(concrete=forces.concrete, section_m2=h)
    for name, clause, unit, demand, capacity in (
        ("Minimum steel", footings.MINIMUM_STEEL, "cm2/m", 1e4 * least, 1e4 * steel.present_m2),
        ("Bars per metre", slabs.PITCH, "bars/m", 1 / PITCHES_M[0], steel.count.round(2)),
    ):
        for layer, node in enumerate(capacity.argmin(axis=1).tolist()):
            yield Check(
                name=f"{name} {_named(layer)}",
                clause=clause,
                demand=demand,
                capacity=float(capacity[layer, node]),
                unit=unit,
                inputs=forces.plan.where(forces.plan.bed.points[node]),
                remedy="add bars there, or lengthen their laps",
            )
    # The columns check their real bars; this asks only that some diameter can be anchored.
    needed = round(100 * seat.least_starter_height_m(), 3)
    name, clause = "Depth for the starters", footings.STARTERS
    yield Check(name=name, clause=clause, demand=needed, capacity=100 * h, unit="cm", remedy=THICKER)
    longest = max((one.length_m for one in bars), default=0.0)
    yield Check(name="Bar length", clause=STOCK, demand=longest, capacity=STOCK_LENGTH_M, unit="m", remedy="lap it")
