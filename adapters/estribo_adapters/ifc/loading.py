"""Load IfcOpenShell in less time, in a process that is Estribo's alone."""

import sys
from typing import Any

may_fork = False  # the reader's process may start as a copy of this one, with the libraries that it has loaded


def leave_out_grammars() -> None:
    """Where it finds Lark, it builds parsers that are not used here, at a third of the cost of its import."""
    modules: dict[str, Any] = sys.modules
    for name in ("lark", "ifcopenshell.stream"):  # both are optional, and the second would print that it lacks Lark
        modules.setdefault(name, None)
