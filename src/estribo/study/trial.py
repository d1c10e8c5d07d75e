"""One design of a study: what a worker is given, and the little that it sends back. No price is in either."""

import math
import threading
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from threadpoolctl import threadpool_limits

from estribo.layout.spent import recorded
from estribo.layout.systems import converted, in_floor_system
from estribo.layout.walls.system import in_own_system, is_other_system, to_lay_out_anew
from estribo.model.architecture import Architecture
from estribo.model.errors import InputError
from estribo.model.results import Results
from estribo.model.settings import Settings
from estribo.model.structure import Beam, Project
from estribo.pipeline import design, lay_out
from estribo.study.bill import bills_of, masonry_m2, summed
from estribo.study.groups import Group, groups_of
from estribo.study.prices import Bill
from estribo.study.sizes import SIDES, Resize, held_at, section_of
from estribo.study.sway import Pair, drift_use_of, gamma_z_of

Status = Literal["pass", "fail", "refused", "error"]
# The engine's caches share shapely geometries, which two threads must not use at once.
ONE_AT_A_TIME = threading.Lock()


@dataclass(frozen=True, kw_only=True)
class Trial:
    model: Architecture | Project
    settings: Settings
    anew: Literal["", "layout", "floors"] = ""  # what of a project must be made again for the settings to act
    resizes: tuple[Resize, ...] = ()
    guiding: bool = False  # a search will go on from it


@dataclass(frozen=True, kw_only=True)
class Outcome:
    status: Status
    reason: str = ""
    faults: int = 0  # the members, and the checks of the whole, that do not pass
    gamma_z: Pair | None = None
    alpha: float | None = None
    top_drift_m: float | None = None
    drift_use: Pair | None = None  # at the top or between floors, whichever is nearer its limit
    bill: Bill = field(default_factory=dict)
    masonry_m2: float = 0.0
    sections: Mapping[str, Mapping[str, int]] = field(default_factory=dict)  # how many of each, by kind
    preliminary: bool = False
    settings: Settings | None = None  # as designed, with the values that it inferred
    project: Project | None = None  # as designed, without its bars; this and the rest only to guide a search
    groups: tuple[Group, ...] = ()
    widened: tuple[str, ...] = ()  # the first ids of the groups of beams that the design had to widen
    foundations: Bill = field(default_factory=dict)  # their part of the bill
    borne_kn: float = 0.0  # the sum of the largest characteristic load on each


def evaluate(trial: Trial) -> Outcome:
    """It never raises, so that one option cannot lose a study."""
    try:
        with ONE_AT_A_TIME, threadpool_limits(1):
            outcome = outcome_of(design(start := started(trial)), trial.guiding)
            return replace(outcome, widened=_widened(outcome.groups, start))
    except InputError as error:
        return Outcome(status="refused", reason=str(error))
    except Exception as error:
        return Outcome(status="error", reason=f"a bug in Estribo, {type(error).__name__}: {error}")


def started(trial: Trial) -> Project:
    """The structure that the design starts from."""
    if isinstance(trial.model, Architecture):
        project = lay_out(trial.model, trial.settings)
    else:
        project = replace(trial.model, settings=trial.settings)
        if trial.anew == "layout" or is_other_system(project):
            project = _laid_out_anew(project)
        elif trial.anew == "floors":
            project = replace(project, structure=converted(in_own_system(project)))
        elif trial.resizes:
            project = in_floor_system(in_own_system(project))
    return held_at(project, trial.resizes) if trial.resizes else project


def bare_architecture(project: Project) -> Architecture:
    """From which to lay it out again. It is refused where that would lose what the engineer stated."""
    try:
        architecture = to_lay_out_anew(project)
    except InputError:
        if is_other_system(project):
            raise
        raise InputError(
            "that setting acts only on a new layout, and the project has no walls or columns drawn to make one from, "
            "or has locks, typed bars or stated loads that one would lose. Study the architect's file instead"
        ) from None
    if is_other_system(project):
        return architecture
    return replace(architecture, warnings=tuple(one for one in architecture.warnings if one.code != "system-changed"))


def _laid_out_anew(project: Project) -> Project:
    new = lay_out(bare_architecture(project), project.settings)
    return replace(new, as_read=recorded(project.as_read, new.settings))


def outcome_of(results: Results, guiding: bool = False) -> Outcome:
    bills, faults, structure = bills_of(results.members, results.project), _faults(results), results.project.structure
    ground, bases = structure.storeys[0], results.forces.bases.values() if results.forces else ()
    strips = results.forces.strips.values() if results.forces else ()
    borne = [x.characteristic[:, 0] for x in bases] + [x.characteristic_kn[..., 0].sum(axis=1) for x in strips]
    members = {kind: [one for storey in structure.storeys for one in getattr(storey, kind)] for kind in SIDES}
    return Outcome(
        status="pass" if results.passed else "fail",
        reason=faults[0] + f"; and {len(faults) - 1} more" * (len(faults) > 1) if faults else "",
        faults=len(faults),
        gamma_z=gamma_z_of(results.stability),
        alpha=_finite(max(sway.alpha for sway in results.stability)),
        top_drift_m=_finite(max(sway.top_drift_m for sway in results.stability)),
        drift_use=drift_use_of(results.checks),
        # An unstable building gets no bars, and a price without them would flatter it.
        bill=summed(bills.values()) if results.forces else {},
        masonry_m2=masonry_m2(results.project),
        sections={kind: dict(Counter(map(section_of, own)).most_common()) for kind, own in members.items() if own},
        preliminary=results.project.preliminary,
        settings=results.project.settings,
        project=replace(results.project, bars=(), meshes=()) if guiding else None,
        groups=tuple(groups_of(results, bills)) if guiding and results.forces else (),
        foundations=summed(bills[ground.id_of(x)] for one in structure.footings for x in (one, *one.parts)),
        borne_kn=sum(float(loads.max()) for loads in borne),
    )


def _widened(groups: Sequence[Group], start: Project) -> tuple[str, ...]:
    firsts = ((group, start.structure.members.get(group.ids[0])) for group in groups)
    return tuple(group.ids[0] for group, was in firsts if isinstance(was, Beam) and group.size[0] > was.width_m + 1e-6)


def _finite(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None


def _faults(results: Results) -> list[str]:
    found = [check.name for check in results.checks if not check.passed]
    for one in (one for one in results.members if one.design.status != "pass"):
        failures = one.design.failures
        found.append(f"{one.id}: {failures[0].name if failures else 'unchecked'}")
    return found
