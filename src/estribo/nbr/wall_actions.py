"""The out-of-plumb of a building of concrete walls, NBR 16055:2012 11.4."""

import math

from estribo.model.geometry import Array
from estribo.model.loads import OutOfPlumb


def out_of_plumb(*, levels_m: Array, vertical_kn: Array, wind_kn: Array) -> OutOfPlumb:
    """theta = 1 / (170 sqrt H). Of it and the wind, that with the larger base moment acts, and never both."""
    theta = 1 / (170 * math.sqrt(levels_m[-1]))
    wind, lean = float(wind_kn @ levels_m), float(theta * vertical_kn @ levels_m)
    return OutOfPlumb(
        rule="wind-only" if wind >= lean else "out-of-plumb-only",
        wind_moment_knm=wind,
        moment_knm=lean,
        theta_1=theta,
        theta_a=theta,
        n_columns=0,
    )
