"""quantities.xlsx: the schedule, the steel summary, the quantities, the foundation loads and the cutting list."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any

from estribo.model.meshes import MESH_GRADE
from estribo.model.results import MemberResult, Results
from estribo_adapters.language import translated
from estribo_adapters.tables.cutting import Lot, cutting_lots, cutting_rows, waste_of
from estribo_adapters.tables.schedule import schedule_columns, schedule_rows
from estribo_adapters.tables.workbook_words import WORDS
from estribo_adapters.tables.xlsx import Cells, Sheet, Total, xlsx_bytes

Say = Callable[[str], str]

LOADS = ("Nk_kN", "Nk_min_kN", "Mxk_kNm", "Myk_kNm", "Mk_kNm", "Hk_kN", "nk_max_kN_m", "nk_min_kN_m")


def workbook_bytes(results: Results, lang: str = "pt") -> bytes:
    def say(key: str) -> str:
        return WORDS[key][lang == "en"]

    lots = cutting_lots(results)
    loads = [key for key in LOADS if any(key in _loads_of(member) for member in _foundations(results))]
    states = [say("preliminary")] * results.project.preliminary + [say("fails")] * (not results.passed)
    heads = {key: say(f"{key}-heads").split("|") for key in ("schedule", "steel", "quantities", "loads", "cutting")}
    heads["schedule"] = heads["schedule"][: len(schedule_columns(results))]
    heads["loads"] += map(say, loads)
    tables = {
        "schedule": _schedule(results, lang),
        "steel": _steel(results, lots, lang, say),
        "quantities": _quantities(results, say),
        "loads": _foundation_loads(results, loads, say),
        "cutting": cutting_rows(lots),
    }
    name = results.project.architecture.name
    titles = {key: f"{say(key)}: {name}".removesuffix(": ") for key in tables}
    notes = {key: " ".join([say(f"{key}-note"), *states]) for key in tables}
    return xlsx_bytes([Sheet(say(key), titles[key], notes[key], heads[key], list(tables[key])) for key in tables])


def _schedule(results: Results, lang: str) -> Iterator[Cells]:
    role = cache(lambda names: ", ".join(translated(name, lang, "role") for name in names.split()))
    for row in schedule_rows(results):
        yield *row[:6], round(row.mass_kg, 3), row.storey, role(row.role), *row[9:]


def _steel(results: Results, lots: Sequence[Lot], lang: str, say: Say) -> Iterator[Cells]:
    lengths, masses = (defaultdict[tuple[str, str, float], float](float) for _ in range(2))
    for member in results.members:
        for bars in member.design.bars:
            key: tuple[str, str, float]
            key = translated("lattice", lang, "role") if bars.role == "lattice" else "", bars.grade, bars.diameter_mm
            lengths[key] += bars.count * bars.length_m
            masses[key] += bars.mass_kg
        for piece in member.design.meshes:
            masses[piece.mesh.name, MESH_GRADE, piece.mesh.long_mm] += piece.mass_kg

    def bought(some: Sequence[Lot]) -> Cells:
        waste = waste_of(some)
        return waste.bars, waste.least_bars, *(round(x, 1) for x in (waste.bought_kg, waste.waste_kg, waste.percent))

    for size in sorted(masses):
        made, grade, diameter_mm = size
        cut = () if made else bought([lot for lot in lots if (lot.grade, lot.diameter_mm) == (grade, diameter_mm)])
        yield grade, diameter_mm, made, round(lengths[size], 2) or "", round(masses[size], 1), *cut
    yield Total((say("total"), "", "", "", round(sum(masses.values()), 1), *bought(lots)))


def _quantities(results: Results, say: Say) -> Iterator[Cells]:
    by_storey, by_kind = (defaultdict[Any, list[tuple[float, float, float]]](list) for _ in range(2))
    for member in results.members:
        amounts = member.concrete_m3, member.formwork_m2, member.steel_kg
        by_storey[member.storey, member.member.kind].append(amounts)
        by_kind[member.member.kind].append(amounts)

    def summed(members: Sequence[tuple[float, float, float]]) -> Cells:
        concrete, formwork, steel = (sum(one[i] for one in members) for i in range(3))
        ratio = round(steel / concrete, 1) if concrete else ""
        return len(members), round(concrete, 3), round(formwork, 2), round(steel, 1), ratio

    yield from ((storey, say(kind), *summed(members)) for (storey, kind), members in by_storey.items())
    yield from (Total((say("total"), say(kind), *summed(members))) for kind, members in by_kind.items())
    yield Total((say("total"), say("all"), *summed([one for members in by_kind.values() for one in members])))


def _foundations(results: Results) -> Iterator[MemberResult]:
    return (member for member in results.members if member.member.kind in ("footing", "pile_cap", "pile"))


def _loads_of(member: MemberResult) -> dict[str, float]:
    """A strip footing names its greatest load otherwise."""
    return {"Nk_kN" if key == "Nk_max_kN" else key: value for key, value in member.design.forces.items()}


def _foundation_loads(results: Results, keys: Sequence[str], say: Say) -> Iterator[Cells]:
    for one in _foundations(results):
        loads, carried = _loads_of(one), (*getattr(one.member, "columns", ()), *getattr(one.member, "walls", ()))
        if not loads.keys().isdisjoint(keys):
            figures = (round(loads[key], 1) if key in loads else "" for key in keys)
            yield one.member.mark, say(one.member.kind), ", ".join(carried), *figures
