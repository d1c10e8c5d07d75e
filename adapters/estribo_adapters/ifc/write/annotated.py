"""annotated.ifc: the architect's file with lines added. No entity of theirs is changed, so nothing shared is."""

from collections import defaultdict
from typing import Any

import ifcopenshell
import numpy as np
from ifcopenshell.util.placement import get_local_placement

from estribo.model.architecture import Architecture
from estribo.model.geometry import Array
from estribo.model.results import MemberResult, Results
from estribo.model.structure import Beam, Column, Slab
from estribo.model.walls import BearingWall, covered, gaps
from estribo_adapters.ifc.write.earlier import drop_earlier_run
from estribo_adapters.ifc.write.findings import (
    as_built_properties,
    design_properties,
    load_properties,
    stability_properties,
)
from estribo_adapters.ifc.write.georeference import context_3d
from estribo_adapters.ifc.write.members import add_member
from estribo_adapters.ifc.write.step import Ref, reference
from estribo_adapters.ifc.write.units import Units
from estribo_adapters.ifc.write.writer import Value, Writer, to_world

SAME_SIZE_M = 0.005
DRAWN_SHARE = 0.8  # of a beam's length: the architect's stop at the faces of the columns


def annotated_text(results: Results, model: ifcopenshell.file) -> str:
    """What an earlier run added is removed from `model` first."""
    drop_earlier_run(model)
    project, architecture = results.project, results.project.architecture
    ifc = Writer(model.schema_identifier.upper(), architecture.key, Units.of(model), model.get_max_id())
    context, containers = _body_context(ifc, model), _containers(model, ifc.units)
    for storey in project.structure.storeys:
        datum_m = storey.elevation_m
        container, matrix = min(
            containers, key=lambda c: _misfit(c[0], c[1], storey.name, datum_m), default=(None, None)
        )
        parent = reference(container.ObjectPlacement) if container is not None and _is_placed(container) else None
        own = to_world(architecture.placement, datum_m)
        axes = ifc.axes_of(np.linalg.inv(matrix) @ own if parent and matrix is not None else own)
        for result in results.members:
            if result.storey == storey.name and not _is_drawn(result, architecture):
                at = ifc.placement(parent, axes)
                element = add_member(ifc, result, project.settings, context=context, placement=at, datum_m=datum_m)
                ifc.property_set(element, "Estribo_AsBuilt", as_built_properties(results, result.id))
                if container is not None:
                    ifc.contain(_theirs(ifc, container), element)
    _annotate(ifc, model, results)
    head, end, tail = model.to_string().rpartition("ENDSEC;")
    return head + ifc.finish() + end + tail


def _annotate(ifc: Writer, model: ifcopenshell.file, results: Results) -> None:
    products = defaultdict(list)  # exporters do repeat GlobalIds
    for product in model.by_type("IfcProduct"):
        products[product.GlobalId].append(product)

    def attach(owners: list[Any], name: str, values: dict[str, Value]) -> None:
        if owners and (made := ifc.property_set(_theirs(ifc, owners[0]), name, values)):
            for other in owners[1:]:
                ifc.define(made, reference(other))

    governing = {guid: r for r in sorted(results.members, key=_severity) for guid in r.member.source_guids}
    walls = defaultdict(list)  # one drawn wall may run through several storeys, or have been cut in plan
    for result in (result for result in results.members if isinstance(result.member, BearingWall)):
        for guid in result.member.source_guids:
            walls[guid].append(result.id)
    for guid, result in sorted(governing.items()):
        found = design_properties(result, results.project.settings.edition)
        attach(
            products[guid], "Estribo_Design", found | {"Members": "; ".join(walls[guid]) if walls[guid][1:] else None}
        )
    # An element drawn through several storeys speaks for its worst surveyed lift, if it has one.
    compared = [(as_built_properties(results, r.id), r) for r in sorted(results.members, key=_severity)]
    compared.sort(key=lambda pair: bool(pair[0].get("Surveyed")))
    for guid, values in sorted({g: found for found, r in compared if found for g in r.member.source_guids}.items()):
        attach(products[guid], "Estribo_AsBuilt", values)
    for guid, values in load_properties(results.loads):
        attach(products[guid], "Estribo_Loads", values)
    owners = model.by_type("IfcBuilding") or model.by_type("IfcProject")
    attach(list(owners), "Estribo_Stability", stability_properties(results))


