"""Members with their concrete, standard property sets and quantities."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from estribo.model.bars import BarSet
from estribo.model.foundations.piles import Pile
from estribo.model.foundations.rafts import Raft, Strap
from estribo.model.foundations.strip_footings import StripFooting
from estribo.model.geometry import Array, axes
from estribo.model.meshes import MESH_GRADE
from estribo.model.results import MemberResult
from estribo.model.settings import Settings
from estribo.model.stairs import Staircase
from estribo.model.structure import Beam, Column, Footing, Slab
from estribo.model.walls import BearingWall
from estribo.nbr.concrete import UNIT_WEIGHT_KN_M3
from estribo.nbr.durability import cover_m
from estribo_adapters import describe
from estribo_adapters.ifc.write.findings import design_properties
from estribo_adapters.ifc.write.solids import body, cylinder
from estribo_adapters.ifc.write.step import Ref, string, typed
from estribo_adapters.ifc.write.writer import Value, Writer

CLASSES = {
    "column": ("Column", "COLUMN"),
    "beam": ("Beam", "BEAM"),
    "slab": ("Slab", "FLOOR"),
    "wall": ("Wall", "SHEAR"),
    "footing": ("Footing", "PAD_FOOTING"),
    "pile_cap": ("Footing", "PILE_CAP"),
    "pile": ("Pile", "BORED"),
    "stair": ("Stair", "NOTDEFINED"),
}
# The rest lie in soil.
COVERS: dict[str, Any] = {"column": "column", "wall": "column", "beam": "beam", "slab": "slab", "stair": "slab"}
CONCRETE_KG_M3 = 100 * UNIT_WEIGHT_KN_M3


def material(ifc: Writer, name: str, category: str) -> Ref:
    described = "" if ifc.is_2x3 else f",$,{string(category)}"
    return ifc.known_as(ifc.put_once(f"IFCMATERIAL({string(name)}{described})"), f"\n{name}")


def concrete(ifc: Writer, settings: Settings) -> Ref:
    return material(ifc, f"Concreto C{settings.concrete.fck_mpa:g}", "concrete")


def add_member(
    ifc: Writer, result: MemberResult, settings: Settings, *, context: Ref, placement: Ref, datum_m: float
) -> Ref:
    """`placement` is the building's axes at the elevation `datum_m`."""
    member = result.member
    name, predefined = CLASSES[member.kind]
    if isinstance(member, Raft | Strap):
        predefined = "FOOTING_BEAM" if isinstance(member, Strap) else "USERDEFINED"
    elif isinstance(member, StripFooting) or (type(member) is Footing and _is_long(member)):
        predefined = "STRIP_FOOTING"
    elif isinstance(member, Pile) and ifc.is_2x3:
        predefined = "FRICTION"
    elif isinstance(member, Pile) and settings.piles.type == "precast":
        predefined = "DRIVEN"
    if isinstance(member, Column) and member.round and result.solids:
        shape: Ref | None = cylinder(ifc, context, member, result.solids[0], datum_m)
    elif isinstance(member, Pile):
        shaft = Column(mark=member.mark, centre=member.centre, bx_m=member.diameter_m, by_m=member.diameter_m)
        shape = cylinder(ifc, context, shaft, result.solids[0], datum_m)
    else:
        shape = body(ifc, context, result.solids, datum_m)
    element = ifc.root(
        f"Ifc{name}",
        result.id,
        Name=member.mark,
        Description=describe.sizes_text(member),
        ObjectType="Radier" if isinstance(member, Raft) else None,
        Tag=result.id,
        ObjectPlacement=placement,
        Representation=shape,
        PredefinedType=None
        if ifc.is_2x3 and isinstance(member, Column | Beam | Staircase | BearingWall)
        else predefined,
        **({"ShapeType": predefined} if ifc.is_2x3 and isinstance(member, Staircase) else {}),
    )
    ifc.make_of(concrete(ifc, settings), element)
    ifc.property_set(element, "Estribo_Design", design_properties(result, settings.edition))
    if not (ifc.is_2x3 and isinstance(member, Footing | Pile | Strap)):
        span = ifc.positive_length(member.length_m) if isinstance(member, Beam) else None
        common: dict[str, Value] = {"Reference": typed("IfcIdentifier", member.mark), "LoadBearing": True, "Span": span}
        common |= {"IsExternal": member.external} if isinstance(member, BearingWall) else {}
        ifc.property_set(element, f"Pset_{name}Common", common)
    ifc.property_set(element, "Pset_ConcreteElementGeneral", _general(ifc, result, settings), *_ratio(ifc, result))
    if not isinstance(member, Pile | Staircase | Strap | BearingWall | StripFooting):
        ifc.property_set(element, *_bar_set(ifc, result, member))
    ifc.quantity_set(element, "BaseQuantities" if ifc.is_2x3 else f"Qto_{name}BaseQuantities", _quantities(result))
    return element


def _is_long(pad: Footing) -> bool:
    return len(pad.columns) == 1 and not 0.399 < pad.a_m / pad.b_m < 2.501


