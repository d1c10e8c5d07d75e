"""What sizing takes on trust, against the full checks."""

import numpy as np
import pytest

from estribo.members.foundation.bending import Span
from estribo.members.foundation.check import concrete_checks
from estribo.members.foundation.design import failing, footing_bars
from estribo.members.foundation.seat import Seat
from estribo.members.piles.cap_check import strut_height_m
from estribo.members.piles.design import group_of
from estribo.members.piles.ties import Demands
from estribo.model.settings import Settings
from estribo.model.structure import Footing
from members.footing_samples import base, column, random_base
from members.pile_samples import cap, site


def test_a_pad_is_passed_unplaced_only_if_its_placed_bars_pass():
    rng, verdicts = np.random.default_rng(3), set()
    for _ in range(60):
        a, b, h = (rng.integers(low, high) / 20 for low, high in ((12, 50), (12, 50), (5, 16)))
        pad = Footing(mark="S1", columns=("P1",), centre=(0, 0), a_m=a, b_m=b, h_m=h, edge_m=min(h, 0.25), base_m=-1.5)
        seat = Seat((column("P1"),), (random_base(rng, rng.uniform(50, 1500), 6),), (0, 0), 0.0, Settings())
        spans = Span.both(pad, seat, 0.0)
        full = [
            one.name for checks in concrete_checks(spans, footing_bars(spans, "")) for one in checks if not one.passed
        ]
        assert failing(spans) == full
        verdicts.add(bool(full))
    assert verdicts == {True, False}


def test_the_height_that_blevots_struts_need_by_hand():
    place = site([column("P1", bx=0.3, by=0.3)], [base((900,))])
    demands = Demands(group_of(cap([(-0.6, 0), (0.6, 0)]), place))
    sine_squared = demands.nd_kn.max() / 0.3**2 / (1.4 * 0.9 * 30_000 / 1.4)
    d_m = (0.6 - 0.3 / 4) * np.tan(np.arcsin(np.sqrt(sine_squared)))
    assert strut_height_m(demands) == pytest.approx(d_m + 0.075, abs=1e-3)