def _severity(result: MemberResult) -> tuple[int, float]:
    worst = result.design.worst
    return ("pass", "unchecked", "fail").index(result.design.status), worst.utilisation if worst else 0.0


def _is_drawn(result: MemberResult, architecture: Architecture) -> bool:
    """Whether the architect's own elements already show this member, in its place and at its final size."""
    member, guids = result.member, set(result.member.source_guids)
    if guids and isinstance(member, Column):
        drawn = (column for level in architecture.levels for column in (*level.columns, *level.stubs))
        columns = (column for column in drawn if guids.intersection(column.source_guids))
        return any(column.shape.hausdorff_distance(member.shape) < SAME_SIZE_M for column in columns)
    if guids and isinstance(member, Beam) and (level := architecture.level(result.storey)):
        alike = [
            beam
            for beam in level.beams
            if guids.intersection(beam.source_guids)
            and max(abs(beam.width_m - member.width_m), abs(beam.depth_m - member.depth_m)) < SAME_SIZE_M
        ]
        return sum((beam.line & member.strip(0.05)).length for beam in alike) >= DRAWN_SHARE * member.length_m
    if guids and isinstance(member, Slab) and (level := architecture.level(result.storey)):
        slabs = (slab for slab in level.slabs if guids.intersection(slab.source_guids))
        return any(abs(slab.thickness_m - member.thickness_m) < SAME_SIZE_M for slab in slabs)
    if guids and isinstance(member, BearingWall):
        own = [wall for level in architecture.levels for wall in level.walls if guids.intersection(wall.source_guids)]
        same = (wall for wall in own if abs(wall.thickness_m - member.thickness_m) < SAME_SIZE_M)
        spans = filter(None, (covered(member, wall, SAME_SIZE_M) for wall in same))
        return sum(b - a for a, b in gaps(member.length_m, spans)) <= (1 - DRAWN_SHARE) * member.length_m
    return False


def _theirs(ifc: Writer, entity: Any) -> Ref:
    return ifc.known_as(reference(entity), f"\narchitect {entity.GlobalId}")


def _body_context(ifc: Writer, model: ifcopenshell.file) -> Ref:
    parent = context_3d(model)
    if parent is None:
        return ifc.model_context()
    bodies = [context for context in parent.HasSubContexts if context.ContextIdentifier == "Body"]
    # With no context for bodies, the architect's own are in the parent, and a reader may look only where they are.
    return reference(min(bodies, key=lambda context: context.id()) if bodies else parent)


def _containers(model: ifcopenshell.file, units: Units) -> list[tuple[Any, Array]]:
    """The storeys, or whatever the file has in their place, each with its matrix in metres."""
    found = model.by_type("IfcBuildingStorey") or model.by_type("IfcBuilding") or model.by_type("IfcSite")
    containers = []
    for container in sorted(found, key=lambda container: container.id()):
        matrix = np.array(get_local_placement(container.ObjectPlacement)) if _is_placed(container) else np.eye(4)
        if not _is_placed(container):
            matrix[2, 3] = getattr(container, "Elevation", None) or 0.0
        matrix[:3, 3] *= units.length
        containers.append((container, matrix))
    return containers


def _is_placed(container: Any) -> bool:
    return bool(container.ObjectPlacement and container.ObjectPlacement.is_a("IfcLocalPlacement"))


def _misfit(container: Any, matrix: Array, name: str, elevation_m: float) -> tuple[bool, float]:
    """The storey of that name fits best; else the nearest one at or below that level."""
    rise_m = matrix[2, 3] - elevation_m
    return " ".join((container.Name or "").split()) != name, abs(rise_m) + 1000 * (rise_m > 0.5)
