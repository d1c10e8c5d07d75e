"""A check's formulas with the numbers put in. Each is worked from the numbers as printed, so it can be redone."""

import math
import re
from collections.abc import Iterator, Mapping
from functools import cache
from types import CodeType
from typing import Any, NamedTuple

from estribo_adapters.report import recipes, recipes_supports
from estribo_adapters.report.speech import Speech, significant
from estribo_adapters.report.symbols import named, unit_of, with_unit

TOLERANCE = 1e-3  # between the engine's figure and that of the rounded numbers
FIGURES, NEAR = (4, 6), 0.2  # more are printed where four come only near the result
WALL_GAMMA_C, WALL_FCK_MPA = 1.68, 40.0

_RECIPES = (
    *(*recipes.BENDING, *recipes.SHEAR, *recipes.SERVICE, *recipes.PUNCHING),
    *(*recipes_supports.COLUMNS, *recipes_supports.WALLS, *recipes_supports.FOUNDATIONS),
)
_PATTERNS = {pattern: re.compile(pattern) for pattern, _ in _RECIPES}
_FUNCTIONS: dict[str, Any] = {
    "__builtins__": {},
    **{"min": min, "max": max, "abs": abs, "sqrt": math.sqrt, "ln": math.log, "pi": math.pi},
    "sin": lambda degrees: math.sin(math.radians(degrees)),
    "cos": lambda degrees: math.cos(math.radians(degrees)),
    "tan": lambda degrees: math.tan(math.radians(degrees)),
}
# One quantity under the keys of different members. A strip of slab is a beam one metre wide.
_SAME = {
    **dict.fromkeys(("as_cm2", "as_cm2_m", "As_cm2_m"), "As_cm2"),
    **{"asw_cm2_m": "Asw_cm2_m", "vc_kn": "Vc_kN", "m_knm_m": "m_knm", "FSd_kN": "fsd_kn", "lambda": "lambda_"},
}
_KEY = re.compile(r"(?<![\d.])\b(?!(?:and|or|pi)\b)[A-Za-z]\w*\b(?!\()")
_NUMBER = re.compile(r"[\d.,]+")
_NO_DIGITS = str.maketrans("", "", "0123456789")
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class Step(NamedTuple):
    key: str  # empty for a condition
    target: str
    expression: str
    keys: tuple[str, ...]


Done = tuple[Step, list[str], str]  # with its operands and its result, as printed


class Working(NamedTuple):
    lines: list[str]
    materials: dict[str, float]  # those that it used
    gives: set[str]  # "S", "R" and keys of the inputs
    results: dict[str, float]  # of its steps


@cache
def _steps(recipe: str) -> tuple[Step, ...]:
    steps = []
    for line in filter(None, recipe.split("\n")):
        head, expression = ("", line[2:]) if line[0] == "?" else line.split(" = ")
        key, _, target = head.partition(":")
        keys = tuple(dict.fromkeys(_KEY.findall(expression)))
        steps.append(Step(key, target or key, expression, keys))
    return tuple(steps)


@cache
def _code(expression: str) -> CodeType:
    return compile(expression, "<recipe>", "eval")


@cache
def _candidates(about: str, keys: frozenset[str]) -> list[tuple[Step, ...]]:
    """The recipes for that check which need no other keys."""
    found = []
    matching = {pattern for pattern, compiled in _PATTERNS.items() if compiled.search(about)}
    for steps in (_steps(recipe) for pattern, recipe in _RECIPES if pattern in matching):
        known = {*keys, *(step.key for step in steps[:-1])}
        if steps[-1].target in keys and all(known.issuperset(step.keys) for step in steps):
            found.append(steps)
    return found


@cache
def materials(fck_mpa: float, gamma_c: float, edition: str) -> tuple[dict[str, float], list[Step]]:
    """Their values, and the step that gave each."""
    values, taken = {"fck_mpa": fck_mpa, "gamma_c": gamma_c, "edition": float(edition)}, []
    for *conditions, step in map(_steps, recipes.MATERIALS):
        if step.key not in values and all(eval(_code(one.expression), _FUNCTIONS, values) for one in conditions):
            values[step.key] = eval(_code(step.expression), _FUNCTIONS, values)
            taken.append(step)
    return values, taken


def material_lines(fck_mpa: float, gamma_c: float, say: Speech) -> Iterator[str]:
    values, steps = materials(fck_mpa, gamma_c, say.edition)
    for step in steps:
        yield from (_line(*each, "", say) for each in _redone((step,), values))


