"""The bars that a beam needs along its whole length, whatever its moments: in the corners and on the sides."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from estribo.members.beam.abreast import count_of, passing, run_of
from estribo.members.beam.cage import Cage
from estribo.members.beam.corners import empty_corners
from estribo.members.beam.demand import Demand
from estribo.members.beam.line import FACES, STEP_M, BeamLine
from estribo.members.beam.placed import Placed
from estribo.members.beam.remedies import WIDEN
from estribo.members.beam.room import Room
from estribo.members.beam.transverse import TORSION_BAR_GAP_M
from estribo.members.common.worst import rule, worst
from estribo.model.bars import BarSet
from estribo.model.checks import Check, Clause
from estribo.model.geometry import Array
from estribo.nbr import flexure

CORNER_BARS = Clause("NBR 6118", "18.3.3.2", "stirrups enclose a bar in each corner", confirmed=False)
TORSION_BARS = Clause("NBR 6118", "18.3.4", "under torque, bars stand at most 35 cm apart")
BARE_M = 0.3  # the widest pitch of stirrups
SKIN_SHORT_M = 0.1  # of a free end, where the other bars turn
WIDEST_M = 0.4  # widening a beam beyond this adds no lane within its column
IN_JOINT, AT_LAP = "room between the column's bars", "room for the bars at a lap"
ADD_SKIN = "Add skin bars"


def corner_rules(placed: Placed) -> Iterator[Check]:
    line = placed.line
    for face in FACES:
        lacking = (placed.faces[face].count < 2) | empty_corners(placed, face)
        bare_m = max(STEP_M * np.count_nonzero(lacking[span.stations]) for span in line.spans)
        remedy = f"Run two {face} bars along the whole beam, in the stirrups' corners"
        yield rule(f"length with no {face} corner bars", CORNER_BARS, bare_m, BARE_M, "m", remedy)


def side_rules(demand: Demand, placed: Placed) -> Iterator[Check]:
    beam = demand.line.beam
    skin = flexure.skin_steel_m2(bw_m=beam.width_m, h_m=beam.depth_m)
    for side in (-1, 1) if skin or demand.is_twisted else ():
        if (found := placed.known.get(("skin", side))) is None:
            found = placed.known["skin", side] = _skin(placed, side)
        count, area = found
        if skin:
            yield rule("skin steel", flexure.SKIN_STEEL, 1e4 * skin, 1e4 * area, "cm2", ADD_SKIN)
        if demand.is_twisted:
            twisted = demand.torque_knm.any(axis=0)
            gap = (placed.d_m("bottom") + placed.d_m("top") - beam.depth_m) / (count + 1)
            yield rule("gap between side bars", TORSION_BARS, gap * twisted, TORSION_BAR_GAP_M, "m", ADD_SKIN)


def _skin(placed: Placed, side: int) -> Array:
    """The number and the area of one side's bars, at each station."""
    line, found = placed.line, np.zeros((2, len(placed.line.stations)))
    stations = line.stations_within(SKIN_SHORT_M)
    for bars in (bars for bars in placed.of("skin") if side * line.beam.offset(bars.path[0]) > 0):
        first, last = placed.reach(bars)
        found += np.outer([bars.count, bars.count * bars.bar_area_m2], (stations >= first) & (stations <= last))
    return found


def through_columns(line: BeamLine, bars: Sequence[BarSet], room: Room) -> tuple[Check, ...]:
    """Only if it fails, and a wider beam can be had: then resizing need not wait for the search for clashes.

    A jammed joint is told before a tight lap, which the last pass of a large building leaves to a warning.
    """
    if line.beam.keeps_size or not line.settings.structure.resize or line.beam.width_m > WIDEST_M:
        return ()
    cage = Cage(line, max((one.diameter_mm for one in bars if one.role == "stirrup"), default=0.0), room=room)
    half, aggregate_mm = cage.inner_width_m / 2, line.settings.concrete.aggregate_mm
    faces = {face: [run_of(line.beam, one, aggregate_mm) for one in bars if one.role == face] for face in FACES}
    for face, runs in faces.items():
        for from_m, to_m, gate in cage.joints[face]:
            at_m, layers = (from_m + to_m) / 2, Counter[tuple[float, float, float]]()
            there = [one for one in runs if one.from_m < at_m < one.to_m]
            for index, one in enumerate(there):
                level_m = round(-one.level_m, 5) if face == "top" else round(line.beam.depth_m + one.level_m, 5)
                if not any(one.shares_lanes(other) for other in there[:index]):
                    layers[one.bar_m, level_m, one.gap_m] += count_of([one])
            for (bar_m, level_m, gap_m), count in layers.items():
                if count > (lanes := gate.most(half, bar_m, level_m, gap_m)):
                    return (_no_room(IN_JOINT, count, lanes, at_m, bar_m),)
    for face, runs in faces.items():
        for layer, bands in cage.tight_layers(face, runs):
            at_m, bar_m = max(one.from_m for one in layer), max(one.bar_m for one in layer)
            return (_no_room(AT_LAP, count_of(layer), passing(layer, half, bands), at_m, bar_m),)
    return ()


def _no_room(name: str, count: int, lanes: int, station_m: float, bar_m: float) -> Check:
    inputs = {"station_m": station_m, "bar_mm": 1000 * bar_m}
    return worst(name, flexure.BAR_GAP, count, lanes, "bars", [""], inputs, WIDEN)
