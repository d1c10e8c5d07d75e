"""The least steel of a concrete wall, and the lightest square mesh that gives it."""

from typing import Annotated

from pydantic import Field

from estribo.nbr import wall_mesh
from estribo_adapters.calc.inputs import CM, OfWall, Result

Area = Annotated[float, Field(ge=0, le=1000)]


class WallMesh(OfWall):
    example = {"thickness_cm": 10, "storeys": 5, "external": True, "as_required_vertical_cm2_m": 1.2}

    thickness_cm: Annotated[float, Field(ge=8, le=100)]
    storeys: Annotated[int, Field(ge=1, le=200)]
    external: bool = True
    joint_spacing_m: Annotated[float, Field(gt=0, le=1000)] = 8
    low_shrinkage: bool = False
    impact_or_cantilever: bool = False
    as_required_vertical_cm2_m: Area = 0
    as_required_horizontal_cm2_m: Area = 0

    def run(self) -> Result:
        t = self.thickness_cm * CM
        layers = wall_mesh.layers(t_m=t, impact_or_cantilever=self.impact_or_cantilever)
        vertical = wall_mesh.least_vertical_cm2_m(t_m=t, storeys=self.storeys, layers=layers)
        horizontal = wall_mesh.least_horizontal_cm2_m(
            t_m=t,
            storeys=self.storeys,
            layers=layers,
            external=self.external,
            joint_spacing_m=self.joint_spacing_m,
            low_shrinkage=self.low_shrinkage,
        )
        asked = max(("as_required_vertical_cm2_m", "as_required_horizontal_cm2_m"), key=lambda key: getattr(self, key))
        mesh = wall_mesh.lightest(cm2_m=max(vertical, horizontal, getattr(self, asked) / layers), t_m=t)
        most = layers * wall_mesh.SQUARE[-1].long_cm2_m
        self.require(mesh, asked, f"the heaviest mesh gives {most:.2f} cm2/m in this wall; give the rest as bars")
        assert mesh
        return {
            "layers": layers,
            "as_min_vertical_cm2_m": vertical,
            "as_min_horizontal_cm2_m": horizontal,
            "max_spacing_cm": wall_mesh.max_spacing_m(t_m=t) / CM,
            "mesh": mesh.name,
            "as_provided_cm2_m": mesh.long_cm2_m,
            "mass_kg_m2": layers * mesh.kg_m2,
            "lap_m": wall_mesh.lap_m(t_m=t, pitch_m=mesh.pitch_m),
        }
