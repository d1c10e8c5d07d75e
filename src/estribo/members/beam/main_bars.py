"""Both faces of a beam together, since each may have to be the other's compression steel."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from estribo.members.beam.cage import Cage
from estribo.members.beam.choice import Chooser
from estribo.members.beam.compression import held_steel, needed_steel_m2
from estribo.members.beam.demand import Demand
from estribo.members.beam.laps import tension_laps
from estribo.members.beam.line import FACES, Face
from estribo.members.beam.longitudinal import main_bars_of
from estribo.members.beam.placed import Placed
from estribo.members.beam.transverse import STIRRUPS, Ties
from estribo.members.beam.typed import with_typed_face
from estribo.model.geometry import Array
from estribo.nbr import anchorage, flexure

TRIES = 6
SPARE = 1.02
MOST_PLACED = 5.0  # times the compression steel that may count: in an end support, little of a bar is anchored


class Main(NamedTuple):
    placed: Placed
    ties: Ties  # what its laps and compressed bars ask of the stirrups


def main_bars(cage: Cage, demand: Demand, margins: Mapping[Face, float], ends_m2: tuple[float, float]) -> Main:
    """Compression steel is added until enough of it, as placed, is anchored and held, or until more is no help."""
    line, zeros = cage.line, np.zeros(len(cage.line.stations))
    wanted, d2 = dict.fromkeys(FACES, zeros), dict.fromkeys(FACES, line.cover_m + 0.015)
    attempts: list[tuple[float, Placed, Array, Array]] = []
    for _ in range(TRIES):
        bottom = main_bars_of(Chooser(cage, demand, "bottom", margins["bottom"], ends_m2, wanted["bottom"], d2["top"]))
        bottom = with_typed_face(cage, Placed(line, bottom, 0.0), "bottom")
        inner = cage.within(bottom, behind=True)
        top = main_bars_of(Chooser(inner, demand, "top", margins["top"], (0.0, 0.0), wanted["top"], d2["bottom"]))
        placed = Placed(line, bottom + with_typed_face(inner, Placed(line, top, 0.0), "top"), 0.0)
        pitch, thinnest, lacking, is_deeper = zeros + np.inf, zeros, 0.0, False
        for face in FACES if line.most_compressed_m2 else ():
            if not needed_steel_m2(demand, placed, face, d2[face]).any():
                continue
            held = held_steel(placed, face, cage.stirrup_mm, cage.legs)
            need = needed_steel_m2(demand, placed, face, held.d2_m)
            short, deepest = need > held.area_m2, float(held.d2_m[need > 0].max(initial=0.0))
            more = np.maximum(wanted[face], placed.area_m2(face)) * np.minimum(
                need / np.maximum(held.area_m2, 1e-9), 1.3
            )
            wanted[face] = np.where(short, SPARE * np.maximum(need, more * (wanted[face] > 0)), wanted[face])
            wanted[face] = np.minimum(wanted[face], MOST_PLACED * line.most_compressed_m2)
            lacking, is_deeper = (
                max(lacking, float((need - held.area_m2).max())),
                is_deeper or deepest > d2[face] + 1e-4,
            )
            d2[face] = max(d2[face], deepest)
            pitch = np.where(need > 0, np.minimum(pitch, flexure.tie_pitch_max_m(bar_mm=held.thinnest_mm)), pitch)
            thinnest = np.maximum(thinnest, (need > 0) * np.maximum(held.thickest_mm / 4, cage.stirrup_mm))
        attempts.insert(0, (lacking, placed, pitch, thinnest))
        if not (lacking or is_deeper) or (len(attempts) > 2 and lacking >= attempts[1][0] > 0):
            break
    # Steel that is still too little would only be in the way of the beams that cross one which is to grow.
    best = min(attempts, key=lambda one: one[0])
    _, placed, pitch, thinnest = attempts[-1] if best[0] and line.can_grow else best
    leg = zeros.copy()
    for lap in tension_laps(demand, placed):
        leg[lap.stations] = np.maximum(leg[lap.stations], SPARE * lap.stitching_m2_m)
        pitch = np.where(lap.stations, np.minimum(pitch, anchorage.STITCHING_PITCH_M), pitch)
    return Main(placed, Ties(leg, pitch, np.minimum(thinnest, STIRRUPS[-1][0])))
