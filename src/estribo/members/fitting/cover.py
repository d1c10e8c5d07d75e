"""Moves that would take a bar out of its cover are undone, by the same rules that a check of the project applies."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import lru_cache

from estribo.members.building.stated import misfits_of
from estribo.members.common.fit import OUTSIDE
from estribo.members.wall.detail import sites
from estribo.members.wall.detail.cover import stray_bars
from estribo.members.wall.detail.site import Site
from estribo.model.bars import BarSet
from estribo.model.geometry import Point3
from estribo.model.structure import Project


def within_cover(project: Project, bars: Mapping[str, Sequence[BarSet]]) -> dict[str, Sequence[BarSet]]:
    """Of slabs, walls and foundations, whose faces may have any outline. Other bars stay in their links."""
    members, found = project.structure.members, dict(bars)
    kinds = ("slab", "footing", "pile_cap")
    doubtful = {key: [one for one in sets if _spreads(one)] for key, sets in bars.items() if members[key].kind in kinds}
    for key in _astray(project, doubtful):
        undone = [one for one in doubtful[key] if _astray(project, {key: [one]})]
        runs = {(one.role, one.group) for one in undone}  # whole, or a gap between two sets might grow
        found[key] = [one.moved(shifts=()) if (one.role, one.group) in runs else one for one in bars[key]]
    for key, site in sites(project.structure, project.settings).items() if project.structure.has_walls else ():
        if astray := stray_bars(site, [one for one in bars.get(key, ()) if one.shifts]):
            found[key] = [_kept_in(site, one) if one in astray else one for one in bars[key]]
    return found


def _kept_in(site: Site, bars: BarSet) -> BarSet:
    """With only those of its moves that stay within a wall's cover."""
    shifts = bars.shifts or ()
    each = [bars.moved(count=1, shifts=(tuple(offset),)) for offset in bars.offsets[: len(shifts)].tolist()]
    astray = {id(one) for one in stray_bars(site, each)}
    kept = ((0.0, 0.0, 0.0) if id(one) in astray else move for one, move in zip(each, shifts, strict=False))
    return bars.moved(shifts=tuple(kept))


def _spreads(bars: BarSet) -> bool:
    """Some bar of it is moved beyond the area that the set covers."""
    return bool(bars.shifts) and _spread(bars.shifts, bars.step, bars.count)


@lru_cache(maxsize=4096)  # equal floors have the same
def _spread(shifts: tuple[Point3, ...], step: Point3, count: int) -> bool:
    ahead, pitch_m = [x * step[0] + y * step[1] + z * step[2] for x, y, z in shifts], math.hypot(*step)
    pairs = zip(ahead, shifts, strict=True)
    across = any(abs(on) < 0.99 * pitch_m * max(map(abs, move)) + 1e-12 for on, move in pairs if any(move))
    return across or ahead[0] < 0 or (len(ahead) == count and ahead[-1] > 0)


def _astray(project: Project, bars: Mapping[str, Sequence[BarSet]]) -> list[str]:
    misfits = misfits_of(project, defaultdict(tuple, bars))
    return [key for key, checks in misfits if bars.get(key) and any(check.name == OUTSIDE for check in checks)]
