"""A design's forces, boiled down to what is needed to guess the steel at other sizes."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import groupby

import numpy as np

from estribo.model.forces import Forces
from estribo.model.geometry import Array
from estribo.model.structure import Structure
from estribo.study.sway import faces_met

Rows = tuple[tuple[float, ...], ...]
SHARES = (np.arange(12) + 0.5) / 12
MOST_LIFTS = 10


def demands(kind: str, ids: Sequence[str], forces: Forces) -> Rows:
    """Design values, in kN and m.

    A beam's rows are sagging, hogging and shear, and a slab's the first two. Each stands for an equal part of it, but
    the last, which holds the peaks. A column has three rows to a lift, of N, Mx, My and its two effective lengths.
    """
    if kind == "column":
        chosen = np.unique(np.linspace(0, len(ids) - 1, MOST_LIFTS).round().astype(int))
        rows = np.concatenate([_lift(forces, ids[index]) for index in chosen])
    else:
        parts = [(_beam if kind == "beam" else _slab)(forces, member_id) for member_id in ids]
        values, weights = (np.concatenate(each) for each in zip(*parts, strict=True))
        rows = np.vstack([np.quantile(values, SHARES, 0, method="inverted_cdf", weights=weights), values.max(axis=0)])
    return tuple(map(tuple, rows.round(3).tolist()))


def _beam(forces: Forces, member_id: str) -> tuple[Array, Array]:
    beam = forces.beams[member_id]
    parts = beam.design.moment_knm, -beam.design.moment_knm, abs(beam.design.shear_kn)
    return np.stack([part.max(axis=(0, 2)) for part in parts], axis=1).clip(0), np.diff(beam.stations_m).clip(1e-6)


def _slab(forces: Forces, member_id: str) -> tuple[Array, Array]:
    moments = forces.slabs[member_id].design_knm_m
    twist = abs(moments[..., 2:])
    values = np.stack([(sense * moments[..., :2] + twist).max(axis=0).ravel() for sense in (1, -1)], axis=1)
    return values.clip(0), np.ones(len(values))


def _lift(forces: Forces, member_id: str) -> Array:
    """The combinations of its largest force and of its two largest moments."""
    lift = forces.columns[member_id]
    values = np.stack([lift.n_kn.max(axis=1), abs(lift.mx_knm).max(axis=1), abs(lift.my_knm).max(axis=1)], axis=1)
    return np.column_stack([values[values.argmax(axis=0)], np.tile([lift.le_xx_m, lift.le_yy_m], (3, 1))])


def beam_ends(structure: Structure, forces: Forces) -> dict[str, list[tuple[float, ...]]]:
    """Where a beam ends in a column, and must anchor its bars there; by the ids of both.

    A row has the column's side that lies along the beam, as 0 or 1; its length; the beam's width and depth; and the
    largest pulls in its bottom and in its top bars.
    """
    found = defaultdict[str, list[tuple[float, ...]]](list)
    for storey, beam in ((one, each) for one in structure.storeys for each in one.beams):
        own, met, arm_m = forces.beams[storey.id_of(beam)], list(faces_met(storey, beam)), beam.depth_m - 0.05
        faces = Counter(column.mark for column, _, _ in met)
        for column, side, station in (one for one in met if faces[one[0].mark] == 1):
            piece = min(max(int(np.searchsorted(own.stations_m, station)) - 1, 0), len(own.stations_m) - 2)
            pulls, shears = own.design.moment_knm[:, piece] / arm_m, abs(own.design.shear_kn[:, piece])
            sizes = (column.bx_m, column.by_m)[side], beam.width_m, beam.depth_m
            row = (side, *sizes, round((pulls + 0.8 * shears).max()), round(-1.2 * pulls.min()))
            for member in (beam, column):
                found[storey.id_of(member)].append(row)
    return found


def worst_ends(rows: Iterable[tuple[float, ...]]) -> Rows:
    """One row for those of the same sizes."""
    alike = groupby(sorted(rows), key=lambda row: row[:4])
    return tuple(tuple(np.max(list(own), axis=0).tolist()) for _, own in alike)
