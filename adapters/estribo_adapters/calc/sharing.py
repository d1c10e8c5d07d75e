"""A horizontal force shared among plane frames."""

from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from estribo.analysis.sharing import Sharing
from estribo_adapters.calc.inputs import Calculation, Coordinate, Positive, Result, Signed, Strict


class PlaneFrame(Strict):
    stiffness_kn_m: Positive
    x_m: Coordinate
    y_m: Coordinate
    angle_deg: Annotated[float, Field(ge=-360, le=360)]


class FrameShares(Calculation):
    example = {
        "frames": [
            {"stiffness_kn_m": 4200, "x_m": 0, "y_m": 5, "angle_deg": 90},
            {"stiffness_kn_m": 2600, "x_m": 16, "y_m": 5, "angle_deg": 90},
            {"stiffness_kn_m": 3500, "x_m": 8, "y_m": 0, "angle_deg": 0},
            {"stiffness_kn_m": 3500, "x_m": 8, "y_m": 10, "angle_deg": 0},
        ],
        "direction": "y",
        "force_kn": 90,
        "position_m": 8,
        "eccentricity_m": 1.2,
    }

    frames: Annotated[list[PlaneFrame], Field(min_length=1, max_length=1000)]
    direction: Literal["x", "y"]
    force_kn: Signed
    position_m: Coordinate
    eccentricity_m: Coordinate = 0

    def run(self) -> Result:
        stiffness, x, y, angles = np.array([list(frame.model_dump().values()) for frame in self.frames]).T
        method = Sharing(stiffness_kn_m=stiffness, points=np.column_stack([x, y]), angles_deg=angles)
        self.require(method.holds, "frames", "they are all parallel or all meet at a point; add one that is neither")
        direction = 0 if self.direction == "x" else 90
        lines = self.position_m + self.eccentricity_m * np.array([0, -1, 1])
        forces = self.force_kn * np.array([method.shares(np.array([at, at]), direction) for at in lines])
        across, largest = abs(np.cos(np.radians(angles - direction))) < 1e-9, abs(forces).max(axis=0)
        return {
            "centre_of_stiffness_m": method.centre,
            "centred_forces_kn": forces[0, ~across],
            "envelope_forces_kn": largest[~across],
            "max_cross_force_kn": largest[across].max(initial=0),
        }
