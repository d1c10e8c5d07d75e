"""An architect's IFC to an `Architecture`, from its geometry."""

from estribo_adapters.ifc.read.building import read_ifc

__all__ = ["read_ifc"]
