"""Two checks of one project, as designed and as surveyed, set side by side."""

import time
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from threadpoolctl import threadpool_limits

from estribo.as_built.notices import survey_notices
from estribo.as_built.offsets import Standing
from estribo.as_built.run import Run
from estribo.model.as_built import AsBuilt, Change, SurveyedColumn
from estribo.model.checks import Design
from estribo.model.results import MemberResult, Results
from estribo.model.settings import Settings
from estribo.model.structure import Project
from estribo.model.survey import Offset, Survey, matched, with_offsets
from estribo.pipeline.clock import Progress


def check_as_built(
    project: Project, survey: Survey, settings: Settings | None = None, progress: Progress | None = None
) -> Results:
    """As `check`, with the columns where the survey found them. `Results.as_built` compares that with the design.

    A survey that does not fit the project raises `SurveyError`, an `InputError` that names its row.
    """
    tell = progress or (lambda _: None)
    offsets = matched(survey, project.structure)
    designed = replace(project, settings=settings or project.settings, structure=with_offsets(project.structure, {}))
    before = Run.of(designed, lambda stage: tell(f"{stage}, as designed"))
    built = _as_built(before.results, offsets)
    after = Run.of(built, lambda stage: tell(f"{stage}, as built"))
    after = after if project.bars else _still_unchecked(after, before)

    tell("Comparing")
    started, lifts = time.perf_counter(), Standing.of_all(built.structure)
    with threadpool_limits(1):
        changes = {
            member.id: Change(
                id=member.id,
                kind=member.member.kind,
                before=before.states[member.id],
                after=after.states[member.id],
                strengthening=after.strengthening(lifts[member.id].lift) if member.id in lifts else None,
            )
            for member in after.results.members
        }
        columns = tuple(_surveyed(lifts[name], changes[name], before, after) for name in offsets)
    seconds = Counter(before.results.timings_s)
    seconds.update(after.results.timings_s)
    return replace(
        after.results,
        project=before.results.project,
        warnings=(*survey.warnings, *survey_notices(columns, lifts.values()), *after.results.warnings),
        timings_s={**seconds, "comparison": time.perf_counter() - started},
        as_built=AsBuilt(
            source=survey.source,
            passed_as_designed=before.results.passed,
            columns=columns,
            members=tuple(changes.values()),
        ),
    )


def _as_built(designed: Results, offsets: Mapping[str, Offset]) -> Project:
    """With the very bars that were checked: a typed arrangement would be cut afresh, to suit the new forces."""

    def untyped(members: tuple[Any, ...]) -> tuple[Any, ...]:
        return tuple(replace(each, bars=None) if getattr(each, "bars", None) else each for each in members)

    structure = with_offsets(designed.project.structure, offsets)
    storeys = tuple(replace(s, columns=untyped(s.columns), beams=untyped(s.beams)) for s in structure.storeys)
    bars = tuple(bars for member in designed.members for bars in member.design.bars)
    return replace(designed.project, structure=replace(structure, storeys=storeys), bars=bars)


def _still_unchecked(after: Run, before: Run) -> Run:
    """Where bars were only typed, they are stated for the second run. That must not fail the members with none."""

    def kept(member: MemberResult) -> MemberResult:
        if not (reason := before.states[member.id].design.unchecked) or member.design.unchecked or not before.forces:
            return member
        design = member.design if member.design.bars else Design(forces=member.design.forces)
        return replace(member, design=replace(design, unchecked=reason))

    return replace(after, results=replace(after.results, members=tuple(map(kept, after.results.members))))


def _surveyed(standing: Standing, change: Change, before: Run, after: Run) -> SurveyedColumn:
    lift, combination, forces = standing.lift, "", None
    if before.forces and after.forces:
        combination = after.governing_combination(lift)
        forces = before.end_forces(lift, combination), after.end_forces(lift, combination)
    first, second = before.methods(lift), after.methods(lift)
    return SurveyedColumn(
        change=change,
        member=lift.column,
        step_below_m=standing.step_below_m,
        step_above_m=standing.step_above_m,
        height_m=standing.height_m,
        bars=after.main_bars(lift),
        allowances=tuple(standing.allowances(after.forces.get(lift.id), after.results.project.settings)),
        combination=combination,
        forces=forces,
        methods={name: (first[name], second[name]) for name in first},
    )
