"""The rules for a wall's mesh and ties, checked on the steel as placed."""

from collections.abc import Iterator, Sequence

import numpy as np

from estribo.members.wall.detail.cover import stray_bars, stray_pieces
from estribo.members.wall.detail.placed import SLACK_M, Lap, Placed
from estribo.members.wall.detail.seam import Seam
from estribo.members.wall.detail.seams import seams
from estribo.members.wall.detail.site import Site, choose
from estribo.members.wall.detail.ties import Demand, whole_room_m
from estribo.model.bars import BarSet
from estribo.model.checks import Check, Clause, governing
from estribo.model.geometry import Array
from estribo.model.meshes import Meshing, MeshNeed, MeshPiece
from estribo.nbr import anchorage, wall_mesh

AGAIN = "run `estribo design` for new steel"
NAMES = {"wall-tie": "ties to walls", "slab-tie": "ties to slabs", "dowel": "starters"}
THICKNESS = "room for the mesh and its cover"


def rules(placed: Placed, bars: Sequence[BarSet], need: MeshNeed) -> tuple[Check, ...]:
    """`bars` are all those of the wall: each must lie in the concrete, and those of the joint roles are its ties."""
    site = placed.site
    meshing = placed.meshing or choose(site, need)
    tied = (check for seam in seams(site) for check in _tied(Demand(site, seam, meshing, need), bars))
    return governing((*_mesh(placed, need), *_continuity(placed, need), *tied, *_inside(placed, bars)))


def _check(name: str, clause: Clause, demand: float, capacity: float, unit: str, remedy: str, **inputs: float) -> Check:
    demand, capacity = round(float(demand), 4), round(float(capacity), 4)
    return Check(name=name, clause=clause, demand=demand, capacity=capacity, unit=unit, inputs=inputs, remedy=remedy)


def _mesh(placed: Placed, need: MeshNeed) -> Iterator[Check]:
    site, meshing = placed.site, placed.meshing
    if not meshing:
        return
    t_m, t_cm = site.wall.thickness_m, 100 * site.wall.thickness_m
    layers = wall_mesh.layers(t_m=t_m, impact_or_cantilever=need.two_layers)
    yield _check("mesh layers", wall_mesh.LAYERS, layers, placed.layers, "", "Give it two meshes", t_cm=t_cm)
    heavier = f"Give it a heavier mesh, or {AGAIN}"
    least = site.least_cm2_m(need, placed.layers)
    for name, upright, lowest, asked in (
        ("vertical", True, least[0], need.upright_cm2_m),
        ("horizontal", False, least[1], need.level_cm2_m),
    ):
        areas = placed.weakest_cm2_m(upright)
        yield _check(f"least {name} mesh", wall_mesh.LEAST_STEEL, lowest, min(areas), "cm2/m", heavier, t_cm=t_cm)
        if asked:
            yield _check(f"{name} mesh for the forces", wall_mesh.FOR_FORCES, asked, sum(areas), "cm2/m", heavier)
    widest, closer = max(piece.mesh.pitch_m for piece in placed.pieces), "Give it a mesh with closer wires"
    yield _check("wire spacing", wall_mesh.SPACING, 100 * widest, 100 * wall_mesh.max_spacing_m(t_m=t_m), "cm", closer)
    deepest = Meshing(mesh=max((p.mesh for p in placed.pieces), key=lambda mesh: mesh.depth_m), layers=placed.layers)
    room = 100 * site.least_thickness_m(deepest)
    yield _check(THICKNESS, wall_mesh.COVER, room, t_cm, "cm", "Thicken the wall", cover_mm=1000 * site.cover_m)


def _continuity(placed: Placed, need: MeshNeed) -> Iterator[Check]:
    bare_m, laps = placed.continuity
    remedy = f"Part of it has no mesh: put the piece back in the meshes file, or {AGAIN}"
    yield _check("mesh over the whole wall", wall_mesh.LEAST_STEEL, bare_m, 0.0, "m", remedy)
    for lap in laps:
        needed = max(_lap_m(placed, lap, one.piece, need) for one in (lap.first, lap.second))
        remedy = f"Lengthen {lap.first.piece.mark} or {lap.second.piece.mark}, or {AGAIN}"
        yield _check(
            "mesh lap", wall_mesh.LAP, 100 * needed, round(100 * max(lap.length_m, 0.0) + 0.04, 1), "cm", remedy
        )


