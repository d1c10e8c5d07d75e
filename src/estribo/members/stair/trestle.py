"""A landing beam and its two posts: their bars, and the checks of those as placed."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from estribo.members.common.shapes import closed_stirrup
from estribo.members.common.stirrups import stirrup_size_rules
from estribo.members.stair.bars import bar_set
from estribo.members.stair.placed import spots, strands, widest_gap_m
from estribo.members.stair.span import MORE_BARS, ULTIMATE, Bent
from estribo.model.bars import BarSet, Role
from estribo.model.checks import Check
from estribo.model.geometry import Array
from estribo.model.settings import Settings
from estribo.model.stairs.runs import Trestle
from estribo.nbr import anchorage, flexure, shear, slabs, stairs
from estribo.nbr.concrete import KN_M2_PER_MPA, Concrete, fyd_mpa
from estribo.nbr.durability import cover_m

BEAM, POST = "landing beam: ", "post: "  # before the names of their checks
BAR_GAP = "gap between bars"
WIDER_BASE = "width of the beam under the posts"
WALL_KN_M2 = 3.0  # masonry may stand on it up to the next floor; the frame has that wall's weight already
LINK_MM, HANGER_MM, POST_MM = 5.0, 8.0, 10.0
TIE_PITCH_M = 0.12
FLIGHT_BARS_M = 0.17  # a post's ties stop so far under the top, below the hooks of the flights' top bars
UP = np.array([0.0, 0.0, 1.0])


def with_wall(span: stairs.Span, trestle: Trestle, height_m: float) -> stairs.Span:
    wall = stairs.Patch(0.0, trestle.length_m, WALL_KN_M2 * (height_m - trestle.top_m), 0.0)
    return stairs.Span(span.axes_m, [*span.patches, wall])


def beam_bars(trestle: Trestle, settings: Settings, count: int, bar_mm: float, pitch_m: float) -> list[BarSet]:
    cover, clear = _cover_m(settings), trestle.length_m - 2 * trestle.post_m
    bars = []
    rows: list[tuple[Role, int, float, int]] = [("bottom", count, bar_mm, 1), ("top", 2, HANGER_MM, -1)]
    for role, number, size, way in rows:
        inset = cover + (LINK_MM + size / 2) / 1000
        z = trestle.top_m - trestle.depth_m / 2 - way * (trestle.depth_m / 2 - inset)
        half = trestle.width_m / 2 - inset - POST_MM / 1000  # they pass inside the bars of the posts
        leg = way * min(max(anchorage.hook_leg_m(bar_mm=size), 0.15), trestle.depth_m - 2 * inset)
        ends = inset + 0.015 * (role == "bottom"), trestle.length_m - inset - 0.015 * (role == "bottom")
        path = [(*trestle.at(s, -half), z + up) for s, up in zip(np.repeat(ends, 2), (leg, 0, 0, leg), strict=True)]
        step = [*(trestle.left * 2 * half / (number - 1)), 0]
        bars.append(bar_set(role, size, np.array(path), number, step, trestle.group))
    number = math.ceil(clear / pitch_m - 1e-6)
    centre = [*trestle.at(trestle.length_m / 2 - pitch_m * (number - 1) / 2), trestle.top_m - trestle.depth_m / 2]
    loop = trestle.width_m - 2 * cover, trestle.depth_m - 2 * cover
    return [*bars, _links("stirrup", trestle, centre, UP, loop, number, np.append(pitch_m * trestle.along, 0))]


def post_bars(trestle: Trestle, settings: Settings) -> Iterator[BarSet]:
    """One length from the floor beam, in which their feet are cast, to the top of the landing beam."""
    cover = _cover_m(settings)
    inset = cover + (LINK_MM + POST_MM / 2) / 1000
    half, low = trestle.width_m / 2 - inset, -min(trestle.base_depth_m - inset - 0.02, 0.35)
    for middle, inward in zip(trestle.posts_m, (1, -1), strict=True):
        for station in (middle - trestle.post_m / 2 + inset, middle + trestle.post_m / 2 - inset):
            corners = ((station + 0.12 * inward, low), (station, low), (station, trestle.top_m - inset))
            path = np.array([(*trestle.at(s, -half), z) for s, z in corners])
            yield bar_set("main", POST_MM, path, 2, [*(2 * half * trestle.left), 0], trestle.group)
        size = trestle.width_m - 2 * cover, trestle.post_m - 2 * cover
        tied_m = trestle.top_m - 0.05 - min(FLIGHT_BARS_M, trestle.depth_m)
        centre, along = [*trestle.at(middle), 0.05], np.append(trestle.along, 0)
        yield _links("tie", trestle, centre, along, size, int(tied_m / TIE_PITCH_M) + 1, TIE_PITCH_M * UP)


def beam_bent(trestle: Trestle, span: stairs.Span, bars: Sequence[BarSet], settings: Settings) -> Bent:
    return Bent(
        prefix=BEAM,
        place=trestle.group,
        span=span,
        faces_m=(trestle.post_m, trestle.length_m - trestle.post_m),
        top=np.array([(0.0, trestle.top_m), (trestle.length_m, trestle.top_m)]),
        width_m=trestle.width_m,
        h_m=trestle.depth_m,
        cover_m=_cover_m(settings),
        shift=1.0,
        bottom=strands(trestle, bars, "bottom", Concrete.of(settings)),
        settings=settings,
        remedy="Raise beam_depth_cm, or unlock the stair",
    )


def beam_checks(trestle: Trestle, bent: Bent, bars: Sequence[BarSet]) -> tuple[list[Check], list[Check]]:
    """Limit states and rules."""
    concrete, b, d, shears = bent.concrete, trestle.width_m, bent.d_m, bent.shears_kn
    links = [one for one in bars if one.role == "stirrup"]
    gap = widest_gap_m([s for one in links for s in trestle.stations(spots(one)[:, :2])], *bent.faces_m)
    asw = 2 * min((one.bar_area_m2 for one in links), default=0.0) / gap
    strut = shear.v_rd2_kn(concrete=concrete, bw_m=b, d_m=d)
    strength = shear.v_c_kn(concrete=concrete, bw_m=b, d_m=d) + shear.v_sw_kn(asw_m2_m=asw, d_m=d)
    bent.diagrams.update(V_max_kN=shears, VRd_kN=np.minimum(strut, strength))
    states = [
        *bent.limit_states(),
        bent.worst("strut", shear.STRUT, shears, strut, "kN", bw_m=b, d_m=d),
        bent.worst("stirrups", shear.STIRRUPS, shears, strength, "kN", bw_m=b, d_m=d, asw_cm2_m=1e4 * asw),
    ]
    least = shear.asw_min_m2_m(concrete=concrete, bw_m=b)
    pitch = shear.pitch_max_m(vsd_kn=shears, vrd2_kn=strut, d_m=d)
    tops = sum(
        (one.anchored_m2(np.array(bent.faces_m)) > 0) * one.area_m2 for one in strands(trestle, bars, "top", concrete)
    )
    top_need = 0.67 * flexure.rho_min(concrete=concrete) * b * trestle.depth_m
    rules = [
        *bent.rules(),
        bent.worst("least stirrups", shear.MINIMUM_STIRRUPS, 1e4 * least, 1e4 * asw, "cm2/m", MORE_BARS),
        bent.worst("stirrup pitch", shear.STIRRUP_PITCH, round(100 * gap, 1), 100 * pitch, "cm", MORE_BARS),
        *stirrup_size_rules(links, b),
        bent.worst("top steel", flexure.MINIMUM_STEEL, 1e4 * top_need, 1e4 * tops, "cm2", MORE_BARS),
    ]
    for one in (strand.bars for strand in bent.bottom if strand.bars.count > 1):
        need = flexure.gap_across_m(bar_mm=one.diameter_mm, aggregate_mm=bent.settings.concrete.aggregate_mm)
        rules.append(bent.worst(BAR_GAP, flexure.BAR_GAP, 100 * need, 100 * (one.pitch_m - one.diameter_m), "cm"))
    return states, rules


def post_checks(
    trestle: Trestle, bent: Bent, bars: Sequence[BarSet], loads_kn: Array
) -> tuple[list[Check], list[Check]]:
    """Pinned at both ends, and held at the top by the landing. The straight interaction line is on the safe side."""
    concrete, sides = bent.concrete, (trestle.width_m, trestle.post_m)
    posts = replace(bent, prefix=POST, remedy="Raise beam_width_cm, or unlock the stair")
    width, base = round(100 * trestle.width_m, 1), round(100 * trestle.base_width_m, 1)
    states, rules = [], [posts.worst(WIDER_BASE, stairs.SEAT, width, base, "cm", "Widen that beam")]
    gross, fyd = sides[0] * sides[1], fyd_mpa() * KN_M2_PER_MPA
    for middle, load in zip(trestle.posts_m, loads_kn, strict=True):
        own = [one for one in bars if abs(trestle.stations(spots(one)[0, :2]) - middle) < trestle.post_m / 2 + 0.05]
        rods = [one for one in own if one.role == "main" and _is_anchored(trestle, one, concrete)]
        area, count = sum(one.count * one.bar_area_m2 for one in rods), sum(one.count for one in rods)
        bar = min((one.diameter_mm for one in rods), default=POST_MM)
        force = float(load @ ULTIMATE) * slabs.gamma_n(h_m=min(sides))
        used = force / (concrete.sigma_cd_mpa * KN_M2_PER_MPA * (gross - area) + area * min(fyd, 420e3))
        for h, b in (sides, sides[::-1]):
            d = h - bent.cover_m - (LINK_MM + bar / 2) / 1000
            strength = flexure.resistance(concrete=concrete, as_m2=max(area / 2, 1e-9), bw_m=b, d_m=d).mrd_knm
            used += force * stairs.post_eccentricity_m(side_m=h, height_m=trestle.top_m) / float(strength)
        states.append(posts.worst("compression and bending", stairs.POST, used, 1, "", nd_kn=force, as_cm2=1e4 * area))
        least = max(0.15 * force / fyd, 0.004 * gross)
        enough = area * (count >= 4 and bar >= POST_MM)
        rules.append(posts.worst("least steel", stairs.POST_STEEL, 1e4 * least, 1e4 * enough, "cm2", MORE_BARS))
        ties = [z for one in own if one.role == "tie" for z in spots(one)[:, 2]]
        gap, limit = widest_gap_m(ties, 0.0, trestle.top_m - trestle.depth_m), min(0.2, *sides, 0.012 * bar)
        rules.append(
            posts.worst("tie pitch", stairs.POST_TIES, round(100 * gap, 1), round(100 * limit, 1), "cm", MORE_BARS)
        )
    return states, rules


def _is_anchored(trestle: Trestle, bars: BarSet, concrete: Concrete) -> bool:
    """By the least length, in the floor beam and in the landing beam."""
    least = anchorage.lb_min_m(lb_m=anchorage.lb_m(concrete=concrete, bar_mm=bars.diameter_mm), bar_mm=bars.diameter_mm)
    heights = bars.points[:, 2]
    return bool(heights.min() <= -least and heights.max() >= trestle.top_m - trestle.depth_m + least)


def _links(
    role: Role,
    trestle: Trestle,
    centre: Sequence[float],
    v: Array,
    size_m: tuple[float, float],
    count: int,
    step: Array,
) -> BarSet:
    u = np.append(trestle.left, 0)
    path = closed_stirrup(
        centre=np.array(centre), u=u, v=v, size_u_m=size_m[0], size_v_m=size_m[1], diameter_mm=LINK_MM
    )
    links = bar_set(role, LINK_MM, np.array(path), count, step, trestle.group)
    return replace(links, mandrel=anchorage.stirrup_mandrel(bar_mm=LINK_MM))


def _cover_m(settings: Settings) -> float:
    return cover_m(exposure=settings.concrete.exposure, member="beam")
