"""Walls in the project file."""

from dataclasses import replace

import pytest

from estribo.model.errors import InputError
from estribo_adapters import read_project
from estribo_adapters.project.write import project_text
from wall_buildings import mixed


def test_walls_come_back_as_they_were_written(tmp_path):
    project, path = mixed(), tmp_path / "project.toml"
    *lower, top = project.structure.storeys
    walls = (replace(top.walls[0], mesh="Q196", layers=2, parapet_m=1.0, locked=True), *top.walls[1:])
    storeys = (*lower, replace(top, walls=walls))
    text = project_text(replace(project, structure=replace(project.structure, storeys=storeys)))
    path.write_text(text.replace('"Q196"', '"q196"'), encoding="utf-8")
    assert read_project(path).structure.storeys == storeys
    path.write_text(text.replace('"Q196"', '"Q195"'), encoding="utf-8")
    with pytest.raises(InputError, match=r"line \d+: PAR1@N2: mesh"):
        read_project(path)
