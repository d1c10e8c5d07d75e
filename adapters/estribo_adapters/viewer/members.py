"""What the page says of a member. The figures are those of results.json, printed as the report prints them."""

import math
from functools import lru_cache
from operator import itemgetter
from typing import Any

from estribo.model.checks import Check, Clause
from estribo.model.results import MemberResult
from estribo.model.structure import Column, Member, Project
from estribo_adapters.report.member import basis, cited, combination, forces, name_of, properties, utilisation
from estribo_adapters.report.speech import Speech
from estribo_adapters.report.symbols import unit_of
from estribo_adapters.tables.plain import figure
from estribo_adapters.tables.results_members import member_facts
from estribo_adapters.viewer.solids import shape_of
from estribo_adapters.viewer.steel import steel_entry
from estribo_adapters.viewer.store import Store
from estribo_adapters.viewer.words import word


def shown_member(result: MemberResult, project: Project, storey: int, store: Store, say: Speech) -> dict[str, Any]:
    entry, datum_m = member_facts(result), project.structure.storeys[storey].elevation_m
    facts = (*properties(entry, entry.get("fck_mpa", say.fck_mpa), say), *_surveyed(result.member, say))
    return {key: entry[key] for key in ("id", "mark", "kind", "status", "utilisation")} | {
        "storey": storey,
        "noun": say(entry.get("type") or entry["kind"]),
        "used": utilisation(entry, say),
        "reason": say.engine(entry.get("reason", "")),
        "facts": store.once(facts),
        "forces": forces(entry, say),
        "checks": check_rows(result.design.checks, store, say),
        "rules": len(result.design.limit_states) + len(result.design.rules) - len(result.design.checks),  # those met
        "body": store.once(tuple(shape_of(solid, datum_m) for solid in result.solids)),
        "steel": steel_entry(result, datum_m, store, say),
    }


def check_rows(checks: tuple[Check, ...], store: Store, say: Speech) -> list[tuple[int, int, str, str, str, str]]:
    """Worst first: its heading, combination, demand, capacity and utilisation, and the remedy if it fails."""
    rows = []
    for used, check in sorted([(check.utilisation, check) for check in checks], key=itemgetter(0), reverse=True):
        heading = _heading(check.name, check.clause, check.unit, bool(check.combination), tuple(check.inputs), say)
        said = combination({"name": check.name, "combination": check.combination}, say)
        passed = used <= 1 or check.passed
        share = say.used(figure(used if passed else max(used, 1.001))) if math.isfinite(used) else "∞"
        figures = say.figure(figure(check.demand)), say.figure(figure(check.capacity)), share
        rows.append(
            (store.once(heading), store.once(said), *figures, "" if passed else say.engine(check.remedy) or "-")
        )
    return rows


@lru_cache(maxsize=4096)
def _heading(
    name: str, clause: Clause, unit: str, combined: bool, inputs: tuple[str, ...], say: Speech
) -> tuple[str, str, str, str]:
    """Its name, its clause, whether its values are design ones, and their unit."""
    cite = clause.cite(say.edition)
    values = basis({"name": name, "clause": cite, "combination": combined, "inputs": inputs})
    return name_of(name, say), cited(cite, clause.confirmed, say), word(f"basis-{values}", say.lang), unit_of(unit, say)


def _surveyed(member: Member, say: Speech) -> list[str]:
    offsets = (*member.off_base, *member.off_top) if isinstance(member, Column) else ()
    return [word("surveyed", say.lang).format(*(say.number(100 * each) for each in offsets))] if any(offsets) else []
