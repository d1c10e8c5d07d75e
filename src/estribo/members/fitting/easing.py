"""Moving bars aside, turn by turn, until they clear each other."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import groupby

import numpy as np

from estribo.members.fitting.boxes import Pairs, expanded
from estribo.members.fitting.chains import Chain
from estribo.members.fitting.freedom import Turn, Way
from estribo.members.fitting.gaps import Beside
from estribo.members.fitting.joints import RAMP_M
from estribo.members.fitting.nearby import Nearby
from estribo.members.fitting.pitch import Pitches
from estribo.members.fitting.places import BODIES, FIXED, TRIED, Obstacle, Stretch, best_place, joined
from estribo.members.fitting.posts import Posts, parted
from estribo.members.fitting.segments import dot
from estribo.members.fitting.steel import Steel
from estribo.members.fitting.threading import threaded, too_near
from estribo.model.bar_moves import STEEPEST
from estribo.model.geometry import Array, Indices, Mask, Point3

JOINT_ROUNDS = 8

Gaps = Callable[[int], Sequence[Beside]]  # of a distinct beam, by its number, with distances along its way


class Group:
    """The parts that move the same way in the same turn, with the room that each has from its even place."""

    def __init__(self, steel: Steel, ways: Sequence[Way]) -> None:
        self.turn, self.along = ways[0].turn, np.array(ways[0].along)[:, None]
        self.parts = expanded(steel.first_child[1], np.array([way.set for way in ways]))[1]
        self.room_m = np.array([[m for way in ways for m in way.back_m], [m for way in ways for m in way.on_m]])
        most_m = RAMP_M * STEEPEST if self.turn <= Turn.SIDES else np.inf
        if self.turn == Turn.JOINTS:
            self.parts, sets = expanded(steel.first_spring, self.parts)[1], [steel.sets[way.set] for way in ways]
            most_m = STEEPEST * np.array([x.ramp_m for one in sets for x in one.springs * one.count])
        self.room_m = self.room_m.clip(-most_m, most_m)


class Easing:
    def __init__(
        self,
        steel: Steel,
        ways: Sequence[Way],
        gaps: Gaps,
        skipped: Callable[[Pairs], Mask],
        pitches: Pitches,
        posts: Posts,
    ) -> None:
        """`skipped` tells the pairs of sets that no move of either can part."""

        def key(way: Way) -> tuple[Turn, Point3]:
            return way.turn, way.along

        self.steel, self.gaps, self.pitches, count = steel, gaps, pitches, len(steel.whole)
        self.groups = [Group(steel, list(own)) for _, own in groupby(sorted(ways, key=key), key)]
        self.first_turn, self.own_ways = np.full(count, -1), np.zeros((2, 3, count))
        under, over = np.zeros((2, 3, len(steel.set_of)))
        for number, group in reversed(list(enumerate(self.groups))):
            parts, ends = group.parts, group.along * group.room_m[:, None]
            self.own_ways[1][:, parts] = np.where(self.first_turn[parts] < 0, group.along, self.own_ways[0][:, parts])
            self.first_turn[parts], self.own_ways[0][:, parts] = number, group.along
            for reach, own in zip((*under, *over), (*-ends.min(axis=0), *ends.max(axis=0)), strict=True):
                np.maximum.at(reach, steel.whole[parts], own)  # a spring may go further than its whole bar
        self.nearby = Nearby(steel, under, over, skipped)
        self.own, self.other = self.nearby.own, self.nearby.other
        self.is_woven = np.array([group.turn <= Turn.JOINTS for group in self.groups] or [False])[self.first_turn]
        self.weight = np.rint((1000 * steel.radius[steel.first_child[2][steel.whole]]) ** 2).astype(int)
        self.weight[self.first_turn < 0] += FIXED
        self.nests = {id(group): self._nests(group) for group in self.groups if group.turn <= Turn.JOINTS}
        self.giving = {id(group): posts.giving(group.along) for group in self.groups if group.turn <= Turn.JOINTS}
        self.tried: dict[int, list[float]] = defaultdict(list)

    def run(self) -> None:
        numbered = list(enumerate(self.groups))
        joints = [(number, group) for number, group in numbered if group.turn == Turn.JOINTS]
        for number, group in numbered:
            if group.turn <= Turn.JOINTS:
                self._thread(group, number)
        for again in range(1, JOINT_ROUNDS):
            for index, (_, group) in enumerate(joints):
                restless = 1 < again < JOINT_ROUNDS - 1 and (again + index) % 2 == 0
                self._thread(group, joints[-1][0], restless, among_beams=again > 1)
        sliding = [(number, group) for number, group in numbered if group.turn > Turn.JOINTS]
        for number, group in sliding:
            self._slide(group, number)
        # Main bars that must keep their pitch may find no place. The others then give way to them.
        for _, group in sorted(sliding, key=lambda one: one[1].turn != Turn.MAIN):
            self._slide(group, len(self.groups))

    def _heeded(self, sided: Indices, placed: int) -> Indices:
        """Those whose other part has had its turn, or cannot get out of the way."""
        kept = self.first_turn[self.other[sided]] <= placed
        waiting = sided[~kept]
        run, other = self.steel.run.take(self.nearby.pieces[waiting], axis=1), self.other[waiting]
        stuck = (dot(run, ways.take(other, axis=1)) ** 2 > 0.9 * dot(run, run) for ways in self.own_ways)
        kept[~kept] = np.logical_and(*stuck) & ~self.is_woven[other]
        return sided[kept]

    def _clashing(self, group: Group, placed: int, among_beams: bool = False) -> Mask:
        found, sided = np.zeros(len(self.first_turn), dtype=bool), np.flatnonzero(self.nearby.clashes)
        found[group.parts], sided = True, np.concatenate([sided, sided + self.nearby.count])
        sided = sided[self.is_woven[self.other[sided]]] if among_beams else sided
        own = self.own[self._heeded(sided[found[self.own[sided]]], placed)]
        found[:] = False
        found[own] = True
        return found[group.parts]

    def _obstacles(self, group: Group, parts: Indices, placed: int, pulled: bool = False) -> dict[int, list[Obstacle]]:
        """Bars that are `pulled` to keep their pitch leave the ramp of a beam's bar to a nudge."""
        sided = self._heeded(self.nearby.of(parts), placed)
        sided, low, high = self.nearby.barred(sided, group.along)
        own, other, place = self.own[sided], self.other[sided], np.full(len(self.weight), -1)
        place[parts] = np.arange(len(parts))
        back, on = self._room(group, group.parts.searchsorted(parts)).take(place[own], axis=1)
        # A part that stays put in this turn matters only if it bars some of the room.
        mobile = place[other] >= 0
        kept = np.flatnonzero(mobile | ((low <= on) & (high >= back) & ((low >= back) | (high <= on))))
        is_woven, is_fixed = self.is_woven[other], self.first_turn[other] < 0
        weight = self.weight[other] + BODIES * (self.nearby.are_bodies[sided] & (is_fixed | is_woven))
        if group.turn > Turn.JOINTS:  # a beam's bars have had their turns
            weight += FIXED * (is_woven & ~is_fixed & ~(self.nearby.meets_ramp[sided] & pulled))
        is_named = mobile | (group.turn > Turn.JOINTS)  # a bar that slides counts each one that it would meet
        table = np.array([own, np.where(is_named, other, -weight), low, high, weight])[:, kept]
        return joined(*(parted(table, self.giving[id(group)][other[kept]]) if group.turn <= Turn.JOINTS else table))

    def _at(self, group: Group, places: Indices) -> Array:
        """How far those of its parts are from their even places."""
        parts, moves = group.parts[places], self.steel.moves
        whole = moves.take(self.steel.whole[parts], axis=1) if group.turn == Turn.JOINTS else 0.0
        return dot(moves.take(parts, axis=1) + whole, group.along)

    def _room(self, group: Group, places: Indices) -> Indices:
        """Back and on from where they now are, in millimetres."""
        back, on = 1000 * (group.room_m.take(places, axis=1) - self._at(group, places))
        return np.where(back > on, 0, [np.ceil(back - 0.1), np.floor(on + 0.1)]).astype(int)

    def _rooms(self, group: Group, chosen: Mask) -> tuple[dict[int, Stretch], dict[int, float]]:
        places, keys = np.flatnonzero(chosen), group.parts[chosen].tolist()
        rooms = zip(*self._room(group, places).tolist(), strict=True)
        return dict(zip(keys, rooms, strict=True)), dict(zip(keys, self._at(group, places).tolist(), strict=True))

    def _apply(self, group: Group, moves: dict[int, int]) -> None:
        if moved := {part: by for part, by in moves.items() if by}:
            steel, parts = self.steel, np.array(list(moved))
            steel.move(parts, group.along * np.array(list(moved.values())) / 1000)
            bars = np.unique(steel.whole[parts])
            self.nearby.update(np.concatenate([bars, expanded(steel.first_spring, bars)[1]]))

    def _slide(self, group: Group, placed: int) -> None:
        """One bar after another, the thinnest first, each to the nearest free place."""
        if not (chosen := self._clashing(group, placed)).any():
            return
        obstacles, rooms = self._obstacles(group, group.parts[chosen], placed), self._rooms(group, chosen)[0]
        moves: dict[int, int] = {}
        for bar in group.parts[chosen][self.weight[group.parts[chosen]].argsort(kind="stable")].tolist():
            moves[bar] = best_place(rooms[bar], obstacles[bar], moves)
        self._apply(group, moves)
        self._keep_pitch(group, placed)

    def _keep_pitch(self, group: Group, placed: int) -> None:
        """A gap between ties that cannot be closed is left for one more tie."""
        steel, pitches = self.steel, self.pitches
        pitches.read()
        slack, bars = np.floor(1000 * pitches.slack_m + 0.05).astype(int), np.maximum(pitches.first, pitches.second)
        own = np.isin(bars, group.parts, kind="table") & (dot(pitches.ways, group.along)[steel.set_of[bars]] > 0.99)
        rows = pitches.row_of[steel.set_of[bars]]
        if not len(wide := np.unique(rows[own & (slack < 0)])):
            return
        chosen = np.isin(pitches.row_of[steel.set_of[group.parts]], wide)
        obstacles, (rooms, at) = self._obstacles(group, group.parts[chosen], placed, True), self._rooms(group, chosen)
        gaps = np.flatnonzero(np.isin(rows, wide))

        links = zip(*(one[gaps].tolist() for one in (pitches.first, pitches.second, slack)), strict=True)
        chain, ties = Chain(links, rooms, obstacles), pitches.is_tie[steel.set_of[bars[gaps]]].tolist()
        closed = [chain.close(link, is_tie) or is_tie for link, is_tie in zip(chain.links, ties, strict=True)]
        stuck = set(rows[gaps][~np.array(closed)].tolist())
        undone = {bar: -round(1000 * at[bar]) for bar in rooms if stuck and pitches.row_of[steel.set_of[bar]] in stuck}
        self._apply(group, chain.moves | undone)

    def _thread(self, group: Group, placed: int, restless: bool = False, among_beams: bool = False) -> None:
        """The bars of each beam, or of each of its joints, together: a place for one depends on the others'.

        Two beams may each have to move for the other. A `restless` part that clashes leaves every place where it has.
        What is not `among_beams` has not moved since it was last tried.
        """
        steel, nest, clashing = self.steel, self.nests[id(group)], self._clashing(group, placed, among_beams)
        if not (chosen := np.isin(nest, nest[clashing])).any():
            return
        obstacles, (rooms, at) = self._obstacles(group, group.parts[chosen], placed), self._rooms(group, chosen)
        for part in group.parts[clashing].tolist() * restless:
            self.tried[part].append(at[part])
            moves_to = (round(1000 * (place - at[part])) for place in self.tried[part])
            obstacles[part] += [(-TRIED, move - 6, move + 6, TRIED) for move in moves_to]
        nests, moves = defaultdict(list), dict[int, int]()
        for number, part in zip(nest[chosen].tolist(), rooms, strict=True):
            nests[number].append(part)
        for parts in nests.values():
            member = int(steel.member_of[steel.whole[parts[0]]])
            numbers = steel.whole[parts] - steel.first_child[1][steel.first_child[0][member]]
            gaps = list(too_near(self.gaps(member), dict(zip(numbers.tolist(), parts, strict=True)), at))
            parts.sort(key=lambda part: -self.weight[part])
            moves |= threaded(parts, rooms, obstacles, moves, gaps, in_joint=group.turn == Turn.JOINTS)
        self._apply(group, moves)

    def _nests(self, group: Group) -> Indices:
        """For each part, the number of its beam, or of the stretch of it where springs overlap."""
        steel = self.steel
        member = steel.member_of[steel.whole[group.parts]]
        if group.turn == Turn.CAGE:
            return member
        pieces = np.flatnonzero(np.isin(steel.part_of, group.parts, kind="table"))
        way = np.array([[group.along[1, 0]], [-group.along[0, 0]], [0.0]])
        first = dot(steel.start.take(pieces, axis=1), way)
        last, place = first + dot(steel.run.take(pieces, axis=1), way), group.parts.searchsorted(steel.part_of[pieces])
        low, high = np.full((2, len(member)), [[np.inf], [-np.inf]])
        np.minimum.at(low, place, np.minimum(first, last) + 1e4 * member[place])
        np.maximum.at(high, place, np.maximum(first, last) + 1e4 * member[place])
        order, nest = low.argsort(), np.empty(len(member), dtype=int)
        nest[order] = np.cumsum(low[order] > np.append(-np.inf, np.maximum.accumulate(high[order])[:-1]))
        return nest
