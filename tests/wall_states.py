"""Wall buildings solved under loads that a test states."""

from dataclasses import replace

import numpy as np

from estribo.analysis.run import analyse, gross_response
from estribo.analysis.walls.recovery import forces_in
from estribo.loads.cases import building_loads
from estribo.loads.gravity import gravity_loads
from estribo.model.loads import Combination, FloorLoads, LateralCase, Loads

FIXED = {"soil.support": "fixed"}


def loads_of(project):
    return building_loads(project, gravity_loads(project))


def analysed(project):
    return analyse(project.structure, loads_of(project), project.settings)


def push(name, degrees, forces_kn, through):
    points = (through,) * len(forces_kn)
    return LateralCase(name=name, kind="wind", direction_deg=degrees, forces_kn=tuple(forces_kn), points=points)


def only(structure, lateral=(), top=FloorLoads()):  # noqa: B008
    """Besides its own weight."""
    floors, none = (*[FloorLoads()] * (len(structure.storeys) - 1), top), Combination(name="", factors={})
    return Loads(floors=floors, lateral=lateral, ultimate=(), characteristic=(), frequent=(), quasi_permanent=none)


def solved(structure, loads, settings, *states):
    """On gross sections: the response, its state under each set of factors, and the walls' forces."""
    response, _ = gross_response(structure, loads, settings, {})
    state = response.first_order(response.frame.factors([Combination(name="", factors=one) for one in states]))
    return response, state, forces_in(response, state, ("",) * len(states))


def sway_m(response, state, storey, at):
    """Shaped (2, state)."""
    moves = response.frame.floors[storey].plane.motion(np.array([at]), 0)[0, :2]
    return moves @ state.displacements[response.frame.bodies(storey)]


def with_storeys(project, storeys):
    return replace(project, structure=replace(project.structure, storeys=tuple(storeys)))
