"""Read a model in a process of its own. The parser and the mesher are C++, and damaged data can crash or hang them."""

import contextlib
import faulthandler
import gc
import os
import pickle
import signal
import subprocess
import sys
import tempfile
import traceback
from pathlib import Path

from estribo.model.architecture import Architecture
from estribo.model.errors import InputError
from estribo_adapters.ifc import loading

SECONDS, SECONDS_PER_MB = 60, 60  # real models take under 1 s for each megabyte
MEMORY_MB, MEMORY_PER_MB = 3000, 40
_REMEDY = "Export it again as IFC4 or IFC2X3, without furniture, services and reinforcement."
_STARTED = b"\0estribo\0"  # whatever Python's start or an import prints comes before it
# Not multiprocessing, which runs the caller's script again and cannot be used in a pool's worker.
_CHILD = (
    "import pickle, sys; sys.path[:], path = pickle.load(sys.stdin.buffer); "
    f"from {__name__} import _serve; _serve(path)"
)


def read_guarded(path: Path) -> Architecture:
    done = _run_copy(path) or _run_child(path)
    if done is None or _STARTED not in done.stdout:
        from estribo_adapters.ifc.read import read_ifc  # slow to load

        return read_ifc(path)
    if b"Timeout (" in done.stderr:
        raise InputError(f"{path}: reading it passed the limit of time: it is damaged or too complex. {_REMEDY}")
    if done.returncode == 1 and b"Traceback" in done.stderr:
        raise RuntimeError(f"the IFC reader failed:\n{done.stderr.decode(errors='replace')}")
    if done.returncode:
        raise InputError(f"{path}: its data is damaged or too complex, and stopped the IFC library. {_REMEDY}")
    answer: Architecture | InputError = pickle.loads(done.stdout.partition(_STARTED)[2])
    if isinstance(answer, InputError):
        raise answer
    return answer


def _run_copy(path: Path) -> subprocess.CompletedProcess[bytes] | None:
    """A fork, which need not load numpy and the rest again. None where that is unsafe: off Linux, or with threads."""
    if sys.platform != "linux" or not loading.may_fork or len(list(Path("/proc/self/task").glob("*"))) != 1:
        return None
    with contextlib.suppress(OSError), tempfile.TemporaryFile() as errors:
        reading, writing = os.pipe()
        if not (child := os.fork()):
            try:
                os.close(reading)
                os.dup2(writing, 1)
                os.dup2(errors.fileno(), 2)
                _serve(str(path))
            except BaseException:
                os.write(2, traceback.format_exc().encode(errors="replace"))
            finally:
                os._exit(1)  # or the copy would go on with the command
        os.close(writing)
        try:
            with os.fdopen(reading, "rb") as answers:
                answer = answers.read()
        except KeyboardInterrupt:
            os.kill(child, signal.SIGKILL)
            raise
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        errors.seek(0)
        return subprocess.CompletedProcess([], status, answer, errors.read())
    return None


def _run_child(path: Path) -> subprocess.CompletedProcess[bytes] | None:
    """None if there is no Python to start. In a program that embeds it, `sys.executable` is that program."""
    if getattr(sys, "frozen", False) or not Path(sys.executable or "").name.lower().startswith("python"):
        return None
    try:
        return subprocess.run(
            [sys.executable, "-P", "-c", _CHILD],
            input=pickle.dumps(([str(entry) for entry in sys.path], str(path))),
            capture_output=True,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        )
    except OSError:
        return None


def _cap(size_mb: float) -> None:
    faulthandler.dump_traceback_later(SECONDS + SECONDS_PER_MB * size_mb, file=2, exit=True)
    if sys.platform == "linux":  # the others have no limit on memory that works
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with contextlib.suppress(ValueError):  # there is a lower one already
            most = int((MEMORY_MB + MEMORY_PER_MB * size_mb) * 2**20)
            resource.setrlimit(resource.RLIMIT_DATA, (most, most))


def _serve(path: str) -> None:
    gc.disable()  # little is freed before the process ends, and looking for it takes a tenth of the time
    loading.leave_out_grammars()
    from estribo_adapters.ifc.read import read_ifc

    with os.fdopen(os.dup(1), "wb") as answers:
        os.dup2(2, 1)  # the libraries print too
        answers.write(_STARTED)
        answers.flush()
        answer: Architecture | InputError
        try:
            answer = read_ifc(Path(path), sized=_cap)
        except InputError as error:
            answer = InputError(str(error))
        except MemoryError:
            answer = InputError(f"{path}: reading it passed the limit of memory. {_REMEDY}")
        pickle.dump(answer, answers)
    os._exit(0)  # freeing a large model takes seconds
