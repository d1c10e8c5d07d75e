"""Punching at one column."""

from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from estribo.members.punching.contours import Seat
from estribo.model.geometry import rectangle
from estribo.nbr import punching
from estribo_adapters.calc.inputs import CM, CM2, Centimetres, Magnitude, OfConcrete, Result, Signed, Yield

Ratio = Annotated[float, Field(gt=0, le=0.08)]
INWARD = {"interior": (0, 0), "edge": (1, 0), "corner": (1, 1)}


class Punching(OfConcrete):
    example = {
        "fck_mpa": 30,
        "position": "interior",
        "c1_cm": 30,
        "c2_cm": 40,
        "h_cm": 20,
        "d_cm": 16,
        "rho_x": 0.011,
        "rho_y": 0.009,
        "fsd_kn": 520,
        "m1_knm": 30,
        "m2_knm": 12,
        "reinforcement": "studs",
        "sr_cm": 12,
        "last_row_cm": 44,
    }

    fyk_mpa: Yield = 500
    position: Literal["interior", "edge", "corner"] = "interior"
    c1_cm: Centimetres
    c2_cm: Centimetres
    h_cm: Centimetres
    d_cm: Centimetres
    rho_x: Ratio
    rho_y: Ratio
    fsd_kn: Magnitude
    m1_knm: Signed = 0
    m2_knm: Signed = 0
    reinforcement: Literal["studs", "stirrups"] = "studs"
    sr_cm: Centimetres | None = None
    last_row_cm: Annotated[float, Field(ge=0, le=5000)] | None = None

    def run(self) -> Result:
        self.require_less("d_cm", "h_cm")
        concrete, d, force = self.concrete, self.d_cm * CM, np.array(self.fsd_kn)
        sr = self.sr_cm * CM if self.sr_cm else punching.ROW_PITCH * d
        least = punching.FIRST_ROW * d + (punching.LEAST_ROWS - 1) * sr
        last = least if self.last_row_cm is None else self.last_row_cm * CM
        seat = Seat(rectangle((0, 0), self.c1_cm * CM, self.c2_cm * CM), INWARD[self.position])
        face, near, far = (seat.contour(offset, d) for offset in (0.0, 2 * d, last + 2 * d))
        tau, tau_far = (float(one.tau_mpa(force, np.array([self.m1_knm, self.m2_knm]))) for one in (near, far))
        rho = punching.rho(rho_x=self.rho_x, rho_y=self.rho_y)
        rd1, rd2 = punching.tau_rd1_mpa(concrete=concrete, d_m=d, rho=rho), punching.tau_rd2_mpa(concrete=concrete)
        fywd = punching.fywd_mpa(h_m=self.h_cm * CM, studs=self.reinforcement == "studs", fyk_mpa=self.fyk_mpa)
        asw = punching.asw_row_m2(
            concrete=concrete, d_m=d, rho=rho, tau_sd_mpa=tau, fywd_mpa=fywd, sr_m=sr, u_m=near.u_m
        )
        return {
            "u0_cm": face.u_m / CM,
            "u1_cm": near.u_m / CM,
            "tau_sd_c_mpa": face.mean_mpa(force),
            "tau_rd2_mpa": rd2,
            "strut_ok": face.mean_mpa(force) <= rd2,
            "tau_sd_c1_mpa": tau,
            "tau_rd1_mpa": rd1,
            "needs_reinforcement": tau > rd1,
            "fywd_mpa": fywd,
            "asw_row_cm2": asw / CM2 if tau > rd1 else 0.0,
            "tau_sd_c2_mpa": tau_far,
            "rows_ok": tau <= rd1 or (tau_far <= rd1 and sr <= punching.ROW_PITCH * d + 1e-9),
            "as_collapse_cm2": punching.collapse_steel_m2(fsd_kn=self.fsd_kn, fyk_mpa=self.fyk_mpa) / CM2,
        }
