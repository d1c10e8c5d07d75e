"""report.pdf: the calculation report, for a checking engineer."""

from base64 import b64decode
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from estribo.model.results import Results
from estribo_adapters.report import actions, basis, ground, outcome, stability
from estribo_adapters.report.blocks import Block, Heading, Paragraph, Signature, Table, note
from estribo_adapters.report.distinct import Group, distinct_members, member_chapters
from estribo_adapters.report.document import Cover, write_document
from estribo_adapters.report.speech import Speech
from estribo_adapters.tables.results_members import type_of
from estribo_adapters.version import version

_CHAPTERS = {
    "conclusion": outcome.conclusion,
    "warnings": outcome.warnings,
    "basis-chapter": basis.standards,
    "materials": basis.materials,
    "assumptions": basis.assumptions,
    "loads": actions.loads,
    "wind": actions.wind,
    "combinations": actions.combinations,
    "balance": actions.balance,
    "stability": stability.stability,
    "ground": ground.ground,
    "quantities": outcome.quantities,
}


def write_report(results: Results, path: Path, lang: str = "pt") -> None:
    """In Portuguese ("pt") or English ("en"). The same results give the same bytes."""
    settings = results.project.settings
    say = Speech(lang, settings.edition, settings.concrete.fck_mpa)
    name = settings.sheets.project or results.project.architecture.name or "-"
    stamps = [say("preliminary-stamp")] * results.project.preliminary + [settings.sheets.revision]
    footer = " · ".join(filter(None, [f"Estribo {version()}", say("report"), *stamps, name]))
    write_document(
        report_blocks(results, say), path, f"{say('report')}: {name}", footer, lang, _cover(results, name, say)
    )


def report_blocks(results: Results, say: Speech) -> Iterator[Block]:
    for number, (key, chapter) in enumerate(_CHAPTERS.items(), 1):
        yield Heading(f"{number}  {say(key)}")
        yield from chapter(results, say)
    first, kinds = len(_CHAPTERS) + 2, dict[str, list[Group]]()
    for group in distinct_members(results):
        own = kinds.setdefault(group.worst.member.kind, [])
        own.append(replace(group, number=f"{first + len(kinds) - 1}.{len(own) + 1}"))
    yield Heading(f"{first - 1}  {say('members')}")
    yield from outcome.members(results, [group for own in kinds.values() for group in own], say)
    for number, (kind, groups) in enumerate(kinds.items(), first):
        yield Heading(f"{number}  {say(f'{kind}-chapter')}")
        types = dict.fromkeys([kind, *(type_of(group.worst.member) for group in groups)])
        yield from (note(say(f"{name}-note"), keep=True) for name in types if say.knows(f"{name}-note"))
        yield from member_chapters(results, groups, say)


def _cover(results: Results, name: str, say: Speech) -> Cover:
    settings = results.project.settings
    given = settings.sheets
    fields = (given.client, given.address, given.engineer, given.crea, given.art, given.revision, given.date)
    rows = [[head, value] for head, value in zip(say.heads("cover-heads"), fields, strict=True) if value]
    above = [
        Heading(say("report"), 0),
        Heading(name, 0),
        Paragraph(say("subtitle", settings.edition)),
        Table([["", ""], *rows], (1, 4), left=2),
        Heading(say("conclusion"), 3),
        *outcome.verdict(results, say),
        Heading(say("contents"), 3),
    ]
    signed = Signature(say("review"), say.heads("signature"), (given.engineer, given.crea, given.art, given.date))
    return Cover(above, [signed], b64decode(settings.logo[0].png) if settings.logo else b"")
