"""Run as a program, the command forks its reader and ends without Python's own tidying."""

import json
import os
import subprocess
import sys

from cli.hut import write_hut


def run(folder, *arguments):
    """It returns only when every process that holds the command's pipes has ended."""
    (temporary := folder / "temporary").mkdir()
    names = dict.fromkeys(("TMPDIR", "TEMP", "TMP"), str(temporary))
    command = [sys.executable, "-m", "estribo_adapters.cli", *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace", env=os.environ | names)
    assert not list(temporary.iterdir())
    return done


def test_a_study_with_workers_prints_all_and_leaves_nothing_behind(tmp_path):
    write_hut(model := tmp_path / "hut.ifc")
    done = run(tmp_path, "study", model, "-o", tmp_path / "out", "--vary", "concrete.fck_mpa=25,30", "-j", 2)
    assert done.returncode == 0, done.stderr
    assert done.stdout.splitlines()[-1].startswith("Files in")
    assert "leaked" not in done.stderr
    study = json.loads((tmp_path / "out" / "study.json").read_text(encoding="utf-8"))
    assert [option["status"] for option in study["options"]] == ["pass", "pass"]


def test_the_readers_refusal_is_told_once_and_is_the_exit_status(tmp_path):
    (model := tmp_path / "empty.ifc").write_text("ISO-10303-21;\nHEADER;\n")
    done = run(tmp_path, "design", model, "-o", tmp_path / "out")
    assert (done.returncode, done.stderr.count("Error: "), done.stdout) == (2, 1, "")


def test_dataclasses_still_print_and_refuse_changes():
    program = """
import dataclasses
from estribo_adapters.cli.process import run_alone
def command():
    one = dataclasses.make_dataclass("One", ["x"], frozen=True)(1)
    print(one)
    try:
        one.x = 2
    except dataclasses.FrozenInstanceError:
        return 3
    return 0
run_alone(command)
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (3, "One(x=1)\n")
