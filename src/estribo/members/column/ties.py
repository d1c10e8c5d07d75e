"""Shear in a column, each direction on its own, carried by the two legs of its closed ties (model I).

The gain from compression is ignored. Where the concrete alone is not enough, the rules for beams' stirrups apply.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from estribo.members.column.cage import Cage
from estribo.members.column.layout import TIES_MM, Layout
from estribo.members.column.loading import Loading
from estribo.model.bars import bar_area_m2, grade_of
from estribo.model.checks import Check
from estribo.model.geometry import Array
from estribo.nbr import shear
from estribo.nbr.concrete import Concrete

LEAST_PITCH_M = 0.05
_PREFERRED_PITCH_M = 0.06  # a thicker tie is taken before the pitch falls under this


@dataclass(frozen=True, eq=False)
class Web:
    """The section as a beam, for the shear along one of its axes."""

    concrete: Concrete
    axis: str
    bw_m: float
    d_m: float
    v_kn: Array
    vc_kn: Array

    @staticmethod
    def of(concrete: Concrete, axis: str, bw_m: float, d_m: float, loading: Loading, height_m: float) -> "Web":
        moment = 2 if axis == "x" else 1
        v = np.abs(loading.top[:, moment] - loading.base[:, moment]) / height_m
        compressed = np.minimum(loading.top[:, 0], loading.base[:, 0]) >= 0
        return Web(concrete, axis, bw_m, d_m, v, shear.v_c_kn(concrete=concrete, bw_m=bw_m, d_m=d_m) * compressed)

    @property
    def needs_steel(self) -> bool:
        return bool((self.v_kn > self.vc_kn + 1e-9).any())

    @property
    def vrd2_kn(self) -> float:
        return shear.v_rd2_kn(concrete=self.concrete, bw_m=self.bw_m, d_m=self.d_m)

    @property
    def pitch_max_m(self) -> float:
        return float(shear.pitch_max_m(vsd_kn=self.v_kn.max(), vrd2_kn=self.vrd2_kn, d_m=self.d_m))

    def pitch_for_m(self, tie_mm: float) -> float:
        """By area alone."""
        needed = shear.asw_m2_m(vsd_kn=self.v_kn, vc_kn=self.vc_kn, d_m=self.d_m, fywk_mpa=_fywk_mpa(tie_mm)).max()
        return 2 * bar_area_m2(tie_mm) / max(float(needed), self.asw_min_m2_m(tie_mm))

    def asw_min_m2_m(self, tie_mm: float) -> float:
        return shear.asw_min_m2_m(concrete=self.concrete, bw_m=self.bw_m, fywk_mpa=_fywk_mpa(tie_mm))


def webs_of(layout: Layout, loading: Loading, height_m: float) -> list[Web]:
    xs, ys = layout.rows_m
    return [
        Web.of(layout.concrete, "x", layout.by_m, layout.bx_m / 2 + xs[-1], loading, height_m),
        Web.of(layout.concrete, "y", layout.bx_m, layout.by_m / 2 + ys[-1], loading, height_m),
    ]


def tie_for_shear_mm(webs: list[Web]) -> float:
    needy = [web for web in webs if web.needs_steel]
    return next((t for t in TIES_MM if all(web.pitch_for_m(t) >= _PREFERRED_PITCH_M for web in needy)), TIES_MM[-1])


def tie_pitch_m(layout: Layout, webs: list[Web]) -> float:
    """In whole centimetres."""
    limits = [min(web.pitch_for_m(layout.tie_mm), web.pitch_max_m) for web in webs if web.needs_steel]
    return max(math.floor(100 * min([layout.pitch_max_m, *limits]) + 1e-6) / 100, LEAST_PITCH_M)


def shear_checks(
    cage: Cage, concrete: Concrete, loading: Loading, height_m: float, names: tuple[str, ...]
) -> Iterator[tuple[Check, bool]]:
    """Each check, and whether it is a limit state rather than a rule."""
    asw = 2 * bar_area_m2(cage.tie_mm) / cage.pitch_m
    xs, ys = [rod.x_m for rod in cage.rods], [rod.y_m for rod in cage.rods]
    for axis, bw, h, row in (("x", cage.by_m, cage.bx_m, xs), ("y", cage.bx_m, cage.by_m, ys)):
        web = Web.of(concrete, axis, bw, h / 2 + min(max(row), -min(row)), loading, height_m)
        resisted = web.vc_kn + shear.v_sw_kn(asw_m2_m=asw, d_m=web.d_m, fywk_mpa=_fywk_mpa(cage.tie_mm))
        worst, largest = int((web.v_kn / np.maximum(resisted, 1e-9)).argmax()), int(web.v_kn.argmax())
        inputs = {"bw_m": bw, "d_m": web.d_m, "fck_mpa": concrete.fck_mpa, "gamma_n": loading.gamma_n}
        ties = Check(
            name=f"Shear along {axis}",
            clause=shear.STIRRUPS,
            demand=float(web.v_kn[worst]),
            capacity=float(resisted[worst]),
            unit="kN",
            inputs=inputs | {"Vc_kN": float(web.vc_kn[worst]), "Asw_cm2_m": asw * 1e4},
            combination=names[worst],
            remedy="use thicker or closer ties, or enlarge the section",
        )
        strut = Check(
            name=f"Shear strut along {axis}",
            clause=shear.STRUT,
            demand=float(web.v_kn[largest]),
            capacity=web.vrd2_kn,
            unit="kN",
            inputs=inputs,
            combination=names[largest],
            remedy="enlarge the section or raise fck",
        )
        yield from ((ties, True), (strut, True))
        if web.needs_steel:
            for name, clause, demand, capacity, unit in (
                ("Least shear steel", shear.MINIMUM_STIRRUPS, web.asw_min_m2_m(cage.tie_mm) * 1e4, asw * 1e4, "cm2/m"),
                ("Tie pitch for shear", shear.STIRRUP_PITCH, cage.pitch_m * 100, web.pitch_max_m * 100, "cm"),
            ):
                name, remedy = f"{name} along {axis}", "set the ties closer, or enlarge the section"
                yield Check(name=name, clause=clause, demand=demand, capacity=capacity, unit=unit, remedy=remedy), False


def _fywk_mpa(tie_mm: float) -> float:
    return 500.0 if grade_of(tie_mm) == "CA-50" else 600.0
