"""structure.ifc: the members and their bars, as IFC4 in metres and in the architect's coordinates."""

import ifcopenshell

from estribo.model.meshes import MESH_FYK_MPA, MESH_GRADE
from estribo.model.results import Results
from estribo_adapters.ifc.write import georeference
from estribo_adapters.ifc.write.analysis_model import AnalysisModel
from estribo_adapters.ifc.write.bars import Bars
from estribo_adapters.ifc.write.findings import as_built_properties, stability_properties
from estribo_adapters.ifc.write.members import add_member, concrete, material
from estribo_adapters.ifc.write.meshes import Meshes
from estribo_adapters.ifc.write.step import Ref, typed
from estribo_adapters.ifc.write.units import Units
from estribo_adapters.ifc.write.writer import APPLICATION, Value, Writer, to_world
from estribo_adapters.version import version

UNITS = (
    ("LENGTHUNIT", None, "METRE"),
    ("AREAUNIT", None, "SQUARE_METRE"),
    ("VOLUMEUNIT", None, "CUBIC_METRE"),
    ("MASSUNIT", "KILO", "GRAM"),
    ("PLANEANGLEUNIT", None, "RADIAN"),
    ("PRESSUREUNIT", "MEGA", "PASCAL"),
)
FILE = """\
ISO-10303-21;
HEADER;
FILE_DESCRIPTION(('ViewDefinition [DesignTransferView]'),'2;1');
FILE_NAME('structure.ifc','1970-01-01T00:00:00',(''),(''),'{program}','{program}','');
FILE_SCHEMA(('IFC4'));
ENDSEC;
DATA;
{data}ENDSEC;
END-ISO-10303-21;
"""


def structure_text(results: Results, model: ifcopenshell.file | None = None) -> str:
    """`model` is the architect's file, whose north and place on the map are carried over."""
    project, architecture = results.project, results.project.architecture
    ifc, name = Writer("IFC4", architecture.key, Units()), architecture.name or APPLICATION
    parent = georeference.model_context(ifc, model)
    context = ifc.body_context(parent)
    units = [ifc.shared("IfcSIUnit", UnitType=kind, Prefix=prefix, Name=unit) for kind, prefix, unit in UNITS]
    assigned = ifc.add("IfcUnitAssignment", Units=units)
    root = ifc.root("IfcProject", "\nproject", Name=name, RepresentationContexts=[parent], UnitsInContext=assigned)

    def part(entity: str, key: str, whole: Ref, placement: Ref, **attributes: object) -> Ref:
        made = ifc.root(entity, f"\n{key}", ObjectPlacement=placement, CompositionType="ELEMENT", **attributes)
        ifc.aggregate(whole, made)
        return made

    # Only the building's placement holds large numbers, so no point loses precision far from the origin.
    world = ifc.placement(None, ifc.axes())
    own_axes = ifc.placement(world, ifc.axes_of(to_world(architecture.placement)))
    building = part("IfcBuilding", "building", part("IfcSite", "site", root, world, Name=name), own_axes, Name=name)
    ifc.property_set(building, "Estribo_Stability", stability_properties(results))
    bars, meshes, elements = Bars(ifc, context, project.settings.ifc.bars == "each"), Meshes(ifc, context), {}
    for storey in project.structure.storeys:
        datum_m = storey.elevation_m
        level = ifc.placement(own_axes, ifc.axes((0, 0, datum_m)))
        floor = part(
            "IfcBuildingStorey", f"storey {storey.name}", building, level, Name=storey.name, Elevation=float(datum_m)
        )
        for result in (member for member in results.members if member.storey == storey.name):
            at = ifc.placement(level, ifc.axes())
            element = add_member(ifc, result, project.settings, context=context, placement=at, datum_m=datum_m)
            elements[result.id] = element
            ifc.contain(floor, element)
            ifc.property_set(element, "Estribo_AsBuilt", as_built_properties(results, result.id))
            bars.add(result, floor, level, datum_m)
            meshes.add(result, floor, level, datum_m)
    if project.settings.ifc.analysis_model:
        AnalysisModel(ifc, parent, own_axes, concrete(ifc, project.settings)).add(project, building, elements)
    _describe_materials(ifc, results)
    return FILE.format(program=f"{APPLICATION} {version()}", data=ifc.finish())


def _describe_materials(ifc: Writer, results: Results) -> None:
    def describe(name: str, subject: Ref, values: dict[str, Value]) -> None:
        ifc.add("IfcMaterialProperties", Name=name, Properties=ifc.properties(values), Material=subject)

    settings = results.project.settings
    mix: dict[str, Value] = {
        "CompressiveStrength": typed("IfcPressureMeasure", float(settings.concrete.fck_mpa)),
        "MaxAggregateSize": ifc.positive_length(settings.concrete.aggregate_mm / 1000),
    }
    describe("Pset_MaterialConcrete", concrete(ifc, settings), mix)
    grades = {(MESH_GRADE, MESH_FYK_MPA) for member in results.members if member.design.meshes}
    for grade, fyk_mpa in sorted(grades | {(b.grade, b.fyk_mpa) for one in results.members for b in one.design.bars}):
        strength: dict[str, Value] = {"YieldStress": typed("IfcPressureMeasure", fyk_mpa)}
        describe("Pset_MaterialSteel", material(ifc, grade, "steel"), strength)
