"""The upright bars that a nudge can push aside in a joint, so that a beam's bars keep their gaps there."""

from collections.abc import Sequence

import numpy as np

from estribo.members.beam.lanes import AT_SIDE_M, PARTED_M
from estribo.members.fitting.places import PARTED
from estribo.members.fitting.segments import dot
from estribo.members.fitting.steel import Steel
from estribo.model.geometry import Array, Indices, Mask
from estribo.model.results import MemberResult
from estribo.model.structure import Column


class Posts:
    def __init__(self, steel: Steel, owners: Sequence[MemberResult]) -> None:
        """`owners` is by set. A column's bars are held in place if it has cross-ties."""
        sets, self.steel = steel.sets, steel
        is_plain = np.array([isinstance(one.member, Column) and not one.member.blades for one in owners])
        is_plain &= ~np.isin(steel.set_owner, steel.set_owner[[one.role == "cross-tie" for one in sets]])
        is_upright = np.array([one.role in ("main", "starter") for one in sets])
        self.is_loose = np.array([one.role == "starter" and len(one.path) == 2 for one in sets])[steel.set_of]
        self.bars = bars = np.flatnonzero((is_plain & is_upright)[steel.set_of])
        laid = np.array([one.path[one.longest] + one.step for one in sets])[steel.set_of[bars]].T
        self.places = laid[:3] + steel.number[bars] * laid[3:]

    def giving(self, across: Array) -> Mask:
        """By part: loose starters, and the bars between a column's two sides, as seen along a beam."""
        found, at = self.is_loose.copy(), dot(self.places, across)
        if len(firsts := np.flatnonzero(np.diff(self.steel.member_of[self.bars], prepend=-1))):
            counts = np.diff(firsts, append=len(self.bars))
            right, left = (one.reduceat(at, firsts).repeat(counts) for one in (np.minimum, np.maximum))
            found[self.bars] |= (right + AT_SIDE_M < at) & (at < left - AT_SIDE_M)
        return np.asarray(found[self.steel.whole])


def parted(obstacles: Indices, giving: Mask) -> Indices:
    """Each that is `giving` counts twice: in full it is light, and only what no nudge would clear stays heavy.

    The rows are the arguments of `joined`.
    """
    by = round(1000 * PARTED_M)
    firm, found = obstacles[:, giving] + np.array([[0], [0], [by], [-by], [0]]), obstacles.copy()
    found[1, giving], found[4, giving] = -PARTED, PARTED
    return np.hstack([found, firm[:, firm[2] < firm[3]]])
