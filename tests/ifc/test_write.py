"""Both IFC outputs, read back by IfcOpenShell."""

import math
import uuid
from dataclasses import replace

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.guid
import ifcopenshell.util.geolocation
import ifcopenshell.util.pset
import ifcopenshell.util.unit
import ifcopenshell.validate
import numpy as np
import pytest
import shapely
from ifcopenshell.util.element import get_container, get_material, get_pset, get_psets, get_type
from ifcopenshell.util.placement import get_local_placement, get_mappeditem_transformation

from buildings import box
from cli.hut import write_hut
from estribo import InputError, design
from estribo.model.geometry import Placement, Region, Solid
from estribo_adapters import read_ifc
from estribo_adapters.describe import global_id, global_ids
from estribo_adapters.ifc.file import open_ifc
from estribo_adapters.ifc.write.annotated import annotated_text
from estribo_adapters.ifc.write.bends import bent
from estribo_adapters.ifc.write.structure import FILE, structure_text
from estribo_adapters.ifc.write.units import Units
from estribo_adapters.ifc.write.writer import Writer

FAR = Placement((333_000.123, 7_400_000.456), 37.0)
SOURCES = {
    "IFC4": {},
    "IFC2X3": {"unit": "mm", "rotation_deg": 37, "offset_m": (333_000.0, 7_400_000.0, 0.0)},
    "IFC4X3": {"unit": "cm", "rotation_deg": -20},
}
parsed = ifcopenshell.file.from_string


def with_architecture(results, architecture):
    return replace(results, project=replace(results.project, architecture=architecture))


def element_of(file, results, member):
    return file.by_guid(global_id(results.project.architecture.key, member.id))


def triangles(element):
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    shape = ifcopenshell.geom.create_shape(settings, element)
    return np.reshape(shape.geometry.verts, (-1, 3))[np.reshape(shape.geometry.faces, (-1, 3))]


def volume(mesh):
    """Negative if the faces look inward."""
    return np.linalg.det(mesh - mesh[0, 0]).sum() / 6


def errors(file, express_rules=False):
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(file, log, express_rules=express_rules)
    return [statement["message"] for statement in log.statements]


def assert_in_place(element, member, placement):
    mesh = triangles(element)
    assert volume(mesh) == pytest.approx(member.concrete_m3, rel=1e-4)
    corners = shapely.multipoints(placement.to_local(mesh.reshape(-1, 3)[:, :2]))
    plan = shapely.union_all([solid.region.shape for solid in member.solids])
    assert corners.convex_hull.hausdorff_distance(plan.convex_hull) < 1e-5
    assert mesh[..., 2].max() == pytest.approx(max(solid.top_m for solid in member.solids), abs=1e-6)


def assert_standard_sets(file):
    """`Pset_` is reserved: such a set may hold only the properties of its template, with their types."""
    templates = ifcopenshell.util.pset.get_template(file.schema)
    standard = [found for found in file.by_type("IfcPropertySet") if not found.Name.startswith("Estribo_")]
    assert len({found.Name for found in standard}) >= 8
    for found in standard:
        known = {p.Name: p.PrimaryMeasureType for p in templates.get_by_name(found.Name).HasPropertyTemplates}
        assert {p.Name: p.NominalValue.is_a() for p in found.HasProperties}.items() <= known.items()


@pytest.fixture(scope="module")
def far(small_results):
    return with_architecture(small_results, replace(small_results.project.architecture, placement=FAR))


@pytest.fixture(scope="module")
def structure(far):
    return parsed(structure_text(far))


