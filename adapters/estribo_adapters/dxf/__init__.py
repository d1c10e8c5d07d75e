"""An architect's DXF plans to an `Architecture`."""

from estribo_adapters.dxf.building import read_dxf
from estribo_adapters.dxf.view import SheetView, sheet_views

__all__ = ["SheetView", "read_dxf", "sheet_views"]
