"""A member's blocks as lines of text."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from estribo_adapters.report.blocks import END, SUB, Block, Heading, Paragraph, Table

WIDTH = 116
_SIGNS = {
    "≤": "<=",
    "≥": ">=",
    "·": "*",
    "−": "-",
    "√": "sqrt",
    "∞": "inf",
    "′": "'",
    "×": "x",
    "…": "...",
    "°": " deg",
}
_SIGNS |= {"ø": "D", "⁺": "+", "Σ": "sum", "Δ": "d", "λ": "lambda", "→": "->", "‰": "per mil"}
_RAISED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")


def lines(blocks: Iterable[Block]) -> Iterator[tuple[str, bool, bool]]:
    """Each with whether it is bold, and whether it is an alarm."""
    for block in blocks:
        if isinstance(block, Heading):
            yield block.text, True, block.alarm
        elif isinstance(block, Paragraph):
            items = [block.text] if isinstance(block.text, str) else block.text
            yield from ((line, block.bold, block.alarm) for line in _run(items, ""))
        elif isinstance(block, Table):
            head = block.rows[0]
            for index, row in enumerate(block.rows[1:], 1):
                if unit := row[-2].partition(" ")[2]:  # a table gives it only once, with the capacity
                    row = [*row[:-3], f"{row[-3]} {unit}", *row[-2:]]
                named = [f"{name}: {cell}" for name, cell in zip(head[1:], row[1:], strict=True) if cell not in "-"]
                yield from (("", False, False), (row[0], True, index in block.alarms))
                for run in (named, *block.details.get(index, ())):
                    yield from ((line, False, False) for line in _run(run, "  "))
            yield "", False, False


def _run(items: Iterable[str], indent: str) -> list[str]:
    found: list[str] = []
    is_open = False  # a step stands on a line of its own
    for item in map(flattened, items):
        is_step = item.count(" = ") > 1
        if is_open and not is_step and len(found[-1]) + 3 + len(item) <= WIDTH:
            found[-1] += f"   {item}"
        else:
            found.append(indent + item)
        is_open = not is_step
    return found


def flattened(text: str) -> str:
    """A subscript runs on after its letter, but for the stage II, which would read as a third I."""
    return text.replace(f"{SUB}II", "_II").replace(SUB, "").replace(END, "")


def encodable(text: str, encoding: str) -> str:
    """Signs and Greek letters are spelled out where the output, such as a Windows pipe, lacks them."""
    if _has("σ≤⁻", encoding):
        return text
    text = re.sub("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda raised: _power(raised[0]), text)
    return "".join(letter if _has(letter, encoding) else _spelled(letter) for letter in text)


def _power(raised: str) -> str:
    return "-" if raised == "⁻" else f"^{raised.translate(_RAISED)}"


def _has(text: str, encoding: str) -> bool:
    return text.encode(encoding, "replace").decode(encoding) == text


def _spelled(letter: str) -> str:
    name = unicodedata.name(letter, "")
    greek = name.split()[-1].lower() if name.startswith("GREEK") else ""
    return _SIGNS.get(letter) or greek or unicodedata.normalize("NFKD", letter)[0]
