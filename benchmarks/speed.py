"""The whole job, as commands, against a yardstick measured in the same run.

    python benchmarks/speed.py [--peer ../shared/bench/opensees_tower.py] [--repeats 1] [--only flats,calc]

A job's time is the CPU time of its whole process and its children, imports included; its memory is the peak of the
largest of them. Y is the CPU time of the whole process of the OpenSeesPy tower. A shared machine's pace can change by
half within minutes, so every run of a job has its own Y: the mean of the two runs of that tower just before it and the
two just after. The tower's first run, which may wait for files and would flatter the jobs, does not count. Of repeats,
the median is given, never the best. The exit status is 1 if a limit is passed. It needs Linux or macOS.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import mean, median_high
from typing import NamedTuple

ROOT = Path(__file__).parents[1]
SAMPLES = ROOT / "sample_models"
ESTRIBO = (sys.executable, "-m", "estribo_adapters.cli")
GROWTH = 12  # the most that ten times the floor area may cost
JOBS = ("tower", "flats", "calc", "area")
GRIDS = {"tower": ((30, 6, 4), (3, 6, 4)), "area": ((4, 3, 2, 0.35), (4, 10, 6, 0.35))}
SHEAR = {"edition": "2026", "fck_mpa": 30, "fywk_mpa": 500, "bw_cm": 20, "d_cm": 45, "vsd_kn": 150, "model": 1}


class Cost(NamedTuple):
    ys: float
    seconds: float
    mb: float


class Yardstick:
    """The runs of the peer after one job are those before the next, so nothing else may be run between jobs."""

    def __init__(self, peer):
        self.peer = [sys.executable, peer]
        run(self.peer)
        self.latest = self.readings()

    def readings(self):
        return [run(self.peer)[0] for _ in range(2)]

    def cost_of(self, command, times=1):
        """Of one run. A short job is run several `times` between two readings, for their mean."""
        seconds, mb = zip(*(run(command) for _ in range(times)), strict=True)
        before, self.latest = self.latest, self.readings()
        return Cost(mean(seconds) / mean(before + self.latest), mean(seconds), max(mb))


def run(command):
    """Its seconds and megabytes. A job that is refused, or in which a check fails, is no measure."""
    process = subprocess.Popen([*map(str, command)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, used = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"Exit status {os.waitstatus_to_exitcode(status)}: {' '.join(map(str, command))}")
    return used.ru_utime + used.ru_stime, used.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def grid_model(folder, *sizes):
    """Written by another process, since a child starts with its parent's peak of memory."""
    path = folder / f"grid{'_'.join(map(str, sizes))}.ifc"
    script = f"from make_grid_tower import *; write_building(grid_building{sizes}, Path({str(path)!r}))"
    subprocess.run([sys.executable, "-c", script], cwd=SAMPLES, check=True)
    return path


def rows(jobs, folder, peer, repeats):
    """Each job's name, what it took, its limits, and whether they hold."""

    def design(model, *options):
        outputs = (tempfile.mkdtemp(dir=folder) for _ in range(repeats))
        return median_high(yardstick.cost_of([*ESTRIBO, "design", model, "-o", one, *options]) for one in outputs)

    def row(name, cost, most_y, most_mb=None):
        limit = f"{most_y:g} Y" + (f", {most_mb} MB" if most_mb else "")
        holds = cost.ys <= most_y and cost.mb <= (most_mb or cost.mb)
        took = f"{cost.ys:.2f} Y of {cost.seconds / cost.ys:.2f} s: {cost.seconds:.2f} s, {cost.mb:.0f} MB"
        return name, took, limit, holds

    def growth(name, small, large):
        time, memory = large.ys / small.ys, large.mb / small.mb
        took = f"{time:.1f} times the time, {memory:.1f} the memory"
        return f"Ten times the floor area, {name}", took, f"{GROWTH} times", max(time, memory) <= GROWTH

    models = {job: [grid_model(folder, *sizes) for sizes in GRIDS.get(job, ())] for job in jobs}
    yardstick = Yardstick(peer)
    if "tower" in jobs:
        tower, low = models["tower"]
        yield row("Tower, IFC to checked results", design(tower, "--only", "results"), 25)
        yield row("Tower, every output", whole := design(tower), 60, 1500)
        yield growth("30 storeys for 3", design(low), whole)
    if "flats" in jobs:
        yield row("Block of flats, every output", design(SAMPLES / "block_of_flats.ifc"), 8, 500)
    if "calc" in jobs:
        (case := folder / "shear.json").write_text(json.dumps(SHEAR | {"theta_deg": 45}))
        yield row("`estribo calc`", yardstick.cost_of([*ESTRIBO, "calc", "beam-shear", case], 5), 0.4)
        yield row("`estribo --help`", yardstick.cost_of([*ESTRIBO, "--help"], 5), 0.15)
    if "area" in jobs:
        yield growth("10 x 6 bays for 3 x 2", *map(design, models["area"]))


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--peer", type=Path, default=ROOT.parent / "shared" / "bench" / "opensees_tower.py")
    parser.add_argument("--repeats", type=int, default=1)
    parser.add_argument("--only", default=",".join(JOBS), help=f"some of {','.join(JOBS)}")
    args = parser.parse_args()
    if not args.peer.is_file():
        sys.exit(f"{args.peer} does not exist; give the OpenSeesPy script with --peer")
    missed = False
    print("| Job | Measured | At most | Holds |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for name, took, limit, holds in rows(args.only.split(","), Path(folder), args.peer, args.repeats):
            print(f"| {name} | {took} | {limit} | {'yes' if holds else 'NO'} |", flush=True)
            missed |= not holds
    sys.exit(missed)


if __name__ == "__main__":
    main()
