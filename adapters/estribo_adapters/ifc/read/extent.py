"""Keep to the building: elements far from it are left out, and a size that no building has is refused."""

from collections.abc import Sequence

import numpy as np

from estribo.model.errors import InputError
from estribo_adapters.ifc.limits import EXTENT_M
from estribo_adapters.ifc.read.bodies import Body

BUILT = ("wall", "curtain", "column", "slab")
MOST_ASTRAY = 0.2
SMALLEST_M = 1.0
FARTHEST_M = 1e8  # no map has larger coordinates
CHECK_UNIT = "Check the model's unit of length, and export one building."


def near_and_far(bodies: Sequence[Body]) -> tuple[list[Body], list[Body]]:
    built = [body for body in bodies if body.kind in BUILT]
    middle = np.median([body.points[0] for body in built], axis=0)
    is_near = {body: bool(abs(body.points - middle).max() <= EXTENT_M) for body in bodies}
    kept = [body.points for body in built if is_near[body]]
    if len(kept) < (1 - MOST_ASTRAY) * len(built) or abs(middle).max() > FARTHEST_M:
        raise InputError(
            f"it is too large: it reaches beyond the limit of {EXTENT_M:,.0f} m from its middle. {CHECK_UNIT}"
        )
    if (size_m := np.ptp(np.concatenate(kept), axis=0).max()) < SMALLEST_M:
        raise InputError(f"there is no building in it: all that is drawn measures {size_m:.3f} m. {CHECK_UNIT}")
    return [body for body in bodies if is_near[body]], [body for body in bodies if not is_near[body]]
