"""A pile's cage: its resistance, its bar sets, and how it is read back from them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely
from scipy.spatial import ConvexHull

from estribo.members.common.shapes import path_of, round_tie
from estribo.model.bars import STOCK_LENGTH_M, BarSet, bar_area_m2, grade_of
from estribo.model.foundations.piles import Pile
from estribo.model.geometry import Array, circle
from estribo.nbr import anchorage, piles
from estribo.nbr.concrete import ES_MPA, KN_M2_PER_MPA, Concrete, fyd_mpa
from estribo.section.curvature import ultimate_moment_knm
from estribo.section.polygon import Section

Bars = tuple[tuple[float, float, float], ...]  # x and y from the pile's axis, and the diameter in mm

FIRST_TIE_M = 0.05  # below the cap


@dataclass(frozen=True, kw_only=True)
class Cage:
    bars: Bars  # those that cross the head
    length_m: float  # below the cap, of the shortest with its laps
    anchor_m: float  # into the cap, of the shortest
    tie_mm: float
    pitch_m: float  # the widest stretch with no tie

    @property
    def as_m2(self) -> float:
        return sum(bar_area_m2(bar) for *_, bar in self.bars)

    @property
    def bar_mm(self) -> float:
        return max((bar for *_, bar in self.bars), default=10.0)


def ring_of(count: int, bar_mm: float, radius_m: float) -> Bars:
    """An even number, so that opposite bars make one set. They move inward to the millimetre."""
    angles = np.arange(count // 2) * 2 * math.pi / count
    half = np.trunc(1000 * radius_m * np.column_stack([np.cos(angles), np.sin(angles)])) / 1000 + 0.0
    return tuple(sorted((x, y, bar_mm) for x, y in (np.vstack([half, -half]) + 0.0).tolist()))


def bending_use(diameter_m: float, bars: Bars, concrete: Concrete, n_kn: Array, m_knm: Array) -> Array:
    """The load over the resistance along the same ray, whichever way the cage is turned."""
    facets = _facets(diameter_m, bars, concrete)
    return (facets.T @ np.array([n_kn.ravel(), m_knm.ravel()])).max(axis=0).reshape(n_kn.shape)


@lru_cache(maxsize=512)
def pile_section(diameter_m: float, bars: Bars, concrete: Concrete) -> Section:
    outline = tuple((x, y) for x, y in shapely.get_coordinates(circle((0, 0), diameter_m))[:-1].tolist())
    return Section(outline, tuple((x, y, bar_area_m2(bar - piles.CORROSION_MM)) for x, y, bar in bars), concrete)


@lru_cache(maxsize=512)
def _facets(diameter_m: float, bars: Bars, concrete: Concrete) -> Array:
    """Of a polygon within the N-M diagram, scaled so that (N, M) times a facet is 1 on it."""
    section = pile_section(diameter_m, bars, concrete)
    pull = section.as_m2 * fyd_mpa()
    push = section.ac_m2 * concrete.sigma_cd_mpa + section.as_m2 * min(fyd_mpa(), ES_MPA * concrete.eps_c2)
    n = 0.999 * KN_M2_PER_MPA * np.concatenate([np.linspace(-pull, 0, 8), np.linspace(0, push, 21)[1:]])
    views = (section,) if section.symmetric else (section, section.turned(45))
    m = np.min(
        [
            ultimate_moment_knm(view, axis=axis, n_kn=n, sense=sense)
            for view in views
            for axis in ("xx", "yy")
            for sense in ((1,) if section.symmetric else (1, -1))
        ],
        axis=0,
    )
    points = np.vstack([np.column_stack([n, m])[m > 0], [(-1e-3, 1e-3), (1e-3, 1e-3)]])
    sides = ConvexHull(np.vstack([points, points * (1, -1)])).equations
    return np.asarray(sides[:, :2].T / -sides[:, 2])


def lap_m(concrete: Concrete, bar_mm: float) -> float:
    return anchorage.lap_tension_m(lb_m=anchorage.lb_m(concrete=concrete, bar_mm=bar_mm), bar_mm=bar_mm)


def cage_bars(cage: Cage, pile: Pile, head_m: float, host: str, cover_m: float, concrete: Concrete) -> list[BarSet]:
    """Bars over 12 m are lapped, each lower one beside the upper along the ring."""
    bar, sets, places = cage.bar_mm, [], []
    top, lap = cage.anchor_m, math.ceil(20 * lap_m(concrete, bar)) / 20
    for piece in range(math.ceil(max(top + cage.length_m - lap, lap) / (STOCK_LENGTH_M - lap) - 1e-9)):
        bottom = max(top - STOCK_LENGTH_M, -cage.length_m)
        for x, y, _ in cage.bars[len(cage.bars) // 2 :]:
            at = complex(x, y) * np.exp(1j * (piece % 2) * bar / 1000 / math.hypot(x, y))
            places += [complex(at), -complex(at)]
            ends = np.array([(at.real, at.imag, top), (at.real, at.imag, bottom)]) + (*pile.centre, head_m)
            step = (round(-2 * float(at.real), 5) + 0.0, round(-2 * float(at.imag), 5) + 0.0, 0.0)
            sets.append(
                BarSet(host=host, role="main", grade="CA-50", diameter_mm=bar, path=path_of(ends), count=2, step=step)
            )
        top = bottom + lap
    centre, size = np.array([*pile.centre, head_m - FIRST_TIE_M]), pile.diameter_m - 2 * cover_m
    ties = BarSet(
        host=host,
        role="tie",
        grade=grade_of(cage.tie_mm),
        diameter_mm=cage.tie_mm,
        path=round_tie(centre=centre, size_m=size, diameter_mm=cage.tie_mm, bars=places),
        count=math.floor((cage.length_m - FIRST_TIE_M) / cage.pitch_m - 1e-6) + 1,
        step=(0.0, 0.0, -cage.pitch_m),
        mandrel=anchorage.stirrup_mandrel(bar_mm=cage.tie_mm),
    )
    return [*sets, ties]


def read_cage(sets: Sequence[BarSet], pile: Pile, head_m: float, concrete: Concrete) -> Cage:
    rows = [
        (*(one.points[0, :2] + i * np.array(one.step[:2]) - pile.centre), one.diameter_mm, *ends)
        for one in sets
        if one.role == "main"
        for i in range(one.count)
        for ends in [np.sort(one.points[:, 2])[[0, -1]] + i * one.step[2] - head_m]
    ]
    crossing = [row for row in rows if row[3] < 0 <= row[4]]
    lower = sorted((row for row in rows if row[4] < 0), key=lambda row: -row[4])
    reaches = []
    for x, y, bar, bottom, _ in crossing:
        for other_x, other_y, other, low, high in lower:
            beside = math.hypot(other_x - x, other_y - y) <= 0.002 * bar
            if beside and other >= bar and high - bottom >= lap_m(concrete, bar) - 1e-4:
                bottom = min(bottom, low)
        reaches.append(-float(bottom))
    length = round(min(reaches, default=0.0), 4)
    rings = [one for one in sets if one.role == "tie" and one.is_ring]
    depths = [head_m - _level_m(one) - i * one.step[2] for one in rings for i in range(one.count)]
    return Cage(
        bars=tuple(sorted((round(float(x), 3) + 0.0, round(float(y), 3) + 0.0, bar) for x, y, bar, *_ in crossing)),
        length_m=length,
        anchor_m=round(float(min((row[4] for row in crossing), default=0.0)), 4),
        tie_mm=min((one.diameter_mm for one in rings), default=0.0),
        pitch_m=max(round(float(np.diff(np.sort(np.clip([0, *depths, length], 0, length))).max()), 3), 1e-3),
    )


def _level_m(ring: BarSet) -> float:
    """Its ends pass each other, one above its level and one below."""
    return float(ring.points[[0, -1], 2].mean())
