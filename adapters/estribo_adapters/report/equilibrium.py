"""The working of a section under axial force and bending: its ultimate plane, and the forces that stand on it."""

from collections.abc import Iterator, Mapping
from typing import Any

from estribo_adapters.report.speech import Speech
from estribo_adapters.report.strains import ES_MPA, Outline, Plane, Triple
from estribo_adapters.report.symbols import quantity
from estribo_adapters.report.working import TOLERANCE, chain

Entry = Mapping[str, Any]

MOST_BARS = 16  # listed one by one in the report; `explain` lists them all
# The keys of N, Mx and My: in a column, in a blade, in a blade's strip and in a metre of wall.
_LOADS = (
    ("Nd_kN", "Mxd_kNm", "Myd_kNm"),
    ("Nd_kN", "Md_out_kNm", "Md_in_kNm"),
    ("Ni_kN", "Md_tot_kNm"),
    ("nd_kN_m", "Md_tot_kNm_m"),
)
_SUMS = (
    "Rc_kN = psi*sigma_cd_mpa*Acc_m2*1e3",
    "NRd_kN = Rc_kN + sum_Rs_kN",
    "MxRd_kNm = Rc_kN*yc_m + sum_Rs_y_kNm",
    "MyRd_kNm = Rc_kN*xc_m + sum_Rs_x_kNm",
)


def equilibrium(check: Entry, say: Speech, short: bool) -> list[list[str]]:
    """Runs of items. There are none unless the check has its section, and a plane gives its own figure."""
    keys = next((keys for keys in _LOADS if all(check["inputs"].get(key) is not None for key in keys)), ())
    if not (keys and check.get("section") and check["demand"]):
        return []
    section, (n, mx, my) = Outline(check["section"]), [*(check["inputs"][key] for key in keys), 0.0][:3]
    for sense in (1, -1) if len(keys) == 2 else (1,):  # a strip is checked bent both ways
        resisted = n / check["demand"], my / check["demand"], sense * mx / check["demand"]
        plane, share = next(section.planes_for(resisted), (None, 0.0))
        if plane and abs(share - 1) < TOLERANCE and (sums := _sums(section, plane, resisted, keys, check, say)):
            bars = list(_bars(section, plane, say)) if not short or len(section.bars) <= MOST_BARS else []
            return [list(_plane(section, plane, say)), bars, sums]
    return []


def _plane(section: Outline, plane: Plane, say: Speech) -> Iterator[str]:
    least = min(plane.at(x, y) for x, y, _ in section.bars)
    lowest = min(plane.at(x, y) for x, y in section.corners)
    limits = (("1", plane.top <= 0), ("2", least < -0.00999), ("3", -ES_MPA * least >= section.fyd_mpa))
    domain = next(name for name, holds in (*limits, ("4", least < 0), ("4a", lowest < 0), ("5", True)) if holds)
    slopes = (1e3 * plane.curvature * part for part in (plane.cos, plane.sin))
    terms = (
        f" {'−' if k < 0 else '+'} {say.figure(abs(k))}·{axis}"
        for k, axis in zip(slopes, "xy", strict=True)
        if abs(k) > 1e-3
    )
    yield say("ultimate-plane", domain, say.figure(1e3 * plane.at(0, 0)) + "".join(terms))
    yield say("plane-limits", say.number(1e3 * plane.top, 2), say.number(1e3 * least, 2))
    if lowest < 0 < plane.top:
        yield quantity("x_LN_m", plane.top / plane.curvature, say)


def _bars(section: Outline, plane: Plane, say: Speech) -> Iterator[str]:
    yield say("each-bar")
    for x, y, area in section.bars:
        strain = plane.at(x, y)
        stress = section.stress_mpa(strain)
        place = f"({say.number(100 * x)}; {say.number(100 * y)})"
        force = say.figure(1e3 * area * stress)
        yield f"{place}: {say.number(1e3 * strain, 3)} → {say.number(stress)} × {say.figure(1e4 * area)} → {force}"


def _sums(
    section: Outline, plane: Plane, resisted: Triple, keys: tuple[str, ...], check: Entry, say: Speech
) -> list[str]:
    """Their ratio to the load is taken on its largest part."""
    area, (stressed, x, y) = section.concrete_m2(plane, 1e-12)[0], section.concrete_m2(plane, section.eps_c2)
    values = dict(zip(("sum_Rs_kN", "sum_Rs_x_kNm", "sum_Rs_y_kNm"), section.steel_kn(plane), strict=True))
    values |= {"psi": stressed / (area or 1), "Acc_m2": area, "xc_m": x / (stressed or 1), "yc_m": y / (stressed or 1)}
    values |= {
        "sigma_cd_mpa": section.sigma_cd_mpa,
        "S": check["demand"],
        **{key: check["inputs"][key] for key in keys},
    }
    sizes = abs(resisted[0]) / 4, abs(resisted[2]) / section.sides[1], abs(resisted[1]) / section.sides[0]
    key, held = max(zip(sizes, keys, ("NRd_kN", "MxRd_kNm", "MyRd_kNm"), strict=False))[1:]
    ratio = f"{key}/{held}" if min(values[key], resisted[(0, 2, 1)[keys.index(key)]]) > 0 else f"abs({key}/{held})"
    return chain("\n".join((*_SUMS[: len(keys) + 1], f"inverse_k:S = {ratio}")), values, say)
