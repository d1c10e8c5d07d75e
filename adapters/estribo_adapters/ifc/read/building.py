"""The steps of reading, in order."""

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import ifcopenshell

from estribo.model.architecture import Architecture, Level, Roof
from estribo.model.errors import InputError
from estribo.model.notices import Notice
from estribo_adapters.ifc.file import open_ifc
from estribo_adapters.ifc.read.axes import find_placement
from estribo_adapters.ifc.read.contents import level_rooms, level_stairs, level_tanks
from estribo_adapters.ifc.read.elements import read_elements, read_storeys
from estribo_adapters.ifc.read.floors import floor_regions
from estribo_adapters.ifc.read.levels import HEADROOM_M, Tier, find_tiers
from estribo_adapters.ifc.read.members import read_members
from estribo_adapters.ifc.read.names import find_ground, level_names, match_storeys
from estribo_adapters.ifc.read.openings import level_openings, read_gaps
from estribo_adapters.ifc.read.panels import Panel, read_panels
from estribo_adapters.ifc.read.plates import read_plates
from estribo_adapters.ifc.read.walls import level_walls


def read_ifc(path: Path) -> Architecture:
    """What the architect drew, in metres and in the building's own axes."""
    file = open_ifc(path)
    projects = file.by_type("IfcProject")
    if not projects:
        raise InputError(f"{path}: there is no building in it: it has no IfcProject. Export the whole model again.")
    elements = read_elements(file)
    if not any(body.kind in ("wall", "curtain", "column") for body in elements.bodies):
        raise InputError(
            f"{path}: there is no building in it: no wall or column has a 3D body. "
            "Export the architectural model with its walls and floors, as IfcWall and IfcSlab."
        )
    placement = find_placement(elements.bodies)
    bodies = [body.placed(placement) for body in elements.bodies]
    panels = read_panels(bodies)
    plates, roofs = read_plates(bodies)
    storeys = read_storeys(file)
    tiers = find_tiers(plates, panels, bodies, storeys)
    _require_floors(path, tiers, panels, roofs)

    elevations = [tier.elevation_m for tier in tiers]
    matches = match_storeys(elevations, storeys)
    ground_m, ground = find_ground(elevations, matches)
    walls = [level_walls(panels, tier) for tier in tiers]
    floors = floor_regions(tiers, walls, roofs, ground_m)
    gaps = read_gaps(bodies, panels)
    members = read_members(bodies, tiers)
    levels = tuple(
        Level(
            name=name,
            elevation_m=tier.elevation_m,
            floor=floors[index],
            walls=walls[index],
            openings=level_openings(gaps, tier),
            rooms=level_rooms(bodies, tiers, tier),
            stairs=level_stairs(bodies, tier),
            tanks=level_tanks(bodies, tiers, tier),
            columns=members.columns[tier],
            beams=members.beams[tier],
        )
        for index, (tier, name) in enumerate(zip(tiers, level_names(elevations, matches, ground_m), strict=True))
    )
    return Architecture(
        name=_name(file, path),
        levels=levels,
        ground_m=ground_m,
        roofs=roofs,
        placement=placement,
        key=projects[0].GlobalId or "",
        warnings=(*_left_out(members.left_out + elements.framing), *_unread(elements.unread)),
        assumptions=(ground,),
    )


def _require_floors(path: Path, tiers: Sequence[Tier], panels: Sequence[Panel], roofs: Sequence[Roof]) -> None:
    """Without any slab or room, only a single storey under a roof can be understood."""
    if any(tier.plates for tier in tiers):
        return
    if tiers and roofs and min(roof.bottom_m for roof in roofs) < tiers[0].elevation_m + 2.5 * HEADROOM_M:
        return
    raise InputError(
        f"{path}: no floors can be inferred: there are {'walls' if panels else 'columns'} but no floor slabs or rooms. "
        "Export the model with its floors (IfcSlab) or rooms (IfcSpace)."
    )


def _name(file: ifcopenshell.file, path: Path) -> str:
    owners = [*file.by_type("IfcBuilding"), *file.by_type("IfcProject")]
    names = (" ".join((name or "").split()) for owner in owners for name in (owner.Name, owner.LongName))
    # Some exporters put the project's number where its name belongs.
    worded = (name for name in names if any(letter.isalpha() for letter in name))
    return next(worded, re.sub(r"(\.ifc(zip)?)?(\.gz)?$", "", path.name, flags=re.IGNORECASE))


def _left_out(names: Sequence[str]) -> list[Notice]:
    if not names:
        return []
    # Exporters end a name with the element's number.
    counts = Counter(re.sub(r"[\s:#-]+\d+$", "", name) or "?" for name in names)
    ranked = sorted(counts.items(), key=lambda item: (-item[1], item[0]))
    listed = "; ".join(f"{count} x {name}" for name, count in ranked[:6]) + ("; ..." if len(ranked) > 6 else "")
    return [
        Notice(
            code="out-of-scope",
            message=f"Members of timber or steel, or too light or too far from a floor to be part of the concrete "
            f"frame, are not designed ({len(names)}): {listed}.",
            message_pt=f"Peças de madeira, de aço, leves ou fora dos pavimentos não fazem parte da estrutura de "
            f"concreto e não foram dimensionadas ({len(names)}): {listed}.",
        )
    ]


def _unread(names: Sequence[str]) -> list[Notice]:
    if not names:
        return []
    listed = "; ".join(names[:6]) + ("; ..." if len(names) > 6 else "")
    message = f"Elements that gave no geometry were left out ({len(names)}): {listed}. Check them in the model."
    return [Notice(code="unread-element", message=message)]
