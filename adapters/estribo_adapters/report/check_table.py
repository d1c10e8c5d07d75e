"""A member's checks as a table, with their working under them: in short for the report, in full for `explain`."""

from collections.abc import Iterator, Mapping, Sequence

from estribo_adapters.report.blocks import Block, Table, note
from estribo_adapters.report.equilibrium import equilibrium
from estribo_adapters.report.member import Entry, basis, cited, combination, family, led, name_of
from estribo_adapters.report.speech import Speech
from estribo_adapters.report.symbols import formula, quantity, unit_of, with_unit
from estribo_adapters.report.working import materials, working
from estribo_adapters.tables.plain import figure

WORKED_FROM, ALWAYS_WORKED = 0.7, 2  # in short: a utilisation, and a number of the highest checks
LISTED_FROM, ALWAYS_LISTED = 0.4, 5
_SOUGHT = ("deflection", "shear", "compression in pier ", "Soil pressure")  # always listed, as a checker looks for them
SOUGHT_FROM = 0.25  # and worked out from this utilisation
_SHARES = (50, 31, 14, 49, 12.5, 18.5, 11)
_PLACES = ("station_m", "x_m", "y_m", "level_m", "from_m")
_IDLE = ("bf_m", "hf_m", "torque_and_hanging_kn_m", "as_comp_needed_cm2", "e1_m", "e2_m")  # where they are nil


def used(check: Entry) -> float:
    return float("inf") if check["utilisation"] is None else check["utilisation"]


def fails(check: Entry) -> bool:
    return "remedy" in check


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
        yield note(led(say("lesser"), lesser))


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
    return led(say("resisting-point"), point)


def rule_met(rule: Entry, say: Speech) -> str:
    limit = with_unit(say.figure(rule["capacity"]), unit_of(rule["unit"], say))
    clause = cited(rule["clause"].removeprefix(f"NBR 6118:{say.edition} "), rule["clause_confirmed"], say)
    return f"{name_of(rule['name'], say)}: {say.figure(rule['demand'])} ≤ {limit} ({clause})"


def rules_met(rules: Sequence[Entry], own: Mapping[str, float], say: Speech) -> Iterator[Block]:
    """Those that are broken stand among the checks."""
    if met := [rule for rule in rules if not fails(rule)]:
        yield note(say("rules-met", len(met)))
    for rule in met:
        yield note(f"  {rule_met(rule, say)}  {formula(rule['formula'], say)}")
        yield from (note(f"    {line}") for line in working(rule, own, say).lines)
