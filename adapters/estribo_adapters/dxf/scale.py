"""Hold the unit against the areas that the architect printed in the rooms."""

from collections.abc import Sequence

import numpy as np
import shapely

from estribo_adapters.dxf import answers
from estribo_adapters.dxf.areas import AREA
from estribo_adapters.dxf.plans import Plan


def require_true_scale(plans: Sequence[Plan]) -> None:
    """Refuses a plan whose rooms agree on another scale, as one that was enlarged to fill a sheet does."""
    for sheet in dict.fromkeys(plan.sheet for plan in plans):
        printed = [(text.at, float(m[1].replace(",", "."))) for text in sheet.texts if (m := AREA.search(text.words))]
        tree = shapely.STRtree([shapely.Point(at) for at, _ in printed])
        rooms = (area.shape for plan in plans if plan.sheet is sheet for area in plan.areas)
        ratios = [printed[own[0]][1] / room.area for room in rooms if len(own := tree.query(room, "contains")) == 1]
        factor = float(np.median(ratios)) if len(ratios) >= 3 else 1.0
        agree = sum(abs(ratio - factor) < 0.05 * factor for ratio in ratios)
        if factor > 0 and not 0.8 < factor < 1.25 and agree >= max(3, 0.6 * len(ratios)):
            units = ((sheet.unit_m * factor**0.5, "by the printed areas"), (sheet.unit_m, "by the walls and doors"))
            choices = ((answers.option("unit", answers.unit_text(unit)), why) for unit, why in units)
            raise answers.undecided(f"the areas printed in {agree} rooms are {factor:.2f} times those drawn.", choices)
