"""What a run took for granted, for the engineer to confirm."""

from collections.abc import Iterator

from estribo.analysis.run import Analysis
from estribo.analysis.staging import PROPPED, UNWALLED
from estribo.analysis.walls.frame import WallFrame
from estribo.layout.ribs import least_topping_m
from estribo.model.notices import Assumption
from estribo.model.settings import Settings
from estribo.model.slabs.ribs import CATALOGUE
from estribo.model.structure import Project
from estribo.nbr.concrete import Concrete

TOPPED = {  # by whether the ribs are lattice joists
    False: "The topping is thicker than the catalogue's, to hold two layers of bars and their cover",
    True: "The topping is thicker than the catalogue's, to hold two layers of bars and their cover over the trusses",
}


def assumed_analysis(settings: Settings, analysis: Analysis) -> Iterator[Assumption]:
    options, frame = settings.analysis, analysis.solved.cracked.frame
    gpa = analysis.solved.cracked.stiffness.e_kn_m2 / 1e6
    reasons: dict[str, tuple[str | float, str]] = {
        "analysis.modulus": (options.modulus, f"Ultimate states and gamma-z use {gpa:.1f} GPa, and cracked sections"),
        "analysis.gamma_f3": (options.gamma_f3, "Second order is found under the full design loads; TQS takes 1.1"),
    }
    if any(lag < len(frame.floors) - 1 for lag in frame.lags.values()):
        reasons["analysis.staging"] = (
            options.staging,
            f"A floor's own weight comes on {PROPPED} storeys behind the frame, and its walls and finishes {UNWALLED}",
        )
    if isinstance(frame, WallFrame) and frame.stages:
        reason = f"A transfer floor first carries the {PROPPED} storeys over it without the help of the later ones"
        reasons["analysis.staging"] = options.staging, reason
    for key, (value, reason) in reasons.items():
        if key not in settings.given:
            yield Assumption(setting=key, value=value, reason=reason)


def assumed_settings(settings: Settings) -> Iterator[Assumption]:
    for key, value, spec in settings.entries():
        if spec.metadata["confirm"] and key not in settings.given:
            yield Assumption(setting=key, value=value, reason=spec.metadata["about"])
    if "concrete.aggregate" not in settings.given:
        reason = f"It gives a secant modulus of {Concrete.of(settings).ecs_mpa / 1000:.1f} GPa"
        yield Assumption(setting="concrete.aggregate", value=settings.concrete.aggregate, reason=reason)


def assumed_toppings(project: Project) -> Iterator[Assumption]:
    """Those that were made thicker than their catalogue says."""
    listed_m = {mould.name: mould.topping_m for mould in project.settings.moulds or CATALOGUE}
    every = {slab.ribs for storey in project.structure.storeys for slab in storey.slabs if slab.ribs}
    for lattice, reason in TOPPED.items():
        least_m = least_topping_m(project.settings, lattice)
        own = (ribs for ribs in every if ribs.lattice == lattice and ribs.topping_m == least_m)
        if any(listed_m.get(ribs.mould, least_m) < least_m for ribs in own):
            yield Assumption(setting="slab.ribs.topping_cm", value=round(100 * least_m, 1), reason=reason)
