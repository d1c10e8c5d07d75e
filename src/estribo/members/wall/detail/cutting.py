"""How the pieces are cut from stock panels. Every cut runs right across what is left, as shears make it."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from estribo.model.meshes import PANEL_M, MeshPiece, MeshType

LOOK_AHEAD = 3  # for this many pieces of a panel, every way to turn and to part is tried
SECONDS = 8  # so many sizes are tried as the one that follows a panel's first piece

PANEL_CM = round(100 * PANEL_M[0]), round(100 * PANEL_M[1])

Size = tuple[int, int]  # width and length, in cm


class Cut(NamedTuple):
    """A piece on its panel, in cm: x runs across the panel, and y along it."""

    size: Size
    x_cm: int
    y_cm: int
    across_cm: int
    along_cm: int


@dataclass(frozen=True)
class Pattern:
    cuts: tuple[Cut, ...]
    panels: int  # that are cut this way


@dataclass(frozen=True)
class CuttingPlan:
    mesh: MeshType
    patterns: tuple[Pattern, ...]
    placed_kg: float  # laps included

    @property
    def panels(self) -> int:
        return sum(pattern.panels for pattern in self.patterns)

    @property
    def bought_kg(self) -> float:
        return self.panels * self.mesh.panel_kg

    @property
    def waste(self) -> float:
        """The share of the mass bought that is not placed."""
        return max(1 - self.placed_kg / self.bought_kg, 0.0)


def size_of(piece: MeshPiece) -> Size:
    return round(100 * piece.width_m), round(100 * piece.length_m)


def cutting_plans(pieces: Iterable[MeshPiece], quick: bool = False) -> tuple[CuttingPlan, ...]:
    """One for each mesh, from the lightest. The offcuts of one wall or floor serve any other."""
    searches = [(False, 1), *([] if quick else [(False, SECONDS), (True, SECONDS)])]
    wanted: dict[MeshType, Counter[Size]] = {}
    for piece in pieces:
        wanted.setdefault(piece.mesh, Counter())[size_of(piece)] += 1
    meshes = sorted(wanted, key=lambda mesh: (mesh.kg_m2, mesh.name))
    tried = ([_plan(mesh, tuple(sorted(wanted[mesh].items())), *search) for search in searches] for mesh in meshes)
    return tuple(min(plans, key=lambda plan: (plan.panels, len(plan.patterns))) for plans in tried)


@lru_cache(maxsize=64)
def _plan(mesh: MeshType, counts: tuple[tuple[Size, int], ...], by_width: bool, seconds: int) -> CuttingPlan:
    """The fullest panel that has the largest, or widest, piece left is repeated while its pieces last."""
    left = dict(sorted(counts, key=lambda item: (-min(item[0]) * by_width, -math.prod(item[0]), item[0])))
    patterns = []
    while left:
        first, *others = left.items()
        orders = (dict([first, *others[at:], *others[:at]]) for at in range(min(seconds, len(others)) or 1))
        cuts = max((_Filler(mesh, order).filled(0, 0, *PANEL_CM, LOOK_AHEAD) for order in orders), key=_area)
        if not cuts:
            raise ValueError(f"no panel of {mesh.name} gives a piece of {next(iter(left))} cm")
        used = Counter(cut.size for cut in cuts)
        panels = min(left[size] // count for size, count in used.items())
        patterns.append(Pattern(cuts, panels))
        left = {size: rest for size, count in left.items() if (rest := count - panels * used[size])}
    mass = sum(count * mesh.mass_kg(width / 100, length / 100) for (width, length), count in counts)
    return CuttingPlan(mesh, tuple(sorted(patterns, key=lambda pattern: -pattern.panels)), mass)


def _area(cuts: Iterable[Cut]) -> int:
    return sum(cut.across_cm * cut.along_cm for cut in cuts)


class _Filler:
    def __init__(self, mesh: MeshType, left: dict[Size, int]) -> None:
        self.left, self.turns = dict(left), mesh.is_square
        self.pitches = round(100 * mesh.long_pitch_m), round(100 * mesh.cross_pitch_m)

    def filled(self, x: int, y: int, across: int, along: int, tries: int) -> tuple[Cut, ...]:
        """The largest piece that fits goes in the corner, and the two offcuts are filled likewise."""
        size = next((size for size, count in self.left.items() if count and any(self._lies(size, across, along))), None)
        if size is None:
            return ()
        best: tuple[Cut, ...] = ()
        ways = [(lie, part) for lie in self._lies(size, across, along) for part in (False, True)]
        for (wide, long), lengthwise in ways if tries > 0 else ways[:1]:
            # A piece takes its wires' whole pitches, so that the next starts between two wires too.
            dx, dy = (-(-side // pitch) * pitch for side, pitch in zip((wide, long), self.pitches, strict=True))
            beside = (x + dx, y, across - dx, along if lengthwise else long)
            beyond = (x, y + dy, wide if lengthwise else across, along - dy)
            self.left[size] -= 1
            cuts = (Cut(size, x, y, wide, long), *self.filled(*beyond, tries - 1), *self.filled(*beside, tries - 1))
            self._count(cuts, 1)
            best = max(best, cuts, key=_area)
        self._count(best, -1)
        return best

    def _lies(self, size: Size, across: int, along: int) -> Iterator[Size]:
        if size[0] <= across and size[1] <= along:
            yield size
        if self.turns and size[0] != size[1] and size[1] <= across and size[0] <= along:
            yield size[1], size[0]

    def _count(self, cuts: Iterable[Cut], change: int) -> None:
        for cut in cuts:
            self.left[cut.size] += change
