"""Read a model in a process of its own. The parser and the mesher are C++, and damaged data can crash or hang them."""

import contextlib
import faulthandler
import os
import pickle
import subprocess
import sys
from pathlib import Path

from estribo.model.architecture import Architecture
from estribo.model.errors import InputError

SECONDS, SECONDS_PER_MB = 30, 60  # real models take under 1 s for each megabyte
MEMORY_MB, MEMORY_PER_MB = 3000, 40
_REMEDY = "Export it again as IFC4 or IFC2X3, without furniture, services and reinforcement."


def read_guarded(path: Path) -> Architecture:
    done = subprocess.run(
        [sys.executable, "-P", "-m", __name__],
        input=pickle.dumps(path),
        capture_output=True,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path)), "OPENBLAS_NUM_THREADS": "1"},
    )
    if b"Timeout (" in done.stderr:
        raise InputError(f"{path}: reading it passed the limit of time: it is damaged or too complex. {_REMEDY}")
    if done.returncode == 1 and b"Traceback" in done.stderr:
        raise RuntimeError(f"the IFC reader failed:\n{done.stderr.decode(errors='replace')}")
    if done.returncode:
        raise InputError(f"{path}: its data is damaged or too complex, and stopped the IFC library. {_REMEDY}")
    answer: Architecture | InputError = pickle.loads(done.stdout)
    if isinstance(answer, InputError):
        raise answer
    return answer


def _cap(size_mb: float) -> None:
    faulthandler.dump_traceback_later(SECONDS + SECONDS_PER_MB * size_mb, exit=True)
    if sys.platform == "linux":  # the others have no limit on memory that works
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with contextlib.suppress(ValueError):  # there is a lower one already
            most = int((MEMORY_MB + MEMORY_PER_MB * size_mb) * 2**20)
            resource.setrlimit(resource.RLIMIT_DATA, (most, most))


def _serve() -> None:
    from estribo_adapters.ifc.read import read_ifc

    path = pickle.load(sys.stdin.buffer)
    with os.fdopen(os.dup(1), "wb") as answers:
        os.dup2(2, 1)  # the libraries print too
        answer: Architecture | InputError
        try:
            answer = read_ifc(path, sized=_cap)
        except InputError as error:
            answer = InputError(str(error))
        except MemoryError:
            answer = InputError(f"{path}: reading it passed the limit of memory. {_REMEDY}")
        pickle.dump(answer, answers)
    os._exit(0)  # freeing a large model takes seconds


if __name__ == "__main__":
    _serve()
