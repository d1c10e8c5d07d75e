"""What every member's bars must meet to be cut, bent and fixed."""

from collections.abc import Iterator, Mapping, Sequence

from estribo.members.beam.lanes import SLACK_M
from estribo.members.common.worst import rule
from estribo.members.fitting.chords import BODY
from estribo.members.fitting.clashes import TOUCHING_M, Clash
from estribo.members.fitting.gaps import true_gaps
from estribo.model.bars import LINKS, STOCK_LENGTH_M, BarSet
from estribo.model.checks import Check, Clause
from estribo.model.results import MemberResult
from estribo.model.structure import Beam
from estribo.nbr import anchorage, flexure

CLASH = Clause("NBR 6118", "18.2.1", "no two main bars overlap by more than 2 mm (project rule)", confirmed=False)
MANDREL = Clause("NBR 6118", "9.4.2.3", "mandrel >= 5 bars, 8 from 20 mm, 6 for CA-60; 3 for stirrups up to 10 mm")
GAP = "gap between bars as fixed"
CLEAR = "bars clear of each other"
FRAME_ROLES = ("bottom", "top", "main", "starter")


def is_stiff(clash: Clash, members: Mapping[str, MemberResult]) -> bool:
    """The bodies of two main bars of beams or columns meet, so the fixer cannot part them and leave them as checked."""
    both = ((members[host].member.kind, members[host].design.bars[n]) for host, n in zip(*clash[:2], strict=True))
    return clash.nature == BODY and all(kind in ("beam", "column") and one.role in FRAME_ROLES for kind, one in both)


def clash_rule(member: MemberResult, stiff: Sequence[Clash], members: Mapping[str, MemberResult]) -> Check:
    """Of the clashes that it has a part in."""
    inputs, remedy, overlap_m = {}, "", 0.0
    if stiff:
        worst = max(stiff, key=lambda clash: clash.overlap_m)
        ends = sorted(zip(worst.hosts, worst.sets, strict=True), key=lambda end: end[0] != member.id)
        own, other = (members[host].design.bars[number].mark for host, number in ends)
        overlap_m, inputs = (
            worst.overlap_m,
            dict(zip(("x_m", "y_m", "z_m"), (round(m, 3) for m in worst.at), strict=True)),
        )
        inputs["pairs"] = sum(clash.pairs for clash in stiff)
        remedy = (
            f"{own} passes through {other} of {ends[1][0]}: move one, widen the beam or column, or run `estribo design`"
        )
    demand, capacity = round(1000 * overlap_m, 2), 1000 * TOUCHING_M
    return Check(name=CLEAR, clause=CLASH, demand=demand, capacity=capacity, unit="mm", inputs=inputs, remedy=remedy)


def bending_rules(member: MemberResult) -> Iterator[Check]:
    """Beams and columns have their own rule for the stock length. A lattice comes from its maker."""
    sets = [bars for bars in member.design.bars if bars.role != "lattice"]
    if bent := [bars for bars in sets if len(bars.path) > 2]:
        tightest = max(bent, key=lambda bars: _least_mandrel(bars) / bars.mandrel)
        yield Check(
            name="bend diameter",
            clause=MANDREL,
            demand=_least_mandrel(tightest) * tightest.diameter_mm,
            capacity=tightest.mandrel * tightest.diameter_mm,
            unit="mm",
            inputs={"bar_mm": tightest.diameter_mm},
            remedy=f"Bend {tightest.mark} on a wider mandrel",
        )
    if sets and member.member.kind not in ("beam", "column"):
        longest = max(bars.length_m for bars in sets)
        yield rule("stock length", anchorage.STOCK, longest, STOCK_LENGTH_M, "m", "Lap the bar")


def _least_mandrel(bars: BarSet) -> float:
    if bars.role in (*LINKS, "shear", "edge"):  # the U-bars of a free edge are open stirrups
        return anchorage.stirrup_mandrel(bar_mm=bars.diameter_mm)
    return anchorage.hook_mandrel(bar_mm=bars.diameter_mm, fyk_mpa=bars.fyk_mpa)


def gap_rule(beam: Beam, sets: Sequence[BarSet], aggregate_mm: float) -> tuple[Check | None, bool]:
    """For the bars of a layer as fixed, outside laps and joints; and whether they come closer within those."""
    gaps = list(true_gaps(beam, sets, aggregate_mm))
    is_crowded = any(one.least_m < one.needed_m - 2 * SLACK_M for one in gaps)
    if not (
        worst := min((one for one in gaps if not one.in_lap), key=lambda one: one.span_m / one.needed_m, default=None)
    ):
        return None, is_crowded
    check = Check(
        name=GAP,
        clause=flexure.BAR_GAP,
        demand=round(1000 * worst.needed_m, 1),
        capacity=round(1000 * (max(worst.span_m, 0.0) + SLACK_M), 1),
        unit="mm",
        remedy="Move the bars apart, or run `estribo design`",
    )
    return check, is_crowded
