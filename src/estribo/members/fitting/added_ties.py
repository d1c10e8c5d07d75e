"""One more tie, wherever those of a joint have had to move further apart than their greatest pitch."""

import math
from collections import defaultdict
from dataclasses import replace

import numpy as np

from estribo.members.fitting.pitch import FIXED, Pitches
from estribo.members.fitting.pitch_limits import READ_M
from estribo.model.bars import BarSet

ADDED = "joint"  # their group


def added_ties(pitches: Pitches) -> dict[int, list[float]]:
    """By set: how far above its first tie, as that is laid, each lies. They part their gap evenly."""
    steel, found = pitches.steel, defaultdict[int, list[float]](list)
    pitches.read()
    slack = pitches.slack_m
    for gap in np.flatnonzero((slack < -READ_M) & (pitches.first != FIXED)).tolist():
        bar, most = pitches.first[gap], float(pitches.most_m[gap])
        if pitches.is_tie[number := int(steel.set_of[bar])]:
            wide, below = most - float(slack[gap]), steel.number[bar] * steel.sets[number].step[2] + pitches.on_m[bar]
            parts = math.ceil(wide / most)
            top = (steel.sets[number].count - 1) * steel.sets[number].step[2]  # a higher one might lack cover
            found[number] += [round(min(float(below) + wide * part / parts, top), 3) for part in range(1, parts)]
    return found


def tie_like(ties: BarSet, rise_m: float) -> BarSet:
    return replace(ties.raised(rise_m, ties.host), count=1, group=ADDED, shifts=())
