"""The bars of a set mostly meet the same thing in the same way, so what has freed one is tried on all at once."""

from collections.abc import Callable

import numpy as np

from estribo.members.fitting.scene import Scene, box_of
from estribo.members.fitting.segments import distances
from estribo.model.geometry import Array, Indices, Mask


def freed_alike(scene: Scene, model: int, others: Indices, is_allowed: Callable[[Array], Mask]) -> Indices:
    """Those of the `others` that meet nothing once they are bent as the model is, which they then are.

    The set has no springs. `is_allowed` tells that for each of some offsets from the model.
    """
    bars, number, pieces = scene.set_of(model), scene.steel.number, scene.pieces(model)
    offsets = bars.offsets[number[others]] - bars.offsets[number[model]]
    low, high = box_of(pieces, 0.0)
    lows, highs = low.min(axis=1) + offsets, high.max(axis=1) + offsets
    near = scene.within(model, np.append(lows.min(axis=0), highs.max(axis=0)), bars.diameter_m)
    beside = (near.box[:3, None] < highs.T[:, :, None]) & (near.box[3:, None] > lows.T[:, :, None])
    row, other = np.nonzero(np.logical_and.reduce(beside) & (near.bar != others[:, None]))
    box = near.box.take(other, axis=1) - np.tile(offsets[row].T, (2, 1))
    own, pair = np.nonzero(
        np.logical_and.reduce((box[:3, None] < high[:, :, None]) & (box[3:, None] > low[:, :, None]))
    )
    row, other, first = row[pair], other[pair], pieces.take(own, axis=1)
    second = near.pieces.take(other, axis=1)
    hits = distances(first[:3] + offsets[row].T - second[:3], first[3:6], second[3:6]) < near.least_m[other]
    free = np.flatnonzero(np.bincount(row[hits], minlength=len(others)) == 0)
    if not len(free) or not len(free := free[is_allowed(offsets[free])]):
        return others[:0]
    moved = np.pad(offsets[free], ((0, 0), (0, 4)))[:, :, None] + pieces
    scene.put(others[free].tolist(), bars.eased_like(int(number[model]), number[others[free]].tolist()), moved)
    return others[free]
