"""The answers to what a DXF plan does not say."""

from dataclasses import dataclass

from estribo.model.setting import setting


@dataclass(frozen=True)
class DxfSettings:
    unit: str = setting("", "Of the drawing: m, cm, mm, in, ft, or metres to the unit; found from it if empty")
    wall_layers: str = setting("", "The layers that hold the walls, with commas between; found if empty")
    repeat: float = setting(1.0, "How many storeys the typical plan stands for", (1, 200))
