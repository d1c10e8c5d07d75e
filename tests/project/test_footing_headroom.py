"""A footing may stop exactly 30 cm under the lowest floor, as a design leaves a tall one."""

from dataclasses import replace

import pytest

from buildings import frame
from estribo import InputError
from estribo.model.structure import Footing
from estribo.model.validation import validate


def on_footings(h_m):
    structure = frame((0, 4), (0, 3)).structure
    size = {"a_m": 2, "b_m": 2, "h_m": h_m, "edge_m": h_m, "base_m": -1.4}
    columns = structure.storeys[0].columns
    footings = (Footing(mark=f"S{x.mark}", columns=(x.mark,), centre=x.centre, **size) for x in columns)
    return replace(structure, footings=tuple(footings))


def test_rounding_does_not_refuse_it():
    validate(on_footings(1.1))  # -1.4 + 1.1 is a hair over -0.3
    with pytest.raises(InputError, match="must stop 0.3 m or more below"):
        validate(on_footings(1.101))
