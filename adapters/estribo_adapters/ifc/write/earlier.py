"""Take out of a model what an earlier run added, so that it is neither read as the architect's nor written twice."""

from typing import Any

import ifcopenshell

from estribo_adapters.describe import global_id
from estribo_adapters.ifc.write.writer import APPLICATION

SHARED = ("IfcRoot", "IfcRepresentationContext")  # what ours refer to, but do not own


def drop_earlier_run(model: ifcopenshell.file) -> bool:
    """Whether there was anything to remove."""
    sets = [found for found in model.by_type("IfcPropertySet") if (found.Name or "").startswith("Estribo_")]
    if not sets:
        return False
    key = next((project.GlobalId for project in model.by_type("IfcProject")), "")
    roots = {root.id(): root for root in model.by_type("IfcRoot") if _is_ours(root, key)} | {s.id(): s for s in sets}
    _settle_relations(model, roots)
    doomed = _with_parts(model, roots)
    model.batch()
    for entity in doomed.values():
        model.remove(entity)
    model.unbatch()
    return True


def _is_ours(root: Any, key: str) -> bool:
    """Another program may have made itself the owner of a member, but its GlobalId still follows from its tag."""
    application = root.OwnerHistory and root.OwnerHistory.OwningApplication
    if application and application.ApplicationIdentifier == APPLICATION:
        return not root.is_a("IfcRelationship")
    return root.is_a("IfcElement") and "@" in (root.Tag or "") and root.GlobalId == global_id(key, root.Tag)


def _settle_relations(model: ifcopenshell.file, roots: dict[int, Any]) -> None:
    """A relation goes if it would be left with nothing on one side; else it only loses our objects."""
    relations = {r.id(): r for root in roots.values() for r in model.get_inverse(root) if r.is_a("IfcRelationship")}
    for number, relation in relations.items():
        for index in range(4, len(relation)):  # after the attributes of every root
            value = relation[index]
            items = value if isinstance(value, tuple) else (value,)
            kept = [
                item for item in items if not (isinstance(item, ifcopenshell.entity_instance) and item.id() in roots)
            ]
            if items and not kept:
                roots[number] = relation
                break
            if len(kept) < len(items):
                relation[index] = kept


def _with_parts(model: ifcopenshell.file, roots: dict[int, Any]) -> dict[int, Any]:
    """The roots, and the geometry, properties and the like that nothing else uses."""
    doomed, waiting = dict(roots), list(roots.values())
    users: dict[int, set[int]] = {}
    while waiting:
        entity = waiting.pop()
        for part in model.traverse(entity, max_levels=1)[1:]:
            number = part.id()
            if number and number not in doomed and not any(part.is_a(name) for name in SHARED):
                if number not in users:
                    users[number] = {user.id() for user in model.get_inverse(part)}
                users[number].discard(entity.id())
                if not users[number]:
                    doomed[number] = part
                    waiting.append(part)
    return doomed
