"""No bar clashes in structure.ifc itself, by a search that knows nothing of the product's."""

import numpy as np
import pytest

from estribo_adapters.ifc.write.structure import structure_text
from fixed_bars import hut
from swept_disks import Bar, overlaps, read_bars


def test_the_search_measures_crossing_and_parallel_bars():
    lines = (
        [(0, 0, 0), (0.05, 0, 0)],
        [(0.02, -0.02, 0.007), (0.02, 0.03, 0.007)],
        [(0.01, 0, -0.009), (0.04, 0, -0.009)],
    )
    found = overlaps([Bar("", 0.005, False, np.array(line), 0.05) for line in lines])
    assert {pair: depth for pair, (depth, _) in found.items()} == pytest.approx({(0, 1): 0.003, (0, 2): 0.001})


def test_the_bars_of_a_designed_frame_only_touch_and_are_as_long_as_they_are_cut(tmp_path):
    (path := tmp_path / "structure.ifc").write_text(structure_text(hut()), "utf-8")
    bars = read_bars(path)
    assert len(bars) == sum(one.count for one in hut().project.bars)
    found = overlaps(bars)
    assert len(found) > 100
    for (a, b), (depth, at) in found.items():
        allowed = 0.0032 if bars[a].is_link != bars[b].is_link else 0.002
        assert depth < allowed + 1e-4, (bars[a].name, bars[b].name, at)
    for bar in bars:
        assert np.linalg.norm(np.diff(bar.line, axis=0), axis=1).sum() == pytest.approx(bar.cut_m, abs=0.01)
