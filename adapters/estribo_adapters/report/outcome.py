"""The chapters that sum up: the verdict, the warnings, the quantities and the table of all members."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from estribo.model.notices import Notice
from estribo.model.results import MemberResult, Results
from estribo_adapters import describe
from estribo_adapters.language.warnings import GRADES, grade_of, remedy_of, worst_first
from estribo_adapters.report.blocks import Block, Heading, Paragraph, Table, note
from estribo_adapters.report.distinct import KINDS, Group
from estribo_adapters.report.member import cited, name_of, utilisation
from estribo_adapters.report.speech import Speech

MOST_NAMED = 40  # members, beside one warning or one reason


def verdict(results: Results, say: Speech) -> Iterator[Block]:
    statuses = Counter(one.design.status for one in results.members)
    broken = [check for check in results.checks if not check.passed]
    key = "all-pass" if results.passed else "some-fail" if statuses["fail"] or broken else "inconclusive"
    text = say(key, total=len(results.members), fail=statuses["fail"], unchecked=statuses["unchecked"])
    yield Paragraph(text, bold=True, alarm=not results.passed)
    if broken:
        yield Paragraph(say("building-fails-too", "; ".join(say.engine(one.name) for one in broken[:4])), alarm=True)
    if results.as_built:
        yield Paragraph(say("is-as-built"))
    if results.project.preliminary:
        yield Paragraph(say("is-preliminary"), alarm=True)
    grades = Counter(grade_of(warning.code) for warning in results.warnings)
    yield Paragraph(say("warning-counts", *(grades[grade] for grade in GRADES)), alarm=bool(grades["severe"]))


def _used(one: MemberResult, say: Speech) -> str:
    return utilisation({"status": one.design.status, "utilisation": describe.utilisation(one.design)}, say)


def _by_kind(results: Results) -> Iterator[tuple[str, list[MemberResult]]]:
    for kind in KINDS:
        if own := [one for one in results.members if one.member.kind == kind]:
            yield kind, own


def _some(ids: Sequence[str], say: Speech) -> str:
    return ", ".join(ids[:MOST_NAMED]) + ". " + (say("more", len(ids) - MOST_NAMED) if ids[MOST_NAMED:] else "")


def conclusion(results: Results, say: Speech) -> Iterator[Block]:
    yield from verdict(results, say)
    rows, alarms = [say.heads("kinds-heads")], []
    for kind, own in _by_kind(results):
        counts = Counter(one.design.status for one in own)
        checked = [(one.design.worst, one) for one in own if one.design.worst and one.design.status != "unchecked"]
        check, worst = max(checked, key=lambda pair: pair[0].utilisation, default=(None, None))
        most = [worst.id, name_of(check.name, say), _used(worst, say)] if check and worst else ["-"] * 3
        rows.append([say(f"{kind}-chapter"), *most, *(str(counts[key]) for key in ("pass", "fail", "unchecked"))])
        alarms += [len(rows) - 1] * (counts["pass"] < len(own))
    yield Table(rows, (2.4, 3, 5, 1.2, 1.3, 2, 1.8), left=3, alarms=alarms)
    failing = [(say("building"), check) for check in results.checks if not check.passed]
    failing += [
        (one.id, one.design.worst) for one in results.members if one.design.status == "fail" and one.design.worst
    ]
    if failing:
        rows = [
            [
                name,
                name_of(x.name, say),
                cited(x.clause.cite(say.edition), x.clause.confirmed, say),
                name_of(x.remedy, say),
                say.used(x.utilisation) if math.isfinite(x.utilisation) else "∞",
            ]
            for name, x in failing
        ]
        yield Heading(say("what-fails"), 3)
        yield Table([say.heads("what-fails-heads"), *rows], (3, 4, 3.3, 6, 1.4), left=4)
    reasons = defaultdict(list)
    for one in (one for one in results.members if one.design.status == "unchecked"):
        reasons[one.design.unchecked or "no check applies"].append(one.id)
    for reason, ids in reasons.items():
        yield Paragraph(say("unchecked-because", say.engine(reason)), alarm=True, keep=True)
        yield note(_some(ids, say))


def warnings(results: Results, say: Speech) -> Iterator[Block]:
    yield note(say("grades-note"))
    by_code = defaultdict(list)
    for one in worst_first(results.warnings):
        by_code[one.code].append(one)
    for code, own in by_code.items():
        yield Heading(f"{say(f'grade-{grade_of(code)}').capitalize()}: {code}", 3, alarm=grade_of(code) == "severe")
        if code == "out-of-scope":
            yield note(say("see-not-covered", len(own)))
        for one in () if code == "out-of-scope" else own:
            yield note("– " * (len(own) > 1) + say.engine(one.message))
            if unnamed := _unnamed(one):
                key = "concerns" if unnamed == list(one.members) else "also-concerns"
                yield note(say(key, _some(unnamed, say)))
        if (remedy := remedy_of(code, say.lang)) not in say.engine(own[-1].message):
            yield note(say("remedy", remedy) + ".")


def _unnamed(warning: Notice) -> list[str]:
    """The members that its message names neither by their id nor, with no storey, by their mark."""
    marks = set(re.findall(r"[\w-]+(?![\w@-])", warning.message))
    ids = [name for name in warning.members if name.partition("@")[0] not in marks]
    if len(ids) < len(warning.members):  # it goes by marks, and so do the rest
        return list(dict.fromkeys(name.partition("@")[0] for name in ids))
    return [name for name in ids if not any(f" {name}{after}" in warning.message + "." for after in ",.;: ")]


def quantities(results: Results, say: Speech) -> Iterator[Block]:
    keys = ("concrete_m3", "formwork_m2", "steel_kg")
    sums = {f"{kind}-chapter": [sum(getattr(x, key) for x in own) for key in keys] for kind, own in _by_kind(results)}
    sums["total"] = [sum(column) for column in zip(*sums.values(), strict=True)]
    rows = [
        [say(name), say.number(m3, 2), say.number(m2), say.number(kg), say.number(kg / m3 if m3 else None, 0)]
        for name, (m3, m2, kg) in sums.items()
    ]
    yield Table([say.heads("quantities-heads"), *rows], (3, 2, 2, 2, 2), bold=[len(rows)])
    if area := sum(map(describe.slab_area_m2, results.project.structure.storeys)):
        each = (say.number(total / area, digits) for total, digits in zip(sums["total"], (3, 2, 1), strict=True))
        yield note(say("per-area", say.number(area), *each))
    masses: dict[tuple[str, float], float] = defaultdict(float)
    for one in results.members:
        for bars in one.design.bars:
            masses[bars.grade, bars.diameter_mm] += bars.mass_kg
    items = [f"{grade} ø{say.figure(size)}: {say.number(kg)} kg" for (grade, size), kg in sorted(masses.items())]
    if mesh_kg := sum(one.mesh_kg for one in results.members):
        items.append(f"{say('meshes')}: {say.number(mesh_kg)} kg")
    if items:
        yield note([say("by-diameter"), *items])


def size_of(one: MemberResult, say: Speech) -> str:
    """In centimetres."""
    text = describe.sizes_text(one.member).removesuffix(" cm").replace(" x ", "×")
    return "ø" * (one.member.kind == "pile") + say.decimals(text)


def members(results: Results, groups: Sequence[Group], say: Speech) -> Iterator[Block]:
    numbers = {one.id: group.number for group in groups for one in group.members}
    rows, alarms = [say.heads("members-heads")], []
    for one in (one for _, own in _by_kind(results) for one in own):
        design = one.design
        check = name_of(design.worst.name, say) if design.worst and design.status != "unchecked" else "-"
        amounts = say.number(one.concrete_m3, 2), say.number(one.steel_kg)
        rows.append([one.id, size_of(one, say), check, say(design.status), _used(one, say), *amounts, numbers[one.id]])
        alarms += [len(rows) - 1] * (design.status != "pass")
    yield note(say("members-note"), keep=True)
    yield Table(rows, (32, 25, 55, 20, 10, 18, 14, 12), left=4, alarms=set(alarms))
    yield Heading(say("how-to-read"), 3)
    yield from (note(text) for text in say.heads("how-to-read-notes"))
    yield note(f"{say('equilibrium-note')} {say('equilibrium-legend')}")
    yield note(say("notation"))
    yield note(say("unconfirmed"))
