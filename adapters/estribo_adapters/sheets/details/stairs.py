"""Stair details: a plan, a cut along each run with its bars drawn out, and each landing beam on its posts."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from estribo.model.results import MemberResult, Results
from estribo.model.stairs import Staircase
from estribo.model.stairs.runs import Scheme
from estribo.model.stairs.scheme import scheme_of, stairs_of
from estribo.model.stairs.seats import Unsupported
from estribo.model.structure import Storey, Structure
from estribo_adapters.sheets.common.bars import fingerprint, grouped
from estribo_adapters.sheets.common.detail import GAP_MM, Detail, headed, rows_of, times, verdict
from estribo_adapters.sheets.common.levels import named
from estribo_adapters.sheets.common.sketches import in_a_row
from estribo_adapters.sheets.common.split import shared_rows
from estribo_adapters.sheets.common.words import Words
from estribo_adapters.sheets.details.stairs_cuts import run_cut, trestle_cut
from estribo_adapters.sheets.details.stairs_plan import stair_plan
from estribo_adapters.sheets.details.stairs_supports import Supports, supports_of
from estribo_adapters.sheets.details.stairs_words import STAIR_WORDS
from estribo_adapters.sheets.drawing.drawing import Drawing
from estribo_adapters.sheets.drawing.primitives import MEDIUM

PLAN_SCALE = 50


class _View(NamedTuple):
    result: MemberResult
    stair: Staircase
    scheme: Scheme | None
    below: Storey
    storey: Storey

    def appearance(self) -> object:
        """The depths of its floor beams may differ, as long as its bars do not."""
        design, seats = (
            self.result.design,
            [run.ends_m + run.faces_m for run in (self.scheme.runs if self.scheme else ())],
        )
        return self.stair.sourceless(), *seats, fingerprint(design.bars, self.storey.elevation_m), design.status


def stair_details(results: Results, say: Words) -> Iterator[Detail]:
    structure, say = results.project.structure, replace(say, own=STAIR_WORDS)
    by_id, storeys, views = {result.id: result for result in results.members}, structure.storeys, []
    for index, stair in stairs_of(structure):
        try:
            scheme = scheme_of(structure, index, stair)
        except Unsupported:
            scheme = None
        views.append(_View(by_id[storeys[index].id_of(stair)], stair, scheme, storeys[index - 1], storeys[index]))
    for same in grouped(views, _View.appearance):
        yield from _details(same, structure, say)


def _details(same: Sequence[_View], structure: Structure, say: Words) -> Iterator[Detail]:
    """One for each row of views that is as wide as the paper allows."""
    result, stair, scheme, _, storey = same[0]
    title, field = stair.mark + times(len(same)), say.paper.field
    name, alert = f"{title} {storey.name}", verdict([result], say)
    notes = [say("rises", named([one.storey for one in same], structure.storeys).removesuffix(times(len(same))))]
    supports = supports_of(scheme, [(one.below, one.storey) for one in same], structure) if scheme else Supports([], [])
    for scale in (25, 50, 75, 100):
        views = _views(same[0], supports, scale, say)
        if all(box.width < field.width - 4 and box.height < field.height - 26 for box in map(Drawing.bounds, views)):
            break
    if scheme:
        notes += [f"{say('scale', scale)}. {say('heights', stair.live_kn_m2)}", f"{say('cast-in')} {say('folds')}"]
    notes += [say("no-seat")] * (not scheme)
    parts, rows = list(_in_rows(views, field.width - 4)), rows_of(name, result.design.bars, len(same))
    for index, (part, own) in enumerate(zip(parts, list(shared_rows(rows, parts)), strict=True)):
        yield Detail(
            subject="stairs",
            name=name,
            series=name,
            marks=(stair.mark,),
            storeys=tuple(one.storey.name for one in same),
            drawing=headed(part, f"{title} {say('continued') * bool(index)}", notes[:2] if index else notes, alert),
            scales=(scale, max(scale, PLAN_SCALE)),
            rows=tuple(own),
        )


def _in_rows(views: Sequence[Drawing], room_mm: float) -> Iterator[Drawing]:
    row: list[Drawing] = []
    for view in views:
        if row and sum(one.bounds().width + GAP_MM for one in row) + view.bounds().width > room_mm:
            yield in_a_row(row, GAP_MM)
            row = []
        row.append(view)
    yield in_a_row(row, GAP_MM)


def _views(view: _View, supports: Supports, scale: int, say: Words) -> list[Drawing]:
    result, stair, scheme, _, storey = view
    small, k = max(scale, PLAN_SCALE), 1000 / scale
    body = stair_plan(stair, scheme, storey, supports, 1000 / small, say)
    plan = headed(body, say("plan"), [say("scale", small)], height=MEDIUM)
    if not scheme:
        return [plan]
    bars = [one.raised(scheme.height_m - storey.elevation_m, one.host) for one in result.design.bars]
    cuts = [run_cut(scheme, number, bars, names, k, say) for number, names in enumerate(supports.ends)]
    beams = [trestle_cut(scheme.trestles[n], n + 1, bars, base, k, say) for n, base in enumerate(supports.bases)]
    return [*cuts, plan, *beams]
