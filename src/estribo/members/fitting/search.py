"""The bars of a whole building as they are fixed: what still meets, the last step that parts it, and the verdict."""

from collections import defaultdict
from collections.abc import Container, Iterator, Mapping
from dataclasses import replace

import numpy as np

from estribo.members.fitting.added_ties import ADDED
from estribo.members.fitting.clashes import Clash, clashes_of, find_clashes, overlapping
from estribo.members.fitting.concrete import Concrete
from estribo.members.fitting.hooks import with_hooks_turned
from estribo.members.fitting.last_resort import LastResort
from estribo.members.fitting.mend import REACH_M, covers_m
from estribo.members.fitting.move_rules import move_rules
from estribo.members.fitting.options import Options
from estribo.members.fitting.pitch import Pitches
from estribo.members.fitting.pitch_limits import Limits
from estribo.members.fitting.scene import Scene
from estribo.members.fitting.steel import Steel
from estribo.members.fitting.untangle import Untangler, pair_of
from estribo.members.fitting.wraps import with_longer_tails
from estribo.model.bars import BarSet
from estribo.model.checks import Check
from estribo.model.results import MemberResult
from estribo.model.settings import Settings


class Search:
    """Some member has bars."""

    def __init__(self, members: Mapping[str, MemberResult], limits: Mapping[str, Limits], settings: Settings) -> None:
        self.members, self.covers_m, self.concrete = members, covers_m(settings), Concrete(list(members.values()))
        self.aggregate_mm = settings.concrete.aggregate_mm
        # Equal stairs slope through the bars of unequal beams, so no one nudge would serve them all.
        keys = {key: key if one.member.kind == "stair" else limits[key] for key, one in members.items()}
        self.steel = steel = Steel({key: one.design.bars for key, one in members.items()}, REACH_M / 2, keys)
        self.kind_of = dict(zip(steel.ids, steel.kind_of.tolist(), strict=True))
        self.owners = [members[steel.ids[index]] for index in steel.set_owner.tolist()]
        self.before, self.pitches = list(steel.sets), Pitches(steel, self.owners, limits)
        self._met, self._left = overlapping(steel), set[int]()  # the distinct members in which bars still meet

    def untangle(self, free: Mapping[str, Container[int]]) -> None:
        """All the sets of the `free` members may be moved, but for those numbers. Equal members are moved alike."""
        steel, movable = self.steel, np.ones(len(self.steel.sets), dtype=bool)
        for key, kind in self.kind_of.items():
            first, last = steel.first_child[0][kind : kind + 2].tolist()
            if key not in free or free[key]:
                movable[first:last] &= [key in free and n not in free[key] for n in range(last - first)]
        scopes = self._scopes(free)
        self._met = met = with_hooks_turned(steel, self._met, movable, scopes)
        if len(met.first):
            options = Options(Scene(steel), self.owners, self.pitches, self.concrete, self.covers_m, self.aggregate_mm)
            movable &= np.array([bars.role != "lattice" for bars in steel.sets])
            pairs = map(pair_of, *(steel.bar_of[one].tolist() for one in met[:2]))
            left = LastResort(options, movable).run(Untangler(options, movable).run(pairs))
            steel.sets, self._met = options.scene.sets, met.where(met.first[:0])
            self._left = {int(steel.member_of[bar]) for pair in left for bar in pair}

    def _scopes(self, free: Mapping[str, Container[int]]) -> list[int]:
        """By set. Members, or whole columns, whose bars are cut alike have one, so that they stay alike."""
        names = {key: one.member.mark if one.member.kind == "column" else key for key, one in self.members.items()}
        cuts, known = defaultdict[str, list[object]](list), dict[object, int]()
        for key, one in self.members.items():
            laid = [(bars.shape_key, bars.count) for bars in one.design.bars if bars.group != ADDED]
            cuts[names[key]] += [key if free.get(key, True) else one.member.kind, *laid]
        scopes = {name: known.setdefault(tuple(own), len(known)) for name, own in cuts.items()}
        return [scopes[names[one.id]] for one in self.owners]

    def bars_of(self, member: MemberResult) -> list[BarSet]:
        if member.id not in self.kind_of:
            return []
        first = int(self.steel.first_child[0][self.kind_of[member.id]])
        own = enumerate(member.design.bars, first)
        return [bars if self.steel.sets[n] is self.before[n] else self._like(bars, n) for n, bars in own]

    def _like(self, bars: BarSet, number: int) -> BarSet:
        model = self.steel.sets[number]
        if bars.role in ("main", "starter") and model.path != self.before[number].path:  # its leg is turned or sunk
            bars = replace(bars, path=model.raised(bars.path[0][2] - model.path[0][2], bars.host).path)
        elif by_m := round(float(model.sides_m[0] - bars.sides_m[0]), 3):
            bars = with_longer_tails(bars, by_m)
        return bars.moved(shifts=model.shifts, hooks=model.hooks, nudges=model.nudges, wraps=model.wraps)

    def clashes(self) -> Iterator[Clash]:
        if self._left:
            left = (key for key, kind in self.kind_of.items() if kind in self._left)
            yield from find_clashes({key: self.bars_of(self.members[key]) for key in left})
        elif len(self._met.first):
            yield from clashes_of(self.steel, self._met)

    def checks(self) -> dict[str, list[Check]]:
        """By member, of what the moves could take from it."""
        found, pitches = defaultdict[str, list[Check]](list), self.pitches.checks()
        for key, kind in self.kind_of.items():
            found[key] += [pitches[kind]] if kind in pitches else []
        for key, check in move_rules(self.steel, self.owners, self.concrete, self.covers_m):
            found[key].append(check)
        return found
