"""A run, and the landing of a U, checked with their bars as placed."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import shapely
from numpy.typing import ArrayLike

from estribo.members.stair.bars import SHORTEST_TOP_M
from estribo.members.stair.placed import Strand, spots, strands, widest_gap_m
from estribo.members.stair.span import MORE_BARS, ULTIMATE, Bent
from estribo.model.bars import BarSet
from estribo.model.checks import Check
from estribo.model.geometry import Array
from estribo.model.settings import Settings
from estribo.model.stairs.runs import HalfTurn, Run, between
from estribo.nbr import flexure, shear, slabs, stairs
from estribo.nbr.concrete import Concrete
from estribo.nbr.durability import cover_m

THICKER = "Raise waist_cm, or unlock the stair"
DEEPER_SEAT = "depth of the beam under a flight"
TOP_WITHIN_M = 0.03  # of the cover, a bar is top steel


def run_bent(run: Run, span: stairs.Span, bars: Sequence[BarSet], settings: Settings) -> Bent:
    return Bent(
        prefix="",
        place=run.group,
        span=span,
        faces_m=run.free_m,
        top=run.crown,
        width_m=run.width_m,
        h_m=run.waist_m,
        cover_m=cover_m(exposure=settings.concrete.exposure, member="slab"),
        shift=stairs.SHIFT,
        bottom=strands(run, bars, "bottom", Concrete.of(settings)),
        settings=settings,
        remedy=THICKER,
    )


def run_limit_states(bent: Bent) -> Iterator[Check]:
    yield from bent.limit_states()
    strength = shear.v_rd1_kn(concrete=bent.concrete, d_m=bent.d_m, as_m2=bent.anchored_m2, bw_m=bent.width_m)
    section: dict[str, ArrayLike] = {
        "station_m": bent.stations,
        "bw_m": bent.width_m,
        "d_m": bent.d_m,
        "as_cm2": 1e4 * bent.anchored_m2,
    }
    bent.diagrams.update(V_max_kN=bent.shears_kn, VRd_kN=np.asarray(strength))
    yield bent.worst("shear", shear.SLAB_SHEAR, bent.shears_kn, strength, "kN", "", **section)


def bottom_rules(run: Run, bent: Bent) -> Iterator[Check]:
    yield from bent.rules()
    for strand in bent.bottom:
        bars, half = strand.bars, run.width_m / 2
        size, limit = bars.diameter_mm, slabs.pitch_max_m(h_m=run.waist_m, bar_mm=bars.diameter_mm)
        yield bent.worst("bar size", slabs.BAR_SIZE, size, slabs.bar_max_mm(h_m=run.waist_m), "mm")
        gap = widest_gap_m(run.offsets(spots(bars)[:, :2]), -half, half)
        yield bent.worst("bar pitch", slabs.PITCH, round(100 * gap, 1), 100 * limit, "cm", MORE_BARS)
    remedy = "Replace it by two bars that cross there, or run `estribo design`"
    folds = sum(_bends_outward(run, strand) for strand in bent.bottom)
    yield bent.worst("bar bent round a re-entrant corner", stairs.FOLD, folds, 0, "bends", remedy)


def other_rules(run: Run, bent: Bent, bars: Sequence[BarSet]) -> Iterator[Check]:
    h, concrete = run.waist_m, bent.concrete
    least = slabs.LEAST_THICKNESS_M["floor"]
    yield bent.worst("least thickness", slabs.THICKNESS, 100 * least, 100 * h, "cm")
    tops, reach = strands(run, bars, "top", concrete), stairs.TOP_REACH * run.span_m
    need = slabs.minimum_steel_m2_m(concrete=concrete, h_m=h, role="edge") * run.width_m
    for face, way in zip(run.faces_m, (1, -1), strict=True):
        stations = face + way * np.linspace(0.0, reach, 8)
        area = sum((strand.area_m2 * strand.passes(stations) for strand in tops), np.zeros(8))
        # A bar that has crossed at a fold lies too low, unless the stretch before the fold is too short for its own.
        if not any(0 < way * (station - face) < SHORTEST_TOP_M - 0.001 for station, _ in run.folds):
            high = [s for s in tops if s.depths_m(stations, run.under(0.0))[0] <= bent.cover_m + TOP_WITHIN_M]
            area[0] = sum(strand.area_m2 * strand.passes(stations)[0] for strand in high)
        yield bent.worst("top steel at a support", slabs.MINIMUM_STEEL, 1e4 * need, 1e4 * area, "cm2", MORE_BARS)
    yield from distribution_rules(run, bent, bars)
    for seat, short in zip(run.seats, seat_shortfalls_m(run), strict=True):
        if seat.kind in ("head", "foot", "trestle"):
            depth, remedy = 100 * (seat.high_m - seat.low_m), "Deepen that beam"
            yield bent.worst(DEEPER_SEAT, stairs.SEAT, round(depth + 100 * short, 1), round(depth, 1), "cm", remedy)


def distribution_rules(run: Run, bent: Bent, bars: Sequence[BarSet]) -> Iterator[Check]:
    line = between(run.under(run.waist_m / 2), *run.own_m)
    return _distribution(run, bent, bars, line, (-run.width_m / 2, run.width_m / 2))


def corner_rules(run: Run, bents: Sequence[Bent], own: Bent) -> Iterator[Check]:
    """In a landing that carries it, its bottom bars are the other run's distribution steel."""
    for seat in (seat for seat in run.seats if seat.kind == "landing"):
        main = float(np.median(bents[seat.on].placed_m2)) / bents[seat.on].width_m
        need = slabs.distribution_steel_m2_m(concrete=own.concrete, h_m=run.waist_m, main_m2_m=main)
        stations = np.linspace(seat.from_m + 0.1, seat.to_m - 0.1, 9)
        area = sum((strand.area_m2 * strand.passes(stations) for strand in own.bottom), np.zeros(9)) / run.width_m
        yield own.worst("distribution steel", slabs.DISTRIBUTION, 1e4 * need, 1e4 * area, "cm2/m", MORE_BARS)


