"""results.json, as `results.schema.json` describes it."""

import json
import math
from collections.abc import Sequence
from numbers import Integral
from typing import Any

from estribo.model.checks import Check
from estribo.model.loads import AreaLoad, FloorLoads
from estribo.model.results import MemberResult, Results
from estribo.model.structure import Project, Storey
from estribo_adapters import describe
from estribo_adapters.version import version

FORMAT = 1
STAGES = ("read", "layout", "analysis", "members")


def results_text(results: Results, files: Sequence[str] = ()) -> str:
    return json.dumps(_plain(_document(results, files)), ensure_ascii=False, allow_nan=False, indent=1) + "\n"


def _document(results: Results, files: Sequence[str]) -> dict[str, Any]:
    project, settings = results.project, results.project.settings
    return {
        "format": FORMAT,
        "version": version(),
        "name": project.architecture.name,
        "status": "pass" if results.passed else "fail",
        "files": files,
        "quantities": _of(results, "concrete_m3", "steel_kg", "formwork_m2"),
        "second_order": results.second_order,
        "stability": [
            _of(sway, "direction_deg", "gamma_z", "alpha", "alpha_limit", "top_drift_m") for sway in results.stability
        ],
        "checks": [_check(check, settings.edition) for check in results.checks],
        "assumptions": [_of(assumption, "setting", "value", "reason") for assumption in results.assumptions],
        "warnings": [_of(warning, "code", "message", "members") for warning in results.warnings],
        "settings": {key: value for key, value, _ in settings.entries()},
        "timings_s": {name: round(s, 3) for name, s in (dict.fromkeys(STAGES, 0.0) | dict(results.timings_s)).items()},
        "load_cases": [_of(case, "name", "kind", "applied_kn", "reaction_kn") for case in results.load_cases],
        "combinations": [{"name": each.name, "factors": dict(each.factors)} for each in results.loads.ultimate],
        "storeys": [_storey(*pair) for pair in zip(project.structure.storeys, results.loads.floors, strict=True)],
        "members": [_member(member, project) for member in results.members],
    }


def _storey(storey: Storey, loads: FloorLoads) -> dict[str, Any]:
    totals: dict[str, dict[str, Any]] = {}
    for line in loads.lines:
        total = totals.setdefault(line.what, {"kind": line.what, "length_m": 0.0, "dead_kn": 0.0, "live_kn": 0.0})
        total["length_m"] += line.length_m
        total["dead_kn"] += line.dead_kn_m * line.length_m
        total["live_kn"] += line.live_kn_m * line.length_m
    return {
        **_of(storey, "name", "elevation_m"),
        "slab_area_m2": describe.slab_area_m2(storey),
        "load_areas": [_area(area) for area in loads.areas],
        "line_loads": list(totals.values()),
    }


def _area(area: AreaLoad) -> dict[str, Any]:
    return _of(area, "name", "use", "dead_kn_m2", "live_kn_m2", "source_guids") | {"area_m2": area.region.shape.area}


def _member(result: MemberResult, project: Project) -> dict[str, Any]:
    design, edition = result.design, project.settings.edition
    return {
        **_of(result, "id", "storey"),
        **_of(result.member, "mark", "kind", "origin", "locked", "source_guids"),
        "ifc_guid": describe.global_id(project.architecture.key, result.id),
        "sizes": describe.sizes_cm(result.member),
        **_of(result, "concrete_m3", "steel_kg", "formwork_m2"),
        "status": design.status,
        **({"reason": design.unchecked or "no check applies"} if design.status == "unchecked" else {}),
        "utilisation": describe.utilisation(design),
        "forces": dict(design.forces),
        "checks": [_check(check, edition) for check in design.checks],
        "rules": [_check(rule, edition) for rule in design.rules],
    }


def _check(check: Check, edition: str) -> dict[str, Any]:
    return {
        "name": check.name,
        "clause": check.clause.cite(edition),
        "clause_confirmed": check.clause.confirmed,
        "formula": check.clause.formula,
        "inputs": dict(check.inputs),
        **_of(check, "demand", "capacity", "unit", "utilisation", "combination"),
        **({} if check.passed else {"remedy": check.remedy}),
    }


def _of(value: object, *names: str) -> dict[str, Any]:
    """The keys are named one by one, so that a new field in the engine does not change the format."""
    return {name: getattr(value, name) for name in names}


def _plain(value: Any) -> Any:
    """Numbers to seven figures, with null for what JSON has no word for."""
    if value is None or isinstance(value, str | bool):
        return value
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, float):
        return float(f"{round(float(value), 9):.7g}") + 0.0 if math.isfinite(value) else None
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return int(value) if isinstance(value, Integral) else _plain(float(value))