def _lap_m(placed: Placed, lap: Lap, piece: MeshPiece, need: MeshNeed) -> float:
    return placed.site.laps_m(piece.mesh, placed.layers, need)[not lap.upright]


def _tied(demand: Demand, bars: Sequence[BarSet]) -> Iterator[Check]:
    seam, name = demand.seam, NAMES[demand.seam.role]
    places, area_m2 = [], 0.0
    for one in (one for one in bars if one.role == seam.role):
        at, reaches = _crossing(demand.site, seam, one)
        places += at.tolist()
        area_m2 += len(at) * one.bar_area_m2
        for arm, reach in zip(seam.arms, reaches, strict=True) if len(at) else ():
            anchored = arm.held == "anchored"
            needed = demand.reach_m(arm, one.diameter_mm, hooked=anchored and len(one.path) > 2)
            if not anchored:  # beside an opening or an edge, a leg goes as far as the concrete does
                needed = min(needed, max(min(whole_room_m(arm, place + by) for by in (-0.007, 0.007)) for place in at))
            clause = anchorage.ANCHORAGE if arm.held != "lapped" else wall_mesh.LAP
            remedy = f"Lengthen {one.mark or 'them'}{f', enlarge {seam.other}' * anchored}, or {AGAIN}"
            yield _check(f"length of {name}", clause, 100 * needed, 100 * reach, "cm", remedy, bar_mm=one.diameter_mm)
    remedy = f"Add bars where it meets {seam.other}, or {AGAIN}"
    length = seam.to_m - seam.from_m
    yield _check(name, wall_mesh.TIES, demand.cm2_m, 1e4 * area_m2 / length, "cm2/m", remedy, joint_m=round(length, 3))
    if places:
        steps = np.diff([seam.from_m, *sorted(places), seam.to_m])
        widest = max(steps.max(), 2 * steps[0], 2 * steps[-1])
        yield _check(f"spacing of {name}", wall_mesh.SPACING, 100 * widest - 2, 100 * demand.spacing_m, "cm", remedy)


def _crossing(site: Site, seam: Seam, bars: BarSet) -> tuple[Array, list[float]]:
    """Where along the seam the bars of a set cross it, and how far they run into either side."""
    points, step = bars.points - seam.origin, np.array(bars.step)
    along = float(np.median(points[:2] @ seam.run))
    at = along + np.arange(bars.count) * float(step @ seam.run)
    flat = points - np.outer(points @ seam.run, seam.run)
    sides = np.diff(flat, axis=0)
    shares = np.clip(-(flat[:-1] * sides).sum(axis=1) / np.maximum((sides**2).sum(axis=1), 1e-12), 0, 1)
    nearest = flat[:-1] + shares[:, None] * sides
    closest = nearest[np.linalg.norm(nearest, axis=1).argmin()]
    thickness = max(site.wall.thickness_m, seam.far_wall.thickness_m if seam.far_wall else 0.0)
    drift = bars.count * np.linalg.norm(step - (step @ seam.run) * seam.run)
    bend = flat[1] if seam.role != "dowel" and seam.arms[1].held != "anchored" and len(flat) > 2 else closest
    reaches = [float(((flat - bend) @ arm.direction).max()) + SLACK_M / 4 for arm in seam.arms]
    if np.linalg.norm(closest) > 0.75 * thickness or drift > 0.05 or min(reaches) < 0.05:
        return at[:0], reaches
    return at[(at > seam.from_m - 0.015) & (at < seam.to_m + 0.015)], reaches


def _inside(placed: Placed, bars: Sequence[BarSet]) -> Iterator[Check]:
    cover_mm = 1000 * placed.site.cover_m
    for name, unit, astray in (
        ("mesh", "pieces", [piece.mark for piece in stray_pieces(placed)]),
        ("bars", "sets", [one.mark or one.role for one in stray_bars(placed.site, bars)]),
    ):
        if astray:
            remedy = f"{', '.join(dict.fromkeys(astray))} do not fit this wall: restore its size and place, or {AGAIN}"
            name += " outside the concrete or its cover"
            yield _check(name, wall_mesh.COVER, len(astray), 0, unit, remedy, cover_mm=cover_mm)
