"""The structure as an IFC file of its own, and added to the architect's."""

from estribo_adapters.ifc.write.annotated import annotated_text
from estribo_adapters.ifc.write.structure import structure_text

__all__ = ["annotated_text", "structure_text"]
