"""The detailing rules of a column, on its steel as placed."""

import math
from itertools import combinations, pairwise

from estribo.members.column.cage import Cage, Rod
from estribo.model.bars import bar_area_m2
from estribo.model.checks import Check, Clause
from estribo.nbr import column_detailing as limits
from estribo.nbr.columns import LEAST_AREA_M2, LEAST_SIDE_M
from estribo.nbr.concrete import FYK_MPA, Concrete
from estribo.nbr.durability import COVER
from estribo.nbr.flexure import gap_across_m

_LARGER = "enlarge the section"
_READ_M = 1e-4  # positions are read to this


def detailing_rules(
    cage: Cage, *, concrete: Concrete, nd_kn: float, cover_m: float, aggregate_mm: float, fyk_mpa: float = FYK_MPA
) -> dict[str, Check]:
    """By short name. Where a rule sets a least value, that is the demand."""
    b, ac = min(cage.bx_m, cage.by_m), cage.bx_m * cage.by_m
    diameters = [rod.diameter_mm for rod in cage.rods]
    thin, thick = min(diameters), max(diameters)
    steel = sum(map(bar_area_m2, diameters))
    at_lap = steel + sum(bar_area_m2(rod.diameter_mm) for rod in cage.splices)
    gap_min = gap_across_m(bar_mm=thick, aggregate_mm=aggregate_mm)
    faces = _faces(cage)
    spacings = [[b - a for a, b in pairwise(row)] for _, row in faces]
    # Lapped bars stand side by side along their face; those of a corner, along the longer face.
    longer = 0 if cage.bx_m >= cage.by_m else 1
    lapped = [
        s for (axis, row), gaps in zip(faces, spacings, strict=True) if axis == longer or len(row) > 2 for s in gaps
    ]
    (x_from, x_to), (y_from, y_to) = cage.tie_box_m
    cover = min(cage.bx_m / 2 - max(-x_from, x_to), cage.by_m / 2 - max(-y_from, y_to)) + _READ_M

    def rule(name: str, clause: Clause, demand: float, capacity: float, unit: str, remedy: str) -> Check:
        scale = {"cm": 100, "cm2": 1e4}.get(unit, 1)
        return Check(
            name=name, clause=clause, demand=demand * scale, capacity=capacity * scale, unit=unit, remedy=remedy
        )

    def worse(*checks: Check) -> Check:
        return max(checks, key=lambda check: check.utilisation)

    as_min = limits.as_min_m2(nd_kn=nd_kn, ac_m2=ac, fyk_mpa=fyk_mpa)
    pitch_max = limits.tie_pitch_max_m(concrete=concrete, b_m=b, bar_mm=thin, fyk_mpa=fyk_mpa)
    widest = max((spacing for gaps in spacings for spacing in gaps), default=max(cage.bx_m, cage.by_m))
    least_gap = min((_gap_m(*pair) for pair in combinations(cage.rods, 2)), default=b)
    lap_gap = min(lapped, default=b) - 2 * thick / 1000
    return {
        "section_size": worse(
            rule("Least side", limits.SECTION_SIZE, LEAST_SIDE_M, b, "cm", _LARGER),
            rule("Least area", limits.SECTION_SIZE, LEAST_AREA_M2, ac, "cm2", _LARGER),
        ),
        "as_min": rule("Minimum steel", limits.MINIMUM_STEEL, as_min, steel, "cm2", "add bars"),
        "as_max": rule("Maximum steel", limits.MAXIMUM_STEEL, steel, limits.RHO_MAX * ac, "cm2", _LARGER),
        "as_max_at_lap": rule("Steel at the lap", limits.MAXIMUM_STEEL, at_lap, limits.RHO_MAX * ac, "cm2", _LARGER),
        "bar_size": worse(
            rule("Least bar", limits.BAR_SIZE, limits.LEAST_BAR_MM, thin, "mm", "use thicker bars"),
            rule("Largest bar", limits.BAR_SIZE, thick, limits.bar_max_mm(b_m=b), "mm", "use thinner bars"),
        ),
        "bar_gap": rule("Gap between bars", limits.BAR_GAP, gap_min, least_gap + 2 * _READ_M, "cm", _LARGER),
        "bar_gap_at_lap": rule("Gap at the lap", limits.BAR_GAP, gap_min, lap_gap + 2 * _READ_M, "cm", _LARGER),
        "bar_spacing": rule("Bar spacing", limits.BAR_SPACING, widest, limits.spacing_max_m(b_m=b), "cm", "add bars"),
        "corner_bars": rule(
            "Corner bars", limits.BAR_SPACING, 4, _corner_bars(cage), "bars", "put a bar in each corner"
        ),
        "tie_size": rule("Tie size", limits.TIE_SIZE, limits.tie_min_mm(bar_mm=thick), cage.tie_mm, "mm", "thicken it"),
        "tie_spacing": rule("Tie pitch", limits.TIE_PITCH, cage.pitch_m, pitch_max, "cm", "set the ties closer"),
        "bar_buckling": rule(
            "Bars held by ties",
            limits.BAR_BUCKLING,
            len(cage.rods),
            len(cage.rods) - _loose(cage, faces),
            "bars",
            "add cross-ties",
        ),
        "cover": rule("Cover", COVER, max(cover_m, (thick - cage.tie_mm) / 1000), cover, "cm", _LARGER),
    }


def _gap_m(a: Rod, b: Rod) -> float:
    return math.hypot(a.x_m - b.x_m, a.y_m - b.y_m) - (a.diameter_mm + b.diameter_mm) / 2000


def _against(cage: Cage, rod: Rod, axis: int, side: int) -> bool:
    """Whether the bar lies against the leg of the tie that bounds that axis on that side."""
    return abs((rod.x_m, rod.y_m)[axis] - cage.tie_box_m[axis][side]) <= (cage.tie_mm + rod.diameter_mm) / 1000 + 0.005


def _faces(cage: Cage) -> list[tuple[int, list[float]]]:
    """For each face, the axis that it runs along and its bars' places on that axis."""
    return [
        (axis, sorted((rod.x_m, rod.y_m)[axis] for rod in cage.rods if _against(cage, rod, 1 - axis, side)))
        for axis in (0, 1)
        for side in (0, 1)
    ]


def _corner_bars(cage: Cage) -> int:
    corners = ((0, 0), (0, 1), (1, 0), (1, 1))
    return sum(any(_against(cage, rod, 0, i) and _against(cage, rod, 1, j) for rod in cage.rods) for i, j in corners)


def _loose(cage: Cage, faces: list[tuple[int, list[float]]]) -> int:
    """Bars that neither a corner nor a cross-tie holds."""
    reach = (max(rod.diameter_mm for rod in cage.rods) + cage.tie_mm) / 2000 + 0.003
    loose = sum(not any(_against(cage, rod, axis, side) for axis in (0, 1) for side in (0, 1)) for rod in cage.rods)
    for axis, row in faces:
        start, end = cage.tie_box_m[axis]
        free = limits.unprotected(along_m=row, tie_from_m=start + _READ_M, tie_to_m=end - _READ_M, tie_mm=cage.tie_mm)
        loose += sum(all(abs(at - tie) > reach for tie in cage.cross_tied_m[axis]) for at in free)
    return loose
