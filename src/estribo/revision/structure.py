"""The revised structure. It changes only near what the architect changed, and only where it must.

First, walls that moved a little take their members along. Then both architectures are laid out afresh, and where the
members no longer serve, what differs between those two layouts is done to them.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import shapely

from estribo.model.architecture import Architecture
from estribo.model.framing import Framing
from estribo.model.plan import filled, grown
from estribo.model.structure import Member, Project, Storey, Structure
from estribo.model.validation import structure_faults
from estribo.pipeline import lay_out
from estribo.revision.changes import Change
from estribo.revision.conflicts import new_conflicts
from estribo.revision.drawn import Drawn
from estribo.revision.matching import figure, where
from estribo.revision.members import Patch, told
from estribo.revision.shifts import is_sound, shifts_of
from estribo.revision.steps import KINDS, Step, groups_near, steps_between
from estribo.revision.storeys import at_new_levels, founded, with_sources

NEAR_M = 0.5
NEW_FLOOR_M2 = 0.5


def followed(project: Project, drawn: Drawn) -> tuple[Structure, list[Change], list[Change]]:
    """With what was changed, and what could not be."""
    old, new = project.architecture, drawn.architecture
    work = _Work(project, drawn, at_new_levels(project, drawn))
    for storey in (s for s in project.structure.storeys if old.level(s.name) and not new.level(s.name)):
        work.done.append(Change(storey.name, "storey removed"))
        work.left += _lost_with(storey)
    work.done += [Change(name, f"storey added, with the members of '{model}'") for name, model in drawn.models.items()]
    if any(drawn.ground.values()) or drawn.models:
        before = _laid_out(old, project, [drawn.models.get(storey.name, storey.name) for storey in work.storeys])
        after = _laid_out(new, project, [storey.name for storey in work.storeys])
        work.patch(work.shift(before), after)
        work.storeys = [with_sources(storey, laid) for storey, laid in zip(work.storeys, after, strict=True)]
    # The lowest storey of a building of walls has no members of its own.
    filled_in = [
        s
        for s, above in zip(work.storeys, [*work.storeys[1:], None], strict=True)
        if s.members or s.walls or (above and above.walls)
    ]
    return founded(project, filled_in), work.done, work.left


def _lost_with(storey: Storey) -> Iterator[Change]:
    for member in (*storey.members, *storey.walls):
        if member.keeps_size or member.origin == "engineer":
            tag = "locked" if member.locked else "yours"
            yield Change(storey.name, f"({tag}) was removed with its storey", member.mark)
    if count := len((*storey.area_loads, *storey.line_loads, *storey.point_loads)):
        yield Change(storey.name, f"its added loads ({count}) were removed with it; state elsewhere any that remain")


def _laid_out(architecture: Architecture, project: Project, names: Sequence[str]) -> list[Storey]:
    laid = {storey.name: storey for storey in lay_out(architecture, project.settings).structure.storeys}
    return [laid.get(name, Storey(name=name, elevation_m=0.0)) for name in names]


@dataclass
class _Work:
    project: Project
    drawn: Drawn
    storeys: list[Storey]
    done: list[Change] = field(default_factory=list)
    left: list[Change] = field(default_factory=list)

    def shift(self, laid: list[Storey]) -> list[Storey]:
        """The old layout is shifted too, so that what moved here is not taken for the engineer's edit."""
        old, start = self.project.architecture, self.storeys
        for shift in () if self.project.structure.has_walls else shifts_of(self.drawn.walls):
            trial = shift.applied(self.storeys, old)
            moved = [mine for _, mine, _ in _changed(self.storeys, trial or self.storeys)]
            free = not any(mine.keeps_size or _is_drawn(mine) for mine in moved)
            if trial and moved and free and is_sound(self.storeys, trial) and not self._new_fault(trial):
                self.storeys, laid = trial, shift.applied(laid, old) or laid
        self.done += [Change(name, told(mine, new), mine.mark) for name, mine, new in _changed(start, self.storeys)]
        return laid

    def patch(self, before: Sequence[Storey], after: Sequence[Storey]) -> None:
        steps = list(steps_between(before, after))
        patch, grounds = Patch(self.storeys, steps), [self.drawn.ground.get(s.name, []) for s in self.storeys]
        # A storey's columns and walls stand on the level below.
        near = {n: shapely.GeometryCollection([*grounds[n], *grounds[max(n - 1, 0)]]) for n in range(len(grounds))}
        conflicts = new_conflicts(self.project.architecture, self.drawn.architecture, self.storeys)
        at_odds = {(each.storey, each.mark) for each in conflicts}
        for group in groups_near(steps, near, NEAR_M):
            builds = _builds(group, before)
            displaced = any(
                (self.storeys[s.storey].name, patch.own[s].mark) in at_odds for s in group if s in patch.own
            )
            drawn = any(_is_drawn(step.before) or _is_drawn(step.after) or step.is_resized for step in group)
            if builds or displaced or drawn or all(s.storey == 0 and s.kind == "beams" for s in group):
                self._take(patch, group, builds)

    def _take(self, patch: Patch, group: Sequence[Step], builds: bool) -> None:
        """Beams are not drawn away from what the engineer settled, unless a new floor needs it."""
        held = [step for step in group if patch.is_held(step)]
        members = (*(patch.own.get(step, step.before) for step in held), *patch.strangers(group))
        marks = [member.mark for member in members if member]
        why = f"it would disturb what you locked or edited: {', '.join(list(dict.fromkeys(marks))[:6])}" * bool(marks)
        stacks = {step.before.mark for step in held if step.kind == "columns" and step.before}
        free = [
            s for s in group if s not in held and not (s.kind == "columns" and s.before and s.before.mark in stacks)
        ]
        trial, done = patch.applied(self.storeys, free if builds or not marks else [])
        if done and (fault := self._new_fault(trial)):
            done, why = [], f"then {fault}"
        self.storeys = trial if done else self.storeys
        self.done += done
        if why:
            first = min(group, key=lambda step: KINDS.index(step.kind))
            how = "only partly follows" if done else "does not follow"
            text = f"the structure near what is {where(first.before or first.after)} {how} the new file, since {why}"
            self.left += [Change(self.storeys[index].name, text) for index in sorted({step.storey for step in group})]

    def _new_fault(self, trial: Sequence[Storey]) -> str:
        """None counts while there are fewer than before, as when a new storey is being filled."""
        now, then = (set(structure_faults(founded(self.project, each))) for each in (self.storeys, trial))
        return min(then - now, default="") if len(then) >= len(now) else ""


def _changed(before: Sequence[Storey], after: Sequence[Storey]) -> Iterator[tuple[str, Member, Member]]:
    for old, new in zip(before, after, strict=True):
        yield from ((old.name, a, b) for a, b in zip(old.members, new.members, strict=True) if a != b)


def _builds(group: Sequence[Step], before: Sequence[Storey]) -> bool:
    """It adds or removes floor, or reaches beyond the old structure."""
    gained: dict[int, float] = {}
    for step in group:
        if step.kind == "slabs":
            areas = [figure(slab).area if slab else 0.0 for slab in (step.before, step.after)]
            gained[step.storey] = gained.get(step.storey, 0.0) + areas[1] - areas[0]
        elif step.after and not grown(filled(Framing.of(before[step.storey]).outline_shape), 0.3).covers(
            figure(step.after)
        ):
            return True
    return any(abs(area) > NEW_FLOOR_M2 for area in gained.values())


def _is_drawn(member: Member | None) -> bool:
    """It stands where the architect draws it. A drawn slab's panels still follow the beams."""
    return member is not None and (member.kind == "wall" or (member.origin == "architect" and member.kind != "slab"))
