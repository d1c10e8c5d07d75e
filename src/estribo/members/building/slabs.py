"""All the slabs of one floor, whatever their system, with their joints to the columns."""

from bisect import bisect
from collections.abc import Container, Iterator, Mapping, Sequence, Set
from dataclasses import replace

from shapely import Geometry

from estribo.members.building.flange_steel import flange_rules
from estribo.members.building.kept import kept
from estribo.members.punching import braces, detail_joints, punched, with_joined, with_punching
from estribo.members.punching.sites import sites_of
from estribo.members.ribbed import check_ribbed, detail_ribbed
from estribo.members.slab import Panel, check_slab, detail_slabs, uncheckable
from estribo.members.slab.cracks import bars_for_cracks
from estribo.members.slab.edges import edge_bars
from estribo.members.slab.lengths import with_fewer_lengths
from estribo.members.slab.placed import TOP_ROLES, Nearby, placed_face
from estribo.members.slab.shear import BARS_FROM_M, bars_for_shear
from estribo.members.slab.sketch import can_be_reinforced, depth_checks, main_bars
from estribo.model.bars import BarSet
from estribo.model.checks import Check, Design, governing
from estribo.model.forces import Forces
from estribo.model.framing import Framing
from estribo.model.settings import Settings
from estribo.model.structure import Storey

NOT_ASKED = "this pass of resizing did not ask for it"
JOISTS_IN_WALL = "its precast joists would cut into a concrete wall, which NBR 16055 does not allow; make it solid"


def slab_designs(
    storeys: Sequence[Storey],
    forces: Forces,
    settings: Settings,
    walls: Sequence[Geometry],
    lintels_m: Mapping[str, float],
    wanted: Container[str],
    stated: Mapping[str, Sequence[BarSet]] | None,
    sizing: bool = False,
) -> Iterator[tuple[str, Design]]:
    """By id, for equal floors that carry those brittle `walls`.

    In `sizing`, one that is plainly thick enough gets only its main bars, and the checks of its depth.
    """
    framing = Framing.of(storeys[0])
    if not (asked := {slab.mark for storey in storeys for slab in framing.slabs if storey.id_of(slab) in wanted}):
        return
    asked = with_joined(framing, asked) if stated is None else {slab.mark for slab in framing.slabs}
    key = (framing, settings, *(x.name for x in storeys), *walls, *lintels_m.items())

    def panels_on(floors: Sequence[Storey], is_sketch: bool = False) -> dict[str, Panel]:
        own = {slab.mark: [forces.slabs[x.id_of(slab)] for x in floors] for slab in framing.slabs}
        rough = own.keys() - framing.cantilevers if is_sketch else ()  # a cantilever hangs by the legs of its bars
        return {x.mark: Panel(x, framing, own[x.mark], settings, lintels_m, x.mark in rough) for x in framing.slabs}

    def bracing() -> list[bool]:
        return [braces(framing, {c.mark: forces.columns[x.id_of(c)] for c in x.columns}, settings) for x in storeys]

    def in_full(marks: Set[str]) -> dict[str, list[Design]]:
        panels, braced = panels_on(storeys), bracing()
        return dict(check_floors(panels, detail_floor(framing, panels, any(braced), marks), 0.0, walls, braced, marks))

    def designed() -> dict[str, list[Design]]:
        found: dict[str, list[Design]] = {}
        if sizing:
            seen, speakers = _telling_floors(walls)
            panels = panels_on([storeys[at] for at in seen], is_sketch=True)
            sketch = _sketched(framing, panels, asked, [walls[at] for at in seen])
            found = {mark: [own[at] for at in speakers] for mark, own in sketch.items()}
        if not (left := asked - {mark for mark, own in found.items() if own[0].limit_states}):
            return found
        # Where none could be sketched, these are also the last pass's designs, if the forces stay.
        whole = kept(forces, ("whole", frozenset(left), *key), lambda: in_full(left))
        return whole | {mark: own for mark, own in found.items() if mark not in left}

    if stated is None:
        designs = kept(forces, ("slabs", sizing, frozenset(asked), *key), designed)
        for slab in framing.slabs:
            for storey, design in zip(storeys, designs[slab.mark], strict=True):
                host = storey.id_of(slab)
                yield host, replace(design, bars=tuple(one.raised(storey.elevation_m, host) for one in design.bars))
        return
    shared, braced = panels_on(storeys), bracing()
    for index, storey in enumerate(storeys):
        own = {mark: panel.floors[index] for mark, panel in shared.items()}
        given = {mark: stated[storey.id_of(panel.slab)] for mark, panel in own.items()}
        for mark, design in check_floor(own, given, storey.elevation_m, walls[index], braced[index]):
            yield storey.id_of(own[mark].slab), design


def _telling_floors(walls: Sequence[Geometry]) -> tuple[list[int], list[int]]:
    """Of equal floors, the lowest, the highest and each with other walls; and which of those speaks for each floor."""
    seen = [at for at, own in enumerate(walls) if at in (0, len(walls) - 1) or own != walls[at - 1]]
    return seen, [bisect(seen, at) - 1 for at in range(len(walls))]


