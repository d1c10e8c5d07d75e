"""A member's bars and mesh: what the page needs to draw them when it is clicked, and their table."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate

import numpy as np

from estribo.model.bars import BarSet
from estribo.model.geometry import Point3
from estribo.model.meshes import MeshPiece, overhang_m, wires
from estribo.model.results import MemberResult
from estribo_adapters.describe import as_fixed
from estribo_adapters.report.speech import Speech
from estribo_adapters.tables.results_members import spacing_cm
from estribo_adapters.viewer.solids import Shape
from estribo_adapters.viewer.store import Store
from estribo_adapters.viewer.words import word

MESH = "mesh"  # in place of a bar's role


def steel_entry(result: MemberResult, datum_m: float, store: Store, say: Speech) -> int:
    """Its sets and the rows of its table. A set is its runs, each (shape, count, step, shifts), and its first point."""
    sets = [_bar_set(bars, datum_m, store) for bars in result.design.bars]
    sets += [layer for piece in result.design.meshes for layer in _wires(piece, datum_m, store)]
    marks = tuple(one.mark for each in (result.design.bars, result.design.meshes) for one in each)
    if (key := (result.member.kind, tuple(sets), marks)) not in store.known:
        store.known[key] = store.once((key[1], (*_bar_rows(result, say), *_mesh_rows(result.design.meshes, say))))
    return store.known[key]


def _fine(x: float, y: float, z: float) -> Point3:
    """In millimetres, with decimals enough for a step that is repeated a hundred times."""
    return round(1e5 * x) / 100, round(1e5 * y) / 100, round(1e5 * z) / 100


@lru_cache(maxsize=4096)
def _points(legs: tuple[Point3, ...]) -> tuple[Point3, ...]:
    along = (accumulate(parts, initial=0.0) for parts in zip(*legs, strict=True))
    return tuple(map(_fine, *along))


def _bar_set(bars: BarSet, datum_m: float, store: Store) -> Shape:
    (x, y, z), key = (
        bars.path[0],
        (bars.role, bars.diameter_mm, bars.mandrel, bars.legs, bars.count, bars.step, bars.moves),
    )
    if (number := store.known.get(key)) is None:
        number = store.known[key] = store.once(tuple(_runs(bars, store)))
    return number, _fine(x, y, z - datum_m)


def _runs(bars: BarSet, store: Store) -> Iterator[Shape]:
    """A shape is its role, diameter, radius of bend, and points from the first. Reshaped bars go by their shapes."""
    kind = (bars.role, bars.diameter_mm, round(1000 * bars.bend_radius_m, 1))
    if not bars.is_reshaped:
        shifts = tuple([_fine(*shift) if any(shift) else (0, 0, 0) for shift in bars.shifts or ()])
        yield store.once((*kind, _points(bars.legs))), int(bars.count), _fine(*bars.step), shifts
        return
    fixed = as_fixed(bars)
    points = np.rint(1000 * fixed.points * 10) / 10 + 0.0
    alike: dict[bytes, tuple[slice, list[Point3]]] = {}
    for own, offset in zip(fixed.own, fixed.offsets.tolist(), strict=True):
        alike.setdefault(points[own].tobytes(), (own, []))[1].append(_fine(*offset))
    for own, where in alike.values():
        yield store.once((*kind, tuple(map(tuple, points[own].tolist())))), len(where), (0, 0, 0), tuple(where)


def _wires(piece: MeshPiece, datum_m: float, store: Store) -> Iterator[Shape]:
    """Each layer is a set of straight bars."""
    mesh, (x, y, z) = piece.mesh, piece.corner
    for along, across, side_m, diameter_mm, pitch_m in (
        (piece.long_side, piece.cross_side, piece.width_m, mesh.long_mm, mesh.long_pitch_m),
        (piece.cross_side, piece.long_side, piece.length_m, mesh.cross_mm, mesh.cross_pitch_m),
    ):
        (u, v, w), first_m = (part / math.hypot(*across) for part in across), overhang_m(side_m, pitch_m)
        shape = store.once((MESH, diameter_mm, 0, ((0, 0, 0), _fine(*along))))
        first = _fine(x + first_m * u, y + first_m * v, z + first_m * w - datum_m)
        run = shape, wires(side_m, pitch_m), _fine(pitch_m * u, pitch_m * v, pitch_m * w), ()
        yield store.once((run,)), first


def _bar_rows(result: MemberResult, say: Speech) -> Iterator[tuple[str, ...]]:
    """After the role's key: mark, role, count, diameter, spacing, length and mass."""
    groups: dict[tuple[int, str, str, float, float], list[BarSet]] = {}
    for bars in result.design.bars:
        key = (len(bars.mark), bars.mark, bars.role, bars.diameter_mm, spacing_cm(bars, result.member.kind))
        groups.setdefault(key, []).append(bars)
    for (_, mark, role, diameter_mm, spacing), sets in sorted(groups.items()):
        lengths = sorted({round(100 * bars.length_m) for bars in sets})
        yield (
            role,
            mark,
            say.engine(role, "role"),
            str(sum(bars.count for bars in sets)),
            say.figure(diameter_mm),
            say.figure(spacing) if spacing else "",
            f"{lengths[0]}–{lengths[-1]}" if lengths[1:] else str(lengths[0]),
            say.number(sum(bars.mass_kg for bars in sets)),
        )


def _mesh_rows(pieces: Sequence[MeshPiece], say: Speech) -> Iterator[tuple[str, ...]]:
    groups: dict[tuple[object, ...], list[MeshPiece]] = {}
    for piece in pieces:
        groups.setdefault((piece.mark, piece.shape_key), []).append(piece)
    for alike in groups.values():
        piece, mesh = alike[0], alike[0].mesh
        yield (
            MESH,
            piece.mark,
            f"{word(MESH, say.lang)} {mesh.name}",
            str(len(alike)),
            "/".join(map(say.figure, dict.fromkeys((mesh.long_mm, mesh.cross_mm)))),
            "/".join(map(say.figure, dict.fromkeys((100 * mesh.long_pitch_m, 100 * mesh.cross_pitch_m)))),
            f"{100 * piece.width_m:.0f}×{100 * piece.length_m:.0f}",
            say.number(len(alike) * piece.mass_kg),
        )
