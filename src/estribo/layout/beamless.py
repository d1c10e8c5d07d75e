"""A floor without its interior beams: the panels that they parted become one, which bears on the columns."""

from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from string import ascii_lowercase

import numpy as np
import shapely

from estribo.layout.outline import SMALLEST_VOID_M2
from estribo.model.framing import Framing
from estribo.model.geometry import Region, merged, point, polygons
from estribo.model.joints import TOUCH_M, Joint
from estribo.model.plan import closed, grown
from estribo.model.structure import Beam, Slab, Storey

BESIDE_M = 0.06  # from a beam's axis, where its slabs are looked for
STEP_M = 0.1
CLEAR_M = 0.5  # a beam that meets a span nearer its end is held by the column there
LONGEST_UNAIDED_M = 7.0  # a longer span keeps the beams that cross it


@dataclass(frozen=True)
class Span:
    """From column to column, or to the beam's end."""

    beam: Beam
    from_m: float
    to_m: float
    on_columns: tuple[bool, bool]

    @property
    def line(self) -> shapely.LineString:
        return shapely.LineString([self.beam.at(self.from_m), self.beam.at(self.to_m)])


def without_interior_beams(storey: Storey, carried: shapely.Geometry, joinable: Set[str]) -> tuple[Storey, set[str]]:
    """With the marks of the slabs that were joined, each of which is that of one of its panels.

    A span goes only if it is inferred and unlocked, and has like panels that are `joinable` all along both sides.
    One that is under what is `carried` stays.
    """
    framing = Framing.of(storey)
    spans = [span for beam in storey.beams for span in _spans(framing, beam)]
    holes = (shapely.Polygon(ring) for part in polygons(framing.outline_shape) for ring in part.interiors)
    shafts = (grown(hole, 0.1) for hole in holes if hole.area < SMALLEST_VOID_M2)
    unseen = merged([*shafts, *(grown(column.shape, 0.01) for column in storey.columns)])
    parted = {span: _parted(framing, span, joinable, unseen) for span in spans}
    kept = [s for s in spans if not parted[s] or (s.line & carried).length > TOUCH_M]
    for span in kept:  # the list grows as it is read
        kept += [other for other in _holding(span, spans) if other not in kept]
    groups = {slab: frozenset([slab]) for slab in storey.slabs}
    for one, other in (pair for span in spans if span not in kept for pair in parted[span]):
        group = groups[one] | groups[other]
        groups.update(dict.fromkeys(group, group))
    ordered = ([slab for slab in storey.slabs if slab in group] for group in dict.fromkeys(groups.values()))
    slabs = tuple(slab for group in ordered for slab in (_joined(group) if len(group) > 1 else group))
    taken = {beam.mark for beam in storey.beams}
    beams = tuple(part for beam in storey.beams for part in _remains(beam, spans, set(kept), taken))
    return replace(storey, beams=beams, slabs=slabs), {slab.mark for slab in slabs if slab not in groups}


def _spans(framing: Framing, beam: Beam) -> Iterator[Span]:
    crossings = [joint.middle_m for joint in framing.in_beams[beam.mark]]

    def ends(joint: Joint) -> tuple[float, float]:
        """Where the spans after and before a column end: on the axes that meet in it, so that corners stay closed."""
        inside = [s for s in (0.0, beam.length_m, *crossings) if joint.holds(s)]
        first, last = np.clip([min(inside or [joint.middle_m]), max(inside or [joint.middle_m])], 0, beam.length_m)
        return float(first), float(last)

    stops = [(0.0, 0.0, False), *((*ends(joint), True) for joint in framing.in_columns[beam.mark])]
    stops.append((beam.length_m, beam.length_m, False))
    for (first, past, held), (short, last, other_held) in pairwise(stops):
        if short - past > TOUCH_M:
            yield Span(beam, first, last, (held, other_held))


def _parted(framing: Framing, span: Span, joinable: Set[str], unseen: shapely.Geometry) -> set[tuple[Slab, Slab]]:
    """The pairs of panels on its two sides, or none if it must stay. `unseen` are the columns and the small shafts."""
    beam, pairs = span.beam, set()
    if beam.origin != "inferred" or beam.must_stay:
        return set()
    for station in np.arange(span.from_m + STEP_M, span.to_m - STEP_M / 2, STEP_M) + 0.003:
        left, right = (framing.slabs_at(shapely.Point(beam.at(station, side))) for side in (BESIDE_M, -BESIDE_M))
        if left and right and {left[0].mark, right[0].mark} <= joinable and _kind(left[0]) == _kind(right[0]):
            pairs.add((left[0], right[0]))
        elif not shapely.contains_xy(unseen, *beam.at(station)):
            return set()
    return pairs


def _kind(slab: Slab) -> object:
    """A drawn slab keeps its thickness, and any its stated loads, so it joins only its like."""
    return slab.drop_m, slab.loading, slab.thickness_m if slab.origin == "architect" else 0.0


def _holding(span: Span, spans: Sequence[Span]) -> Iterator[Span]:
    """Those that a span may rest on and, if it may be a cantilever, the one behind it."""
    beam = span.beam
    ends = zip((span.from_m, span.to_m), span.on_columns, strict=True)
    loose = [shapely.Point(beam.at(station)) for station, held in ends if not held]
    between = shapely.LineString([beam.at(span.from_m + CLEAR_M), beam.at(span.to_m - CLEAR_M)])
    places = [*loose, between] if span.to_m - span.from_m > LONGEST_UNAIDED_M else loose
    met = [s for s in spans if s.beam is not beam and any(s.line.dwithin(place, TOUCH_M) for place in places)]
    yield from met
    # A beam that only ends where this one does cannot be counted on to hold it.
    tips = [
        tip for tip in loose if all(s.beam.line.boundary.dwithin(tip, 0.3) for s in met if s.line.dwithin(tip, 0.1))
    ]
    if tips:
        yield from (s for s in spans if s.beam is beam and s.line.dwithin(span.line, TOUCH_M))


def _remains(beam: Beam, spans: Sequence[Span], kept: Set[Span], taken: set[str]) -> Iterator[Beam]:
    """Its first part keeps its mark, and the others add a letter."""
    own = [span for span in spans if span.beam is beam]
    if kept >= set(own):
        yield beam
        return
    runs = [list(run) for stays, run in groupby(own, key=kept.__contains__) if stays]
    marks = [beam.mark, *(beam.mark + letter for letter in ascii_lowercase if beam.mark + letter not in taken)]
    for mark, run in zip(marks, runs, strict=False):
        yield replace(beam, mark=mark, start=point(beam.at(run[0].from_m)), end=point(beam.at(run[-1].to_m)))


def _joined(panels: Sequence[Slab]) -> Iterator[Slab]:
    largest = max(panels, key=lambda slab: round(slab.region.shape.area, 3))
    whole = shapely.simplify(closed(merged(slab.region.shape for slab in panels), 0.03), 0.005)
    guids = tuple(sorted({guid for slab in panels for guid in slab.source_guids}))
    angle_deg = (largest.angle_deg + 45) % 90 - 45
    for panel, part in zip(panels, polygons(whole), strict=False):
        yield replace(largest, mark=panel.mark, region=Region.of(part), angle_deg=angle_deg, source_guids=guids)
