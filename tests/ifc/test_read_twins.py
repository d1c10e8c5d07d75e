"""Prisms and copied twins against the mesher's own triangles for each of them."""

from pathlib import Path

import ifcopenshell
import numpy as np
import pytest

from estribo_adapters.ifc.read.elements import read_elements
from estribo_adapters.ifc.read.meshing import _meshed, meshes_of
from estribo_adapters.ifc.read.pierced import pierced_among
from estribo_adapters.ifc.read.placements import Placements
from estribo_adapters.ifc.read.prisms import prisms_among
from estribo_adapters.ifc.read.twins import twins_among

SAMPLE = Path(__file__).parents[2] / "sample_models" / "block_of_flats.ifc"


@pytest.fixture
def file():
    return ifcopenshell.open(SAMPLE)


def volume(triangles):
    """Positive if they face outward."""
    return np.linalg.det(triangles - triangles[0, 0]).sum() / 6


def assert_as_meshed(file, elements, found, cut_openings=False):
    for number, alone in _meshed(file, elements, cut_openings).items():
        corners = [np.unique(each.reshape(-1, 3).round(6), axis=0) for each in (alone, found[number])]
        np.testing.assert_allclose(*corners, atol=2e-6)
        assert (len(found[number]), volume(found[number])) == pytest.approx((len(alone), volume(alone)))


def test_twins_have_the_corners_that_each_has_when_meshed_alone(file):
    elements = file.by_type("IfcWindow")
    copied = [group[1][0] for group in twins_among(elements, Placements(), 1.0, pierced=False)]
    assert copied
    assert_as_meshed(file, copied, meshes_of(file, elements, cut_openings=False))


def test_a_slab_whose_opening_lies_elsewhere_is_no_twin(file):
    slabs = [one for one in file.by_type("IfcSlab") if len(one.HasOpenings) > 1]
    assert len(twins_among(slabs, Placements(), 1.0, pierced=True)) == 1
    assert_as_meshed(file, slabs[1:2], meshes_of(file, slabs, cut_openings=True), cut_openings=True)
    opening = slabs[1].HasOpenings[0].RelatedOpeningElement
    aside = file.createIfcAxis2Placement3D(file.createIfcCartesianPoint((0.1, 0.0, 0.0)))
    opening.ObjectPlacement = file.createIfcLocalPlacement(opening.ObjectPlacement, aside)
    assert not twins_among(slabs, Placements(), 1.0, pierced=True)


def test_a_pierced_slab_is_as_the_mesher_cuts_it_and_a_recess_is_left_to_that(file):
    slab = next(one for one in file.by_type("IfcSlab") if len(one.HasOpenings) == 1)
    turned = file.createIfcAxis2Placement3D(
        file.createIfcCartesianPoint((1.0, 2.0, 0.5)), None, file.createIfcDirection((0.6, 0.8, 0.0))
    )
    opening = slab.HasOpenings[0].RelatedOpeningElement
    for root in (one for one in file.by_type("IfcLocalPlacement") if not one.PlacementRelTo):
        root.RelativePlacement = turned
    assert_as_meshed(file, [slab], pierced_among([slab], Placements(), 1.0), cut_openings=True)
    opening.Representation.Representations[0].Items[0].Depth /= 2
    assert not pierced_among([slab], Placements(), 1.0)


def polygon(file, ring):
    points = [file.createIfcCartesianPoint(tuple(map(float, xy))) for xy in ring]
    return file.createIfcArbitraryClosedProfileDef("AREA", None, file.createIfcPolyline([*points, points[0]]))


def test_prisms_of_any_turn_sense_and_slant_are_as_the_mesher_makes_them(file):
    rng, walls = np.random.default_rng(3), file.by_type("IfcWall")[:12]
    for number, wall in enumerate(walls):
        solid, (x, z, way) = wall.Representation.Representations[0].Items[0], rng.normal(size=(3, 3))
        way /= np.linalg.norm(way)  # one of the mesher's kernels takes it for a unit vector
        x, z, way = (file.createIfcDirection(one.tolist()) for one in (np.cross(x, z), z, way))
        solid.Position = file.createIfcAxis2Placement3D(file.createIfcCartesianPoint((1.0, -2.0, 3.0)), z, x)
        angles = (np.arange(count := 3 + number // 2) + rng.uniform(0, 0.5, count)) * 2 * np.pi / count
        solid.SweptArea = polygon(file, np.column_stack([np.cos(angles), np.sin(angles) * (-1) ** number]))
        solid.ExtrudedDirection = way
        if number % 3 == 0:
            at, ahead = file.createIfcCartesianPoint((0.5, 0.2)), file.createIfcDirection(rng.normal(size=2).tolist())
            turned = file.createIfcAxis2Placement2D(at, ahead)
            solid.SweptArea = file.createIfcRectangleProfileDef("AREA", None, turned, 2.0, 0.3)
    found = prisms_among(walls, Placements(), 1.0)
    assert len(found) == len(walls)
    assert_as_meshed(file, walls, found)


@pytest.mark.parametrize(
    "ring",
    [
        [(0, 0), (2, 0), (2, 1), (1, 1), (1, 2), (0, 2)],
        [(0, 0), (1, 0), (2, 0), (2, 1), (0, 1)],
        [(np.cos(angle), np.sin(angle)) for angle in np.arange(5) * 0.8 * np.pi],
    ],
    ids=["hollow corner", "corner on a side", "star"],
)
def test_what_is_not_plainly_convex_is_left_to_the_mesher(file, ring):
    wall = file.by_type("IfcWall")[0]
    wall.Representation.Representations[0].Items[0].SweptArea = polygon(file, ring)
    assert not prisms_among([wall], Placements(), 1.0)


def test_the_length_of_a_direction_does_not_stretch_an_extrusion(file):
    drawn = [body.volume_m3 for body in read_elements(file).bodies]
    for solid in file.by_type("IfcExtrudedAreaSolid"):
        solid.ExtrudedDirection = file.createIfcDirection(
            [2 * part for part in solid.ExtrudedDirection.DirectionRatios]
        )
    assert [body.volume_m3 for body in read_elements(file).bodies] == pytest.approx(drawn)


@pytest.mark.parametrize("change", ["clipped", "mirrored", "scaled", "hollow"])
def test_an_extrusion_that_is_cut_or_transformed_is_left_to_the_mesher(file, change):
    wall = file.by_type("IfcWall")[0]
    body, origin = wall.Representation.Representations[0], file.createIfcCartesianPoint((0.0, 0.0, 0.0))
    solid, level = body.Items[0], file.createIfcAxis2Placement3D(origin)
    if change == "clipped":
        above = file.createIfcHalfSpaceSolid(file.createIfcPlane(level), False)
        body.Items = [file.createIfcBooleanClippingResult("DIFFERENCE", solid, above)]
    elif change == "hollow":
        solid.SweptArea = file.createIfcRectangleHollowProfileDef("AREA", None, None, 0.4, 0.4, 0.05)
    else:
        source = file.createIfcShapeRepresentation(body.ContextOfItems, "Body", "SweptSolid", [solid])
        x, scale = ((-1.0, 0.0, 0.0), 1.0) if change == "mirrored" else ((1.0, 0.0, 0.0), 2.0)
        target = file.createIfcCartesianTransformationOperator3D(file.createIfcDirection(x), None, origin, scale)
        body.Items = [file.createIfcMappedItem(file.createIfcRepresentationMap(level, source), target)]
    assert not prisms_among([wall], Placements(), 1.0)