def _sketched(
    framing: Framing, panels: Mapping[str, Panel], asked: Set[str], walls: Sequence[Geometry]
) -> dict[str, list[Design]]:
    """Of every slab, or of none. Those that a quick look does not settle are left as not asked for."""
    joined = {slab.mark for site in sites_of(framing) for slab in site.slabs}
    plain = (m for m in asked - joined if not (panels[m].slab.ribs or panels[m].plan.heads or uncheckable(panels[m])))
    if not (easy := {mark for mark in plain if can_be_reinforced(panels[mark])}):
        return {}
    bars, found = main_bars(framing, panels, easy), {}
    tops = Nearby(one for sets in bars.values() for one in sets if one.role == "top")
    for mark, panel in panels.items():
        own = list(depth_checks(panel, bars[mark], tops, walls, punched(panel))) if mark in easy else []
        is_settled = own and not any(design.failures for design in own)
        found[mark] = own if is_settled else [Design(bars=tuple(bars[mark]), unchecked=NOT_ASKED)] * len(walls)
    return found


def detail_floor(
    framing: Framing, panels: Mapping[str, Panel], bracing: bool = False, only: Set[str] | None = None
) -> dict[str, list[BarSet]]:
    """By slab mark, with no host and the floor's top at zero. `bracing` says that stability relies on the slabs."""
    bars = detail_slabs(framing, panels, only)
    for mark, panel in panels.items():
        bars[mark] += detail_ribbed(panel) if panel.slab.ribs and (only is None or mark in only) else []
    asked = {mark: panel for mark, panel in panels.items() if only is None or mark in only}
    thick = {mark: p for mark, p in asked.items() if not p.slab.ribs and p.slab.thickness_m >= BARS_FROM_M - 1e-6}
    top = Nearby(one for sets in bars.values() for one in sets if thick and one.role in TOP_ROLES)
    for mark, panel in thick.items():
        bottom, shares = Nearby(one for one in bars[mark] if one.role == "bottom"), punched(panel)
        for forces in panel.forces:
            bars[mark] += bars_for_shear(panel, forces, (bottom, top), shares)
        bars[mark] += bars_for_cracks(panel, top) if panel.plan.heads else ()
    if len(asked) == len(panels):
        bars = with_fewer_lengths(framing, bars)
    for mark, added in detail_joints(framing, panels, [one for sets in bars.values() for one in sets], bracing, only):
        bars[mark] += added
    laid = Nearby(one for sets in bars.values() for one in sets if one.role != "shear")
    for mark, panel in asked.items():
        bars[mark] += edge_bars(panel, laid)
    return bars


def check_floor(
    panels: Mapping[str, Panel],
    bars: Mapping[str, Sequence[BarSet]],
    top_m: float,
    masonry: Geometry,
    bracing: bool = False,
) -> Iterator[tuple[str, Design]]:
    return ((mark, design) for mark, (design,) in check_floors(panels, bars, top_m, [masonry], [bracing], panels))


def check_floors(
    panels: Mapping[str, Panel],
    bars: Mapping[str, Sequence[BarSet]],
    top_m: float,
    walls: Sequence[Geometry],
    bracing: Sequence[bool],
    only: Container[str],
) -> Iterator[tuple[str, list[Design]]]:
    """Each slab on each of the equal floors that have these bars, under that floor's own forces."""
    framing, every = next(iter(panels.values())).framing, [one for sets in bars.values() for one in sets]
    tops, flanges = Nearby(one for one in every if one.role in TOP_ROLES), flange_rules(framing, top_m, every, only)
    floors = [{mark: panel.floors[index] for mark, panel in panels.items()} for index in range(len(walls))]
    for mark, panel in panels.items():
        if reason := uncheckable(panel) if mark in only else NOT_ASKED:
            yield mark, [Design(bars=tuple(bars[mark]), unchecked=reason)] * len(walls)
            continue
        top = placed_face(panel, tops.of(panel), top_m, is_top=True)
        if panel.slab.ribs:
            designs = check_ribbed(panel, bars[mark], top, walls)
        else:
            designs = check_slab(panel, bars[mark], top, walls, punched(panel))
        each = zip(designs, floors, bracing, strict=True)
        joined = (with_punching(design, mark, floor, tops, top_m, braced) for design, floor, braced in each)
        yield mark, [_among_supports(design, panel, flanges[mark]) for design in joined]


def _among_supports(design: Design, panel: Panel, flanges: Sequence[Check]) -> Design:
    slab = panel.slab
    if slab.ribs and slab.ribs.lattice and panel.framing.walls_shape.intersects(slab.region.shape):
        design = replace(design, unchecked=design.unchecked or JOISTS_IN_WALL)
    return replace(design, rules=(*design.rules, *governing(flanges))) if design.limit_states else design
