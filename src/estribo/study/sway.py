"""Each member's share of the building's sway, by virtual work on its forces under wind."""

from collections.abc import Iterator, Sequence

import numpy as np

from estribo.model.checks import Check
from estribo.model.forces import Forces
from estribo.model.framing import Framing
from estribo.model.geometry import Array, axes
from estribo.model.loads import Loads
from estribo.model.stability import Sway
from estribo.model.structure import Beam, Column, Lift, Slab, Storey, Structure
from estribo.nbr.ribs import equivalent_depth_m
from estribo.nbr.stability import CRACKED_BEAM, CRACKED_COLUMN, CRACKED_SLAB

Pair = tuple[float, float]  # along x and along y

SHIELDING_M = 2.0  # a column so much longer leaves its beams 1/e of their flexibility, by shortening their clear spans
_AT_THE_TOP = 0.2  # of the base shear: what the highest frames still carry
_INTO_A_COLUMN = 0.3  # of its depth, a beam still bends


def gamma_z_of(sways: Sequence[Sway]) -> Pair | None:
    x, y = (max(sway.gamma_z or np.inf for sway in sways[way::2]) for way in (0, 1))
    return (float(x), float(y)) if np.isfinite(x + y) else None


def drift_use_of(checks: Sequence[Check]) -> Pair | None:
    """At the top or between floors, whichever is nearer its limit."""
    ends = ((f"drift toward {way} degrees", f"drift toward {way + 180} degrees") for way in (0, 90))
    x, y = ([check.utilisation for check in checks if check.name.endswith(own)] for own in ends)
    return (max(x), max(y)) if x and y else None


def sway_shares(structure: Structure, loads: Loads, forces: Forces) -> dict[str, Array]:
    """By id, shaped (part, measure). The measures are the drift along x and along y, then gamma-z likewise.

    A beam or a slab is one part. A column's are its area, its inertias for Mx and for My, and its sides bx and by as
    they shield its beams.
    """
    # Opposite winds go with the same gravity loads, so the difference of their combinations leaves the wind alone.
    toward = np.array([[one.direction_deg == way for one in loads.ultimate] for way in (0, 90, 180, 270)])
    means = toward / toward.sum(axis=1, keepdims=True).clip(1)
    wind, levels = means[:2] - means[2:], np.array([storey.elevation_m for storey in structure.storeys])
    # A push at the top is the whole of a storey's shear there, and a small part of it lower down.
    leverage = 1 / (_AT_THE_TOP + (levels[-1] - levels) / max(np.ptp(levels), 1.0))
    lifts = (lift for stack in structure.stacks.values() for lift in stack)
    works = {lift.id: _in_lift(lift, forces, wind, leverage[lift.storey]) for lift in lifts}
    shields = {member_id: np.zeros((2, 4)) for member_id in works}
    for storey, lever in zip(structure.storeys, leverage, strict=True):
        for beam in storey.beams:
            per_m = _measures(_along_beam(storey, beam, forces, wind), lever, CRACKED_BEAM)
            stations = forces.beams[storey.id_of(beam)].stations_m
            works[storey.id_of(beam)] = (np.diff(stations) @ per_m)[None]
            for column, side, station in faces_met(storey, beam):
                piece = min(max(int(np.searchsorted(stations, station)) - 1, 0), len(per_m) - 1)
                shields[storey.id_of(column)][side] += SHIELDING_M / 2 * per_m[piece]
        for slab in storey.slabs:
            works[storey.id_of(slab)] = _measures(_in_slab(storey, slab, forces, wind), lever, CRACKED_SLAB)
    total = np.vstack(list(works.values())).sum(axis=0).clip(1e-9)
    works |= {member_id: np.vstack([works[member_id], own]) for member_id, own in shields.items()}
    return {member_id: work / total * (not structure.has_walls) for member_id, work in works.items()}


def faces_met(storey: Storey, beam: Beam) -> Iterator[tuple[Column, int, float]]:
    """For each span's end at a column: that column, its side that lies along the beam, and a station just outside."""
    for joint in Framing.of(storey).in_columns[beam.mark]:
        if isinstance(column := joint.other, Column):
            side, outside = int(abs(axes(column.angle_deg) @ beam.along).argmax()), (joint.from_m, joint.to_m)
            stations = np.add(outside, (-0.02, 0.02)).tolist()
            yield from ((column, side, station) for station in stations if 0.1 < station < beam.length_m - 0.1)


def _measures(energy: Array, leverage: float | Array, cracked: float | Array) -> Array:
    """From (part, direction) on gross sections, as the drift has them."""
    return np.hstack([energy * leverage, energy / cracked])


def _mean_square(ends: Array) -> Array:
    """Of a value that runs straight between two ends."""
    return (ends[..., 0] ** 2 + ends[..., 0] * ends[..., 1] + ends[..., 1] ** 2) / 3


def _along_beam(storey: Storey, beam: Beam, forces: Forces, wind: Array) -> Array:
    """For each metre, shaped (piece, direction)."""
    own = forces.beams[storey.id_of(beam)]
    middles, energy = (own.stations_m[1:] + own.stations_m[:-1]) / 2, np.tensordot(wind, own.design.moment_knm, 1)
    energy, bends_m = (_mean_square(energy) / own.inertias_m4).T, _INTO_A_COLUMN * beam.depth_m
    for joint in Framing.of(storey).in_columns[beam.mark]:
        energy[(joint.from_m + bends_m < middles) & (middles < joint.to_m - bends_m)] = 0.0
    return energy


def _in_slab(storey: Storey, slab: Slab, forces: Forces, wind: Array) -> Array:
    depth_m = equivalent_depth_m(slab.ribs, h_m=slab.thickness_m) if slab.ribs else slab.thickness_m
    squares = (np.tensordot(wind, forces.slabs[storey.id_of(slab)].design_knm_m, 1) ** 2 @ [1, 1, 2]).mean(axis=1)
    return squares[None] * slab.region.shape.area * 12 / depth_m**3


def _in_lift(lift: Lift, forces: Forces, wind: Array, leverage: float) -> Array:
    """What bends the building as a whole, as axial forces and cores do, moves its top twice as far."""
    own, column, height_m = forces.columns[lift.id], lift.column, lift.top_m - lift.bottom_m
    area = column.shape.area
    parts = [
        (own.n_kn, area, 2.0, 1.0),
        (own.mx_knm, area * column.by_m**2 / 12, 1.0, CRACKED_COLUMN),
        (own.my_knm, area * column.bx_m**2 / 12, 1.0, CRACKED_COLUMN),
    ] * (not column.blades)
    for blade, carried in zip(column.blades, own.blades, strict=True):
        area = blade.length_m * blade.thickness_m
        parts += [
            (carried.n_kn, area, 2.0, 1.0),
            (carried.m_in_knm, area * blade.length_m**2 / 12, 2.0, CRACKED_COLUMN),
        ]
    energy = np.array([_mean_square(wind @ force) * height_m / section for force, section, _, _ in parts])
    reach, cracked = np.array([part[2:] for part in parts]).T[..., None]
    return _measures(energy, leverage * reach, cracked)
