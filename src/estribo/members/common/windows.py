"""The largest value near each of a row of stations."""

from functools import lru_cache

import numpy as np

from estribo.model.geometry import Array, Indices


def running_max(values: Array, reach: int) -> Array:
    """Along the last axis, over that many stations to each side."""
    return np.asarray(values.take(_windows(values.shape[-1], reach), axis=-1).max(axis=-2))


@lru_cache(maxsize=256)
def _windows(count: int, reach: int) -> Indices:
    return (np.arange(-reach, reach + 1)[:, None] + np.arange(count)).clip(0, count - 1)
