"""The next size for beams and slabs."""

from collections.abc import Sequence, Set
from dataclasses import replace
from itertools import pairwise

from shapely import Point

from estribo.layout.members import rounded_up
from estribo.members.beam.remedies import ANCHORAGE_IN, WIDEN
from estribo.members.building.design import Designs
from estribo.model.architecture import Level
from estribo.model.checks import Check
from estribo.model.framing import Framing
from estribo.model.geometry import axes
from estribo.model.results import Bearing
from estribo.model.settings import Settings
from estribo.model.structure import Beam, Slab, Storey, Structure
from estribo.nbr.anchorage import LAP_STITCHING, LAPPED_SHARE, TENSION_LAP
from estribo.nbr.flexure import BENDING
from estribo.resize.slabs import stronger_slab, thickest_m

WIDTHS_M = (0.14, 0.19, 0.25, 0.30, 0.35, 0.40, 0.50, 0.60)
SEATS_M = (0.10, 0.12, 0.14, 0.16, 0.18, 0.20, 0.25)
DEEPEST_BEAM_M = 1.5
DEEPEST_FOR_SWAY_M = 0.7
DEEPEST_FOR_SLAB_M = 1.2
BESIDE_M = 0.6
MOST_SLENDER = 4.7  # depth over width; a deeper web is hard to cast
WIDEST_FOR_HEADROOM_M = 0.25
WIDEST_FOR_LAPS_M = 0.40
OF_LAPS = (LAPPED_SHARE, TENSION_LAP, LAP_STITCHING)
HEADROOM_M = 2.1
NEARLY_ANCHORED = 1.3
COUPLING_DEPTHS = 3.0


def room_for_depth_m(beam: Beam, storey: Storey, below: Level | None) -> float:
    """The depth that keeps a beam above the doors, windows and people under it."""
    if below is None:
        return DEEPEST_BEAM_M
    heads = [o.head_m for o in below.openings if (o.shape & beam.line).length > 0.8 * min(o.length_m, beam.length_m)]
    return storey.elevation_m - below.elevation_m - max([HEADROOM_M, *heads])


def widened(beam: Beam) -> Beam:
    return replace(beam, width_m=next((w for w in WIDTHS_M if w > beam.width_m + 0.01), beam.width_m))


def deepened(beam: Beam, by_m: float = 0.05) -> Beam:
    return replace(beam, depth_m=max(beam.depth_m, min(rounded_up(beam.depth_m + by_m - 0.02, 0.05), DEEPEST_BEAM_M)))


def stronger_beam(beam: Beam, failures: Sequence[Check], room_m: float) -> Beam:
    """Depth is the cheap lever, so a beam widens only when it must, or when it would come down into an opening."""
    if any(check.remedy == WIDEN for check in failures):
        return widened(beam)
    if all(check.clause in OF_LAPS for check in failures):  # depth shortens no bar, but width saves a layer
        return widened(beam) if beam.width_m < WIDEST_FOR_LAPS_M else beam
    deeper = deepened(beam, 0.10 if max(check.utilisation for check in failures) > 1.6 else 0.05)
    if deeper.depth_m > room_m + 1e-3:
        deeper = deepened(beam)
    crowded = beam.depth_m <= room_m + 1e-3 < deeper.depth_m and beam.width_m < WIDEST_FOR_HEADROOM_M
    slender = deeper.depth_m > MOST_SLENDER * beam.width_m
    return widened(beam) if crowded or slender or deeper == beam else deeper


def couples(beam: Beam, failures: Sequence[Check], bearings: Sequence[Bearing]) -> bool:
    """It fails only in short spans between columns. Deeper, it would draw force faster than it gained strength."""
    columns = [bearing for bearing in bearings if bearing.kind == "column"]
    short = [(a.to_m, b.from_m) for a, b in pairwise(columns) if b.from_m - a.to_m < COUPLING_DEPTHS * beam.depth_m]
    stations = [check.inputs.get("station_m", -1.0) for check in failures]
    return all(any(first - 0.01 <= station <= last + 0.01 for first, last in short) for station in stations)


def relieving(slab: Slab, failures: Sequence[Check], framing: Framing) -> list[Beam]:
    """The beams where a slab that cannot thicken fails in shear. It is stiffer than they, and so carries their load."""
    stuck = slab.locked or (not slab.ribs and slab.thickness_m >= thickest_m(framing, slab))
    places = [Point(check.inputs["x_m"], check.inputs["y_m"]) for check in failures if stuck and check.name == "shear"]
    return [beam for beam in framing.beams if any(beam.line.dwithin(place, BESIDE_M) for place in places)]


