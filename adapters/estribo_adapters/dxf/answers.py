"""Read the engineer's answers from the `dxf` settings, and write guesses in the same form."""

import math
import re
from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from fnmatch import fnmatchcase

import numpy as np

from estribo.model.errors import InputError
from estribo.model.geometry import Array
from estribo_adapters.dxf.words import plain

UNITS_M = {"m": 1.0, "cm": 0.01, "mm": 0.001, "in": 0.0254, "ft": 0.3048}


def is_none(text: str) -> bool:
    return text.lower() == "none"


def unit_m(text: str) -> float:
    try:
        unit = UNITS_M.get(text.lower()) or float(text.replace(",", "."))
    except ValueError:
        unit = math.nan
    if not 1e-6 <= unit <= 1e3:
        raise InputError(f"dxf.unit is '{text}'; give one of {', '.join(UNITS_M)}, or the metres in one drawing unit.")
    return unit


def unit_text(unit: float) -> str:
    return next((name for name, size in UNITS_M.items() if size == unit), f"{unit:.4g}")


def rows(key: str, text: str, form: str) -> Array:
    """Rows of as many numbers as `form` has words. A comma is a decimal one where spaces part the numbers."""
    width, found = len(form.split()), []
    for row in filter(str.strip, text.split(";") if not is_none(text) else ()):
        words = [word.strip(",").replace(",", ".") for word in row.split()]
        try:
            numbers = [float(word) for word in (words if len(words) == width else row.replace(",", " ").split())]
        except ValueError:
            numbers = []
        if len(numbers) != width or not all(abs(number) < 1e12 for number in numbers):
            raise InputError(f"dxf.{key} has '{row.strip()}'; give '{form}' in numbers, with semicolons between each.")
        found.append(numbers)
    return np.array(found).reshape(-1, width)


def rows_text(rows_m: Iterable[Iterable[float]], unit: float) -> str:
    """In the drawing's unit, to the millimetre."""
    digits = max(math.ceil(math.log10(unit / 0.001) - 1e-9), 0)
    numbers = ([round(float(value) / unit, digits) + 0.0 for value in row] for row in rows_m)
    return "; ".join(" ".join(f"{number:.15g}" for number in row) for row in numbers)


def layers(key: str, text: str, known: Sequence[str]) -> list[str]:
    """Case and accents do not count, a reference's prefix may be left out, and * stands for anything."""
    chosen = []
    for name in filter(None, map(str.strip, re.split("[,;]", text) if not is_none(text) else ())):
        found = [layer for layer in known if layer.lower() == name.lower()]
        found = found or [layer for layer in known if "*" in name and fnmatchcase(layer.lower(), name.lower())]
        found = found or [layer for layer in known if plain(re.split(r"\$\d+\$|\|", layer)[-1]) == plain(name)]
        if not found:
            nearest = ", ".join(f"'{layer}'" for layer in get_close_matches(name, known, 5, 0))
            raise InputError(f"dxf.{key} names '{name}', but no layer of that name holds lines. Nearest: {nearest}.")
        chosen += found
    return sorted(set(chosen))


def option(key: str, value: str) -> str:
    """As it is typed in a shell. Double quotes serve on every system, but do not hold a dollar."""
    quote = "'" if "$" in value else "" if re.fullmatch(r"[\w.-]+", value) else '"'
    return f"--set {quote}dxf.{key}={value}{quote}"


def undecided(question: str, choices: Iterable[tuple[str, str]]) -> InputError:
    """Each choice is its options and what they mean."""
    listed = "".join(f"\n  {options}    ({meaning})" for options, meaning in choices)
    return InputError(f"{question} Run it again with one of:{listed}")
