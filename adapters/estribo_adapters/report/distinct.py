"""Equal members are reported once. Each check shown is the worst of its family in any of them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from estribo.members.wall.detail import sites
from estribo.model.checks import Check, Design
from estribo.model.results import MemberResult, Results
from estribo_adapters import describe
from estribo_adapters.report import member as content
from estribo_adapters.report.blocks import Block, Heading, note
from estribo_adapters.report.check_table import checks_table, rule_met
from estribo_adapters.report.diagrams import diagrams
from estribo_adapters.report.speech import Speech
from estribo_adapters.tables.results_members import bar_entries, check_entry, member_facts, section_entry
from estribo_adapters.tables.walls import wall_entry

KINDS = ("column", "wall", "beam", "slab", "stair", "footing", "pile_cap", "pile")


@dataclass(frozen=True)
class Group:
    members: Sequence[MemberResult]
    worst: MemberResult
    number: str = ""  # of its section


def distinct_members(results: Results) -> list[Group]:
    """By kind, then in the order of the results."""
    stacks = results.project.structure.stacks.values()
    heights = {lift.id: lift.top_m - lift.bottom_m for stack in stacks for lift in stack}
    equal: dict[object, list[MemberResult]] = {}
    for one in results.members:
        equal.setdefault(_likeness(one, heights.get(one.id)), []).append(one)
    groups = [Group(same, max(same, key=_utilisation)) for same in equal.values()]
    return sorted(groups, key=lambda group: KINDS.index(group.worst.member.kind))


def _utilisation(one: MemberResult) -> float:
    return one.design.worst.utilisation if one.design.worst else 0.0


def _likeness(one: MemberResult, height_m: float | None) -> object:
    """The bars of two equal lifts may differ in length, by how they meet the lifts above and below."""
    member, design = one.member, one.design
    counts: dict[tuple[str, float, int], int] = {}
    for bars in design.bars:
        key = bars.role, bars.diameter_mm, round(1000 * bars.pitch_m) * (bars.role not in ("main", "starter"))
        counts[key] = counts.get(key, 0) + bars.count
    if height_m is None:
        extent: object = round(one.concrete_m3, 3), round(one.steel_kg, 1), [x.mesh.name for x in design.meshes]
    else:
        extent = round(height_m, 2), getattr(member, "blades", ())
    sizes, fck_mpa = describe.sizes_cm(member), getattr(member, "fck_mpa", None)
    return type(member), repr((sizes, extent)), fck_mpa, design.status, design.unchecked, frozenset(counts.items())


def _areas_of_steel(design: Design) -> list[Check]:
    """The detailing rules that the report lists."""
    return [x for x in design.rules if "cm2" in x.unit and "area" not in x.name.lower() and x.passed and x.demand]


def _governing(group: Group, checks_of: Callable[[Design], Sequence[Check]]) -> list[tuple[Check, MemberResult]]:
    found: dict[str, tuple[float, Check, MemberResult]] = {}
    for one in (group.worst, *(one for one in group.members if one is not group.worst)):
        for check in checks_of(one.design):
            used = check.utilisation
            key = content.family(check.name) if used <= 1 or check.passed else check.name
            if key not in found or used > found[key][0]:
                found[key] = used, check, one
    return [(check, one) for _, check, one in found.values()]


def member_chapters(results: Results, groups: Sequence[Group], say: Speech) -> Iterator[Block]:
    project = results.project
    walls = sites(project.structure, project.settings) if groups[0].worst.member.kind == "wall" else {}
    for group in groups:
        worst = group.worst
        entry = member_facts(worst) | {"bars": list(bar_entries(worst))}
        if worst.id in walls:
            entry["wall"] = wall_entry(worst, walls[worst.id])
        own = content.own_values(entry, project.settings.concrete.fck_mpa)
        yield Heading(f"{group.number}  {content.title(entry, say)}", 2, alarm=entry["status"] != "pass")
        if others := [one.id for one in group.members if one is not worst]:
            yield note(f"{say('stands-for')} {', '.join(others)}.", keep=True)
        yield from content.facts(entry, own, say)
        yield from diagrams(worst, results, say)
        governing = {content.family(one.design.worst.name) for one in group.members if one.design.worst}
        checks = [
            check_entry(check, say.edition, rounded=False)
            | ({} if one is worst else {"of": one.id})
            | {"governs": content.family(check.name) in governing}
            | ({"section": section_entry(check.section)} if check.section else {})
            for check, one in _governing(group, lambda design: design.checks)
        ]
        yield from checks_table(checks, own, say, short=True)
        if met := sum(rule.passed for rule in worst.design.rules):
            areas = (check_entry(rule, say.edition) for rule, _ in _governing(group, _areas_of_steel))
            yield note([say("rules-met", met), *(rule_met(rule, say) for rule in areas)])
