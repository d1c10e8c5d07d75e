"""Raft details: a plan of each face's bars, the cuts, the edges, and the table that places its bands."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from estribo.model.bars import BarSet
from estribo.model.foundations.rafts import Raft
from estribo.model.results import MemberResult, Results
from estribo_adapters.sheets.common.bars import callout
from estribo_adapters.sheets.common.detail import Detail, headed, rows_of, scale_for, verdict
from estribo_adapters.sheets.common.tables import lines_in, table
from estribo_adapters.sheets.common.words import Words, cm, level, whole_cm
from estribo_adapters.sheets.details.raft_cuts import cuts, edge_details
from estribo_adapters.sheets.details.raft_plan import plan_bars, raft_plan
from estribo_adapters.sheets.details.raft_view import RaftView
from estribo_adapters.sheets.drawing.drawing import Drawing

WORDS = {
    "bottom": ("{}: armadura inferior", "{}: bottom bars"),
    "top": ("{}: armadura superior", "{}: top bars"),
    "along": (", em {}", ", along {}"),
    "cuts": ("{}: cortes", "{}: sections"),
    "edges": ("{}: bordas", "{}: edges"),
    "edge": ("Borda das barras em {}", "Edge of the bars along {}"),
    "raft-size": ("h = {}. Base no nível {}.", "h = {}. Base at level {}."),
    "raft-cover": ("Cobrimento {}. As barras em X ficam por fora.", "Cover {}. The bars along X lie outermost."),
    "lap": ("traspasse {}", "lap {}"),
    "bands": ("{}: reforços, em cm a partir do canto O", "{}: bands, in cm from the corner O"),
    "band-heads": ("REF.|FACE|EM|BARRAS|X DE|X ATÉ|Y DE|Y ATÉ", "BAND|FACE|ALONG|BARS|X FROM|X TO|Y FROM|Y TO"),
    "face-bottom": ("inferior", "bottom"),
    "face-top": ("superior", "top"),
}
TABLE_MM = (12.0, 16.0, 14.0, 52.0, 13.0, 13.0, 13.0, 13.0)


def raft_details(results: Results, say: Words) -> Iterator[Detail]:
    say, stacks = replace(say, own=WORDS), results.project.structure.stacks
    for result in results.members:
        if isinstance(raft := result.member, Raft):
            view = RaftView(raft, [stacks[mark][0].column for mark in raft.columns], result.design.bars)
            yield from _details(view, result, say)


def _details(view: RaftView, result: MemberResult, say: Words) -> Iterator[Detail]:
    raft, room = view.raft, say.paper.plan_room_mm
    scale = scale_for(raft.a_m, raft.b_m, (room[0] - 20, room[1] - 20))

    def detail(name: str, body: Drawing, scale: int, *notes: str, alert: str = "") -> Detail:
        drawing = headed(body, name, [". ".join([say("scale", scale), *notes])], alert)
        return Detail(subject="rafts", name=name, drawing=drawing, scales=(scale,), marks=(raft.mark,))

    size = say("raft-size", cm(raft.h_m), level(raft.base_m))
    steel = say("raft-cover", cm(view.cover_m)) if view.bars else say("no-bars")
    for face in ("bottom", "top"):
        for sets in (plans := plan_bars(view, face)):
            name = say(face, raft.mark) + (say("along", "XY"[view.axis_of(sets[0])]) if plans[1:] else "")
            plan = raft_plan(view, sets, 1000 / scale, say)
            drawn = detail(name, plan, scale, f"{size} {steel}", alert=verdict([result], say))
            yield replace(drawn, rows=rows_of(name, sets, 1))
            for bands in _band_tables(view, sets, say):
                yield Detail(subject="rafts", name=raft.mark, drawing=bands, marks=(raft.mark,))
    yield detail(say("cuts", raft.mark), cuts(view, 1000 / scale, say), scale)
    if view.bars:
        near = scale_for(0, raft.h_m, (1, 60), 25)
        yield detail(say("edges", raft.mark), edge_details(view, 1000 / near, say), near)


def _band_tables(view: RaftView, shown: Sequence[BarSet], say: Words) -> Iterator[Drawing]:
    body = [
        (name, say(f"face-{sets[0].role}"), "XY"[view.axis_of(sets[0])], callout(sets, pitch=True))
        + tuple(map(whole_cm, view.box(sets).T.ravel()))
        for name, sets in view.bands.items()
        if sets[0] in shown
    ]
    lines = lines_in(say.paper.field.height / 2)
    for at in range(0, len(body), lines):
        yield table(say("bands", view.raft.mark), say("band-heads"), TABLE_MM, body[at : at + lines])
