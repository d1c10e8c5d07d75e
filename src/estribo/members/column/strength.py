"""A whole section against the loading of its lift: a quick verdict to choose by, and the checks to report."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from estribo.members.column.amplified import Amplified
from estribo.members.column.loading import Loading
from estribo.members.column.outline import Outline
from estribo.members.column.terms import second_order_terms
from estribo.model.checks import Check, Clause
from estribo.model.geometry import Array
from estribo.nbr import columns
from estribo.nbr.concrete import KN_M2_PER_MPA, Concrete, fyd_mpa
from estribo.section.polygon import Section
from estribo.section.resistance import ceiling, floor, screen, utilisation, worst

_STRONGER = "add steel, enlarge the section or raise fck"
_FULL = 1 - 1e-5  # what is chosen must still pass when its bars are read back

Resistance = tuple[list[Check], Array]  # the checks, and the largest acting N, Mx and My
_Solved = tuple[Array, int, float]  # loads, the row that governs, and its utilisation


def holds(section: Section, loads: Array) -> bool:
    """The exact solution is sought for every load that the tabulated surface cannot vouch for."""
    doubtful = loads[ceiling(section, loads) > _FULL]
    if not len(doubtful):
        return True
    return not _hopeless(section, doubtful) and bool(utilisation(section, doubtful, _FULL).max() <= _FULL)


def _hopeless(section: Section, loads: Array) -> bool:
    return bool(floor(section, loads).max() > 1)


def resists(section: Section, loading: Loading) -> bool:
    """Whether every one of `resistance_checks` would pass."""
    if loading.needs_bars and _hopeless(section, np.concatenate([loading.base, loading.top])):
        return False
    return loading.stands(section) and holds(section, loading.all_loads(section))


def plastic_steel_m2(outline: Outline, concrete: Concrete, loading: Loading) -> float:
    """No centred bars of less area resist its ends. Nil for a section of blades, whose bars may lie off its centre.

    What the stresses fall short of crushing the whole section must give the moment, from no further out than a face.
    """
    if outline.blades:
        return 0.0
    loads, (*_, half_x, half_y) = np.concatenate([loading.base, loading.top]), outline.shape.bounds
    crushing_kn = float((loads[:, 0] + np.maximum(abs(loads[:, 1]) / half_y, abs(loads[:, 2]) / half_x)).max())
    return (crushing_kn / KN_M2_PER_MPA - concrete.sigma_cd_mpa * outline.ac_m2) / fyd_mpa()


def overload(section: Section, loading: Loading) -> tuple[bool, float]:
    """Orders sections that all fail: whether it buckles, then about how much of it is used."""
    return not loading.stands(section), float(screen(section, loading.all_loads(section)).max())


def as_reported(section: Section, loading: Loading) -> Amplified:
    """The general method finds no shape for a lift whose end already fails. That end is reported, not buckling."""
    found = loading.amplified(section)
    if found.stands or not loading.couples_planes:
        return found
    middle, stable = found.middle.copy(), found.stable.copy()
    for row in np.flatnonzero(~stable):
        ends = np.array([loading.base[row], loading.top[row]])
        end, used = worst(section, [ends])[0]
        if used > 1:
            middle[row], stable[row] = ends[end], True
    return replace(found, middle=middle, stable=stable)


def resistance_checks(section: Section, loading: Loading, names: tuple[str, ...]) -> Resistance:
    return resistances(section, [(loading, names)])[0]


def resistances(section: Section, lifts: Sequence[tuple[Loading, tuple[str, ...]]]) -> list[Resistance]:
    """Of lifts with one section, solved together. Each comes with the names of its combinations."""
    amplified = [as_reported(section, loading) if loading.planes else None for loading, _ in lifts]
    groups = [
        [loading.base, loading.top, *((found.middle.reshape(-1, 3), found.ellipse) if found else ())]
        for (loading, _), found in zip(lifts, amplified, strict=True)
    ]
    solved = iter(worst(section, [loads for own in groups for loads in own]))
    return [
        (
            list(_checks(section, loading, names, found, [(loads, *next(solved)) for loads in own])),
            np.abs(np.concatenate(own[:3])).max(axis=0),
        )
        for (loading, names), found, own in zip(lifts, amplified, groups, strict=True)
    ]


def _checks(
    section: Section, loading: Loading, names: tuple[str, ...], found: Amplified | None, places: Sequence[_Solved]
) -> Iterator[Check]:
    """`places` are the base, the top and, with second order, the length between and the ellipse."""
    base, top, *along = places
    plain = {"As_cm2": section.as_m2 * 1e4, "fck_mpa": section.concrete.fck_mpa, "gamma_n": loading.gamma_n}
    clause, inputs = _method(loading) if found else (columns.SECTION, {})
    inputs = plain | inputs
    if found and not found.stands:
        row = loading.heaviest if found.stable.all() else int(found.stable.argmin())
        yield Check(
            name="Local buckling",
            clause=clause,
            demand=float(max(loading.base[row, 0], loading.top[row, 0])),
            capacity=0.0,
            unit="kN",
            inputs=inputs,
            combination=names[row],
            remedy="the column has no stable shape under these forces; thicken it or brace it",
        )
    yield section_check(section, "Axial force and bending at the base", columns.SECTION, base, names[base[1]], plain)
    yield section_check(section, "Axial force and bending at the top", columns.SECTION, top, names[top[1]], plain)
    if found:
        middle, ellipse = along
        row = middle[1] // found.middle.shape[1]
        own, least = (inputs | second_order_terms(loading, which) for which in (row, None))
        yield section_check(section, "Axial force and bending with local second order", clause, middle, names[row], own)
        yield section_check(section, "Minimum moments", columns.MINIMUM_MOMENT, ellipse, names[loading.heaviest], least)


def _method(loading: Loading) -> tuple[Clause, dict[str, float]]:
    weakest = max(loading.planes, key=lambda plane: plane.slenderness)
    clause = columns.NO_SECOND_ORDER if weakest.stocky else columns.SECOND_ORDER[weakest.method]
    inputs = {"principal_axes_deg": loading.turn_deg} if loading.turn_deg else {}
    for plane in loading.planes:
        inputs |= {f"le_{plane.axis}_m": plane.le_m, f"lambda_{plane.axis}": plane.slenderness}
        inputs |= {f"e_cc_{plane.axis}_m": plane.e_cc_m} if plane.e_cc_m else {}
    return columns.GENERAL_IN_BOTH_DIRECTIONS if loading.couples_planes else clause, inputs


def section_check(
    section: Section, name: str, clause: Clause, place: _Solved, combination: str, inputs: dict[str, float]
) -> Check:
    loads, row, used = place
    at = dict(zip(("Nd_kN", "Mxd_kNm", "Myd_kNm"), loads[row].tolist(), strict=True))
    return Check(
        name=name,
        clause=clause,
        demand=used,
        capacity=1.0,
        unit="",
        inputs=at | inputs,
        combination=combination,
        remedy=_STRONGER,
        section=section,
    )
