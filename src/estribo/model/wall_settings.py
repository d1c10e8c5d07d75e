"""The settings of a building of concrete walls."""

from dataclasses import dataclass

from estribo.model.setting import setting


@dataclass(frozen=True)
class WallSettings:
    thickness_cm: float = setting(10.0, "First thickness of the concrete walls", (8, 40))
    stripping_mpa: float = setting(3.0, "Strength at which the forms may be stripped; only for the sheets", (1, 40))
    slump_flow_mm: float = setting(660.0, "Least slump flow of the walls' concrete; only for the sheets", (550, 850))
    low_shrinkage: bool = setting(False, "The walls' concrete has fibres or low shrinkage")
    impact: bool = setting(False, "Vehicles can hit the walls of the lowest storey, which then have two meshes")
