"""Print lines that hold users' text."""

import re
import shutil
import sys
import textwrap
from contextlib import suppress

import click

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def say(text: str = "", *, colour: str | None = None, bold: bool = False, err: bool = False) -> None:
    """There is no markup, and control characters in a name cannot command the terminal."""
    text = _CONTROL.sub(" ", text)
    if not err and sys.stdout.isatty():
        indent = " " * (len(text) - len(text.lstrip()) + 2)
        width = max(shutil.get_terminal_size().columns - 1, 40)
        text = textwrap.fill(text, width, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False)
    with suppress(BrokenPipeError):  # a reader such as `head` has seen enough; the exit status still counts
        click.secho(text, fg=colour, bold=bold or None, err=err)
