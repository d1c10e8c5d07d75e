"""Sideways bending of a beam whose outer bars are moved inward, which shortens the lever that its check counted on."""

from collections.abc import Iterator

import numpy as np

from estribo.members.common.worst import worst
from estribo.model.checks import Check
from estribo.model.geometry import Array
from estribo.model.results import MemberResult
from estribo.model.structure import Beam
from estribo.nbr import flexure

SIDEWAYS = "sideways bending as fixed"


def sideways_rule(member: MemberResult) -> Iterator[Check]:
    """The share of the steel that it takes grows as the lever shrinks. Bending in the upright plane has the rest."""
    beam, diagrams = member.member, member.design.diagrams
    laid = next((one for one in member.design.limit_states if one.name == "sideways bending"), None)
    if not laid or not isinstance(beam, Beam) or "M_sideways_kNm" not in diagrams:
        return
    stations, d_m = diagrams["stations_m"], laid.inputs["d_m"]
    sideways, sagging, hogging = (
        np.minimum(diagrams[f"M_{way}_kNm"] / np.maximum(diagrams[f"MRd_{way}_kNm"], 1e-9), 1.0)
        for way in ("sideways", "sagging", "hogging")
    )
    upright, fixed_m = (
        np.maximum(sagging, hogging).reshape(-1, len(stations)).max(axis=0),
        _depth_m(member, beam, stations),
    )
    if laid.passed and (fixed_m < d_m).any():
        used = upright * (1 - sideways) + sideways * d_m / np.minimum(fixed_m, d_m)
        inputs = {"station_m": stations, "d_m": fixed_m}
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
