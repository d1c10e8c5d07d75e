"""A member and its checks as results.json holds them. The report and `estribo explain` print these very values."""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import pairwise
from typing import Any

from estribo.model.bars import BarSet
from estribo.model.checks import Check, Design
from estribo.model.foundations.rafts import Raft, Strap
from estribo.model.foundations.strip_footings import StripFooting
from estribo.model.results import MemberResult
from estribo.model.slabs.ribs import Ribs
from estribo.model.structure import Member, Project, Slab
from estribo.nbr.concrete import fyd_mpa
from estribo.section.polygon import Section
from estribo_adapters import describe
from estribo_adapters.tables.plain import figure

Entry = dict[str, Any]
_TYPES: dict[type, str] = {Raft: "raft", Strap: "strap", StripFooting: "strip"}
_SIDE_BY_SIDE = ("main", "starter", "hairpin")  # their count says all, as does that of a beam's lengthwise bars


def _figures(values: Mapping[str, float]) -> dict[str, float | None]:
    return dict(zip(values, map(figure, values.values()), strict=True)) if values else {}


def type_of(member: Member) -> str:
    """Its kind, or which kind of footing it is."""
    return _TYPES.get(type(member), "pad") if member.kind == "footing" else member.kind


def member_entry(result: MemberResult, project: Project) -> Entry:
    own = {"ifc_guid": describe.global_id(project.architecture.key, result.id), "bars": list(bar_entries(result))}
    return member_facts(result) | own | _checks(result.design, project.settings.edition)


def member_facts(result: MemberResult) -> Entry:
    """Its entry without its GlobalId, its bars and its checks."""
    design, member = result.design, result.member
    measured, status = getattr(member, "fck_mpa", None), design.status
    return {
        "id": result.id,
        "storey": result.storey,
        "mark": member.mark,
        "kind": member.kind,
        "origin": member.origin,
        "locked": member.locked,
        **({"type": type_of(member)} if member.kind == "footing" else {}),
        "source_guids": list(member.source_guids),
        "sizes": _figures(describe.sizes_cm(member)),
        **({"fck_mpa": figure(measured)} if measured else {}),
        **({"ribs": _ribs(member.ribs)} if isinstance(member, Slab) and member.ribs else {}),
        "concrete_m3": figure(result.concrete_m3),
        "steel_kg": figure(result.steel_kg),
        "formwork_m2": figure(result.formwork_m2),
        "status": status,
        **({"reason": design.unchecked or "no check applies"} if status == "unchecked" else {}),
        "utilisation": figure(describe.utilisation(design)),
        "forces": _figures(design.forces),
    }


def _checks(design: Design, edition: str) -> Entry:
    """A check of axial force with bending has the number of its section."""
    checks, sections = [], list[Entry]()
    for check in design.checks:
        checks.append(check_entry(check, edition))
        if check.section:
            section = section_entry(check.section)
            sections += [section] * (section not in sections)
            checks[-1]["section"] = sections.index(section)
    rules = [check_entry(rule, edition) for rule in design.rules]
    return {"checks": checks, "rules": rules, **({"sections": sections} if sections else {})}


@lru_cache(maxsize=1024)
def section_entry(section: Section) -> Entry:
    """About its centroid. The outline runs anticlockwise, and holes the other way."""
    (x0, y0), concrete, rings = section.centroid.tolist(), section.concrete, list[object]()
    for ring in (section.outline, *section.holes):
        is_anticlockwise = sum(a[0] * b[1] - a[1] * b[0] for a, b in pairwise((*ring, ring[0]))) > 0
        ordered = ring if is_anticlockwise != bool(rings) else ring[::-1]
        rings.append([[figure(x - x0), figure(y - y0)] for x, y in ordered])
    return {
        "rings_m": rings,
        "bars": [[figure(x - x0), figure(y - y0), figure(1e4 * area)] for x, y, area in section.bars],
        **{name: figure(getattr(concrete, name)) for name in ("sigma_cd_mpa", "eps_c2", "eps_cu", "exponent")},
        "fyd_mpa": figure(fyd_mpa(fyk_mpa=section.fyk_mpa)),
    }


def check_entry(check: Check, edition: str, rounded: bool = True) -> Entry:
    """Unless `rounded`, its inputs are the engine's own: the report rounds only those that it prints."""
    clause, used = check.clause, check.utilisation
    entry = {
        "name": check.name,
        "clause": clause.cite(edition),
        "clause_confirmed": clause.confirmed,
        "formula": clause.formula,
        "inputs": _figures(check.inputs) if rounded else check.inputs,
        "demand": figure(check.demand),
        "capacity": figure(check.capacity),
        "unit": check.unit,
        "utilisation": figure(used),
        "combination": check.combination,
    }
    return entry if used <= 1 or check.passed else entry | {"remedy": check.remedy}


def _ribs(ribs: Ribs) -> Entry:
    sizes = {f"{name}_cm": figure(100 * getattr(ribs, f"{name}_m")) for name in ("width", "spacing", "topping")}
    return {"kind": "lattice" if ribs.lattice else "two-way" if ribs.two_way else "one-way", **sizes}


def spacing_cm(bars: BarSet, kind: str) -> float:
    """Nil for bars that are given by their count alone."""
    counted = (kind == "beam" and bars.role != "stirrup") or bars.role in _SIDE_BY_SIDE
    return 0 if counted else round(100 * bars.pitch_m, 1)


def bar_entries(result: MemberResult) -> Iterator[Entry]:
    """Counted by role, diameter and spacing."""
    groups: dict[tuple[str, float, float], list[BarSet]] = {}
    for bars in result.design.bars:
        groups.setdefault((bars.role, bars.diameter_mm, spacing_cm(bars, result.member.kind)), []).append(bars)
    for (role, diameter_mm, spacing), sets in groups.items():
        yield {
            "role": role,
            "diameter_mm": float(diameter_mm),
            "count": int(sum([bars.count for bars in sets])),
            **({"spacing_cm": spacing} if spacing else {}),
            "marks": sorted(sorted({bars.mark for bars in sets}), key=len),
        }