def seat_shortfalls_m(run: Run) -> list[float]:
    """How far the soffit lies below each seat's, at its face."""
    soffit = np.interp(run.faces_m, *run.under(run.waist_m).T)
    return [seat.low_m - float(height) for seat, height in zip(run.seats, soffit, strict=True)]


def turn_checks(
    run: Run, turn: HalfTurn, bent: Bent, bars: Sequence[BarSet], load_kn_m2: Array
) -> tuple[list[Check], list[Check]]:
    """Limit states and rules. Its bars carry the gap from one run to the other."""
    top = run.folds[-1][1]
    line = np.array([(turn.from_m + bent.cover_m, top), (run.faces_m[1], top)]) - (0.0, run.waist_m / 2)
    sets = _crossing(run, bars, turn.sides_m)
    area = sum(one.count * one.bar_area_m2 for one in sets) / (line[1, 0] - line[0, 0])
    d = min((top - float(spots(one)[:, 2].max()) for one in sets), default=run.waist_m / 2)
    moment = float(load_kn_m2 @ ULTIMATE) * (turn.gap_m[1] - turn.gap_m[0] + 2 * run.waist_m) ** 2 / 8
    strength = flexure.resistance(concrete=bent.concrete, as_m2=max(area, 1e-9), bw_m=1.0, d_m=d).mrd_knm
    bending = bent.worst("bending between flights", flexure.BENDING, moment, strength * bool(area), "kN·m/m", d_m=d)
    return [bending], list(_distribution(run, bent, bars, line, turn.sides_m))


def _crossing(run: Run, bars: Sequence[BarSet], sides_m: tuple[float, float]) -> list[BarSet]:
    """The distribution bars of the bottom mesh that reach from side to side."""

    def spans(one: BarSet) -> bool:
        offsets = run.offsets(one.points[:, :2])
        return bool(offsets.min() < sides_m[0] + 0.1 and offsets.max() > sides_m[1] - 0.1)

    return [one for one in bars if one.role == "distribution" and one.layer > 1 and spans(one)]


def _distribution(
    run: Run, bent: Bent, bars: Sequence[BarSet], line: Array, sides_m: tuple[float, float]
) -> Iterator[Check]:
    """On each slope and landing along that line."""
    main = float(np.median(bent.placed_m2)) / run.width_m
    need = slabs.distribution_steel_m2_m(concrete=bent.concrete, h_m=run.waist_m, main_m2_m=main)
    sets, path = _crossing(run, bars, sides_m), shapely.LineString(line)
    places = [shapely.line_locate_point(path, shapely.points(run.in_side(spots(one)))) for one in sets]
    gap = widest_gap_m([place for each in places for place in each], 0.0, path.length)
    limit = 100 * slabs.SECONDARY_PITCH_MAX_M
    yield bent.worst("pitch of distribution bars", slabs.PITCH, round(100 * gap, 1), limit, "cm", MORE_BARS)
    stops = np.concatenate([[0.0], np.hypot(*np.diff(line, axis=0).T).cumsum()])
    for first, last in ((a, b) for a, b in pairwise(stops) if b - a > 0.4):
        counts = (((each > first - 0.03) & (each < last + 0.03)).sum() for each in places)
        area = sum(count * one.bar_area_m2 for count, one in zip(counts, sets, strict=True)) / (last - first)
        yield bent.worst("distribution steel", slabs.DISTRIBUTION, 1e4 * need, 1e4 * area, "cm2/m", MORE_BARS)


def _bends_outward(run: Run, strand: Strand) -> int:
    """Bends near the soffit, clear of the seats, that tension would straighten through the cover."""
    ways, corners = np.diff(strand.line, axis=0), strand.line[1:-1]
    downward = np.diff(np.arctan2(ways[:, 1], ways[:, 0])) < -0.05
    clear = (corners[:, 0] > run.free_m[0]) & (corners[:, 0] < run.free_m[1])
    return int((downward & clear & (strand.depths_m(corners[:, 0], run.crown) > run.waist_m / 2 + 1e-3)).sum())
