"""Welded mesh (NBR 7481), and the least steel and laps of a concrete wall (NBR 16055)."""

from estribo.model.checks import Clause
from estribo.model.meshes import MESH_FYK_MPA, MeshType
from estribo.nbr import anchorage
from estribo.nbr.concrete import Concrete

STANDARD = "NBR 16055:2012"
LEAST_STEEL = Clause(STANDARD, "17.3", "As >= 0.09 % of the section upright and 0.15 % level, less the reductions")
FOR_FORCES = Clause(STANDARD, "17.5", "the mesh gives the steel that compression, tension and shear count on")
LAYERS = Clause(STANDARD, "17.3", "two meshes if t > 15 cm, or the wall fixes a cantilever or is open to impact")
SPACING = Clause(STANDARD, "17.3", "wire spacing <= min(2 t, 30 cm)")
TIES = Clause(STANDARD, "17.4", "joints with walls, slabs and foundations carry at least the least steel")
LAP = Clause(STANDARD, "17.3", "lap between outermost wires >= max(3 t, 2 spacings, l0t in tension)", confirmed=False)
COVER = Clause("NBR 6118", "7.4.7", "cover >= that of a column")

ONE_LAYER_UP_TO_M = 0.15
WELDED_FACTOR = 0.7  # on the anchorage of a wire with cross wires welded to it (NBR 6118 9.4.2.5)

# The area of the main wires in mm2/m, their diameter in mm and pitch in cm, and the types that are made.
_SERIES = (
    (61, 3.4, 15, "Q"),
    (75, 3.8, 15, "Q"),
    (92, 4.2, 15, "QT"),
    (113, 3.8, 10, "QLT"),
    (138, 4.2, 10, "QRMLT"),
    (159, 4.5, 10, "QRML"),
    (196, 5.0, 10, "QRMLT"),
    (246, 5.6, 10, "QRMLT"),
    (283, 6.0, 10, "QRMLT"),
    (335, 8.0, 15, "QLT"),
    (396, 7.1, 10, "QRMLT"),
    (503, 8.0, 10, "QRMLT"),
    (636, 9.0, 10, "QL"),
    (785, 10.0, 10, "QL"),
)


def _made(letter: str, area: int, wire_mm: float, pitch_cm: int) -> MeshType:
    main = (wire_mm, pitch_cm / 100)
    light = (min(wire_mm, 6.0), 0.30)
    other = {"Q": main, "R": (wire_mm, 0.15), "M": (wire_mm, 0.20)}.get(letter, light)
    long, cross = (other, main) if letter == "T" else (main, other)
    return MeshType(
        name=f"{letter}{area}", long_mm=long[0], long_pitch_m=long[1], cross_mm=cross[0], cross_pitch_m=cross[1]
    )


_MADE = (_made(letter, area, wire, pitch) for area, wire, pitch, letters in _SERIES for letter in letters)
CATALOGUE = {mesh.name: mesh for mesh in _MADE}
SQUARE = tuple(mesh for name, mesh in CATALOGUE.items() if name.startswith("Q"))  # from the lightest


def layers(*, t_m: float, impact_or_cantilever: bool = False) -> int:
    return 2 if impact_or_cantilever or t_m > ONE_LAYER_UP_TO_M + 1e-9 else 1


def least_vertical_cm2_m(*, t_m: float, storeys: int, layers: int, strict: bool = False) -> float:
    """In each mesh. `strict` keeps the whole of it on each face up to 18 cm, as the 2022 edition is reported to."""
    thick = t_m > 0.18 + 1e-9 if strict else t_m >= ONE_LAYER_UP_TO_M - 1e-9
    return 0.0009 * t_m * 1e4 * min(0.66 if storeys <= 2 else 1.0, 0.67 if layers == 2 and thick else 1.0)


def least_horizontal_cm2_m(
    *, t_m: float, storeys: int, layers: int, external: bool, joint_spacing_m: float, low_shrinkage: bool
) -> float:
    """In each mesh. The reductions do not multiply."""
    relieved = low_shrinkage and (not external or joint_spacing_m <= 6 + 1e-9)
    return 0.0015 * t_m * 1e4 * (0.4 if storeys <= 2 else 0.6 if relieved else 1.0) / layers


def max_spacing_m(*, t_m: float) -> float:
    return min(2 * t_m, 0.30)


def lightest(*, cm2_m: float, t_m: float) -> MeshType | None:
    """The square mesh that gives this area each way."""
    close = (mesh for mesh in SQUARE if mesh.pitch_m <= max_spacing_m(t_m=t_m) + 1e-9)
    return next((mesh for mesh in close if mesh.long_cm2_m >= cm2_m - 1e-9), None)


def lap_m(*, t_m: float, pitch_m: float) -> float:
    """Between the outermost wires of the two pieces."""
    return max(3 * t_m, 2 * pitch_m)


def tension_lap_m(*, concrete: Concrete, wire_mm: float, as_ratio: float, good: bool = True) -> float:
    """Of wires that are all lapped at one section. `as_ratio` is the steel in tension over the steel placed."""
    if as_ratio <= 0:
        return 0.0
    lb = anchorage.lb_m(concrete=concrete, bar_mm=wire_mm, good=good, fyk_mpa=MESH_FYK_MPA)
    return anchorage.lap_tension_m(lb_m=lb, bar_mm=wire_mm, as_ratio=WELDED_FACTOR * min(as_ratio, 1.0))
