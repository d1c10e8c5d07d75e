"""The piles: their table, and each distinct cage."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from estribo.model.foundations.piles import EMBEDMENT_M, Pile, PileCap
from estribo.model.geometry import Array
from estribo.model.results import MemberResult, Results
from estribo.nbr.pile_shaft import pile_concrete, pile_cover_m
from estribo_adapters.sheets.common.bars import bent, callout, grouped, ring_cm, shifts
from estribo_adapters.sheets.common.detail import (
    Detail,
    headed,
    paragraphs,
    rows_of,
    scale_for,
    stacked,
    times,
    verdict,
)
from estribo_adapters.sheets.common.grid import grid_of
from estribo_adapters.sheets.common.sketches import in_a_row
from estribo_adapters.sheets.common.tables import lines_in, table
from estribo_adapters.sheets.common.words import Words, cm, level
from estribo_adapters.sheets.details.measures import draw_dots
from estribo_adapters.sheets.drawing.canvas import Canvas
from estribo_adapters.sheets.drawing.drawing import Drawing
from estribo_adapters.sheets.drawing.primitives import MEDIUM

TABLE_MM = (17.0, 14.0, 10.0, 9.0, 9.0, 16.0, 14.0, 14.0, 12.0, 12.0, 10.0, 11.0, 14.0)
SECTION_SCALE = 20
_HALF_WIDTH_MM = 5.0
_LOADS = ("Nk_kN", "Nk_min_kN", "Hk_kN", "Mk_kNm", "allowable_kN")


class Placed(NamedTuple):
    pile: Pile
    cap: PileCap
    result: MemberResult

    def appearance(self) -> object:
        bars = sorted(
            (b.mark, b.count, b.diameter_mm, b.length_m, b.step[2], cm(b.path[0][2] - self.cap.base_m + 1e-4))
            for b in self.result.design.bars
        )
        return self.pile.diameter_m, self.pile.length_m, *bars, self.result.design.status


def pile_details(results: Results, say: Words) -> Iterator[Detail]:
    structure, by_id = results.project.structure, {result.id: result for result in results.members}
    ground, caps = structure.storeys[0], [one for one in structure.footings if isinstance(one, PileCap)]
    piles = [Placed(pile, cap, by_id[ground.id_of(pile)]) for cap in caps for pile in cap.piles]
    kinds = grouped(piles, Placed.appearance)
    names = {one.pile.mark: f"T{number}" for number, same in enumerate(kinds, 1) for one in same}
    origin = grid_of(structure).origin
    body = [_row(one, names[one.pile.mark], origin) for one in piles]
    lines = lines_in(say.paper.field.height / 2 - 10)
    for at in range(0, len(body), lines):
        drawing = table(say("pile-table"), say("pile-heads"), TABLE_MM, body[at : at + lines])
        note = paragraphs([say("pile-table-note", cm(EMBEDMENT_M))], sum(TABLE_MM))
        yield Detail(subject="caps", name=say("pile-table"), drawing=stacked([drawing, note], 1.5))
    for same in kinds:
        yield _cage(same, names[same[0].pile.mark], results, say)


def _row(one: Placed, kind: str, origin: Array) -> Sequence[str]:
    pile, forces = one.pile, one.result.design.forces
    sizes = cm(pile.diameter_m), f"{pile.length_m:g}", level(one.cap.base_m + EMBEDMENT_M)
    loads = (str(round(forces[key])) if key in forces else "-" for key in _LOADS)
    return pile.mark, one.cap.mark, kind, *sizes, *map(cm, pile.centre - origin), *loads


def _cage(same: Sequence[Placed], kind: str, results: Results, say: Words) -> Detail:
    one, settings = same[0], results.project.settings
    scale = scale_for(0, one.pile.length_m + one.cap.h_m, (1, 165), 50)
    facts = say(
        "pile-facts",
        kind=say(settings.piles.type).capitalize(),
        diameter=cm(one.pile.diameter_m),
        length=one.pile.length_m,
        fck=pile_concrete(settings).fck_mpa,
        cover=cm(pile_cover_m(settings)),
    )
    notes = [facts, say("pile-scales", scale, SECTION_SCALE), *[say("pile-maker")] * (settings.piles.type == "precast")]
    name, bars = say("pile-kind", kind) + times(len(same)), one.result.design.bars
    body = in_a_row([_elevation(one, 1000 / scale), _section(one, say)], 5)
    drawing = headed(body, name, notes, verdict([one.result], say), MEDIUM)
    rows = rows_of(name, bars, len(same))
    return Detail(subject="caps", name=name, drawing=drawing, scales=(scale, SECTION_SCALE), rows=rows)


def _elevation(one: Placed, k: float) -> Drawing:
    """Heights run from the cap's underside. Each length of bar is drawn again beside the shaft."""
    canvas, half, head, tip = Canvas(), _HALF_WIDTH_MM, one.cap.base_m, -one.pile.length_m
    canvas.rectangle(-half, tip * k, half, EMBEDMENT_M * k, "outline")
    canvas.line([(-half - 3, 0), (half + 3, 0)], "cut")
    sets, stops = one.result.design.bars, {0.0, tip}
    for rings in (bars for bars in sets if bars.role == "tie"):
        levels = (rings.points[:, 2].mean() + shifts(rings)[:, 2] - head) * k
        for z in levels[:: max(round(1.2 / max(rings.pitch_m * k, 0.01)), 1)]:
            canvas.line([(1 - half, z), (half - 1, z)], "light-bar")
    mains = grouped((bars for bars in sets if bars.role == "main"), lambda b: (b.mark, round(b.path[0][2], 3)))
    for index, own in enumerate(mains):
        low, high = np.sort(own[0].points[:, 2])[[0, -1]] - head
        stops |= {round(low, 3), round(high, 3)}
        for x in (1.2 - half, half - 1.2):
            canvas.line([(x, low * k), (x, high * k)], "light-bar")
        x = half + 9 + 6 * (index % 2)
        canvas.line([(x, low * k), (x, high * k)], "bar")
        canvas.label(callout(own), [(x + way * 2.5, (low + high) / 2 * k) for way in (2 * (index % 2) - 1,)], 90)
    depths = np.array(sorted(stops))
    canvas.close_chain([(-half - 5, z * k) for z in depths], list(map(cm, np.diff(depths))), np.array([-1.0, 0.0]))
    return canvas


def _section(one: Placed, say: Words) -> Drawing:
    drawing, k, texts = Drawing(), 1000 / SECTION_SCALE, []
    drawing.circle((0, 0), one.pile.diameter_m * k / 2, "cut")
    for bars in one.result.design.bars:
        if bars.is_ring:
            hook, size, overlap = ring_cm(bars)
            drawing.line((bent(bars)[:, :2] - one.pile.centre) * k, "light-bar")
            texts += [callout([bars], pitch=True), say("ring", size, hook), say("overlap", overlap)]
        elif bars.points[:, 2].max() >= one.cap.base_m:
            draw_dots(drawing, bars, (bars.points[0] + shifts(bars))[:, :2] - one.pile.centre, k, 0.4)
    return stacked([drawing, paragraphs(texts, 45)], 3)
