"""The kinds of value in a project file. Each reads itself, refusing what is wrong, and writes itself as TOML."""

import json
import re
import unicodedata
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from difflib import get_close_matches
from functools import lru_cache
from typing import Any, Protocol

_PLAIN = re.compile(r"[\w $.+-]*", re.ASCII)  # needs no escape
Place = tuple[str | int, ...]  # the keys and list positions that lead to a value


class Fault(Exception):
    """A refused value. The message gives cause and remedy, and reads on from the value's key."""

    def __init__(self, place: Place, message: str) -> None:
        super().__init__(message)
        self.place = place


class Kind(Protocol):
    def read(self, raw: Any, place: Place) -> Any: ...
    def write(self, value: Any) -> str: ...


@dataclass(frozen=True)
class Number:
    """Decimal arithmetic makes the change to and from centimetres exact."""

    low: float
    high: float
    unit: str

    def read(self, raw: Any, place: Place) -> float:
        try:
            number = Decimal(str(raw).replace(",", "."))
        except InvalidOperation:
            raise Fault(place, f"is {shown(raw)}; give a number, with no unit after it") from None
        if not number.is_finite() or not self.low <= float(number) <= self.high:
            metres = self.unit == "cm" and number.is_finite() and 0 < number < self.low
            hint = ". Sizes are in centimetres, not metres" if metres else ""
            raise Fault(place, f"is {raw}; give a number from {self.low:g} to {self.high:g} {self.unit}{hint}")
        return float(number.scaleb(-self._shift))

    def write(self, value: float) -> str:
        return _decimal(float(value) + 0.0, self._shift)

    @property
    def _shift(self) -> int:
        return 2 if self.unit == "cm" else 0


@lru_cache(maxsize=4096)
def _decimal(value: float, shift: int) -> str:
    return format(Decimal(repr(value)).scaleb(shift).normalize(), "f")


@dataclass(frozen=True)
class Count:
    low: int
    high: int

    def read(self, raw: Any, place: Place) -> int:
        digits = re.fullmatch(r"([0-9]{1,9})(?:[.,]0*)?", str(raw).strip())
        if not digits or not self.low <= int(digits[1]) <= self.high:
            raise Fault(place, f"is {shown(raw)}; give a whole number from {self.low} to {self.high}")
        return int(digits[1])

    def write(self, value: int) -> str:
        return str(value)


@dataclass(frozen=True)
class Text:
    is_name: bool = False  # other things refer to it, so it is one trimmed line and not empty

    def read(self, raw: Any, place: Place) -> str:
        if not isinstance(raw, str):
            raise Fault(place, f"is {shown(raw)}; give a text in quotes")
        if self.is_name and (not raw.strip() or any(unicodedata.category(letter) == "Cc" for letter in raw.strip())):
            raise Fault(place, f"is {shown(raw)}; give a name on one line")
        return raw.strip() if self.is_name else raw

    def write(self, value: str) -> str:
        return literal(value)


@dataclass(frozen=True)
class Choice:
    choices: tuple[str, ...]

    def read(self, raw: Any, place: Place) -> str:
        word = {choice.lower(): choice for choice in self.choices}.get(str(raw).strip().lower())
        if word is None:
            near = "".join(f"the nearest is '{x}'; " for x in get_close_matches(str(raw).lower(), self.choices, 1))
            raise Fault(place, f"is {shown(raw)}; {near}give one of: {', '.join(self.choices)}")
        return word

    def write(self, value: str) -> str:
        return literal(value)


class Flag:
    def read(self, raw: Any, place: Place) -> bool:
        return Choice(("true", "false")).read(raw, place) == "true"

    def write(self, value: bool) -> str:
        return literal(value)


class Scalar:
    """A text, a number or a flag."""

    def read(self, raw: Any, place: Place) -> str | float | bool:
        return raw if isinstance(raw, str | bool) else Number(-1e9, 1e9, "").read(raw, place)

    def write(self, value: str | float | bool) -> str:
        return literal(value)


@dataclass(frozen=True)
class Items:
    kind: Kind
    example: str
    least: int = 0
    most: float = float("inf")

    def read(self, raw: Any, place: Place) -> tuple[Any, ...]:
        if not isinstance(raw, list) or not self.least <= len(raw) <= self.most:
            raise Fault(place, f"is {shown(raw)}; give {self.example}")
        return tuple(self.kind.read(item, (*place, index)) for index, item in enumerate(raw))

    def write(self, value: tuple[Any, ...]) -> str:
        return f"[{', '.join(map(self.kind.write, value))}]"


@dataclass(frozen=True)
class OneOrMore:
    """A list of one needs no brackets."""

    kind: Kind

    def read(self, raw: Any, place: Place) -> tuple[Any, ...]:
        return Items(self.kind, "").read(raw, place) if isinstance(raw, list) else (self.kind.read(raw, place),)

    def write(self, value: tuple[Any, ...]) -> str:
        return self.kind.write(value[0]) if len(value) == 1 else Items(self.kind, "").write(value)


def literal(value: str | float | bool) -> str:
    if not isinstance(value, str | bool):
        return Number(0, 0, "").write(value)
    if isinstance(value, str) and _PLAIN.fullmatch(value):
        return f'"{value}"'
    text = json.dumps(value, ensure_ascii=False).encode(errors="replace").decode()  # JSON's escapes are TOML's too
    risky = r"\x7f" if tidied(text) == text else r"[^ -~]"  # an escape survives the tidying
    return re.sub(risky, lambda letter: f"\\U{ord(letter[0]):08X}", text)


def tidied(text: str) -> str:
    """Without the differences that pasting brings and nobody can see."""
    return unicodedata.normalize("NFC", text).replace("\xa0", " ")


def shown(raw: object) -> str:
    if isinstance(raw, dict):
        return "a table"
    if isinstance(raw, list):
        return f"a list of {len(raw)}"
    if isinstance(raw, str):
        return literal(raw[:60])
    return literal(raw) if isinstance(raw, bool) else str(raw)


def table(raw: Any, place: Place, known: Collection[str]) -> Mapping[str, Any]:
    """With its keys in lower case, all of them known."""
    if not isinstance(raw, dict):
        raise Fault(place, f"is {shown(raw)}; give a table with the keys {', '.join(known)}")
    found = {}
    for typed, value in raw.items():
        key = typed.strip().lower()
        if key not in known:
            longer = [name for name in known if name.startswith(f"{key}_")]  # most often, its unit was left out
            nearest = get_close_matches(key, longer or known, 1, 0)[0]
            raise Fault((*place, key), f"is not a key here; the nearest is '{nearest}'")
        if key in found:
            raise Fault((*place, key), "is given twice; remove one")
        found[key] = value
    return found
