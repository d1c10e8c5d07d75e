"""One column, from its footing or from the beam on which it starts, to its top."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from typing import NamedTuple

from estribo.members.column.bars import Above, run_bars
from estribo.members.column.check import check_lifts
from estribo.members.column.choose import choose_layouts, is_large_enough
from estribo.members.column.retype import with_typed_bars
from estribo.members.column.run import Run, runs_of
from estribo.members.column.starters import Carrier
from estribo.model.bars import BarSet
from estribo.model.checks import Design
from estribo.model.errors import OutOfRange
from estribo.model.forces import ColumnForces
from estribo.model.settings import Settings
from estribo.model.structure import Footing, Lift

Base = Footing | Carrier
_runs = lru_cache(maxsize=1)(runs_of)  # a column that needs more steel is designed again at once


class _Laid(NamedTuple):
    bars: list[BarSet]
    is_sketch: bool = False


def design_stack(
    lifts: Sequence[Lift],
    forces: Sequence[ColumnForces],
    base: Base | None,
    settings: Settings,
    too_little_m2: Mapping[str, float] | None = None,
    sizing: bool = False,
) -> list[Design]:
    """A design for each lift, upward. A lift that no layout can make pass still gets the strongest one.

    `base` is what the lowest lift stands on, if anything. A measured fck enters the checks, not the choice of bars.
    A lift in `too_little_m2` gets more steel than that.
    In `sizing`, a column that is plainly large enough gets its bars and no checks, which is never a result.
    """
    return _checked(lifts, forces, base, settings, partial(_chosen, too_little_m2=too_little_m2 or {}, sizing=sizing))


def check_stack(
    lifts: Sequence[Lift], forces: Sequence[ColumnForces], base: Base | None, bars: Sequence[BarSet], settings: Settings
) -> list[Design]:
    """As `design_stack`, with these bars of the whole column. A lift with typed bars takes those instead."""
    return _checked(lifts, forces, base, settings, lambda runs, base: _Laid(with_typed_bars(runs, bars, base)))


def _chosen(runs: Sequence[Run], base: Base, too_little_m2: Mapping[str, float], sizing: bool) -> _Laid:
    floors = (max(too_little_m2.get(lift.id, 0.0) for lift in run.lifts) for run in runs)
    runs = [replace(run, too_little_m2=area) if area else run for run, area in zip(runs, floors, strict=True)]
    layouts = choose_layouts(runs, runs[0].foot_m(base))
    aboves = [*(Above(run, layout.cut) for run, layout in zip(runs[1:], layouts[1:], strict=True)), None]
    parts = zip(runs, layouts, aboves, strict=True)
    bars = [x for run, layout, above in parts for x in run_bars(run, layout, above, base if run is runs[0] else None)]
    return _Laid(bars, sizing and isinstance(base, Footing) and is_large_enough(runs, layouts))


def _checked(
    lifts: Sequence[Lift],
    forces: Sequence[ColumnForces],
    base: Base | None,
    settings: Settings,
    place: Callable[[Sequence[Run], Base], _Laid],
) -> list[Design]:
    if sunk := [lift.id for lift in lifts if lift.top_m - lift.bottom_m < 0.05]:
        return [Design(unchecked=f"{sunk[0]} has no height; lower its footing or merge its levels") for _ in lifts]
    if base is None:
        return [Design(forces=_largest(one), unchecked="it stands on no beam; add one under it") for one in forces]
    runs, planted = _runs(tuple(lifts), tuple(forces), settings), isinstance(base, Carrier)
    try:
        bars, is_sketch = place(runs, base)
    except OutOfRange as error:
        return [Design(forces=_largest(one), unchecked=str(error)) for one in forces]
    by_host: dict[str, list[BarSet]] = {lift.id: [] for lift in lifts}
    for one in bars:
        by_host.setdefault(one.host, []).append(one)
    if is_sketch:
        return [Design(bars=tuple(by_host[lift.id])) for lift in lifts]
    reached = []
    for index, run in enumerate(runs):
        # Only a lift's own bars, and those of its run and of the run below, can reach it.
        near = [one for other in runs[max(index - 1, 0) : index + 1] for x in other.lifts for one in by_host[x.id]]
        reached += [(demand, near) for demand in run.demands]
    return check_lifts(reached, planted)


def _largest(forces: ColumnForces) -> dict[str, float]:
    """About the centroid, and with global second order only. They are not concurrent."""
    return {
        "Nd_kN": float(forces.n_kn.max()),
        "Nd_min_kN": float(forces.n_kn.min()),
        "Mxd_kNm": float(abs(forces.mx_knm).max()),
        "Myd_kNm": float(abs(forces.my_knm).max()),
    }