def working(check: Mapping[str, Any], member: Mapping[str, float], say: Speech) -> Working:
    """`check` is as results.json has it. `member` has its "fck_mpa" and sizes, for a check that states none."""
    given = {_SAME.get(key, key): value for key, value in check["inputs"].items() if value is not None}
    fck_mpa, of_wall = given.get("fck_mpa", member["fck_mpa"]), "16055" in check["clause"]
    gamma_c = given.get("gamma_c", WALL_GAMMA_C if of_wall else 1.4)
    known = materials(min(fck_mpa, WALL_FCK_MPA) if of_wall else fck_mpa, gamma_c, say.edition)[0]
    if check["unit"] in ("kN/m", "kN.m/m", "kN·m/m"):
        known = known | {"bw_m": 1.0}
    ends = {key: check[name] for key, name in (("S", "demand"), ("R", "capacity")) if check[name] is not None}
    values = {**member, **known} | given | ends | {"one": 1.0, "fck_mpa": known["fck_mpa"]}
    about = f"{check['clause']} | {check['name'].translate(_NO_DIGITS)} | {check['formula']}"
    found, unit = Working([], {}, set(), {}), unit_of(check["unit"], say)
    for steps in _candidates(about, frozenset(values)):
        if (target := steps[-1].target) in found.gives or abs(values[target]) < 1e-4:
            continue
        if done := _redone(steps, values):
            lines = [_line(*each, unit, say) for each in done]
            found.lines.extend(line for line in lines if line not in found.lines)
            found.results.update({step.key: float(result) for step, _, result in done})
            found.gives.add(target)
            used = (key for step in steps if step.key for key in step.keys)
            found.materials.update({key: known[key] for key in used if key in known and key not in given})
    return found


def chain(recipe: str, values: Mapping[str, float], say: Speech) -> list[str]:
    """The lines of one recipe whose result has no unit, if it gives that result."""
    return [_line(*each, "", say) for each in _redone(_steps(recipe), values)]


def _redone(steps: tuple[Step, ...], values: Mapping[str, float]) -> list[Done]:
    """Nothing unless the conditions hold and the last step gives its target, whose sign does not count."""
    for figures in FIGURES:
        done, error = _worked(steps, values, figures)
        if not TOLERANCE < error < NEAR:
            break
    return done if error <= TOLERANCE else []


def _worked(steps: tuple[Step, ...], values: Mapping[str, float], figures: int) -> tuple[list[Done], float]:
    """With the relative error of the last step."""
    texts: dict[str, str] = {}
    numbers: dict[str, float] = {}
    done, error = list[Done](), math.inf
    for step in steps:
        for key in step.keys:
            if key not in texts:
                texts[key] = significant(values[key], figures)
                numbers[key] = float(texts[key])
        try:
            result = eval(_code(step.expression), _FUNCTIONS, numbers)  # our own expression, over numbers alone
        except (ArithmeticError, ValueError):
            return [], math.inf
        if isinstance(result, complex) or not (math.isfinite(result) if step.key else result):
            return [], math.inf
        if step.key:
            last = step is steps[-1]
            text = significant(abs(values[step.target])) if last else significant(result, figures)
            error = abs(result / float(text) - 1) if last else error
            if last and done and step.expression == done[-1][0].key:  # a copy must not read as another figure
                done[-1] = (*done[-1][:2], text)
            done.append((step, [texts[key] for key in step.keys], text))
            texts[step.key], numbers[step.key] = text, float(text)
    return done, error


def _line(step: Step, operands: list[str], result: str, unit: str, say: Speech) -> str:
    symbols, template = _forms(step.expression, step.keys, say)
    numbers = template.format(*[f"(−{text[1:]})" if text[0] == "-" else text for text in operands])
    numbers = say.decimals(re.sub(r"\|\((−[\d.]+)\)\|", r"|\1|", numbers) if "|(" in numbers else numbers)
    symbol, own_unit = named(step.key, say)
    unit = unit if step.target in ("S", "R") else own_unit or named(step.target, say)[1]
    result = say.decimals(result).replace("-", "−")
    if step.keys and _NUMBER.fullmatch(numbers):  # a mere copy, which rounding must not make look like two values
        numbers = result
    parts = dict.fromkeys([symbol, symbols if step.keys else numbers, numbers, result])
    return with_unit(" = ".join(parts), unit)


@cache
def _forms(expression: str, keys: tuple[str, ...], say: Speech) -> tuple[str, str]:
    """In symbols, and as a template for the numbers."""
    text = _KEY.sub(lambda key: f"{{{keys.index(key[0])}}}", expression)
    text = re.sub(r"abs\((.*?)\)", r"|\1|", text)
    text = re.sub(r"\*\*(\d)", lambda power: power[1].translate(_RAISED), text)
    text = re.sub(r"\b(sin|cos)(\(.*?\))²", r"\1²\2", text)
    for plain, proper in (
        ("**", "^"),
        ("*", "·"),
        ("sqrt", "√"),
        ("pi", "π"),
        (", ", "; "),
        ("(-", "(−"),
        (" - ", " − "),
    ):
        text = text.replace(plain, proper)
    text = text.replace("sin", say("sine"))
    symbols = say.decimals(re.sub(r"·1e-?\d", "", text)).format(*(named(key, say)[0] for key in keys))
    numbers = re.sub(
        r"1e(-?\d)", lambda power: "10" + power[1].translate(_RAISED).replace("¹", "¹" * ("-" in power[1])), text
    )
    for index in (index for index, key in enumerate(keys) if key.endswith("_deg")):
        numbers = numbers.replace(f"{{{index}}}", f"{{{index}}}°")
    return symbols, numbers
