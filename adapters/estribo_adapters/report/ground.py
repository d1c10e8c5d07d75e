"""The chapter on the soil, and on what each foundation puts on it."""

from collections.abc import Iterator
from itertools import groupby

from estribo.model.foundations.soil import Boring
from estribo.model.results import MemberResult, Results
from estribo.model.structure import Footing
from estribo.nbr.ground import ASSUMED_AS, from_log
from estribo_adapters.report.blocks import Block, Heading, Paragraph, Table, note
from estribo_adapters.report.outcome import size_of
from estribo_adapters.report.speech import Speech
from estribo_adapters.report.symbols import named

_FIGURES = (
    *("Nk_kN", "Nk_max_kN", "Nk_min_kN", "nk_max_kN_m", "nk_min_kN_m", "Mxk_kNm", "Myk_kNm", "Mk_kNm", "Hk_kN"),
    *("pressure_kPa", "allowable_kPa", "allowable_kN", "settlement_mm"),
)


def ground(results: Results, say: Speech) -> Iterator[Block]:
    settings = results.project.settings
    below = [one for one in results.members if one.member.kind in ("footing", "pile_cap", "pile")]
    if any(one.member.kind == "footing" for one in below):
        stated = "soil-stated" if "soil.allowable_kpa" in settings.given else "soil-assumed"
        text = say("soil-from-log") if from_log(settings) else say(stated, say.figure(settings.soil.allowable_kpa))
        yield Paragraph(f"{text} {say('soil-friction', say.figure(settings.soil.friction))}")
    if any(one.member.kind == "pile" for one in below):
        yield Paragraph(say("soil-piles", say(f"pile-{settings.piles.type}")))
        if not settings.borings:
            yield Paragraph(say("boring-assumed", say.engine(ASSUMED_AS)), alarm=True)
    for boring in settings.borings:
        yield from _boring(boring, say)
    by_type: dict[type, list[MemberResult]] = {}
    for one in below:
        by_type.setdefault(type(one.member), []).append(one)
    if tables := [table for own in by_type.values() for table in _loads(own, say)]:
        yield Heading(say("foundation-loads"), 3)
        yield note(f"{say('foundation-loads-note')} {say('pad-sizes') * (Footing in by_type)}", keep=True)
        yield from tables


def _boring(boring: Boring, say: Speech) -> Iterator[Block]:
    water = say("no-water") if boring.water_m is None else say("water", say.number(boring.water_m, 2))
    yield Heading(say("boring", boring.name, water), 3)
    layers = []
    for soil, readings in groupby(boring.readings, lambda one: one.soil):
        blows = "; ".join(f"{say.figure(one.depth_m)} m: {say.figure(one.n)}" for one in readings)
        layers.append([" ".join(say(f"soil-{word}") for word in _in_order(soil, say)).replace("- ", "-"), blows])
    yield Table([say.heads("boring-heads"), *layers], (1, 4), left=2)


def _in_order(soil: str, say: Speech) -> list[str]:
    """Portuguese puts the noun first, and its adjectives agree with it."""
    *adjectives, noun = soil.split("_")
    if say.lang != "pt":
        return [*adjectives, noun]
    joined = [f"{word}-joined" for word in adjectives[:-1]]
    return [noun, *joined, *(word + "-m" * (noun == "silt") for word in adjectives[-1:])]


def _loads(own: list[MemberResult], say: Speech) -> Iterator[Table]:
    if not (keys := [key for key in _FIGURES if any(key in one.design.forces for one in own)]):
        return
    heads = ["{} ({})".format(*named(key, say)) for key in keys]
    heads = [head[0].upper() + head[1:] if head[1].islower() else head for head in heads]  # words, not symbols
    rows = [
        [
            one.member.mark,
            ", ".join((*one.member.columns, *getattr(one.member, "walls", ())))
            if isinstance(one.member, Footing)
            else "-",
            size_of(one, say),
            say.number(one.member.base_m, 2) if isinstance(one.member, Footing) else "-",
            *(say.number(one.design.forces.get(key)) for key in keys),
        ]
        for one in own
    ]
    alarms = [row for row, one in enumerate(own, 1) if one.design.status != "pass"]
    table = [[say(own[0].member.kind), *say.heads("foundation-heads"), *heads], *rows]
    if isinstance(own[0].member, Footing):
        yield Table(table, (1.0, 1.5, 2.1, 1, *[1.2] * len(keys)), left=3, alarms=alarms)
    else:  # a pile or a strap has no columns of its own, and no base
        yield Table([[row[0], row[2], *row[4:]] for row in table], [1] * (len(keys) + 2), left=2, alarms=alarms)
