"""The vertical modes of each floor, slabs and beams together.

Sections are gross, with the tangent modulus, and the mass is the quasi-permanent load. Columns do not shorten, and
resist rotation as if pinned at the next floors. One that starts on a beam rides on it, with all that it carries.
The shape under gravity would not do for Rayleigh's method: in the lowest mode, neighbouring spans move opposite ways.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import lru_cache, partial
from weakref import WeakKeyDictionary

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, eigsh

from estribo.analysis.floor import Floor
from estribo.analysis.floor_mesh import FloorMesh
from estribo.analysis.response import Response
from estribo.analysis.stiffness import Stiffness
from estribo.analysis.walls.floor import WallFloor
from estribo.fem.frontal import Reduced
from estribo.fem.solvers import Matrix, diagonal_blocks, factorised
from estribo.model.geometry import Array, Mask, axes, in_bounds
from estribo.model.lazy import Lazy
from estribo.model.loads import Loads
from estribo.model.settings import Settings
from estribo.model.vibration import FloorMode, FloorVibration
from estribo.nbr import vibration
from estribo.nbr.concrete import KN_M2_PER_MPA, Concrete

MOVES = 0.2  # of a mode's largest amplitude: what moves less takes no part in it
BENDS = 0.25  # likewise, for a slab's movement beyond that of its beams
FEWEST_FOR_LANCZOS = 60

# Equal storeys share a floor, and so do the passes of resizing that leave it alone.
_known: WeakKeyDictionary[Floor, dict[object, FloorVibration]] = WeakKeyDictionary()


def floor_vibrations(gross: Response, loads: Loads, settings: Settings) -> Mapping[str, FloorVibration]:
    """By the name of each storey that has a slab."""
    storeys = enumerate(gross.frame.structure.storeys)
    return Lazy({one.name: partial(_vibration, gross, index, loads, settings) for index, one in storeys if one.slabs})


def lowest_modes(
    solve: Callable[[Array], Array], lifting: Matrix, weights_kn: Array, up_to_hz: float
) -> tuple[Array, Array]:
    """Frequencies up to the first above `up_to_hz`, and amplitudes (mode, node) that peak at 1.

    `solve` takes loads to the unknowns, and `lifting` takes those to each node's vertical displacement.
    """
    pushing = (lifting.T @ sparse.diags_array(np.sqrt(weights_kn / vibration.GRAVITY_M_S2))).tocsr()
    size, count = len(weights_kn), 1
    pulling, start = pushing.T.tocsr(), np.random.default_rng(0).uniform(0.5, 1.5, size) * np.linspace(-1, 2, size)
    flexibility = LinearOperator((size, size), lambda load: pulling @ solve(pushing @ load), dtype=float)
    while True:
        if is_whole := size < max(FEWEST_FOR_LANCZOS, 3 * count):
            values, vectors = np.linalg.eigh(pulling @ solve(pushing.toarray()))
        else:
            values, vectors = eigsh(flexibility, count, which="LA", v0=start, tol=1e-8)
        frequencies = 1 / (2 * np.pi * np.sqrt(np.maximum(values[::-1], 1e-12)))
        if is_whole or frequencies[-1] > up_to_hz:
            break
        count *= 4
    kept = min(int(np.searchsorted(frequencies, up_to_hz, "right")) + 1, len(frequencies))
    shapes = abs(lifting @ solve(pushing @ vectors[:, ::-1][:, :kept])).T
    return frequencies[:kept], shapes / np.maximum(shapes.max(axis=1, keepdims=True), 1e-30)


def _vibration(gross: Response, index: int, loads: Loads, settings: Settings) -> FloorVibration:
    frame, floor = gross.frame, gross.frame.floors[index]
    holds, factors = floor.layout.holds, frame.factors([loads.quasi_permanent])
    e_kn_m2 = KN_M2_PER_MPA * Concrete.of(settings).eci_mpa
    weights = np.maximum(floor.node_weights @ frame.on_floor(index, factors)[:, 0], 0)
    springs, free = np.zeros((holds.size, holds.size)), np.ones(holds.ties.shape[1], dtype=bool)
    for number in np.unique(frame.lifts.owner[abs(frame.lifts.storeys - index - 0.5) < 1]).tolist():
        lift = frame.lifts.all[number]
        column, length_m = lift.column, round(lift.top_m - lift.bottom_m, 9)
        holder = holds.holder_of[column.mark]
        dofs = holds.dofs(holder)
        if column.blades:
            free[dofs] = False
            continue
        springs[dofs, dofs][1:, 1:] += (
            e_kn_m2 * _rocking_m4(column.bx_m, column.by_m, column.round, column.angle_deg) / length_m
        )
        is_planted = holder >= len(floor.layout.framing.columns)
        carried = float(gross.by_case.end_forces[number, 0] @ factors[:, 0]) if is_planted else 0.0
        if carried > 0:
            weights[np.flatnonzero(holds.of_node == holder)[:1]] += carried
        else:
            free[dofs.start] = False
    critical = _critical_hz(floor.layout, loads, index, settings)
    given = (weights, springs.diagonal(), springs.diagonal(1), free, critical)
    key = (gross.stiffness, e_kn_m2, settings.edition, *(part.tobytes() for part in given))
    known = _known.setdefault(floor, {})
    if key not in known:
        solve = _solver(floor, gross.stiffness, e_kn_m2, springs, free)
        highest = vibration.least_frequency_hz(critical_hz=float(critical.max()), edition=settings.edition)
        known[key] = _told(floor.layout, critical, *lowest_modes(solve, holds.ties[::3], weights, highest))
    return known[key]


def _solver(floor: Floor, gross: Stiffness, e_kn_m2: float, springs: Array, free: Mask) -> Callable[[Array], Array]:
    """For that modulus, with these springs on its heads. Only heads are ever not `free`."""
    if not isinstance(floor, WallFloor) and isinstance(reduced := floor.condensed(gross), Reduced):
        # Its factors serve, since all its stiffness is in proportion to the modulus.
        softer, heads = gross.e_kn_m2 / e_kn_m2, np.ix_(*[free[: len(springs)]] * 2)
        flexibility = np.zeros_like(springs)
        flexibility[heads] = np.linalg.inv((reduced.stiffness + softer * springs)[heads])
        return lambda loads: softer * reduced.solve(loads, flexibility)
    stiffness = replace(gross, e_kn_m2=e_kn_m2)
    held = diagonal_blocks([sparse.csr_array(springs), sparse.csr_array((len(free) - len(springs),) * 2)])
    if isinstance(floor, WallFloor):
        held += floor.wall_springs(stiffness)
    solve = factorised((floor.bending(stiffness) + held)[free][:, free], floor.layout.holds.places[free])
    spread = sparse.eye_array(len(free), format="csr")[:, free]
    return lambda loads: spread @ solve(loads[free])


@lru_cache(maxsize=256)
def _rocking_m4(bx_m: float, by_m: float, is_round: bool, angle_deg: float) -> Array:
    """3 I, about the building's x and y."""
    inertias = [np.pi * bx_m**4 / 64] * 2 if is_round else [bx_m * by_m**3 / 12, by_m * bx_m**3 / 12]
    return 3 * axes(angle_deg).T @ np.diag(inertias) @ axes(angle_deg)


