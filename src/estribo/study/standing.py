"""How a structure carries its loads. An analysis alone finds that, in a small part of the time of a design."""

from dataclasses import dataclass

import numpy as np
from threadpoolctl import threadpool_limits

from estribo.analysis.run import analyse
from estribo.loads.cases import building_loads
from estribo.loads.gravity import gravity_loads
from estribo.model.errors import InputError
from estribo.model.geometry import Array
from estribo.model.structure import Project
from estribo.nbr.stability import AMPLIFIER_LIMIT
from estribo.study.groups import Working, workings_of
from estribo.study.sway import Pair, drift_use_of, gamma_z_of
from estribo.study.trial import ONE_AT_A_TIME, Outcome


@dataclass(frozen=True, eq=False)
class Standing:
    workings: tuple[Working, ...]  # one to one with the groups of the design that it comes from
    fck_mpa: float
    drift_use: Pair | None
    gamma_z: Pair | None

    @staticmethod
    def of(outcome: Outcome) -> "Standing":
        assert outcome.settings
        workings = tuple(group.working for group in outcome.groups)
        return Standing(workings, outcome.settings.concrete.fck_mpa, outcome.drift_use, outcome.gamma_z)

    def uses(self, gamma_z_max: float | None) -> Array:
        """Of the flexibility that each measure of `sway_shares` allows."""
        most = min(gamma_z_max or AMPLIFIER_LIMIT, AMPLIFIER_LIMIT)
        amplified = (1 - 1 / np.array(self.gamma_z or (1.0, 1.0))) / (1 - 1 / most)
        return np.concatenate([self.drift_use or (0.0, 0.0), amplified])


def analysed(project: Project, outcome: Outcome) -> Standing | None:
    """Of `outcome`'s project in other sizes, on the foundations that it had. None if it does not stand."""
    structure, settings = project.structure, project.settings
    try:
        with ONE_AT_A_TIME, threadpool_limits(1):
            loads = building_loads(project, gravity_loads(project))
            analysis = analyse(structure, loads, settings)
            if not analysis.valid:
                return None
            workings = tuple(workings_of((group.ids for group in outcome.groups), structure, loads, analysis.forces))
    except InputError:
        return None
    return Standing(workings, settings.concrete.fck_mpa, drift_use_of(analysis.checks), gamma_z_of(analysis.sways))