def test_members_stand_in_the_architects_coordinates_with_their_results(far, structure):
    assert structure.by_type("IfcBuilding")[0].Name == "Casa D'Ávila"
    for member in far.members:
        element = element_of(structure, far, member)
        assert_in_place(element, member, FAR)
        sets = get_psets(element)
        assert (get_container(element).Name, get_material(element).Name) == (member.storey, "Concreto C30")
        assert sets["Estribo_Design"]["Utilisation"] == pytest.approx(member.design.worst.utilisation, rel=1e-6)
        assert sets["Estribo_Design"].keys() >= {"Status", "Clause", "Reinforcement", *member.design.forces}
        assert sets[f"Qto_{element.is_a()[3:]}BaseQuantities"]["NetVolume"] == pytest.approx(member.concrete_m3)
    assert get_pset(structure.by_type("IfcBuilding")[0], "Estribo_Stability", "Status") == "pass"
    assert_standard_sets(structure)


def test_every_bar_is_read_back_where_it_was_placed(far, structure):
    elements = iter(sorted(structure.by_type("IfcReinforcingBar"), key=lambda element: element.id()))
    for member in far.members:
        for bars in member.design.bars:
            element = next(elements)
            assert get_pset(element, "Estribo_Bar", "HostGuid") == element_of(structure, far, member).GlobalId
            assert get_pset(element, "Qto_ReinforcingElementBaseQuantities", "Weight") == pytest.approx(bars.mass_kg)
            items = element.Representation.Representations[0].Items
            assert (element.Tag, len(items)) == (bars.mark, bars.count)
            assert bars.is_reshaped or items[0].MappingSource == get_type(element).RepresentationMaps[0]
            for index in {0, bars.count // 2, bars.count - 1, max(len(bars.hooks) - 1, 0)}:
                points = items[index].MappingSource.MappedRepresentation.Items[0].Directrix.Points.CoordList
                matrix = get_local_placement(element.ObjectPlacement) @ get_mappeditem_transformation(items[index])
                ends = np.array([points[0], points[-1]]) @ matrix[:3, :3].T + matrix[:3, 3]
                ends[:, :2] = FAR.to_local(ends[:, :2])
                assert ends == pytest.approx(bars.lines[index][[0, -1]], abs=5e-5)
    assert next(elements, None) is None
    assert len(structure.by_type("IfcReinforcingBarType")) < len(structure.by_type("IfcReinforcingBar"))


def test_a_stirrup_is_meshed_with_its_arcs_and_its_weight(structure):
    stirrups = (bars for bars in structure.by_type("IfcReinforcingBar") if bars.Description == "stirrup")
    element = min(stirrups, key=lambda bars: len(bars.Representation.Representations[0].Items))
    curve = get_type(element).RepresentationMaps[0].MappedRepresentation.Items[0].Directrix
    assert [segment.is_a() for segment in curve.Segments].count("IfcArcIndex") == 5
    weight = get_pset(element, "Qto_ReinforcingElementBaseQuantities", "Weight")
    assert 0.75 * weight < 7850 * abs(volume(triangles(element))) < 1.02 * weight  # a mesh is a polygon in the circle


def test_bends_are_true_arcs_and_never_fold_a_short_leg_back():
    _, line, middle, end, last = np.reshape(bent([(0, 0, 0), (1, 0, 0), (1, 1, 0.0)], 0.1)[0], (-1, 3))
    assert [math.dist(point, (0.9, 0.1, 0)) for point in (line, middle, end)] == pytest.approx([0.1] * 3)
    assert last == pytest.approx([1, 1, 0])
    figures, counts = bent([(0, 0, 0), (1, 0, 0), (1, 0.1, 0), (0, 0.1, 0)], 0.08)
    assert counts == [1, 2, 2, 1]
    assert figures[9:12] == pytest.approx([1, 0.05, 0])


def test_holes_and_frusta_pass_the_express_rules(far):
    kinds = {member.member.kind: member for member in far.members}
    holed = Solid(Region(box(0, 0, 3, 3).outline, (box(1, 1, 2, 2).outline[::-1],)), 5.9, 6.0)
    pad, top = box(0, 0, 2, 2), box(0.8, 0.8, 1.2, 1.3).outline
    kinds["slab"] = replace(kinds["slab"], solids=(holed,))
    kinds["footing"] = replace(kinds["footing"], solids=(Solid(pad, -1.5, -1.3), Solid(pad, -1.3, -0.9, top)))
    members = tuple(replace(m, design=replace(m.design, bars=m.design.bars[-1:])) for m in kinds.values())
    file = parsed(structure_text(replace(far, members=members)))
    assert errors(file, express_rules=True) == []
    for member in members:
        assert_in_place(element_of(file, far, member), member, FAR)


def test_the_file_is_valid_repeatable_and_has_no_guid_twice(far, structure):
    assert errors(structure) == []
    assert structure_text(far) == structure_text(far)
    assert len({root.GlobalId for root in structure.by_type("IfcRoot")}) == len(structure.by_type("IfcRoot"))


@pytest.mark.parametrize(("unit", "size", "scale"), [("m", 1, 0.9996), ("mm", 1000, 0.001), ("mm", 1000, None)])
def test_a_map_conversion_is_carried_over_in_metres(far, tmp_path, unit, size, scale):
    model = open_ifc(write_hut(tmp_path / "hut.ifc", unit=unit))
    metre = model.create_entity("IfcSIUnit", UnitType="LENGTHUNIT", Name="METRE")
    crs = model.create_entity("IfcProjectedCRS", Name="EPSG:31983", MapUnit=metre)
    context = model.by_type("IfcGeometricRepresentationContext", include_subtypes=False)[0]
    model.create_entity("IfcMapConversion", context, crs, 333_000.0, 7_400_000.0, 760.0, 0.0, 1.0, scale)
    file = parsed(structure_text(replace(far, members=()), model))
    expected = (333_000, 7_400_000 + 10 * (scale or 1 / size) * size, 760)
    assert ifcopenshell.util.geolocation.auto_xyz2enh(file, 10, 0, 0) == pytest.approx(expected, abs=1e-6)
    assert (file.by_type("IfcProjectedCRS")[0].Name, errors(file)) == ("EPSG:31983", [])


def test_north_and_the_contexts_own_axes_are_carried_over(far, tmp_path):
    model = open_ifc(write_hut(tmp_path / "hut.ifc", unit="mm"))
    context = model.by_type("IfcGeometricRepresentationContext", include_subtypes=False)[0]
    context.TrueNorth = model.createIfcDirection((0.6, 0.8))
    context.WorldCoordinateSystem = model.createIfcAxis2Placement3D(model.createIfcCartesianPoint((5000.0, 0.0, 0.0)))
    file = parsed(structure_text(replace(far, members=()), model))
    (ours,) = file.by_type("IfcGeometricRepresentationContext", include_subtypes=False)
    assert (ours.TrueNorth.DirectionRatios, ours.WorldCoordinateSystem.Location.Coordinates) == ((0.6, 0.8), (5, 0, 0))


@pytest.fixture(scope="module", params=SOURCES)
def annotated(request, tmp_path_factory):
    """The source's path, its results and the annotated text."""
    path = write_hut(tmp_path_factory.mktemp("hut") / "hut.ifc", schema=request.param, **SOURCES[request.param])
    results = design(read_ifc(path))
    return path, results, annotated_text(results, open_ifc(path))


def test_the_architects_file_keeps_all_it_held_and_gains_the_members(annotated):
    path, results, text = annotated
    source, file = open_ifc(path), parsed(text)
    assert (file.schema, errors(file)) == (source.schema, [])
    assert all(str(file.by_id(entity.id())) == str(entity) for entity in source)
    assert not file.by_type("IfcReinforcingBar")
    new = [member for member in results.members if not member.member.source_guids]
    for member in new:
        element = element_of(file, results, member)
        assert_in_place(element, member, results.project.architecture.placement)
        assert get_container(element).Name == member.storey
    assert len(file.by_type("IfcElement")) == len(source.by_type("IfcElement")) + len(new)
    assert_standard_sets(file)
    beam = next(member for member in new if member.member.kind == "beam")
    span = get_pset(element_of(file, results, beam), "Pset_BeamCommon", "Span")
    assert span * ifcopenshell.util.unit.calculate_unit_scale(file) == pytest.approx(beam.member.length_m)


def test_the_architects_elements_get_their_results_and_loads(annotated):
    path, _, text = annotated
    file = parsed(text)
    (column,) = open_ifc(path).by_type("IfcColumn")
    assert get_pset(file.by_guid(column.GlobalId), "Estribo_Design", "Status") == "pass"
    terrace = next(space for space in file.by_type("IfcSpace") if space.LongName == "Varanda")
    assert get_pset(terrace, "Estribo_Loads", "Live_kN_m2") == 2.5
    assert all(4 < get_pset(wall, "Estribo_Loads", "Dead_kN_m") < 9 for wall in file.by_type("IfcWall"))
    assert get_pset(file.by_type("IfcBuilding")[0], "Estribo_Stability", "Alpha") > 0


def test_a_drawn_column_that_grew_is_added_and_the_worst_member_speaks_for_it(annotated):
    path, results, _ = annotated
    drawn = next(member for member in results.members if member.member.source_guids)
    grown = replace(
        drawn, id="P0@x", member=replace(drawn.member, bx_m=0.5), design=replace(drawn.design, unchecked="?")
    )
    file = parsed(annotated_text(replace(results, members=(grown, drawn)), open_ifc(path)))
    assert [column.Tag for column in file.by_type("IfcColumn")] == [None, "P0@x"]
    assert get_pset(file.by_guid(drawn.member.source_guids[0]), "Estribo_Design", "Status") == "unchecked"


def test_an_annotated_file_fed_back_gives_the_same_again(annotated, tmp_path):
    _, results, text = annotated
    path = tmp_path / "annotated.ifc"
    path.write_text(text, encoding="utf-8")
    assert read_ifc(path) == results.project.architecture
    first, second = parsed(text), parsed(annotated_text(results, open_ifc(path)))
    assert sorted(r.GlobalId for r in second.by_type("IfcRoot")) == sorted(r.GlobalId for r in first.by_type("IfcRoot"))
    assert sorted(entity.is_a() for entity in second) == sorted(entity.is_a() for entity in first)
    assert errors(second) == []


def test_our_own_structure_is_not_taken_for_an_architects_model(far, tmp_path):
    (tmp_path / "structure.ifc").write_text(structure_text(replace(far, members=far.members[:1])), encoding="utf-8")
    with pytest.raises(InputError, match="structure.ifc: this is a structure that Estribo wrote"):
        read_ifc(tmp_path / "structure.ifc")


def test_a_slight_kink_is_drawn_sharp_and_a_bend_round():
    """A ramp of 1 in 12 would give an arc of 2 mm, and IfcOpenShell's mesher then loses most of the bar."""
    corners = [(0, 0, 0), (1, 0, 0), (1.12, 0.01, 0), (2, 0.01, 0), (2, 0.01, 0.2)]
    assert bent(corners, 0.024)[1] == [1, 1, 1, 2, 1]


def test_global_ids_made_together_are_each_name_s_uuid5():
    names = ["P1@Térreo", "", "V2@東\nbars 3", *map(str, range(200))]
    space = uuid.UUID("6f0c2c5e8d1b4b7a9a53e57a1b0c6118")
    assert global_ids("key", names) == [ifcopenshell.guid.compress(uuid.uuid5(space, f"key\n{n}").hex) for n in names]
    assert global_ids("key", []) == []


def test_a_text_that_looks_like_a_reference_or_a_blank_stays_text():
    ifc = Writer("IFC4", "key", Units())
    ifc.root("IfcBuilding", "building", Name="#1", Description="a\0b", ObjectPlacement=ifc.placement(None, ifc.axes()))
    (building,) = ifcopenshell.file.from_string(FILE.format(program="", data=ifc.finish())).by_type("IfcBuilding")
    assert (building.GlobalId, building.Name) == (global_id("key", "building"), "#1")
    assert building.ObjectPlacement.is_a("IfcLocalPlacement") and building.Description.startswith("a")
