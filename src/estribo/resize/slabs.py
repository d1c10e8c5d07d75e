"""The next size for a slab: deeper moulds or more concrete, and its capitals."""

from collections.abc import Sequence
from dataclasses import replace

from estribo.layout.capitals import capital_at, dropped_capital, flush_capital
from estribo.layout.members import rounded_up
from estribo.members.punching import COLLAPSE_AT, PUNCHING_AT, STRUT_AT, column_of
from estribo.members.ribbed import stronger
from estribo.model.checks import Check
from estribo.model.framing import Framing
from estribo.model.settings import Settings
from estribo.model.slabs import Capital, Slab
from estribo.model.structure import Column

THICKEST_M, THICKEST_FLAT_M = 0.25, 0.40
DEEPEST_DROP_M = 0.30  # of a capital, under its slab
WIDEST_CAPITAL_M = 5.0
EXPONENTS = {
    "shear": 0.7,
    "floor vibration": 1.0,
    "bar size": 1.0,
}  # these go with the depth; the rest, with its square or cube
WIDER_M, DEEPER_M = 0.4, 0.04


def thickest_m(framing: Framing, slab: Slab) -> float:
    return THICKEST_FLAT_M if slab.mark in framing.flat_slabs else THICKEST_M


def stronger_slab(framing: Framing, slab: Slab, failures: Sequence[Check], settings: Settings) -> Slab:
    """What fails at a column is met there, by a capital, if it can be. All else deepens the whole slab,
    unless that is a drawn flat one and no depth would do.
    """
    failures = [check for check in failures if not check.name.startswith(COLLAPSE_AT)]
    if not failures:
        return slab
    capitals, rest = {capital.column: capital for capital in slab.capitals}, list(failures)
    for column in framing.columns:
        own = [check for check in failures if column_of(check) == column.mark]
        if own and (capital := _next_capital(framing, slab, column, own, settings)):
            capitals[column.mark], rest = capital, [check for check in rest if check not in own]
    slab = replace(slab, capitals=tuple(capitals.values()))
    if slab.origin != "inferred" and slab.mark in framing.flat_slabs and not slab.ribs:
        rest = [check for check in rest if not _is_past_curing(slab, check)]
    if not rest:
        return slab
    return (stronger(slab, rest, settings) or slab) if slab.ribs else _thicker(slab, rest, thickest_m(framing, slab))


def _thicker(slab: Slab, failures: Sequence[Check], most_m: float) -> Slab:
    excess = max(min(check.utilisation, 3.0) ** EXPONENTS.get(check.name, 0.25) for check in failures)
    wanted = max(slab.thickness_m + 0.01, rounded_up(slab.thickness_m * min(excess, 1.3) - 0.005, 0.01))
    return with_thickness(slab, max(slab.thickness_m, min(round(wanted, 2), most_m)))


def with_thickness(slab: Slab, thickness_m: float) -> Slab:
    """Its capitals keep their drop."""
    if thickness_m == slab.thickness_m:
        return slab
    capitals = (replace(c, depth_m=round(c.depth_m + thickness_m - slab.thickness_m, 4)) for c in slab.capitals)
    return replace(slab, thickness_m=thickness_m, capitals=tuple(capitals))


def _is_past_curing(slab: Slab, check: Check) -> bool:
    """No shear or punching resistance grows faster than the square of the depth."""
    local = check.name == "shear" or check.name.startswith((PUNCHING_AT, STRUT_AT))
    return local and check.utilisation > (THICKEST_FLAT_M / slab.thickness_m) ** 2


def _next_capital(
    framing: Framing, slab: Slab, column: Column, failures: Sequence[Check], settings: Settings
) -> Capital | None:
    """None if no capital can help."""
    old = next((capital for capital in slab.capitals if capital.column == column.mark), None)
    narrow = [check for check in failures if "needed_m" in check.inputs]
    may_drop = settings.flat.capitals != "never"
    if column.blades or not (slab.ribs or may_drop):
        return None
    if old is None:
        return (flush_capital if slab.ribs else dropped_capital)(framing, slab, column)
    depth_m = old.depth_m
    if len(narrow) < len(failures):
        depth_m = rounded_up(depth_m + DEEPER_M * (1 if depth_m > slab.thickness_m + 1e-3 else 2), 0.01)
        if not may_drop or depth_m > slab.thickness_m + DEEPEST_DROP_M + 1e-6:
            return None
    needed = capital_at(column, slab, max([check.inputs["needed_m"] for check in narrow] + [0.0]), depth_m)
    pairs = ((old.size_x_m, needed.size_x_m), (old.size_y_m, needed.size_y_m))
    step_m = WIDER_M / 2 if any(new > was for was, new in pairs) or not narrow else WIDER_M
    x, y = (round(max(was + step_m, new), 2) for was, new in pairs)
    return replace(old, size_x_m=x, size_y_m=y, depth_m=depth_m) if min(x, y) <= WIDEST_CAPITAL_M else None


def enveloping(slabs: Sequence[Slab]) -> Slab:
    """One that is no smaller in any way than these sizes of one panel."""
    slabs = [slab for slab in slabs if not slab.ribs] or slabs  # if any had to give up its ribs, all do
    deepest = max(slabs, key=lambda slab: (slab.thickness_m, slab.flange_m))
    if all(slab == deepest for slab in slabs):
        return deepest
    capitals: dict[str, Capital] = {}
    for slab, capital in ((one, each) for one in slabs for each in one.capitals):
        known = capitals.get(capital.column, capital)
        depth_m = round(capital.depth_m + deepest.thickness_m - slab.thickness_m, 4)
        capitals[capital.column] = Capital(
            column=capital.column,
            size_x_m=max(known.size_x_m, capital.size_x_m),
            size_y_m=max(known.size_y_m, capital.size_y_m),
            depth_m=max(known.depth_m, depth_m),
        )
    if deepest.ribs:
        ribs = [slab.ribs for slab in slabs if slab.ribs]
        edge_m, continuous_m = max(one.edge_m for one in ribs), max(one.continuous_m for one in ribs)
        two_way = any(one.two_way for one in ribs)
        deepest = replace(
            deepest, ribs=replace(deepest.ribs, edge_m=edge_m, continuous_m=continuous_m, two_way=two_way)
        )
    return replace(deepest, capitals=tuple(capitals.values()))


def punched_columns(slab: Slab, failures: Sequence[Check]) -> set[str]:
    """The marks of the columns that should grow: they crush the slab, have no room for its collapse bars, or punch
    one that is locked.
    """
    prefixes = (STRUT_AT, COLLAPSE_AT, *[PUNCHING_AT] * slab.locked)
    return {column_of(check) for check in failures if check.name.startswith(prefixes)}
