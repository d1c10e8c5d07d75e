"""Flights recovered from triangles."""

import numpy as np
import pytest
import shapely

from estribo.model.geometry import Region, axes
from estribo.model.stairs import Staircase
from estribo_adapters.ifc.read.bodies import Body
from estribo_adapters.ifc.read.stairs import read_stair
from stair_samples import SHAPES


def board(plan, top_m, material="concreto", thick_m=0.04):
    corners = shapely.get_coordinates(shapely.orient_polygons(plan))[:-1]
    fan = np.array([corners[[0, i, i + 1]] for i in range(1, len(corners) - 1)])
    faces = [np.dstack([one, np.full(one.shape[:2], z)]) for one, z in ((fan, top_m), (fan[:, ::-1], top_m - thick_m))]
    triangles = np.concatenate(faces)
    return Body(kind="stair", guid="g", name="Escada", label="escada", materials=(material,), triangles=triangles)


def treads(flights):
    """Each runs on 3 cm under the next, as with a nosing."""
    for flight, following in zip(flights, [*flights[1:], None], strict=True):
        for n in range(flight.risers - 1):
            yield flight.strip(flight.width_m, n * flight.tread_m, (n + 1) * flight.tread_m + 0.03)
        if following:
            yield flight.landing_to(following)


def read(plans, top_m=2.88, **more):
    parts = [board(plan, 0.18 * n, **more) for n, plan in enumerate(plans, 1)]
    return read_stair(parts, Region(((0, 0), (1, 0), (1, 1))), 0.0, top_m)


@pytest.mark.parametrize("angle", [0, 33])
@pytest.mark.parametrize("shape", SHAPES)
def test_flights_are_recovered_from_their_treads(shape, angle):
    flights = SHAPES[shape][2]
    found = read([shapely.transform(plan, lambda xy: xy @ axes(angle)) for plan in treads(flights)]).flights
    assert [(one.risers, round(one.width_m, 2)) for one in found] == [(one.risers, one.width_m) for one in flights]
    ends = np.array([(one.start, one.end) for one in flights]) @ axes(angle)
    assert np.array([(one.start, one.end) for one in found]) == pytest.approx(ends, abs=3e-3)
    plans = [Staircase(mark="", waist_m=0.1, flights=tuple(each)).shape.area for each in (found, flights)]
    assert plans[0] == pytest.approx(plans[1], rel=0.01)


def test_other_stairs_are_left_out_with_their_reason():
    plans = list(treads(SHAPES["U"][2]))
    assert read(plans, material="madeira").left_out == "material"
    assert read(plans, top_m=3.6).left_out == "levels"
    rounded = [*plans[:7], plans[7] & shapely.Point(1.45, 2.06).buffer(1.25), *plans[8:]]
    assert read(rounded).left_out == "shape"
    spiral = [shapely.Polygon([(0, 0), axes(24 * n)[0], axes(24 * n + 24)[0]]) for n in range(15)]
    assert read(spiral).left_out == "shape"


@pytest.mark.parametrize(("build_up_m", "left_out"), [(0.12, None), (0.18, "levels"), (0.3, "levels")])
def test_a_stair_between_finished_floors_joins_the_concrete_under_them(build_up_m, left_out):
    parts = [board(plan, build_up_m + 0.18 * n) for n, plan in enumerate(treads(SHAPES["U"][2]), 1)]
    stair = read_stair(parts, Region(((0, 0), (1, 0), (1, 1))), 0.0, 2.88)
    assert (stair.left_out, sum(one.risers for one in stair.flights)) == (left_out, 0 if left_out else 16)
