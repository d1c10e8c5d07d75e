"""The settings of a building of concrete walls."""

from dataclasses import dataclass

from estribo.model.setting import setting


@dataclass(frozen=True)
class WallSettings:
    thickness_cm: float = setting(10.0, "First thickness of the concrete walls", (8, 40))
    low_shrinkage: bool = setting(False, "The walls' concrete has fibres or low shrinkage")
    impact: bool = setting(False, "Vehicles can hit the walls of the lowest storey, which then have two meshes")
