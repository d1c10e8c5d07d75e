"""Many bracketed roots at once."""

from collections.abc import Callable

import numpy as np

from estribo.model.geometry import Array


def bracketed_root(function: Callable[[Array], Array], low: Array, high: Array, tolerance: float = 1e-10) -> Array:
    """Chandrupatla's method: inverse quadratic steps where they are safe, else bisection.

    Where the ends do not differ in sign, the result is the end nearer to zero.
    """
    a, b = np.array(low, float), np.array(high, float)
    fa, fb = function(a), function(b)
    share = np.full(a.shape, 0.5)
    for _ in range(200):
        going = (fa * fb < 0) & (np.abs(b - a) > 2 * tolerance)
        if not going.any():
            break
        x = np.where(going, a + share * (b - a), a)
        fx = np.where(going, function(x), fa)
        same = np.sign(fx) == np.sign(fa)
        c, fc = np.where(same, a, b), np.where(same, fa, fb)
        b, fb = np.where(same, b, a), np.where(same, fb, fa)
        a, fa = x, fx
        with np.errstate(all="ignore"):
            xi, phi = (a - b) / (c - b), (fa - fb) / (fc - fb)
            quadratic = fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
            least = np.minimum(tolerance / np.abs(b - a), 0.5)
            share = np.clip(np.where((phi**2 < xi) & ((1 - phi) ** 2 < 1 - xi), quadratic, 0.5), least, 1 - least)
    return np.where(np.abs(fa) < np.abs(fb), a, b)