def narrow_supports(failures: Sequence[Check]) -> set[str]:
    """The marks of the supports in which a beam cannot anchor its bars.

    One that must grow for its moments will then have less to anchor, so a support that nearly serves waits for that.
    """
    least = NEARLY_ANCHORED if any(check.clause == BENDING for check in failures) else 0.0
    short = (check for check in failures if check.name.startswith(ANCHORAGE_IN) and check.utilisation > least)
    return {check.name.removeprefix(ANCHORAGE_IN) for check in short}


def with_thicker_seats(structure: Structure, designs: Designs) -> Structure:
    """A wall in which a beam cannot anchor its bars thickens a step, and the storeys of it below keep up."""
    storeys, wanted = list(structure.storeys), dict[str, float]()
    for index, storey in reversed(list(enumerate(storeys))):
        narrow = narrow_supports([check for beam in storey.beams for check in designs.failures(storey.id_of(beam))])
        for wall in (wall for wall in storey.walls if wall.mark in narrow and not wall.keeps_size):
            thicker = next((one for one in SEATS_M if one > wall.thickness_m + 1e-3), wall.thickness_m)
            wanted[wall.mark] = max(wanted.get(wall.mark, 0.0), thicker)
        walls = (
            replace(x, thickness_m=wanted[x.mark]) if wanted.get(x.mark, 0) > x.thickness_m and not x.keeps_size else x
            for x in storey.walls
        )
        storeys[index] = replace(storey, walls=tuple(walls))
    return replace(structure, storeys=tuple(storeys)) if wanted else structure


def stronger_floor(storey: Storey, below: Level | None, designs: Designs, settings: Settings) -> Storey:
    beams, narrow, framing = {}, set(), Framing.of(storey)
    for beam in storey.beams:
        failures = designs.failures(storey.id_of(beam))
        own = [check for check in failures if not check.name.startswith(ANCHORAGE_IN)]
        if own and couples(beam, own, designs.bearings.get(storey.id_of(beam), ())) and widened(beam) != beam:
            beams[beam.mark] = widened(beam)
        else:
            beams[beam.mark] = stronger_beam(beam, own, room_for_depth_m(beam, storey, below)) if own else beam
        narrow |= narrow_supports(failures)
    for slab in storey.slabs:
        for beam in relieving(slab, designs.failures(storey.id_of(slab)), framing):
            deeper = deepened(beam, 0.10)
            if beams[beam.mark] == beam and deeper.depth_m <= min(
                room_for_depth_m(beam, storey, below), DEEPEST_FOR_SLAB_M
            ):
                beams[beam.mark] = deeper
    for beam in (beam for beam in storey.beams if beam.mark in narrow):
        beams[beam.mark] = replace(beams[beam.mark], width_m=widened(beam).width_m)
    # A beam should not hang below the one that carries it. The deepest go first, so that a chain settles at once.
    waiting = sorted(beams, key=lambda mark: beams[mark].depth_m)
    while waiting:
        beam = beams[waiting.pop()]
        for held in (beams[b.mark] for b in designs.bearings.get(storey.id_of(beam), ()) if b.kind == "beam"):
            if held.depth_m < beam.depth_m <= room_for_depth_m(held, storey, below) + 1e-3:
                beams[held.mark] = replace(held, depth_m=beam.depth_m)
                waiting.append(held.mark)
    for beam in storey.beams if storey.walls else ():
        lintels = framing.lintels_met(beam, storey.elevation_m - below.elevation_m) if below else []
        if any(beam.depth_m <= depth + 1e-3 < beams[beam.mark].depth_m for depth, _ in lintels):
            beams[beam.mark] = widened(beam) if widened(beam) != beam else beams[beam.mark]  # a lintel carries it
    slabs = tuple(stronger_slab(framing, slab, designs.failures(storey.id_of(slab)), settings) for slab in storey.slabs)
    return replace(storey, beams=tuple(beams.values()), slabs=slabs)


def stiffer_floor(storey: Storey, below: Level | None, direction_deg: int, swaying: Set[str]) -> Storey:
    """Each beam that joins a swaying column to another that way, one step deeper."""
    framing, direction = Framing.of(storey), axes(direction_deg)[0]

    def stiffer(beam: Beam) -> Beam:
        columns = {joint.other.mark for joint in framing.in_columns[beam.mark]}
        frames = abs(beam.along @ direction) > 0.7 and len(columns) > 1 and not swaying.isdisjoint(columns)
        limit = min(room_for_depth_m(beam, storey, below), DEEPEST_FOR_SWAY_M)
        return deepened(beam) if frames and deepened(beam).depth_m <= limit + 1e-3 else beam

    return replace(storey, beams=tuple(map(stiffer, storey.beams)))
