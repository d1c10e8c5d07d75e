"""Sideways bending of a beam whose outer bars are moved inward, which shortens the lever that its check counted on."""

from collections.abc import Iterator

import numpy as np

from estribo.members.beam.demand import SIDEWAYS_ARM, SIDEWAYS_INSET_M
from estribo.members.common.worst import Values, worst
from estribo.model.checks import Check
from estribo.model.geometry import Array
from estribo.model.results import MemberResult
from estribo.model.structure import Beam
from estribo.nbr import flexure

SIDEWAYS = "sideways bending as fixed"
LEVER = 0.9  # of the depth: no steel that bending needs has a longer one


def sideways_rule(member: MemberResult, cover_m: float) -> Iterator[Check]:
    """On a shorter lever it also needs more than the steel that was set aside, at the cost of upright bending."""
    beam, diagrams = member.member, member.design.diagrams
    laid = next((one for one in member.design.limit_states if one.name == "sideways bending"), None)
    if not laid or not laid.passed or not isinstance(beam, Beam):
        return
    stations, moments = diagrams["stations_m"], diagrams["M_sideways_kNm"]
    d_m = _depth_m(member, beam, stations).clip(1e-3)
    laid_m, reserved_m = laid.inputs["d_m"], beam.width_m - cover_m - SIDEWAYS_INSET_M
    used = moments / np.maximum(diagrams["MRd_sideways_kNm"] * np.minimum(d_m / laid_m, 1.0), 1e-9)
    more_kn = moments / SIDEWAYS_ARM * (1 / d_m - 1 / reserved_m).clip(0)
    inputs: dict[str, Values] = {"station_m": stations, "d_m": d_m, "Md_side_kNm": moments}
    ways = [(used, inputs | {"d_laid_m": laid_m, "MRd_side_kNm": diagrams["MRd_sideways_kNm"]})]
    for way in ("sagging", "hogging"):
        acting, resisted = diagrams[f"M_{way}_kNm"], np.maximum(diagrams[f"MRd_{way}_kNm"], 1e-9)
        is_taken = (more_kn > 0) & (acting > 0) & (acting <= resisted)
        own = inputs | {"d_reserved_m": reserved_m, "h_m": beam.depth_m, "Md_up_kNm": acting, "MRd_up_kNm": resisted}
        ways.append((is_taken * (acting + more_kn * LEVER * beam.depth_m) / resisted, own))
    used, inputs = max(((used * (d_m < laid_m), own) for used, own in ways), key=lambda way: way[0].max())
    yield worst(SIDEWAYS, flexure.BENDING, used, 1.0, "", [""], inputs, "Widen the beam")


def _depth_m(member: MemberResult, beam: Beam, stations: Array) -> Array:
    """From one side to the far corner bars, the mean of the top and the bottom one; the less of the two ways."""
    reached = {role: np.full((2, len(stations)), -np.inf) for role in ("bottom", "top")}
    for bars in (bars for bars in member.design.bars if bars.role in reached):
        for line in bars.lines:
            along, left = beam.stations(line[:, :2]), beam.offsets(line[:, :2])
            order = along.argsort(kind="stable")
            at = np.interp(stations, along[order], left[order], left=np.nan, right=np.nan)
            np.fmax(reached[bars.role], [at, -at], out=reached[bars.role])
    outer = (reached["bottom"] + reached["top"]).min(axis=0) / 2
    return np.asarray(beam.width_m / 2 + np.where(np.isfinite(outer), outer, beam.width_m / 2))
