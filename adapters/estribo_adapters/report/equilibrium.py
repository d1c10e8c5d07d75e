"""The working of a section under axial force and bending: its ultimate plane, and the forces that stand on it."""

import math
from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Any

from estribo_adapters.report.speech import Speech
from estribo_adapters.report.strains import ES_MPA, Outline, Plane
from estribo_adapters.report.symbols import quantity
from estribo_adapters.report.working import TOLERANCE, chain

Entry = Mapping[str, Any]

MOST_BARS = 16  # listed one by one in the report; `explain` lists them all
POLYGON_MARGIN = 0.05  # strips and piles are checked against a polygon, at most so far inside their N-M diagram
# The keys of N, Mx and My. The first three are a column's, a blade's, and those of a blade's strip.
_WALL, _PILE = ("nd_kN_m", "Md_tot_kNm_m"), ("Nd_kN", "Md_kNm")
_LOADS = (("Nd_kN", "Mxd_kNm", "Myd_kNm"), ("Nd_kN", "Md_out_kNm", "Md_in_kNm"), ("Ni_kN", "Md_tot_kNm"), _WALL, _PILE)
_SUMS = (
    "Rc_kN = psi*sigma_cd_mpa*Acc_m2*1e3",
    "NRd_kN = Rc_kN + sum_Rs_kN",
    "MxRd_kNm = Rc_kN*yc_m + sum_Rs_y_kNm",
    "MyRd_kNm = Rc_kN*xc_m + sum_Rs_x_kNm",
)


def equilibrium(check: Entry, say: Speech, short: bool) -> list[list[str]]:
    """Runs of items. There are none unless the check has its section, and a plane gives its own figure."""
    inputs, used = check["inputs"], check["demand"]
    keys = next((keys for keys in _LOADS if all(inputs.get(key) is not None for key in keys)), ())
    if not (keys and used and check.get("section")):
        return []
    load, is_pulled = {key: inputs[key] for key in keys}, inputs.get("Ni_kN", 0) < 0
    load |= {"Ni_kN": 0.0} if is_pulled else {}
    n, mx, my = [*(value / used for value in load.values()), 0.0][:3]
    solved = (
        (*found, section)
        for section in _views(check["section"], keys)
        for found in islice(section.planes_for((n, my, mx)), 1)
    )
    plane, share, section = max(solved, key=lambda found: found[1], default=(None, 0.0, None))
    is_exact = abs(share - 1) < TOLERANCE
    if not (plane and section and (is_exact or (len(keys) == 2 and 1 - POLYGON_MARGIN < share < 1))):
        return []
    sums = _sums(section, plane, load, used if is_exact else used * share, say)
    bars = list(_bars(section, plane, say)) if not short or len(section.bars) <= MOST_BARS else []
    remark = [say("strip-pulled")] * is_pulled + [say("within-polygon", say.figure(used))] * (not is_exact)
    return [list(_plane(section, plane, say)), bars, sums, remark] if sums else []


def _views(entry: Entry, keys: tuple[str, ...]) -> Iterator[Outline]:
    """A wall may be bent either way, and a pile's cage may stand turned. The weakest counts."""
    for angle in map(math.radians, range(0, 360, 45 if keys == _PILE else 180 if keys == _WALL else 360)):
        cos, sin = math.cos(angle), math.sin(angle)
        yield Outline({**entry, "bars": [(x * cos - y * sin, x * sin + y * cos, cm2) for x, y, cm2 in entry["bars"]]})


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


def _sums(section: Outline, plane: Plane, load: Mapping[str, float], used: float, say: Speech) -> list[str]:
    """The ratio of the load to them is taken on its largest part."""
    area, (stressed, x, y) = section.concrete_m2(plane, 1e-12)[0], section.concrete_m2(plane, section.eps_c2)
    values = dict(zip(("sum_Rs_kN", "sum_Rs_x_kNm", "sum_Rs_y_kNm"), section.steel_kn(plane), strict=True))
    values |= {"psi": stressed / (area or 1), "Acc_m2": area, "xc_m": x / (stressed or 1), "yc_m": y / (stressed or 1)}
    parts = zip(load.items(), ("NRd_kN", "MxRd_kNm", "MyRd_kNm"), (4, *section.sides[::-1]), strict=False)
    (key, value), held, _ = max(parts, key=lambda part: abs(part[0][1]) / part[2])
    recipe = "\n".join((*_SUMS[: len(load) + 1], f"inverse_k:S = {key}/{held}"))
    return chain(recipe, {**values, **load, "sigma_cd_mpa": section.sigma_cd_mpa, "S": used}, say)
