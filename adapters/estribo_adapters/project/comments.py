"""Carry the engineer's comments from a project file into its next version."""

import re
from collections import defaultdict
from collections.abc import Iterator

_PARTS = re.compile(r"""((?:"(?:\\.|[^"\\])*"|'[^']*'|[^#])*?)\s*(#.*)?""")
REPEATED = "# Edits here also reach what is repeated in:"
# Ours, though the new version may not have them word for word: the seal, notes on lines that come and go, and settings.
_OURS = re.compile(
    r"# (checksum [0-9a-f]{16}|the bars as placed|likewise, the welded|Assumptions that were inferred|A copy of what).*"
    rf"|{REPEATED}.*"
    r"|# \w+ = .*  # .* \(.*\)"
    r"|# [A-Z][^#]* \((text|[-\d.]+ to [\d.e+]+|[^\s,]+(, [^\s,]+)+)\)$"
)
_MARK = re.compile(r"""\bmark\s*=\s*["'](.*?)["']""", re.IGNORECASE)
_NAME = re.compile(r"""\s*name\s*=\s*["'](.*?)["']""", re.IGNORECASE)
ADRIFT = "# Comments whose lines are no longer in this file:"


def with_comments(text: str, earlier: str) -> str:
    """Each goes above the line that it was on or above."""
    ours = {comment for _, comment in _anchored(text)} | {ADRIFT}
    kept, waiting = defaultdict[object, list[str]](list), list[str]()
    for anchor, comment in _anchored(earlier):
        waiting += filter(None, [_OURS.sub("", comment).strip()] if comment not in ours else [])
        if anchor and waiting:
            kept[anchor] += waiting
            waiting = []
    lines = []
    for line, (anchor, _) in zip(text.split("\n"), _anchored(text), strict=True):
        lines += [line[: len(line) - len(line.lstrip())] + comment for comment in kept.pop(anchor, ())] + [line]
    adrift = [comment for comments in (*kept.values(), waiting) for comment in comments]
    return "\n".join([ADRIFT, *adrift, ""] * bool(adrift) + lines)


def _anchored(text: str) -> Iterator[tuple[object, str]]:
    """For each line, what would find it in another version, if it holds anything, and its comment."""
    heading = name = ""
    for line in text.split("\n"):
        code, comment = (part or "" for part in _PARTS.fullmatch(line).groups())  # type: ignore[union-attr]
        code = code.strip()
        if code.startswith("[") and "=" not in code:
            heading, name = code.lower(), ""
        elif found := _NAME.match(code):
            name = found[1]
        mark = _MARK.search(code)
        key = mark[1] if mark else code[:45] if code.startswith("{") else code.partition("=")[0].strip().lower()
        yield ((heading, name, key) if key and not code.startswith(("]", "[[")) else None), comment
