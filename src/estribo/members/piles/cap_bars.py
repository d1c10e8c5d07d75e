"""A cap's bars. From the piles up: a mesh whose legs rise to the top, the ties, and a top mesh; hoops go round all."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from estribo.members.common.shapes import closed_stirrup, path_of
from estribo.members.piles.placed import bond_m, inner_faces_m, lap_m
from estribo.members.piles.ties import Demands, Tie
from estribo.model.bars import STOCK_LENGTH_M, BarSet, Role, bar_area_m2
from estribo.model.foundations.piles import EMBEDMENT_M
from estribo.model.geometry import Array, axes
from estribo.nbr import anchorage, pile_caps
from estribo.nbr.concrete import KN_M2_PER_MPA, fyd_mpa

FYD_KPA = fyd_mpa() * KN_M2_PER_MPA
PITCH_MAX_M = 0.20
_MESH_MM = (8.0, 10.0, 12.5, 16.0, 20.0, 25.0)
_TIES_MM = (10.0, 12.5, 16.0, 20.0, 25.0)
_MOST_LAYERS = 4
_CLEAR_M = 0.05  # between bars, for the concrete and the pile's own bars
_CORNER_M = 0.04  # keeps the outermost bar clear of the other layer's bends
_SLID_MM = 20.0  # the bends of thicker bars are too wide for a bar to be slid out of, so it is laid clear of them
_SPARE = 1.002


@dataclass(frozen=True)
class Spread:
    """Equal bars side by side, centred on a line."""

    bar_mm: float
    count: int
    pitch_m: float
    layers: int = 1

    @property
    def rise_m(self) -> float:
        """From one layer to the next."""
        return self.bar_mm / 1000 + 0.025

    @property
    def thickness_m(self) -> float:
        return self.bar_mm / 1000 + (self.layers - 1) * self.rise_m

    @property
    def as_m2(self) -> float:
        return self.count * self.layers * bar_area_m2(self.bar_mm)


def cap_bars(demands: Demands, host: str) -> list[BarSet]:
    cap, cover = demands.group.cap, demands.cover_m
    side_m2 = max(demands.side_m2_m * cap.h_m, _SPARE * demands.splitting_kn.max() / 2 / FYD_KPA)
    low, high = EMBEDMENT_M + 0.05, cap.h_m - cover - 0.05
    hoops = _lightest(high - low, dict.fromkeys(_MESH_MM[:4], side_m2), 1)
    fixer = _Fixer(demands, host, cover + hoops.bar_mm / 1000)
    bars, level, mesh_m2, legs_m = list(_sides(demands, hoops, (low + high) / 2, host)), EMBEDMENT_M + 0.005, [], 0.0
    leg_m = math.floor(20 * (cap.h_m - cover - level - 0.03) + 1e-6) / 20  # alike, so that a square cap has one mark
    for axis in (0, 1):
        mesh = _lightest(fixer.room_m(axis), _mesh_m2(fixer, axis), 1)
        bars += fixer.lay("distribution", 90.0 * axis, 0.0, mesh, level, leg_m)
        level, legs_m = level + mesh.thickness_m, max(legs_m, mesh.thickness_m)
        mesh_m2.append(mesh.as_m2)
    fixer, below_mm = replace(fixer, inset_m=fixer.inset_m + legs_m), 0.0
    for tie in sorted(demands.ties, key=lambda tie: -round(float(demands.band_kn(tie, cap.h_m).max()), 3)):
        band = _band(fixer, tie, level, mesh_m2[tie.axis], below_mm)
        bars += [one for row in tie.rows_m for one in fixer.lay("bottom", tie.angle_deg, row, band, level)]
        level, below_mm = level + band.thickness_m, band.bar_mm
    level = cap.h_m - cover
    for axis in (0, 1):
        top = _top(fixer, axis, level)
        bars += fixer.lay("top", 90.0 * axis, 0.0, top, level)
        level -= top.thickness_m
    return bars


def _lightest(room_m: float, needed_m2: dict[float, float], most_layers: int, closest_m: float = 0.10) -> Spread:
    """Three or more bars within that room. Each layer, and each bar, costs a little more than its steel."""
    options = _spreads(room_m, tuple(needed_m2), most_layers, closest_m)

    def shortfall(option: tuple[Spread, float]) -> float:
        return round(max(needed_m2[option[0].bar_mm] / option[1], 1.0), 6)

    enough = (one for one in options if needed_m2[one[0].bar_mm] < (1 + 5e-7) * one[1])
    return (next(enough, None) or min(options, key=shortfall))[0]


@lru_cache(maxsize=1024)
def _spreads(
    room_m: float, bars_mm: tuple[float, ...], most_layers: int, closest_m: float
) -> list[tuple[Spread, float]]:
    """With their areas, cheapest first."""
    options = []
    for bar in bars_mm:
        closest = math.ceil(100 * max(_CLEAR_M + bar / 1000, closest_m) - 1e-6)
        for layers in range(1, most_layers + 1):
            for pitch in range(closest, max(int(100 * min(PITCH_MAX_M, room_m / 2) + 1e-6), closest) + 1):
                one = Spread(bar, math.floor(100 * max(room_m, 0.0) / pitch + 1e-6) + 1, pitch / 100, layers)
                cost = (one.as_m2 + 3e-5 * one.count * layers) * (1 + 0.15 * layers)
                options.append((round(cost, 9), -pitch, one))
    return [(one, one.as_m2) for *_, one in sorted(options, key=lambda option: option[:-1])]


def _mesh_m2(fixer: "_Fixer", axis: int) -> dict[float, float]:
    """By diameter. Its legs are the upright bars of the sides, and the hangers."""
    demands, cap = fixer.demands, fixer.demands.group.cap
    pull = pile_caps.MESH_SHARE * demands.pull_kn(axis, max(0.85 * cap.h_m - 0.1, 0.05))
    hangers = float(demands.hangers_kn.max()) / 2 * demands.width_m(axis) / (cap.a_m + cap.b_m)
    least = demands.side_m2_m * demands.width_m(axis)
    shares = fixer.anchored("distribution", 90.0 * axis, [0.0], 0.0, _MESH_MM[:5])
    return {bar: _SPARE * max(max(pull / share, hangers) / FYD_KPA, least) for bar, share in shares.items()}


def _band(fixer: "_Fixer", tie: Tie, level_m: float, mesh_m2: float, below_mm: float) -> Spread:
    """It rests on a band of bars `below_mm` thick, if any."""
    demands, cap = fixer.demands, fixer.demands.group.cap
    room = math.inf if tie.angle_deg % 90 else fixer.room_m(tie.axis) - 2 * max(map(abs, tie.rows_m))
    width = min(pile_caps.BAND * demands.group.diameter_m - 0.025, room)
    least = 0.0 if demands.pattern else (demands.least_bottom_m2(tie.axis) - 0.7 * mesh_m2) / len(tie.rows_m)

    def within(width_m: float) -> tuple[Spread, bool]:
        """And whether it is enough."""
        band = Spread(_TIES_MM[-1], 0, 0.0, 0)
        for _ in range(4):  # the depth and the anchorage follow from the layers
            shares = fixer.anchored("bottom", tie.angle_deg, tie.rows_m, width_m, _TIES_MM, band.layers)
            force = float(demands.band_kn(tie, max(cap.h_m - level_m - max(band.thickness_m, 0.025) / 2, 0.05)).max())
            needed = {bar: _SPARE * max(force / FYD_KPA, least) / share for bar, share in shares.items()}
            before, band = band, _lightest(width_m, needed, _MOST_LAYERS, 0.0)
            if band.thickness_m <= max(before.thickness_m, 0.025) and band.layers <= max(before.layers, 2):
                break
        return band, band.as_m2 >= needed[band.bar_mm]

    band, _ = within(width)
    bend_m = (anchorage.hook_mandrel(bar_mm=below_mm, fyk_mpa=500.0) + 1) * below_mm / 2000 if below_mm else 0.0
    if below_mm > _SLID_MM and (clear_m := room - 2 * (bend_m - _CORNER_M)) < width:
        narrow, is_enough = within(clear_m)
        # One outer bar can be bent out of the way, but not those of two layers.
        if is_enough and (narrow.thickness_m <= band.thickness_m or band.layers > 1):
            return narrow
    return band


def _top(fixer: "_Fixer", axis: int, level_m: float) -> Spread:
    force = float(fixer.demands.top_kn(axis, max(level_m - 0.065, 0.05)).max())
    least = fixer.demands.side_m2_m * fixer.room_m(axis) * (fixer.demands.count > 5)

    def in_layers(most: int) -> Spread:
        shares = fixer.anchored("top", 90.0 * axis, [0.0], 0.0, _MESH_MM, most)
        needed = {bar: max(_SPARE * force / FYD_KPA / share, least) for bar, share in shares.items()}
        return _lightest(fixer.room_m(axis), needed, 3)

    return found if (found := in_layers(2)).layers <= 2 else in_layers(3)


@dataclass(frozen=True, eq=False)
class _Fixer:
    demands: Demands
    host: str
    inset_m: float  # from the sides to the legs

    def room_m(self, axis: int) -> float:
        return self.demands.width_m(axis) - 2 * (self.inset_m + _CORNER_M)

    def ends_m(self, angle_deg: float, row_m: float, width_m: float) -> tuple[float, float]:
        """From face to face. The bars of a skew band are all as long as its shortest."""
        cap, starts, ends = self.demands.group.cap, [], []
        for side, along, left in zip((cap.a_m, cap.b_m), *axes(angle_deg).tolist(), strict=True):
            for across in (row_m - width_m / 2, row_m + width_m / 2) if abs(along) > 1e-6 else ():
                reach, offset = abs((side / 2 - self.inset_m) / along), across * left / along
                starts.append(-reach - offset)
                ends.append(reach - offset)
        return max(starts), min(ends)

    def anchored(
        self,
        role: Role,
        angle_deg: float,
        rows_m: Sequence[float],
        width_m: float,
        bars_mm: Sequence[float],
        layers: int = 1,
    ) -> dict[float, float]:
        """The share of each bar's strength that its hooks develop beyond the outer piles' inner faces, in any row."""
        room = math.inf
        for row in rows_m:
            start, end = self.ends_m(angle_deg, row, width_m)
            low, high = inner_faces_m(self.demands, role, angle_deg, row if angle_deg % 90 else None)
            room = min(room, low - start, end - high)
        needed = {bar: anchorage.HOOK_FACTOR * bond_m(self.demands.concrete, role, bar) for bar in bars_mm}
        room -= 0.001 + _TIES_MM[-1] / 2000 * (layers > 2)  # up to half of the bars are then a diameter shorter
        return {bar: min(max(room / length, 0.01), 1.0) for bar, length in needed.items()}

    def lay(
        self, role: Role, angle_deg: float, row_m: float, spread: Spread, level_m: float, leg_m: float = 0.0
    ) -> Iterator[BarSet]:
        """From that level upward or, for top bars, downward. Legs are plain hooks unless their length is given."""
        cap, bar, up = self.demands.group.cap, spread.bar_mm, -1 if role == "top" else 1
        width, lap = (spread.count - 1) * spread.pitch_m, lap_m(self.demands.concrete, role, bar)
        start, end = self.ends_m(angle_deg, row_m, width)
        leg = max(math.floor(100 * leg_m + 1e-6), math.ceil(100 * anchorage.hook_leg_m(bar_mm=bar) - 1e-6)) / 100
        frame = np.eye(3)
        frame[:2, :2] = axes(cap.angle_deg + angle_deg)
        for layer in range(spread.layers):
            z = level_m + up * (bar / 2000 + layer * spread.rise_m)
            # The legs of the second layer stand beside those of the first, and the next two inside them.
            inset = bar / 2000 + layer // 2 * bar / 1000
            first = row_m - width / 2 + (layer % 2) * bar / 1000 * (-1 if row_m > 0 else 1)
            pieces = _pieces(start + inset, end - inset, leg, lap, mirrored=layer % 2 == 1)
            for index, (low, high) in enumerate(pieces):
                across = first + (index % 2) * bar / 1000 * (-1 if row_m > 0 else 1) * (-1) ** layer
                path = [(low, across, z + up * leg)] * (index == 0) + [(low, across, z), (high, across, z)]
                path += [(high, across, z + up * leg)] * (index == len(pieces) - 1)
                points = np.array(path) @ frame + (*cap.centre, cap.base_m)
                yield _set(self.host, role, spread, points, frame[1], layer + 1)


def _pieces(start_m: float, end_m: float, leg_m: float, lap_m: float, mirrored: bool) -> list[tuple[float, float]]:
    """Lapped where one bar would pass 12 m. Cuts lie off the middle, so that `mirrored` layers lap elsewhere."""
    whole, lap = end_m - start_m + 2 * leg_m, math.ceil(20 * lap_m + 0.02) / 20
    count = max(math.ceil((whole - lap) / (STOCK_LENGTH_M - lap) - 1e-9), 1)
    if count == 1:
        return [(start_m, end_m)]
    even = (whole + (count - 1) * lap) / count
    lengths = np.full(count, min(even + lap / (count - 1), STOCK_LENGTH_M))
    lengths[0 if mirrored else -1] -= lengths.sum() - count * even
    ends = start_m - leg_m + np.cumsum(lengths - lap) + lap
    return [(max(end - length, start_m), min(end, end_m)) for end, length in zip(ends, lengths, strict=True)]


def _sides(demands: Demands, spread: Spread, middle_m: float, host: str) -> Iterator[BarSet]:
    """Closed hoops or, where they would pass 12 m, bars along each face that turn its corners."""
    cap, bar, up = demands.group.cap, spread.bar_mm, np.array([0.0, 0.0, 1.0])
    sides = demands.sections.sides_m - 2 * demands.cover_m
    centre = np.array([*cap.centre, cap.base_m + middle_m - (spread.count - 1) * spread.pitch_m / 2])
    if 2 * sides.sum() + 0.4 <= STOCK_LENGTH_M:
        u, v = np.column_stack([axes(cap.angle_deg), np.zeros(2)])
        loop = closed_stirrup(centre=centre, u=u, v=v, size_u_m=sides[0], size_v_m=sides[1], diameter_mm=bar)
        hoops = _set(host, "stirrup", spread, np.array(loop), up, 1)
        yield replace(hoops, mandrel=anchorage.stirrup_mandrel(bar_mm=bar))
        return
    lap = lap_m(demands.concrete, "skin", bar)
    for turn in range(4):
        along, inward = np.column_stack([axes(cap.angle_deg + 90 * turn), np.zeros(2)])
        half, away = (sides[[turn % 2, 1 - turn % 2]] - bar / 1000) / 2
        leg = min(math.ceil(10 * lap) / 20, away)
        pieces = _pieces(-half, half, leg, lap, mirrored=False)
        for index, (low, high) in enumerate(pieces):
            path = [(low, leg)] * (index == 0) + [(low, 0.0), (high, 0.0)] + [(high, leg)] * (index == len(pieces) - 1)
            rise = (index % 2 + 0.5) * (1 if turn % 2 else -1) * bar / 1000  # clear of the next face's bars
            yield _set(
                host, "skin", spread, np.array(path) @ [along, inward] + centre - away * inward + rise * up, up, 1
            )


def _set(host: str, role: Role, spread: Spread, points: Array, way: Array, layer: int) -> BarSet:
    x, y, z = (np.round(spread.pitch_m * way, 8) + 0.0).tolist()
    return BarSet(
        host=host,
        role=role,
        grade="CA-50",
        diameter_mm=spread.bar_mm,
        path=path_of(points),
        count=spread.count,
        step=(x, y, z),
        mandrel=anchorage.hook_mandrel(bar_mm=spread.bar_mm),
        layer=layer,
    )
