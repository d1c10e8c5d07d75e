"""Find the line of a value in valid TOML, which the parser does not tell."""

import re
from collections import Counter
from collections.abc import Iterator

from estribo_adapters.project.values import Place

_TOKEN = re.compile(
    r"""\#[^\n]*|"{3}(?:\\.|[^\\])*?"{3,5}|'{3}.*?'{3,5}|"(?:\\.|[^"\\])*"|'[^']*'|[][{}=,\n]|[^][{}=,\s#"']+""",
    re.DOTALL,
)


def line_of(text: str, place: Place) -> int | None:
    """That of the value or, if it is missing, of the nearest table that should hold it."""
    offsets = dict(reversed(list(_places(text))))
    known = (place[:length] for length in range(len(place), 0, -1) if place[:length] in offsets)
    return next((text.count("\n", 0, offsets[found]) + 1 for found in known), None)


def _places(text: str) -> Iterator[tuple[Place, int]]:
    tokens = (token for token in _TOKEN.finditer(text) if token[0][0] != "#")
    heading: Place = ()
    repeats: Counter[Place] = Counter()
    for token in tokens:
        if token[0] == "[":
            words = _until("\n", tokens)
            heading, keys = (), _keys([word for word in words if word not in "[]"])
            for depth, key in enumerate(keys, 1):
                heading = (*heading, key)
                repeats[heading] += depth == len(keys) and words[0] == "["
                yield heading, token.start()
                heading = (*heading, repeats[heading] - 1) if repeats[heading] else heading
            yield heading, token.start()
        elif token[0] != "\n":
            yield from _pair(heading, token, tokens)


def _pair(parent: Place, first: re.Match[str], tokens: Iterator[re.Match[str]]) -> Iterator[tuple[Place, int]]:
    keys = _keys([first[0], *_until("=", tokens)])
    yield from (((*parent, *keys[:length]), first.start()) for length in range(1, len(keys)))
    yield from _value((*parent, *keys), next(tokens, first), tokens)


def _value(place: Place, first: re.Match[str], tokens: Iterator[re.Match[str]]) -> Iterator[tuple[Place, int]]:
    yield place, first.start()
    if first[0] not in "[{":
        return
    for index, token in enumerate(token for token in tokens if token[0] not in ",\n"):
        if token[0] in "]}":
            return
        yield from _value((*place, index), token, tokens) if first[0] == "[" else _pair(place, token, tokens)


def _until(end: str, tokens: Iterator[re.Match[str]]) -> list[str]:
    return list(iter(lambda: token[0] if (token := next(tokens, None)) else end, end))


def _keys(words: list[str]) -> list[str]:
    parts = (part for word in words for part in ([word[1:-1]] if word[0] in "\"'" else word.split(".")))
    return [part.strip().lower() for part in parts if part]
