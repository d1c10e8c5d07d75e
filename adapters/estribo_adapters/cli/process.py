"""What saves time in a process that is Estribo's alone, and would be rude in another program's."""

import atexit
import gc
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import NoReturn

from estribo_adapters.ifc import loading


def run_alone(command: Callable[[], int]) -> NoReturn:
    """Run it, and end the process with its status."""
    for library in ("OPENBLAS", "OMP"):  # their threads gain nothing here, and spin
        os.environ.setdefault(f"{library}_NUM_THREADS", "1")
    loading.leave_out_grammars()
    loading.may_fork = True
    gc.set_threshold(1_000_000, 20)  # a run makes millions of small objects, and few cycles
    statuses: list[int] = []
    atexit.register(_leave, statuses)  # before the libraries register theirs, so that it is called after them
    statuses.append(command())
    sys.exit(statuses[0])


def _leave(statuses: list[int]) -> None:
    """Python would go on to free each of those objects, one by one."""
    if statuses:
        for stream in filter(None, (sys.stdout, sys.stderr)):
            with suppress(OSError):
                stream.flush()
        os._exit(statuses[0])
