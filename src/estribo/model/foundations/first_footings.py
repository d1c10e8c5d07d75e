"""The footings that a structure starts from, before any is sized."""

import math
from collections.abc import Collection
from dataclasses import replace
from itertools import chain, count

from estribo.model.foundations.given_rafts import with_columns_claimed
from estribo.model.foundations.strip_footings import StripFooting, with_strips
from estribo.model.structure import Column, Footing, Structure

LEAST_FOOTING_M = 0.3  # its height, and how much wider it is than its column


def with_footings(structure: Structure, depth_m: float) -> Structure:
    """Footings follow the columns and walls that were added or deleted. The design then sizes and centres them."""
    ground, footings = structure.storeys[0], []
    for footing in with_columns_claimed(structure).footings:
        standing = footing.columns if footing.locked else tuple(filter(ground.column, footing.columns))
        footings += [replace(footing, columns=standing)] if standing or isinstance(footing, StripFooting) else []
    for column in ground.columns:
        if not any(column.mark in footing.columns for footing in footings):
            taken = {member.mark for member in (*footings, *ground.members)}
            footings.append(least_footing(column, ground.elevation_m - depth_m, taken))
    return with_strips(replace(structure, footings=tuple(footings)), depth_m)


def least_footing(column: Column, base_m: float, taken: Collection[str] = ()) -> Footing:
    usual = "S" + column.mark.removeprefix("P")
    a_m, b_m = (math.ceil(round((side + LEAST_FOOTING_M) * 20, 6)) / 20 for side in (column.bx_m, column.by_m))
    return Footing(
        mark=next(mark for mark in chain([usual], (f"{usual}-{n}" for n in count(2))) if mark not in taken),
        columns=(column.mark,),
        centre=column.centre,
        a_m=a_m,
        b_m=b_m,
        h_m=LEAST_FOOTING_M,
        edge_m=LEAST_FOOTING_M,
        base_m=round(base_m, 3),
        angle_deg=column.angle_deg,
    )
