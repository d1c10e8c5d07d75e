"""The kinds of calculation. Each one's module is loaded only when it is asked for."""

from dataclasses import dataclass
from difflib import get_close_matches
from importlib import import_module
from typing import TYPE_CHECKING

from estribo.model.errors import InputError

if TYPE_CHECKING:
    from estribo_adapters.calc.inputs import Calculation


@dataclass(frozen=True)
class Kind:
    description: str
    module: str
    model: str
    has_picture: bool = False

    @property
    def name(self) -> str:
        return next(name for name, kind in KINDS.items() if kind is self)

    def load(self) -> "type[Calculation]":
        return getattr(import_module(f"{__package__}.{self.module}"), self.model)


KINDS = {
    "concrete": Kind("Strengths, moduli, strains and covers of a concrete class", "materials", "ConcreteClass"),
    "anchorage": Kind("Bond, anchorage and lap lengths of a bar", "materials", "Anchorage"),
    "section-resistance": Kind("Resistance of any polygon to N, Mx and My", "sections", "SectionResistance", True),
    "column-second-order": Kind("Local second order of a column in one plane", "columns", "ColumnSecondOrder", True),
    "column-check": Kind("A rectangular column in both planes, with minimum moments", "columns", "ColumnCheck", True),
    "wall-column-strips": Kind("Localised second order of a blade, in strips", "wall_columns", "WallColumnStrips"),
    "column-detailing": Kind("Bars, ties and laps of a rectangular column", "sections", "ColumnDetailing"),
    "beam-flexure": Kind("Steel for bending in a rectangle or a T", "beams", "BeamFlexure"),
    "beam-shear": Kind("Strut and stirrups, by model I or II", "beams", "BeamShear"),
    "beam-torsion": Kind("Strut and steel for torsion with shear", "beams", "BeamTorsion"),
    "beam-deflection": Kind(
        "Cracked deflection with creep, of a simple span or a cantilever", "beam_service", "BeamDeflection"
    ),
    "crack-width": Kind("Crack width of a rectangle under the frequent moment", "beam_service", "CrackWidth"),
    "end-support": Kind("Bottom bars and their anchorage at a beam's end support", "beams", "EndSupport"),
    "slab-section": Kind("Wood-Armer moments, steel and shear at a point of a slab", "slabs", "SlabSection"),
    "plate": Kind("Moments, deflection and reactions of a rectangular plate", "plates", "Plate"),
    "ribbed-slab": Kind("Weight, stiffness, steel and shear of one rib", "ribs", "RibbedSlab"),
    "punching": Kind("Punching at an interior, edge or corner column", "punching", "Punching"),
    "stair": Kind("Loads and steel of a flight and its landing", "stairs", "Stair"),
    "spt-bearing": Kind("Allowable pressure from a boring log", "soil", "SptBearing"),
    "pile-capacity": Kind("A pile by Aoki-Velloso and Décourt-Quaresma", "piles", "PileCapacity"),
    "pile-cap": Kind("Struts and ties of a cap on 2 to 5 piles, by Blévot", "piles", "PileCap"),
    "footing": Kind("Soil pressure, stability and steel of a rigid pad", "footings", "Footing"),
    "wall-compression": Kind("A concrete wall in compression, by NBR 16055", "walls", "WallCompression"),
    "wall-tension": Kind("Steel for the tensioned end of a wall", "walls", "WallTension"),
    "wall-shear": Kind("Shear in a wall's plane, and its steel", "walls", "WallShear"),
    "wall-opening": Kind("Stress and steel round a door or window", "walls", "WallOpening"),
    "wall-mesh": Kind("Least steel of a wall, and the welded mesh for it", "wall_meshes", "WallMesh"),
    "wall-load-shares": Kind("A horizontal load shared among wall groups by inertia", "wall_shares", "WallLoadShares"),
    "wind": Kind("Static wind forces on a building, in one direction", "actions", "Wind"),
    "out-of-plumb": Kind("Global out-of-plumb forces, and whether they join the wind", "actions", "OutOfPlumb"),
    "combinations": Kind("Ultimate and service envelopes of one effect", "actions", "Combinations"),
    "gamma-z": Kind("Global second-order coefficient from a first-order analysis", "actions", "GammaZ"),
    "frame-shares": Kind("A horizontal force shared among plane frames", "sharing", "FrameShares"),
    "frame-stability": Kind("Sway, gamma-z, P-Delta and buckling of a regular 3D frame", "frames", "FrameStability"),
}


def key_of(name: str) -> str:
    return name.strip().lower().replace("_", "-")


def find_kind(name: str) -> Kind:
    key = key_of(name)
    if key not in KINDS:
        nearest = get_close_matches(key, KINDS, 1, 0)[0]
        raise InputError(f"there is no calculation '{name}'; the nearest is '{nearest}'. `estribo calc` lists them all")
    return KINDS[key]
