"""What saves time in a process that is Estribo's alone, and would be rude in another program's."""

import atexit
import dataclasses
import gc
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from importlib import import_module, util
from typing import Any, NoReturn

from estribo_adapters.ifc import loading


def run_alone(command: Callable[[], int]) -> NoReturn:
    """Run it, and end the process with its status."""
    for library in ("OPENBLAS", "OMP"):  # their threads gain nothing here, and spin
        os.environ.setdefault(f"{library}_NUM_THREADS", "1")
    loading.leave_out_grammars()
    loading.may_fork = True
    _defer("numpy", "f2py", "testing")  # SciPy takes every name of numpy
    _defer("PIL", "Image")  # ReportLab needs it only for a logo
    _defer_rare_methods()
    gc.set_threshold(1_000_000, 20)  # a run makes millions of small objects, and few cycles
    statuses: list[int] = []
    atexit.register(_leave, statuses)  # before the libraries register theirs, so that it is called after them
    statuses.append(command())
    sys.exit(statuses[0])


def _defer(library: str, *names: str) -> None:
    """These modules of it load when they are first used, and not when they are imported."""
    parent = import_module(library)
    for name in set(names) - vars(parent).keys():
        if (spec := util.find_spec(f"{library}.{name}")) and spec.loader:
            spec.loader = util.LazyLoader(spec.loader)
            module = sys.modules[spec.name] = util.module_from_spec(spec)
            spec.loader.exec_module(module)
            setattr(parent, name, module)


def _defer_rare_methods() -> None:
    """Before 3.13, Python compiles each method of a dataclass by itself. Half are of kinds that a run seldom calls."""
    if sys.version_info >= (3, 13):
        return
    create = vars(dataclasses)["_create_fn"]

    def deferring(name: str, *parts: Any, **options: Any) -> Any:
        if name not in ("__repr__", "__setattr__", "__delattr__"):
            return create(name, *parts, **options)
        method = cache(partial(create, name, *parts, **options))

        def deferred(*arguments: Any) -> Any:
            return method()(*arguments)

        deferred.__name__ = name
        return deferred

    vars(dataclasses)["_create_fn"] = deferring


def _leave(statuses: list[int]) -> None:
    """Python would go on to free each of those objects, one by one."""
    if statuses:
        for stream in filter(None, (sys.stdout, sys.stderr)):
            with suppress(OSError):
                stream.flush()
        os._exit(statuses[0])
