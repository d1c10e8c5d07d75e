"""Tell a file that breaks its schema from a bug in the reader."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import ifcopenshell

from estribo.model.errors import InputError
from estribo_adapters.ifc.limits import EXPORT_AGAIN

HARMLESS = ("IfcProperty", "IfcPhysicalQuantity", "IfcPresentationStyle", "IfcOwnerHistory", "IfcAddress")


@contextmanager
def blaming_damage(file: ifcopenshell.file) -> Iterator[None]:
    """Validation is slow and most files have harmless flaws, so it runs only once reading has failed."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        if fault := next(_faults(file), None):
            raise InputError(f"the IFC data is damaged: {fault}. {EXPORT_AGAIN}") from error
        raise


def check_axes(file: ifcopenshell.file) -> None:
    """The reader does not need a context's own axes, but the writers copy them."""
    for context in file.by_type("IfcGeometricRepresentationContext", include_subtypes=False):
        for name, kind in (("WorldCoordinateSystem", "IfcPlacement"), ("TrueNorth", "IfcDirection")):
            if (value := getattr(context, name)) is not None and not value.is_a(kind):
                raise InputError(f"the IFC data is damaged: #{context.id()} has no valid {name}. {EXPORT_AGAIN}")


def _faults(file: ifcopenshell.file) -> Iterator[str]:
    schema = ifcopenshell.schema_by_name(file.schema_identifier)
    for entity in file:
        declared = schema.declaration_by_name(entity.is_a()).as_entity()
        if declared and not any(entity.is_a(name) for name in HARMLESS):
            for index, (attribute, is_derived) in enumerate(
                zip(declared.all_attributes(), declared.derived(), strict=True)
            ):
                if not is_derived and not _is_valid(entity, index, attribute, schema):
                    yield f"#{entity.id()} ({entity.is_a()}) has no valid {attribute.name()}"


def _is_valid(entity: Any, index: int, attribute: Any, schema: Any) -> bool:
    from ifcopenshell.validate import assert_valid  # slow to load

    try:
        value = entity[index]
        if value is None:
            return bool(attribute.optional())
        return bool(assert_valid(attribute.type_of_attribute(), value, schema, no_throw=True))
    except Exception:  # it cannot even be fetched
        return False
