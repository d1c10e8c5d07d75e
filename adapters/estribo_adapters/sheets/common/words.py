"""The language of a set of sheets, and how it writes lengths and levels."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from estribo.model.errors import InputError
from estribo_adapters.options import LANGUAGES
from estribo_adapters.sheets.common.common_words import COMMON_WORDS
from estribo_adapters.sheets.common.load_words import LOAD_WORDS
from estribo_adapters.sheets.common.note_words import NOTE_WORDS
from estribo_adapters.sheets.common.paper import PAPERS, Paper
from estribo_adapters.sheets.common.wall_words import WALL_SHEET_WORDS

WORDS = {**COMMON_WORDS, **NOTE_WORDS, **LOAD_WORDS, **WALL_SHEET_WORDS}


@dataclass(frozen=True)
class Words:
    """What every detail is given: the language of the set of sheets, and its paper."""

    lang: str
    own: Mapping[str, tuple[str, str]] = field(default_factory=dict)  # the words of one family of details
    paper: Paper = PAPERS["A1"]

    def __post_init__(self) -> None:
        if self.lang not in LANGUAGES:
            raise InputError(f"the language is '{self.lang}'; give one of: {', '.join(LANGUAGES)}")

    def __call__(self, key: str, *values: object, **named: object) -> str:
        return (self.own.get(key) or WORDS[key])[self.lang != "pt"].format(*values, **named)


def cm(length_m: float) -> str:
    """To the half centimetre."""
    return f"{round(float(length_m) * 200 + 1e-6) / 2:g}"


def whole_cm(length_m: float) -> str:
    return str(round(float(length_m) * 100 + 1e-3))


def level(elevation_m: float) -> str:
    """To the half centimetre, like the heights that are dimensioned between levels."""
    return f"{round(float(elevation_m) * 200 + 1e-6) / 200 + 0.0:+.3f}".removesuffix("0")
