"""What is said of a member and how its checks are named, from its entry in results.json."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import Any

from estribo_adapters.report.blocks import Block, Paragraph, note
from estribo_adapters.report.speech import Speech
from estribo_adapters.report.symbols import quantity

Entry = Mapping[str, Any]

_SIZES = {"a_cm": "a_m", "b_cm": "b_m", "width_cm": "bw_m"}
# Rafts, straps and the bases of strips are checked for cracks under the soil's combinations.
_CHARACTERISTIC = re.compile(r"alpha|load balance|bottom safety|Turn of|Crack width($| across| along [xy])")
_SERVICE = re.compile("crack|deflection|rotation under|vibration|drift", re.IGNORECASE)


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
        yield note(led(say("reinforcement"), steel or [say("no-bars")]), keep=True)
    if groups := forces(member, say):
        yield note([item for label, values in groups for item in led(label, values)], keep=True)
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


def led(words: str, items: Sequence[str]) -> list[str]:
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
