"""as-built.pdf: the verdict, what changed, and each surveyed column in full."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path, PurePath

from estribo.model.as_built import NOTABLE, AsBuilt, Change
from estribo.model.checks import Check
from estribo.model.results import Results
from estribo_adapters.report.blocks import Block, Heading, Paragraph, Signature, Table, note
from estribo_adapters.report.document import write_document
from estribo_adapters.report.surveyed import column_parts
from estribo_adapters.report.words import Words
from estribo_adapters.version import version

MOST_ROWS, MOST_IN_FULL = 60, 20


def write_as_built(results: Results, found: AsBuilt, path: Path, lang: str) -> None:
    settings, name = results.project.settings, results.project.architecture.name or "-"
    words = Words(lang, settings.edition)
    survey, given = PurePath(found.source).name or "-", settings.sheets
    parts: list[Block] = [
        Heading(words("title"), 0),
        Paragraph(words("basis", name=name, survey=survey, edition=settings.edition, fck=settings.concrete.fck_mpa)),
        Paragraph(words("procedure")),
        *_conclusion(results, found, words),
        *_failing(found, words),
        *_others(found, words),
        *(part for each in found.worst_first[:MOST_IN_FULL] for part in column_parts(each, settings, words)),
        *([note(words("more", len(found.columns) - MOST_IN_FULL))] if len(found.columns) > MOST_IN_FULL else []),
        Heading(words("notes")),
        *(note(each.message_pt if lang == "pt" else each.message) for each in results.warnings if each.message_pt),
        Signature(words("review"), words.heads("signature"), (given.engineer, given.crea, given.art, given.date)),
    ]
    write_document(parts, path, f"{words('title')}: {name}", f"Estribo {version()} · {words('title')} · {name}", lang)


def _conclusion(results: Results, found: AsBuilt, words: Words) -> Iterator[Block]:
    statuses = Counter(change.after.design.status for change in found.members)
    counts = {"total": len(found.members), "new": sum(change.newly_fails for change in found.members)}
    failed = statuses["fail"] or not all(check.passed for check in results.checks)
    outcome = "passes" if results.passed else "fails" if failed else "inconclusive"
    verdict = words(outcome, fail=statuses["fail"], unchecked=statuses["unchecked"], **counts)
    yield Heading(words("conclusion"))
    yield Paragraph(verdict, bold=True, alarm=not results.passed)
    if any(change.before.design.status == "fail" for change in found.members):
        yield Paragraph(words("failed-before"))
    if measured := [one.id for one in results.members if getattr(one.member, "fck_mpa", None)]:
        yield Paragraph(words("measured", ", ".join(measured[:MOST_IN_FULL])))
    for check in (check for check in results.checks if not check.passed):
        cited = check.clause.cite(words.edition)
        yield Paragraph(words("building-fails", cited, words.used(check.utilisation)), alarm=True)
    if results.project.preliminary:
        yield Paragraph(words("preliminary"), alarm=True)
    rows = [
        [
            column.change.id,
            *("; ".join(words.number(100 * each) for each in end) for end in (column.base_m, column.top_m)),
            *_utilisations(column.change, words),
            words.number(column.change.after.load_factor, 3),
            words(column.change.after.design.status),
        ]
        for column in found.columns
    ]
    alarms = _alarms([column.change for column in found.columns])
    yield Table([words.heads("summary-heads"), *rows], (3, 2, 2, 2, 2, 1.5, 2), alarms=alarms)
    yield note(words("summary-note"))


def _failing(found: AsBuilt, words: Words) -> Iterator[Block]:
    changes = sorted((x for x in found.members if x.after.design.status != "pass"), key=lambda x: not x.newly_fails)
    if not changes:
        return
    rows = []
    for change in changes[:MOST_ROWS]:
        design = change.after.design
        if design.status == "unchecked":
            reason = words.engine(design.unchecked)
            rows.append([change.id, reason, words(change.before.design.status), words("unchecked")])
        for check in design.failures:
            rows.append([change.id, words.check(check), *map(words.used, (_earlier(change, check), check.utilisation))])
    yield Heading(words("failing"))
    yield Table([words.heads("failing-heads"), *rows], (3, 7, 2, 2), left=2)
    if len(changes) > MOST_ROWS:
        yield note(words("more", len(changes) - MOST_ROWS))
    if needs := [(change.id, change.strengthening) for change in changes if change.strengthening]:
        yield Heading(words("strengthening"), 3)
        yield from (Paragraph(f"{member_id}: {words.strengthening(need)}.") for member_id, need in needs)
        yield note(words("strengthening-note"))


def _others(found: AsBuilt, words: Words) -> Iterator[Block]:
    notable = found.notable
    yield Heading(f"{words('others')} ({words('designed').lower()} / {words('built').lower()})")
    if shown := notable[:MOST_ROWS]:
        rows = [
            [
                change.id,
                _moved(change, words),
                _forces(change, words),
                " / ".join(_utilisations(change, words)),
                words(change.after.design.status),
            ]
            for change in shown
        ]
        yield Table([words.heads("others-heads"), *rows], (3, 6, 4.5, 2.4, 2), left=3, alarms=_alarms(shown))
    if len(notable) > MOST_ROWS:
        yield note(words("more", len(notable) - MOST_ROWS))
    rest = len(found.members) - len(found.columns) - len(notable)
    yield note(words("others-note", rest, words.number(NOTABLE, 2)))


def _earlier(change: Change, check: Check) -> float | None:
    return None if change.before.design.unchecked else change.earlier(check)


def _moved(change: Change, words: Words) -> str:
    check = change.moved
    return (
        f"{words.check(check)}: {words.used(_earlier(change, check))} / {words.used(check.utilisation)}"
        if check
        else "-"
    )


def _forces(change: Change, words: Words) -> str:
    """Those that moved by more than 1 %."""
    before, after = change.before.design.forces, change.after.design.forces
    moved = (
        key for key in before if key in after and abs(after[key] - before[key]) > max(0.01 * abs(before[key]), 0.1)
    )
    return "; ".join(f"{words.force(k)} {words.number(before[k])} / {words.number(after[k])}" for k in moved) or "-"


def _utilisations(change: Change, words: Words) -> list[str]:
    return [words.used(state.utilisation) for state in (change.before, change.after)]


def _alarms(changes: list[Change]) -> list[int]:
    return [row for row, change in enumerate(changes, 1) if change.after.design.status != "pass"]
