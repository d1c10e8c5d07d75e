"""Design each model and print a Markdown table of its quantities.

python benchmarks/quantities.py MODEL.ifc [MODEL.ifc ...]
"""

import sys
import time
from pathlib import Path

from estribo import InputError, design
from estribo.model.framing import Framing
from estribo.model.plan import filled
from estribo_adapters import read_ifc

HEADINGS = (
    "Model",
    "Passing",
    "Slab m²",
    "Concrete m³/m²",
    "Steel kg/m³",
    "Load kN/m²",
    "m² a column",
    "CPU s",
)


def row(path: Path) -> list[str]:
    started = time.process_time()
    results = design(read_ifc(path))
    seconds, storeys = time.process_time() - started, results.project.structure.storeys
    area = sum(slab.region.shape.area for storey in storeys for slab in storey.slabs) or float("nan")
    load = sum(case.reaction_kn[2] for case in results.load_cases if case.kind in ("dead", "live"))
    first_floor = filled(Framing.of(storeys[1]).concrete_shape).area
    return [
        f"{sum(member.design.status == 'pass' for member in results.members)} of {len(results.members)}",
        f"{area:.0f}",
        f"{results.concrete_m3 / area:.2f}",
        f"{results.steel_kg / results.concrete_m3:.0f}",
        f"{load / area:.1f}",
        f"{first_floor / len(storeys[1].columns):.1f}",
        f"{seconds:.0f}",
    ]


if __name__ == "__main__":
    print("|", " | ".join(HEADINGS), "|\n" + "|---" * len(HEADINGS) + "|")
    for model in map(Path, sys.argv[1:]):
        try:
            cells = row(model)
        except InputError as error:
            cells = [f"refused: {error}"]
        print("|", " | ".join([model.name.split(".")[0], *cells]), "|", flush=True)
