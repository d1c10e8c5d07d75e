"""The short cuts for shapes whose sides run along the axes, against the general operations of GEOS."""

import numpy as np
import pytest
import shapely

from estribo.layout.sites import inside
from estribo.model.geometry import GRID_M, is_square, merged


def boxes(seed):
    """On a coarse grid but for some noise, so that many all but touch."""
    rng = np.random.default_rng(seed)
    low = rng.integers(0, 12, (2, 20)) / 4
    return shapely.box(*np.vstack([low, low + rng.integers(1, 5, (2, 20)) / 4]) + rng.uniform(-8e-5, 8e-5, (4, 20)))


@pytest.mark.parametrize("seed", range(5))
def test_a_union_of_square_shapes_is_the_snapped_one(seed):
    assert is_square(shapes := boxes(seed))
    assert merged(shapes).equals(shapely.union_all(shapes, grid_size=GRID_M))


def test_a_skew_side_or_a_line_is_not_square():
    assert not is_square(shapely.Polygon([(0, 0), (1, 0), (1, 1), (1e-9, 1)]))
    assert not is_square(shapely.GeometryCollection([shapely.box(0, 0, 1, 1), shapely.LineString([(0, 0), (1, 1)])]))


@pytest.mark.parametrize("seed", range(5))
def test_points_are_told_by_cells_as_they_are_one_by_one_also_on_sides(seed):
    shape = merged(boxes(seed))
    points = np.random.default_rng(seed).integers(-2, 36, (300, 16, 2)) / 8
    assert (inside(shape, points) == shapely.contains_xy(shape, points[..., 0], points[..., 1])).all()
