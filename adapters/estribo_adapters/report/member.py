"""What is said of one member, from its entry in results.json: in short for the report, in full for `explain`."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import Any

from estribo_adapters.report.blocks import Block, Paragraph, Table, note
from estribo_adapters.report.equilibrium import equilibrium
from estribo_adapters.report.speech import Speech
from estribo_adapters.report.symbols import formula, quantity, unit_of, with_unit
from estribo_adapters.report.working import materials, working
from estribo_adapters.tables.plain import figure

Entry = Mapping[str, Any]

WORKED_FROM, ALWAYS_WORKED = 0.7, 2  # in short: a utilisation, and a number of the highest checks
LISTED_FROM, ALWAYS_LISTED = 0.4, 5
_SOUGHT = ("deflection", "shear", "compression in pier ", "Soil pressure")  # always listed, as a checker looks for them
SOUGHT_FROM = 0.25  # and worked out from this utilisation
_SHARES = (50, 31, 14, 49, 12.5, 18.5, 11)
_SIZES = {"a_cm": "a_m", "b_cm": "b_m", "width_cm": "bw_m"}
_PLACES = ("station_m", "x_m", "y_m", "level_m", "from_m")
_IDLE = ("bf_m", "hf_m", "torque_and_hanging_kn_m", "as_comp_needed_cm2", "e1_m", "e2_m")  # where they are nil
# Rafts, straps and the bases of strips are checked for cracks under the soil's combinations.
_CHARACTERISTIC = re.compile(r"alpha|load balance|bottom safety|Turn of|Crack width($| across| along [xy])")
_SERVICE = re.compile("crack|deflection|rotation under|vibration|drift", re.IGNORECASE)


def used(check: Entry) -> float:
    return float("inf") if check["utilisation"] is None else check["utilisation"]


def fails(check: Entry) -> bool:
    return "remedy" in check


@cache
def family(name: str) -> str:
    """Checks that differ only in their pier, opening or support are one family."""
    return re.sub(r"\b[A-Z]+\d[\w-]*|\d+|\b(after|before)\b", "", name)


def basis(check: Entry) -> str:
    """Whether its forces are design, service or characteristic values. None are in a rule of detailing."""
    return _basis(check["name"], check["clause"], bool(check["combination"]), "Md_tot_kNm_m" in check["inputs"])


@cache
def _basis(name: str, clause: str, is_combined: bool, bends_wall: bool) -> str:
    if _CHARACTERISTIC.match(name):
        return "characteristic"
    if _SERVICE.search(name):
        return "service"
    if "6122" in clause and is_combined and not re.search("design|bending", name, re.IGNORECASE):
        return "characteristic"
    return "design" if (is_combined or bends_wall) and not name.startswith("drawn floor") else "rule"


def combination(check: Entry, say: Speech) -> str:
    if check["name"].startswith("drawn floor"):  # it has a storey's name there
        return str(check["combination"])
    said = say.engine(check["combination"])
    return f"({said}) / {say.number(1.4)}" if check["name"].startswith("Crack width along,") else said


@cache
def cited(clause: str, confirmed: bool, say: Speech) -> str:
    return say.engine(clause) + " *" * (not confirmed)


@cache
def name_of(check: str, say: Speech) -> str:
    name = say.engine(check)
    return name[:1].upper() + name[1:]


def title(member: Entry, say: Speech) -> str:
    verdict = say(member["status"])
    if member["status"] != "unchecked":
        verdict += f", {say('utilisation')} {utilisation(member, say)}"
    return f"{say(member.get('type', member['kind']))} {member['id']}: {verdict}"


def utilisation(member: Entry, say: Speech) -> str:
    value = member["utilisation"]
    if member["status"] == "unchecked":
        return "-"
    return "∞" if value is None else say.used(max(value, 1.001) if member["status"] == "fail" else value)


def own_values(member: Entry, building_fck_mpa: float) -> dict[str, float]:
    """Its concrete, and the sizes that its checks may take for granted."""
    sizes = {key: member["sizes"][name] / 100 for name, key in _SIZES.items() if name in member["sizes"]}
    return {"fck_mpa": member.get("fck_mpa", building_fck_mpa), **sizes}


def facts(member: Entry, own: Mapping[str, float], say: Speech) -> Iterator[Block]:
    """Its size, its bars and its largest forces."""
    yield note(properties(member, own["fck_mpa"], say), keep=True)
    steel = _steel(member, say)
    if steel or "bars" in member:
        yield note(_led(say("reinforcement"), steel or [say("no-bars")]), keep=True)
    if groups := forces(member, say):
        yield note([item for label, values in groups for item in _led(label, values)], keep=True)
    if member["status"] == "unchecked":
        yield Paragraph(say("unchecked-because", say.engine(member["reason"])), alarm=True)


def properties(member: Entry, fck_mpa: float, say: Speech) -> list[str]:
    sizes = {
        key: value for key, value in member["sizes"].items() if "diameter_cm" not in member["sizes"] or key[0] != "b"
    }
    items = [quantity(key, value, say) for key, value in sizes.items()]
    if member["kind"] != "pile":  # its own concrete is among its checks' data
        items.append(quantity("fck_mpa", fck_mpa, say) + say("as-measured") * ("fck_mpa" in member))
    if ribs := member.get("ribs"):
        width, spacing, topping = (say.figure(ribs[f"{name}_cm"]) for name in ("width", "spacing", "topping"))
        items.append(say("ribs", width, spacing, say(f"ribs-{ribs['kind']}"), topping))
    items += [say("amounts", say.number(member["concrete_m3"], 2), say.number(member["steel_kg"]))]
    return items + [say("locked")] * member["locked"]


def forces(member: Entry, say: Speech) -> list[tuple[str, list[str]]]:
    """Design values, then characteristic ones, then the rest, each under its label."""
    groups: dict[str, list[str]] = {}
    for key, value in member["forces"].items():
        if not key.startswith(("camber_span", "camber_bay")):
            groups.setdefault(_kind_of_force(key), []).append(quantity(key, value, say))
    return [(say(kind), groups[kind]) for kind in sorted(groups)]


def _led(words: str, items: Sequence[str]) -> list[str]:
    return [f"{words} {items[0]}", *items[1:]]


@cache
def _kind_of_force(key: str) -> str:
    if re.match(r"[A-Za-z][xy]?d_", key):
        return "forces-1-design"
    return "forces-2-characteristic" if re.match(r"[A-Za-z][xy]?k_|pressure|allowable", key) else "forces-3-other"


def _steel(member: Entry, say: Speech) -> list[str]:
    wall, by_role = member.get("wall", {}), dict[str, list[str]]()
    for bars in member.get("bars", ()):
        spacing = say("spacing", say.figure(bars["spacing_cm"])) if "spacing_cm" in bars and bars["count"] > 2 else ""
        marks = ", ".join(bars["marks"][:4]) + ", …" * (len(bars["marks"]) > 4)
        text = f"{bars['count']} ø{say.figure(bars['diameter_mm'])}{spacing} ({marks})"
        by_role.setdefault(bars["role"], []).append(text)
    mesh = [say("mesh", wall["layers"], wall["mesh"])] if wall.get("mesh") else []
    return mesh + [f"{say.engine(role, 'role')} {' + '.join(texts)}" for role, texts in by_role.items()]


def checks_table(
    checks: Sequence[Entry], own: Mapping[str, float], say: Speech, short: bool = False
) -> Iterator[Block]:
    """Worst first. A check may name its own member under "of", and say that its family "governs" some member.

    In short, those are worked out in full, and the other high ones without their section's equilibrium.
    """
    rows, details, worked, lesser = [say.heads("check-heads")], {}, set[tuple[str, str]](), []
    checks = sorted(checks, key=used, reverse=True)
    for check in checks:
        share = "∞" if check["utilisation"] is None else say.used(max(used(check), 1.001 * fails(check)))
        sought, in_full = family(check["name"]) in _SOUGHT, not short or fails(check) or check.get("governs", False)
        if short and len(rows) > ALWAYS_LISTED and used(check) < LISTED_FROM and not (sought or in_full):
            lesser.append(f"{name_of(check['name'], say)}: {share}")
            continue
        rows.append(
            [
                name_of(check["name"], say) + (f" [{check['of']}]" if "of" in check else ""),
                cited(check["clause"], check["clause_confirmed"], say),
                say(f"basis-{basis(check)}"),
                combination(check, say),
                say.figure(check["demand"]),
                with_unit(say.figure(check["capacity"]), unit_of(check["unit"], say)),
                share,
            ]
        )
        kind = check["formula"], check["name"].partition(" along ")[0].partition(" at the ")[0]
        least = SOUGHT_FROM if sought else WORKED_FROM
        is_high = kind not in worked and (len(worked) < ALWAYS_WORKED or used(check) >= least)
        is_high &= (check["capacity"], check["unit"]) != (100, "%")  # a base that is all in contact
        if is_high or in_full:
            worked.add(kind)
            details[len(rows) - 1] = _details(check, own, say, short, in_full)
    if checks:
        alarms = [row for row, check in enumerate(checks, 1) if fails(check)]
        yield Table(rows, _SHARES, left=4, alarms=alarms, details=details)
    if lesser:
        yield note(_led(say("lesser"), lesser))


def _details(check: Entry, own: Mapping[str, float], say: Speech, short: bool, with_section: bool) -> list[list[str]]:
    """The place comes first. In short, what a step gives and what the chapter on materials gives are left out."""
    inputs = {key: figure(value) for key, value in check["inputs"].items()}
    found = working(check := {**check, "inputs": inputs}, own, say)
    keys = [key for key in sorted(inputs, key=lambda key: key not in _PLACES) if inputs[key] or key not in _IDLE]
    if inputs.get("angle_deg") == inputs.get("theta_deg"):
        keys = [key for key in keys if key != "angle_deg"]
    anyway = ("fck_mpa",) * ("gamma_c" in inputs)
    said = materials(say.fck_mpa, 1.4, say.edition)[0] if short else {}
    data = {key: inputs[key] for key in keys if not short or key not in found.gives} | found.materials
    items = [quantity(key, value, say) for key, value in data.items() if said.get(key) != value or key in anyway]
    runs = [[formula(check["formula"], say) + ".", *items], found.lines]
    runs += (with_section and equilibrium(check, say, short)) or [_resisting_point(check, say)]
    if fails(check) and check["remedy"]:
        runs.append([say("remedy", name_of(check["remedy"], say))])
    return [run for run in runs if run]


def _resisting_point(check: Entry, say: Speech) -> list[str]:
    """Where the load's own ray meets the resistance surface, for a checker to compare with another program."""
    loads = [
        (key, check["inputs"][key])
        for key in ("Nd_kN", "Mxd_kNm", "Myd_kNm", "Md_kNm")
        if check["inputs"].get(key) is not None
    ]
    if check["unit"] or len(loads) < 2 or check["capacity"] != 1 or not check["demand"]:
        return []
    point = [quantity(key.replace("d_", "Rd_"), value / check["demand"], say) for key, value in loads]
    return _led(say("resisting-point"), point)


def rule_met(rule: Entry, say: Speech) -> str:
    limit = with_unit(say.figure(rule["capacity"]), unit_of(rule["unit"], say))
    clause = cited(rule["clause"].removeprefix(f"NBR 6118:{say.edition} "), rule["clause_confirmed"], say)
    return f"{name_of(rule['name'], say)}: {say.figure(rule['demand'])} ≤ {limit} ({clause})"


def rules_met(rules: Sequence[Entry], say: Speech) -> Iterator[Block]:
    """Those that are broken stand among the checks."""
    if met := [rule for rule in rules if not fails(rule)]:
        yield note(say("rules-met", len(met)))
        yield from (note(f"  {rule_met(rule, say)}  {formula(rule['formula'], say)}") for rule in met)