def _general(ifc: Writer, result: MemberResult, settings: Settings) -> dict[str, Value]:
    exposure, kind = settings.concrete.exposure, result.member.kind
    cover = ifc.positive_length(cover_m(exposure=exposure, member=COVERS.get(kind, "soil")))
    covers: dict[str, Value] = {
        "ConcreteCoverAtLinks" if kind in ("column", "beam") else "ConcreteCoverAtMainBars": cover
    }
    if ifc.is_2x3:
        return {"EnvironmentalClass": f"CAA {exposure}", **covers}
    grades = {bars.grade for bars in result.design.bars} | {MESH_GRADE for _ in result.design.meshes}
    return {
        "StrengthClass": f"C{settings.concrete.fck_mpa:g}",
        "ExposureClass": f"CAA {exposure}",
        "ConcreteCover": cover,
        **covers,
        "ReinforcementStrengthClass": ", ".join(sorted(grades)),
        **({"ConstructionMethod": "In-situ"} if ifc.schema == "IFC4" else {}),
    }


def _ratio(ifc: Writer, result: MemberResult) -> Iterator[Ref]:
    """It names its unit, which an architect's file seldom declares."""
    if ifc.is_2x3 or not result.concrete_m3:
        return
    ratio = typed("IfcMassDensityMeasure", round(float(result.steel_kg / result.concrete_m3), 1))
    yield ifc.put_once(f"IFCPROPERTYSINGLEVALUE('ReinforcementVolumeRatio',$,{ratio},{ifc.density_unit})")


def _bar_set(ifc: Writer, result: MemberResult, member: Column | Beam | Slab | Footing) -> tuple[str, dict[str, Value]]:
    """The standard set that sums up its bars. Where the pitch varies, it gives that of the largest set."""

    def pitch(sets: list[BarSet]) -> Value | None:
        return ifc.positive_length(max(sets, key=lambda bars: bars.count).pitch_m) if sets else None

    if isinstance(member, Column | Beam):
        links = pitch([bars for bars in result.design.bars if bars.role in ("stirrup", "tie")])
        name, key = ("Beam", "StirrupBarPitch") if isinstance(member, Beam) else ("Column", "HoopBarPitch")
        return f"Pset_ReinforcementBarPitchOf{name}", {key: links}
    own = axes(member.angle_deg)
    if isinstance(member, Slab):
        long = int(np.ptp(np.array(member.region.outline) @ own.T, axis=0).argmax())
        return "Pset_ReinforcementBarPitchOfSlab", {
            "LongInsideCenterLowerBarPitch": pitch(_along(result, own, "bottom", long)),
            "ShortInsideCenterLowerBarPitch": pitch(_along(result, own, "bottom", 1 - long)),
        }
    measure = "IfcCountMeasure" if ifc.schema.startswith("IFC4X3") else "IfcInteger"
    counts = {
        f"{axis}Direction{face}BarCount": sum(bars.count for bars in _along(result, own, role, index))
        for face, role in (("Lower", "bottom"), ("Upper", "top"))
        for index, axis in enumerate("XY")
    }
    return "Pset_ReinforcementBarCountOfIndependentFooting", {k: typed(measure, n) for k, n in counts.items() if n}


def _along(result: MemberResult, own: Array, role: str, axis: int) -> list[BarSet]:
    """The sets of that role that run along the first (0) or second (1) of those axes."""
    (ax, ay), (bx, by) = own.tolist()
    ends = ((bars, bars.path[0], bars.path[-1]) for bars in result.design.bars if bars.role == role)
    runs = ((bars, last[0] - first[0], last[1] - first[1]) for bars, first, last in ends)
    return [bars for bars, x, y in runs if (abs(bx * x + by * y) > abs(ax * x + ay * y)) == axis]


def _quantities(result: MemberResult) -> Iterator[tuple[str, str, float]]:
    """Net is the solid as drawn; gross runs from axis to axis, joints included."""
    member, gross = result.member, result.concrete_m3
    if isinstance(member, Column):
        yield "Length", "Length", gross / member.shape.area
        yield "CrossSectionArea", "Area", member.shape.area
    elif isinstance(member, Beam):
        gross = max(gross, member.length_m * member.width_m * member.depth_m)
        yield "Length", "Length", member.length_m
        yield "CrossSectionArea", "Area", member.width_m * member.depth_m
    elif isinstance(member, Slab):
        gross = member.region.shape.area * member.thickness_m
        yield "Width", "Length", member.thickness_m
        yield "GrossArea", "Area", member.region.shape.area
        yield "NetArea", "Area", result.concrete_m3 / member.thickness_m
    elif isinstance(member, BearingWall) and result.solids:
        height_m = max(solid.top_m for solid in result.solids) - min(solid.bottom_m for solid in result.solids)
        gross = max(gross, member.length_m * member.thickness_m * height_m)
        sizes = {"Length": member.length_m, "Width": member.thickness_m, "Height": height_m}
        yield from ((name, "Length", size) for name, size in sizes.items())
        yield "GrossSideArea", "Area", member.length_m * height_m
        yield "NetSideArea", "Area", result.concrete_m3 / member.thickness_m
    elif isinstance(member, Pile):
        yield "Length", "Length", member.length_m
    elif isinstance(member, Footing):
        yield from (("Length", "Length", member.a_m), ("Width", "Length", member.b_m), ("Height", "Length", member.h_m))
    yield "GrossVolume", "Volume", gross
    yield "NetVolume", "Volume", result.concrete_m3
    yield "NetWeight", "Weight", result.concrete_m3 * CONCRETE_KG_M3
