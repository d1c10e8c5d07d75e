"""The values of our own property sets. Units are in the names, so they hold in a file of any units."""

from collections import defaultdict
from collections.abc import Iterator

from estribo.model.loads import AreaLoad, LineLoad, Loads
from estribo.model.results import MemberResult, Results
from estribo_adapters import describe
from estribo_adapters.ifc.write.writer import Value
from estribo_adapters.report.words import ENGLISH


def design_properties(result: MemberResult, edition: str) -> dict[str, Value]:
    design = result.design
    worst = None if design.status == "unchecked" else design.worst
    return {
        "Mark": result.member.mark,
        "Member": result.id,
        "Status": design.status,
        "Utilisation": describe.utilisation(design),
        "GoverningCheck": worst.name if worst else None,
        "Clause": worst.clause.cite(edition) if worst else None,
        "Combination": worst.combination if worst else None,
        "Remedy": worst.remedy if worst and not worst.passed else design.unchecked,
        **describe.sizes_cm(result.member),
        **design.forces,
        "Reinforcement": describe.reinforcement(design.bars, design.meshes),
        "Steel_kg": result.steel_kg,
    }


def as_built_properties(results: Results, member_id: str) -> dict[str, Value]:
    """Of a surveyed column, or of a member that the offsets changed notably. Empty for any other."""
    found = results.as_built
    if found is None or not (member_id in found.surveyed or found.change_of[member_id].notable):
        return {}
    change, column = found.change_of[member_id], found.surveyed.get(member_id)
    values: dict[str, Value] = {
        "Member": member_id,
        "Surveyed": column is not None,
        "Verdict": change.after.design.status,
        "StatusAsDesigned": change.before.design.status,
        "UtilisationAsDesigned": change.before.utilisation,
        "UtilisationAsBuilt": change.after.utilisation,
        "Strengthening": ENGLISH.strengthening(change.strengthening) if change.strengthening else None,
    }
    if column is None:
        return values
    offsets = {"Base": column.base_m, "Top": column.top_m, "Step": column.step_below_m, "Lean": column.lean_m}
    for name, (x, y) in offsets.items():
        values |= {f"Dx{name}_cm": 100 * x, f"Dy{name}_cm": 100 * y}
    exceeded = (each.clause.cite(results.project.settings.edition) for each in column.allowances if each.exceeded)
    return values | {"LoadFactor": change.after.load_factor, "AllowancesExceeded": "; ".join(dict.fromkeys(exceeded))}


def stability_properties(results: Results) -> dict[str, Value]:
    """The worst of all directions."""
    ways = results.stability
    by_alpha = max(ways, key=lambda sway: sway.alpha / sway.alpha_limit, default=None)
    return {
        "Status": "pass" if all(check.passed for check in results.checks) else "fail",
        "GammaZ": max((sway.gamma_z for sway in ways if sway.gamma_z is not None), default=None),
        "FAVt": max((sway.favt for sway in ways if sway.favt is not None), default=None),
        "Alpha": by_alpha.alpha if by_alpha else None,
        "AlphaLimit": by_alpha.alpha_limit if by_alpha else None,
        "TopDrift_m": max((sway.top_drift_m for sway in ways), default=None),
        "SecondOrder": results.second_order,
        "BucklingFactor": results.buckling_factor,
        "FirstPeriod_s": results.modes[0].period_s if results.modes else None,
    }


def load_properties(loads: Loads) -> Iterator[tuple[str, dict[str, Value]]]:
    """By the GlobalId of a space or wall: the heaviest of the loads that came from it, and their total."""
    areas: dict[str, list[AreaLoad]] = defaultdict(list)
    lines: dict[str, list[LineLoad]] = defaultdict(list)
    for floor in loads.floors:
        for area in floor.areas:
            for guid in area.source_guids:
                areas[guid].append(area)
        for line in floor.lines:
            for guid in line.source_guids:
                lines[guid].append(line)
    for guid, parts in areas.items():
        heaviest = max(parts, key=lambda part: (part.live_kn_m2, part.dead_kn_m2))
        values: dict[str, Value] = {
            "Use": heaviest.use,
            "Dead_kN_m2": heaviest.dead_kn_m2,
            "Live_kN_m2": heaviest.live_kn_m2,
            "LoadedArea_m2": sum(part.region.shape.area for part in parts),
        }
        yield guid, values
    for guid, runs in lines.items():
        if guid not in areas:
            length_m = sum(run.length_m for run in runs)
            yield guid, {"Dead_kN_m": max(run.dead_kn_m for run in runs), "LoadedLength_m": length_m}
