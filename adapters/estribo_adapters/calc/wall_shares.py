"""A horizontal load shared among wall groups by their inertias."""

from typing import Annotated, Literal

import numpy as np
import shapely
from pydantic import Field

from estribo.analysis.walls.cantilevers import Cantilevers
from estribo_adapters.calc.inputs import Coordinate, OfWall, Result, Signed, Strict

Rectangle = Annotated[list[Coordinate], Field(min_length=4, max_length=4)]


class Group(Strict):
    name: str
    rectangles_m: Annotated[list[Rectangle], Field(min_length=1, max_length=1000)]


class WallLoadShares(OfWall):
    example = {
        "edition": "2012",
        "groups": [
            {"name": "G1", "rectangles_m": [[0, 0, 3, 0.1], [0, 0.1, 0.1, 2]]},
            {"name": "G2", "rectangles_m": [[4, 0, 6, 0.1]]},
        ],
        "direction": "x",
        "levels_m": [2.8, 5.6],
        "forces_kn": [12, 8],
    }

    groups: Annotated[list[Group], Field(min_length=1, max_length=1000)]
    direction: Literal["x", "y"]
    levels_m: Annotated[list[Annotated[float, Field(ge=0, le=500)]], Field(min_length=1, max_length=1000)]
    forces_kn: list[Signed]

    def run(self) -> Result:
        self.require(len(self.forces_kn) == len(self.levels_m), "forces_kn", "give one force for each level")
        sections = []
        for group in self.groups:
            corners = np.array(group.rectangles_m)
            sized = (corners[:, 2:] - corners[:, :2] >= 1e-3).all()
            self.require(
                sized, "groups", f"give each rectangle of {group.name} as [x0, y0, x1, y1], least corner first"
            )
            sections.append(shapely.union_all(boxes := shapely.box(*corners.T)))
            apart = shapely.area(boxes).sum() - sections[-1].area < 1e-6
            self.require(apart, "groups", f"the rectangles of {group.name} overlap; stop each at the next one's face")
        apart = shapely.area(sections).sum() - shapely.union_all(sections).area < 1e-6
        self.require(apart, "groups", "two of them overlap; walls that meet make one group")
        method = Cantilevers.of(sections, 0 if self.direction == "x" else 90)
        moment = float(np.dot(self.levels_m, self.forces_kn))
        near, far = method.stresses_kn_m2(moment).T
        return {
            "area_m2": method.areas_m2,
            "centroid_m": method.centroids_m,
            "inertia_m4": method.inertias_m4,
            "share": method.shares,
            "base_shear_kn": method.shares * sum(self.forces_kn),
            "base_moment_knm": method.shares * moment,
            "stress_near_kn_m2": near,
            "stress_far_kn_m2": far,
        }
