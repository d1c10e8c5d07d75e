"""Design IFC and DXF models with `estribo design`, and print a Markdown table of the results.

    python benchmarks/models.py FOLDER_OR_FILE... -o OUT [--audit SCRIPT] [--settings FILE.toml] [--processes 2]

Each model's output stays in OUT/NAME, and what was printed for it in OUT/NAME.log. The settings file has a table for
each model that needs one:

    [school]
    "dxf.unit" = "cm"

The audit script is run as `SCRIPT FOLDER [--source MODEL]`, and must print "N faults".
"""

import argparse
import json
import os
import re
import subprocess
import sys
import time
import tomllib
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

MODEL = re.compile(r"(.+)\.(ifc|ifczip|dxf)(\.gz)?", re.IGNORECASE)
HEADINGS = (
    *("Model", "Settings", "Unit", "Exit", "Passing", "No remedy", "Audit faults", "Slab m²", "Concrete m³/m²"),
    *("Steel kg/m³", "Load kN/m²", "CPU s", "Refusal"),
)


def names_a_remedy(member: dict[str, Any]) -> bool:
    remedies = [check["remedy"] for check in member["checks"] if "remedy" in check]
    return bool(member.get("reason") or (remedies and all(remedies)))


def figures(results: dict[str, Any]) -> dict[str, object]:
    members, totals = results["members"], results["quantities"]
    others = [member for member in members if member["status"] != "pass"]
    area = sum(storey["slab_area_m2"] for storey in results["storeys"]) or float("nan")
    load = sum(case["reaction_kn"][2] for case in results["load_cases"] if case["kind"] in ("dead", "live"))
    return {
        "Unit": next((each["value"] for each in results["assumptions"] if each["setting"] == "dxf.unit"), ""),
        "Passing": f"{len(members) - len(others)} of {len(members)}",
        "No remedy": sum(not names_a_remedy(member) for member in others),
        "Slab m²": f"{area:.0f}",
        "Concrete m³/m²": f"{totals['concrete_m3'] / area:.2f}",
        "Steel kg/m³": f"{totals['steel_kg'] / totals['concrete_m3']:.0f}",
        "Load kN/m²": f"{load / area:.1f}",
    }


def run(*arguments: object) -> tuple[int, str, float]:
    """A Python command's exit status, output and CPU seconds. Windows gives only the time on the clock."""
    before, started = os.times(), time.perf_counter()
    done = subprocess.run(
        [sys.executable, *map(str, arguments)],
        capture_output=True,
        encoding="utf-8",
        env=os.environ | {"PYTHONIOENCODING": "utf-8"},
    )
    after = os.times()
    cpu_s = after.children_user + after.children_system - before.children_user - before.children_system
    return done.returncode, done.stdout + done.stderr, cpu_s or time.perf_counter() - started


def row(options: argparse.Namespace, model: Path, name: str, settings: dict[str, object]) -> str:
    folder, stated = options.out / name, [f"{key}={value}" for key, value in settings.items()]
    flags = [f"--set={each}" for each in stated] + [f"--only={options.only}"] * bool(options.only)
    status, log, cpu_s = run("-m", "estribo_adapters.cli", "design", model, "-o", folder, *flags)
    cells = {"Model": name, "Settings": ", ".join(stated), "Exit": status, "CPU s": f"{cpu_s:.0f}"}
    if status in (0, 1):
        cells |= figures(json.loads((folder / "results.json").read_text(encoding="utf-8")))
        if options.audit:
            source = [] if ".dxf" in model.name.lower() else ["--source", model]
            _, audit, _ = run(options.audit, folder, *source)
            counts, log = re.findall(r"(\d+) faults", audit), log + audit
            cells["Audit faults"] = counts[-1] if counts else "did not run"
    else:
        reason = log.partition("Error: ")[2] if status == 2 else f"a bug: see {name}.log"
        cells["Refusal"] = " ".join(reason.replace(f"{model}: ", "").replace("|", "/").split())
    (options.out / f"{name}.log").write_text(log, encoding="utf-8")
    return "| " + " | ".join(str(cells.get(heading, "")) for heading in HEADINGS) + " |"


def flattened(table: dict[str, Any], prefix: str = "") -> dict[str, object]:
    """TOML reads an unquoted `dxf.unit` as a table in a table."""
    values: dict[str, object] = {}
    for key, value in table.items():
        values |= flattened(value, f"{prefix}{key}.") if isinstance(value, dict) else {prefix + key: value}
    return values


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("paths", nargs="+", type=Path)
    parser.add_argument("-o", "--out", type=Path, required=True)
    parser.add_argument("--audit", type=Path)
    parser.add_argument("--settings", type=Path)
    parser.add_argument("--only", help="as for estribo design; an audit needs every output")
    parser.add_argument("--processes", type=int, default=1)
    options = parser.parse_args()
    files = [file for path in options.paths for file in (sorted(path.iterdir()) if path.is_dir() else [path])]
    stems = {file: match[1] for file in files if (match := MODEL.fullmatch(file.name))}
    if not stems:
        parser.error("no IFC or DXF model was found")
    names = [stem if list(stems.values()).count(stem) == 1 else file.name for file, stem in stems.items()]
    settings = tomllib.loads(options.settings.read_text(encoding="utf-8")) if options.settings else {}
    options.out.mkdir(parents=True, exist_ok=True)
    print("|", " | ".join(HEADINGS), "|\n" + "|---" * len(HEADINGS) + "|", flush=True)
    with ProcessPoolExecutor(options.processes) as pool:
        for line in pool.map(partial(row, options), stems, names, [flattened(settings.get(n, {})) for n in names]):
            print(line, flush=True)


if __name__ == "__main__":
    main()
