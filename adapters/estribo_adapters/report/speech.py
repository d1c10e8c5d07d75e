"""Words and figures in a report's language. `estribo explain` uses them too, so nothing here loads the engine."""

import math
from functools import cache, lru_cache
from typing import NamedTuple

from estribo_adapters.language import translated
from estribo_adapters.report import action_phrases, chapter_phrases, diagram_phrases, member_phrases, phrases
from estribo_adapters.report.blocks import subscripted

_WORDS = {
    key: pair
    for part in (phrases, member_phrases, chapter_phrases, action_phrases, diagram_phrases)
    for key, pair in part.WORDS.items()
}


@cache
def _phrase(key: str, lang: str) -> str:
    return subscripted(_WORDS[key][lang != "pt"])


def significant(value: float, figures: int = 4) -> str:
    """With a decimal point, no exponent and no idle zeros. What is mere rounding error is 0."""
    if 0.001 <= abs(value) < 999:  # the usual case, which is much quicker
        return f"{value:.{figures}g}"
    if abs(value) < 1e-6:
        return "0"
    digits = min(max(figures - 1 - math.floor(math.log10(abs(value))), 0), figures + 2)
    text = f"{value:.{digits}f}"
    return text.rstrip("0").rstrip(".") if digits else text


@lru_cache(maxsize=16384)  # the viewer prints the report's figures again
def _figure(value: float | None, lang: str) -> str:
    if value is None or not math.isfinite(value):
        return "∞"
    return significant(value).replace(".", ",") if lang == "pt" else significant(value)


class Speech(NamedTuple):
    lang: str
    edition: str = ""  # of NBR 6118
    fck_mpa: float = 0.0  # of the concrete whose values a report gives once and for all

    def __call__(self, key: str, *values: object, **named: object) -> str:
        return _phrase(key, self.lang).format(*values, **named)

    def knows(self, key: str) -> bool:
        return key in _WORDS

    def heads(self, key: str) -> list[str]:
        return self(key).split("|")

    def engine(self, text: str, context: str = "") -> str:
        """An English text of the engine."""
        return translated(text, self.lang, context)

    def decimals(self, text: str) -> str:
        return text.replace(".", ",") if self.lang == "pt" else text

    def number(self, value: float | None, digits: int = 1) -> str:
        if value is None or not math.isfinite(value):
            return "-" if value is None else self("unbounded")
        text = f"{value:z.{digits}f}"
        return text.replace(".", ",") if self.lang == "pt" else text

    def figure(self, value: float | None) -> str:
        """To four significant figures. In results.json, null is unbounded."""
        return _figure(value, self.lang)

    def used(self, value: float | None) -> str:
        """A bare failure must not read as 1.000."""
        return self.number(max(value, 1.001) if value and value > 1 + 1e-9 else value, 3)
