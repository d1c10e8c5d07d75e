"""The whole job from the command line, checked from outside by the audit tool where it is beside the checkout."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SHARED = ROOT.parent / "shared"
AUDIT = SHARED / "tools" / "audit.py"
MODELS = {
    "sample": ROOT / "sample_models" / "block_of_flats.ifc",
    **{name: SHARED / "models" / "ifc" / f"{name}.ifc.gz" for name in ("fzk-haus", "br-casa")},
}


def run(*arguments):
    return subprocess.run(
        [sys.executable, *map(str, arguments)], capture_output=True, encoding="utf-8", errors="replace"
    )


@pytest.mark.parametrize("name", MODELS)
def test_a_model_passes_with_believable_quantities_and_a_clean_audit(name, tmp_path):
    if not MODELS[name].exists():
        pytest.skip("the third-party models are not beside the checkout")
    done = run("-m", "estribo_adapters.cli", "design", MODELS[name], "-o", tmp_path)
    assert done.returncode == 0, done.stdout + done.stderr
    results = json.loads((tmp_path / "results.json").read_text(encoding="utf-8"))
    concrete, steel = (results["quantities"][key] for key in ("concrete_m3", "steel_kg"))
    assert 0.15 <= concrete / sum(storey["slab_area_m2"] for storey in results["storeys"]) <= 0.35
    assert 50 <= steel / concrete <= 130
    warned = {warning["code"] for warning in results["warnings"]}
    assert "column-in-opening" not in warned
    assert name != "sample" or not warned & {"bars-to-ease", "hooks-to-ease"}
    if AUDIT.exists():
        checks = ["verdicts", "loads", "structure", "bars", "annotation", "fit"] + ["sheets"] * bool(
            shutil.which("pdftotext")
        )
        audit = run(AUDIT, tmp_path, "--source", MODELS[name], "--only", *checks)
        assert audit.returncode == 0, audit.stdout + audit.stderr
