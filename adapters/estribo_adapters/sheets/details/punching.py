"""Punching details: one for each distinct joint between a slab and a column, with its heading."""

from collections.abc import Iterator
from dataclasses import replace

from estribo.members.punching.site import Site
from estribo.members.punching.sites import sites_of
from estribo.model.bars import BarSet
from estribo.model.framing import Framing
from estribo.model.results import Results
from estribo_adapters.sheets.common import plan
from estribo_adapters.sheets.common.bars import callout, grouped, legs_cm
from estribo_adapters.sheets.common.detail import Detail, equal_marks, headed, rows_of, scale_for
from estribo_adapters.sheets.common.levels import named
from estribo_adapters.sheets.common.words import Words, cm
from estribo_adapters.sheets.details.punching_drawings import joint_views
from estribo_adapters.sheets.details.punching_view import JointView
from estribo_adapters.sheets.plans.slabs import equal_storeys

WORDS = {
    "joint-title": ("Punção: {0}", "Punching: {0}"),
    "end": ("ponta", "end"),
    "corner": ("canto", "corner"),
    "joint-notes": ("{0}. Laje {1}, h={2}", "{0}. Slab {1}, h={2}"),
    "joint-capital": (", capitel h={0}", ", capital h={0}"),
    "joint-turned": (
        "Os demais são girados ou espelhados, como em planta.",
        "The others are turned or mirrored, as on plan.",
    ),
    "studs": (
        "{0}: pinos em {1} linhas de {2}, equidistantes, com cabeças de 3ø nas pontas, ao nível das barras externas.",
        "{0}: studs on {1} evenly spaced rails of {2}, with 3ø heads at both ends, level with the outer bars.",
    ),
    "stirrups": (
        "{0}: estribos de um ramo em {1} linhas de {2}, equidistantes, com ganchos sobre as barras externas.",
        "{0}: one-leg stirrups on {1} evenly spaced lines of {2}, hooked round the outer bars.",
    ),
    "rail-gap": (
        "Entre pontas de linhas vizinhas: até {0} cm.",
        "Between the ends of neighbouring lines: up to {0} cm.",
    ),
    "no-studs": ("Sem armadura de punção.", "No shear steel."),
    "collapse": (
        "Contra colapso progressivo, por dentro das barras do pilar: {0}. Constam da tabela dos positivos.",
        "Collapse bars, within the column's bars: {0}. They are listed with the bottom bars.",
    ),
}


def punching_details(results: Results, say: Words) -> Iterator[Detail]:
    say, floors = replace(say, own=WORDS), plan.floors_of(results)
    for storeys in equal_storeys(results):
        storey, names = storeys[0], tuple(one.name for one in storeys)
        floors_named = named(storeys, results.project.structure.storeys)
        views = (
            JointView(s, floors[storey.name][s.slab.mark], storey.elevation_m) for s in sites_of(Framing.of(storey))
        )
        for same in grouped((view for view in views if view.studs or view.hung), JointView.appearance):
            view, (marks, short) = same[0], equal_marks([_name(one.site, say) for one in same])
            title, scale = say("joint-title", marks), _scale(view, say)
            notes = [f"{say('scale', scale)}. {_sizes(view, floors_named, say)}", *_notes(view, len(same), say)]
            body = joint_views(view, 1000 / scale, say)
            yield Detail(
                subject="punching",
                name=f"{title} - {floors_named}",
                drawing=headed(body, title, notes, say("fail") if view.fails else ""),
                scales=(scale,),
                storeys=names,
                marks=tuple(dict.fromkeys(one.site.column.mark for one in same)),
                rows=rows_of(f"{short} - {floors_named}", (b for one in same for b in one.studs), len(storeys)),
            )


def _scale(view: JointView, say: Words) -> int:
    width_m, height_m = view.window[1] - view.window[0]
    return scale_for(width_m, height_m + view.site.hc_m, (say.paper.field.width - 30, say.paper.field.height - 65), 25)


def _name(site: Site, say: Words) -> str:
    return site.name if site.head else f"{site.column.mark} {say(site.kind)} {site.name.rpartition(' ')[2]}"


def _sizes(view: JointView, storeys: str, say: Words) -> str:
    slab = view.site.slab
    capital = say("joint-capital", cm(view.site.hc_m)) if view.site.capital else ""
    return say("joint-notes", storeys, slab.mark, cm(slab.thickness_m)) + capital + "."


def _with_legs(bars: BarSet) -> str:
    return callout([bars], pitch=True) + f" ({'+'.join(legs_cm(bars))})" * (len(bars.path) > 2)


def _notes(view: JointView, count: int, say: Words) -> Iterator[str]:
    if view.studs:
        called = "; ".join(callout(same) for same in grouped(view.studs, lambda bars: bars.mark))
        longest = max(sum(bars.count for bars in rail) for rail in view.rails)
        yield say("studs" if len(view.studs[0].path) == 2 else "stirrups", called, len(view.rails), longest)
        if len(view.rails) > 1:
            yield say("rail-gap", cm(view.rail_gap_m))
    else:
        yield say("no-studs")
    if view.hung:
        yield say("collapse", "; ".join(map(_with_legs, view.hung)))
    if count > 1:
        yield say("joint-turned")