def _critical_hz(layout: FloorMesh, loads: Loads, index: int, settings: Settings) -> Array:
    """At each node."""
    found = np.full(len(layout.mesh.points), settings.beams.critical_hz)
    for area in () if settings.beams.critical_hz else loads.floors[index].areas:
        if critical := vibration.critical_hz(use=area.use, name=area.name):
            near = in_bounds(layout.mesh.points, area.region.shape)
            inside = near[shapely.contains_xy(area.region.shape, layout.mesh.points[near])]
            found[inside] = np.maximum(found[inside], critical)
    return found


def _told(layout: FloorMesh, critical: Array, frequencies: Array, shapes: Array) -> FloorVibration:
    mesh, framing = layout.mesh, layout.framing
    slabs = {slab.mark: np.unique(mesh.triangles[mesh.region_of == i]) for i, slab in enumerate(framing.slabs)}
    nodes = slabs | {beam.mark: line for beam, line in zip(framing.beams, mesh.lines, strict=False)}
    on_beams = np.isin(np.arange(len(critical)), np.concatenate([layout.bars, layout.bearing_pieces]))

    def modes() -> Iterator[FloorMode]:
        for frequency, shape in zip(frequencies.tolist(), shapes, strict=True):
            peaks = {mark: shape[own].max(initial=0.0) for mark, own in nodes.items()}
            edges = {mark: shape[own[on_beams[own]]].max(initial=0.0) for mark, own in slabs.items()}
            yield FloorMode(
                frequency_hz=frequency,
                critical_hz=float(critical[shape >= MOVES].max(initial=0.0)),
                moving=frozenset(mark for mark, peak in peaks.items() if peak >= MOVES),
                carried=frozenset(mark for mark, edge in edges.items() if edge >= max(MOVES, peaks[mark] - BENDS)),
            )

    rooms = {mark: float(critical[own[~on_beams[own]]].max(initial=0.0)) for mark, own in slabs.items()}
    return FloorVibration(modes=tuple(modes()), critical_hz=rooms)
