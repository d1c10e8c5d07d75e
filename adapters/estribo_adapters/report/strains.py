"""The ultimate strain plane at which a section resists a load, found afresh from its entry in results.json.

It shares no code with the engine, so that `estribo explain` needs no numpy, and a figure that it gives again has been
reached in two ways. A load is N with its first moments along x and y, about the centroid of the concrete.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import Any, NamedTuple

ES_MPA, EPS_SU = 210000.0, 0.010
Triple = tuple[float, float, float]

# Gauss's points and weights on 0 to 1. Three are exact under a parabola of the second degree.
_THREE = ((0.1127016654, 5 / 18), (0.5, 8 / 18), (0.8872983346, 5 / 18))
_NINE = tuple(((third + at) / 3, weight / 3) for third in range(3) for at, weight in _THREE)
_NUDGE, _CLOSE, _MOST_STEPS = 1e-6, 2e-5, 25


class Plane(NamedTuple):
    """Strain is positive in compression."""

    cos: float  # of the direction in which the strain rises
    sin: float
    top_m: float  # the most compressed fibre, along that direction
    top: float  # its strain
    curvature: float

    def at(self, x: float, y: float) -> float:
        return self.top - self.curvature * (self.top_m - x * self.cos - y * self.sin)


class Outline:
    """A section as `tables.results_members.section_entry` gives it."""

    def __init__(self, entry: Mapping[str, Any]) -> None:
        self.corners, self.bars = entry["rings_m"][0], [(x, y, cm2 / 1e4) for x, y, cm2 in entry["bars"]]
        self.edges = [(*ring[at - 1], *ring[at]) for ring in entry["rings_m"] for at in range(len(ring))]
        self.sides = [max(along) - min(along) for along in zip(*self.corners, strict=True)]
        self.sigma_cd_mpa, self.fyd_mpa = entry["sigma_cd_mpa"], entry["fyd_mpa"]
        self.eps_c2, self.eps_cu, self.exponent = entry["eps_c2"], entry["eps_cu"], entry["exponent"]

    def ultimate(self, angle: float, t: float) -> Plane:
        """Up to 1, `t` turns it about the farthest bar; to 2, about the top fibre; to 3, about that at eps_c2."""
        cos, sin = math.cos(angle) / self.sides[0], math.sin(angle) / self.sides[1]  # as if the section were square
        cos, sin = cos / math.hypot(cos, sin), sin / math.hypot(cos, sin)
        heights = [x * cos + y * sin for x, y in self.corners]
        top_m = max(heights)
        h, d = top_m - min(heights), top_m - min([x * cos + y * sin for x, y, _ in self.bars])
        if t < 1:
            top = t * self.eps_cu
            return Plane(cos, sin, top_m, top, (top + EPS_SU) / d)
        if t < 2:
            least = d * self.eps_cu / (self.eps_cu + EPS_SU)
            return Plane(cos, sin, top_m, self.eps_cu, self.eps_cu / (least + (t - 1) * (h - least)))
        return Plane(cos, sin, top_m, self.eps_cu - (t - 2) * (self.eps_cu - self.eps_c2), (3 - t) * self.eps_cu / h)

    def stress_mpa(self, strain: float) -> float:
        return min(max(ES_MPA * strain, -self.fyd_mpa), self.fyd_mpa)

    def steel_kn(self, plane: Plane) -> Triple:
        n = along_x = along_y = 0.0
        (cos, sin, top_m, top, curvature), fyd = plane, self.fyd_mpa
        for x, y, area in self.bars:
            stress = ES_MPA * (top - curvature * (top_m - x * cos - y * sin))
            force = 1e3 * area * (fyd if stress > fyd else -fyd if stress < -fyd else stress)
            n, along_x, along_y = n + force, along_x + force * x, along_y + force * y
        return n, along_x, along_y

    def concrete_m2(self, plane: Plane, eps_c2: float) -> Triple:
        """The parabola and rectangle, for a peak stress of 1, by Green's theorem. v runs up the strain, w across."""
        cos, sin, top_m, top, curvature = plane
        zero, rise, power = top_m - top / curvature, eps_c2 / curvature, self.exponent
        level, n, up, across = zero + rise, 0.0, 0.0, 0.0
        for xa, ya, xb, yb in self.edges:
            va, vb = xa * cos + ya * sin, xb * cos + yb * sin
            if va == vb or (va <= zero and vb <= zero):
                continue
            wa = xa * sin - ya * cos
            lean = (xb * sin - yb * cos - wa) / (vb - va)
            for low, high in ((zero, level), (level, math.inf)):
                first = low if va < low else high if va > high else va
                length = (low if vb < low else high if vb > high else vb) - first
                for at, weight in (_THREE if power == 2 else _NINE) if length else ():
                    v = first + at * length
                    w = wa + (v - va) * lean
                    part = w * length * weight * (1 - ((level - v) / rise) ** power if v < level else 1)
                    n, up, across = n + part, up + part * v, across + part * w / 2
        return n, up * cos + across * sin, up * sin - across * cos

    def _resisted(self, angle: float, t: float) -> Triple:
        plane, peak = self.ultimate(angle, t), 1e3 * self.sigma_cd_mpa
        (a, b, c), (d, e, f) = self.concrete_m2(plane, self.eps_c2), self.steel_kn(plane)
        return peak * a + d, (peak * b + e) / self.sides[0], (peak * c + f) / self.sides[1]

    def planes_for(self, load: Sequence[float]) -> Iterator[tuple[Plane, float]]:
        """Each plane found on the load's own ray, with the share of its resistance that the load is."""
        ray = load[0], load[1] / self.sides[0], load[2] / self.sides[1]
        pressed = ray[0] / (1e3 * self.sigma_cd_mpa * self.sides[0] * self.sides[1])
        angle, likely = math.atan2(ray[2], ray[1]), min(max(0.8 + 1.4 * pressed, 0.5), 2.4)
        for turn, t in product((0.0, 0.5, -0.5), (likely, 1.5, 2.6, 0.3, -0.4)):
            if found := self._newton(ray, angle + turn, t):
                yield found

    def _newton(self, ray: Triple, angle: float, t: float) -> tuple[Plane, float] | None:
        for _ in range(_MOST_STEPS):
            point = self._resisted(angle, t)
            miss, along = _cross(point, ray), _dot(point, ray)
            if math.hypot(*miss) < _CLOSE * along:
                return self.ultimate(angle, t), _dot(ray, ray) / along
            by_angle, by_t = (_slope(point, self._resisted(*at)) for at in ((angle - _NUDGE, t), (angle, t - _NUDGE)))
            if not (facing := _dot(ray, _cross(by_angle, by_t))):
                break
            angle += min(max(_dot(miss, by_t) / facing, -0.3), 0.3)
            t = min(max(t - _dot(miss, by_angle) / facing, t - 0.3, (t - 1) / 2), t + 0.3, (t + 3) / 2)
        return None


def _slope(point: Triple, before: Triple) -> Triple:
    return (point[0] - before[0]) / _NUDGE, (point[1] - before[1]) / _NUDGE, (point[2] - before[2]) / _NUDGE


def _dot(a: Triple, b: Triple) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def _cross(a: Triple, b: Triple) -> Triple:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]
