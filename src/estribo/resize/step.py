"""One step of resizing for strength, for the whole structure."""

from collections.abc import Sequence
from statistics import median

import numpy as np

from estribo.analysis.recovery import base_forces
from estribo.analysis.run import Analysis
from estribo.analysis.walls.recovery import strip_forces
from estribo.members.building.design import Designs
from estribo.members.building.foundation_choice import size_foundations, stays
from estribo.members.column import sections_to_try, wants_more
from estribo.members.foundation.site import Site
from estribo.model.checks import Design
from estribo.model.foundations.piles import Pile
from estribo.model.geometry import Array, axes
from estribo.model.settings import Settings
from estribo.model.structure import Beam, Column, Footing, Lift, Project, Structure
from estribo.nbr.concrete import KN_M2_PER_MPA, Concrete
from estribo.nbr.vibration import VIBRATION
from estribo.resize.apply import levels_below, sites_of, with_columns, with_floors
from estribo.resize.columns import enlarged_by_parts, longer_toward
from estribo.resize.cores import thicker
from estribo.resize.floors import narrow_supports, stronger_floor, with_thicker_seats
from estribo.resize.lanes import set_apart, with_room
from estribo.resize.slabs import punched_columns

NEARLY = 0.9
MOVED = 0.01  # of a beam's largest moment
HEAVY, HEAVY_KMD = 0.75, 0.16  # of a limit that more steel does little for; and Md / (bw d2 fcd), which may reach 0.25


def next_footings(project: Project, analysis: Analysis, afresh: bool) -> tuple[Footing, ...]:
    """Large enough for the present forces. None shrinks, unless they are sized `afresh`."""
    current = [footing for footing in project.structure.footings if stays(footing) or not afresh]
    site = Site(project.structure, base_forces(analysis.solved), project.settings, strip_forces(analysis.solved))
    return size_foundations(site, current)


def other_kinds(new: Sequence[Footing], old: Sequence[Footing]) -> bool:
    return set(map(type, new)) != set(map(type, old))


def outdated(old: Sequence[Footing], new: Sequence[Footing], settings: Settings) -> bool:
    """True after a change of soil or load, but not after the engineer has enlarged a footing or two."""
    before = {mark: footing for footing in old for mark in footing.columns or [footing.mark]}
    pairs = [(before[mark], footing) for footing in new for mark in footing.columns or [footing.mark]]
    smaller = median(_bulk(now) / _bulk(then) for then, now in pairs) < 0.92
    depth_is_known = bool(settings.borings) or "soil.depth_m" in settings.given
    higher = median(now.base_m - then.base_m for then, now in pairs) > 0.2
    return other_kinds(new, old) or smaller or (higher and depth_is_known)


def _bulk(footing: Footing) -> float:
    """Comparable between two of one kind."""
    piles = (pile for pile in footing.parts if isinstance(pile, Pile))
    return sum(pile.diameter_m**2 * pile.length_m for pile in piles) or footing.shape.area


def stronger(project: Project, analysis: Analysis, designs: Designs) -> Structure:
    structure, sites, (designs, tight) = project.structure, sites_of(project), set_apart(designs)
    pairs = zip(structure.storeys, levels_below(project), strict=True)
    storeys = [stronger_floor(storey, below, designs, project.settings) for storey, below in pairs]
    too_narrow = {
        f"{mark}@{storey.name}": beam
        for storey in structure.storeys
        for beam in storey.beams
        for mark in narrow_supports(designs.failures(storey.id_of(beam)))
    }
    slabs = ((slab, designs.failures(storey.id_of(slab))) for storey in structure.storeys for slab in storey.slabs)
    punched = {mark for slab, failures in slabs for mark in punched_columns(slab, failures)}

    def designs_of(lifts: Sequence[Lift]) -> list[Design]:
        return [designs.by_id[lift.id] for lift in lifts if lift.id in designs.by_id]

    def sizes_for(lifts: Sequence[Lift]) -> list[tuple[float, float]]:
        forces, column = [analysis.forces.columns[lift.id] for lift in lifts], lifts[0].column
        if (results := designs_of(lifts)) and (sizes := sections_to_try(lifts, forces, results, project.settings)):
            return sizes
        if beams := [too_narrow[lift.id] for lift in lifts if lift.id in too_narrow]:
            return [longer_toward(column, beams[-1].along, 0.05)]
        return [longer_toward(column, way, 0.05) for way in axes(column.angle_deg)] * (column.mark in punched)

    def larger(stack: Sequence[Lift]) -> list[Column]:
        columns = [lift.column for lift in stack]
        if any(column.blades for column in columns):
            return list(map(thicker, columns)) if wants_more(stack, designs_of(stack)) else columns
        return enlarged_by_parts(stack, sites, sizes_for)

    floors = with_room(structure, with_floors(structure, storeys), tight)
    return with_thicker_seats(with_columns(floors, larger), designs)


def suspects(designs: Designs) -> set[str]:
    """The members that fail, and the beams and slabs that so nearly do that a neighbour's change could tip them."""

    def nearly(member_id: str, design: Design) -> bool:
        names = ("deflection",) if designs.bearings.get(member_id) else ("deflection", "shear", "floor vibration")
        used = (check.utilisation for check in design.checks if check.name.startswith(names))
        return member_id in designs.bearings and max(used, default=0) > NEARLY

    return {member_id for member_id, design in designs.by_id.items() if design.failures or nearly(member_id, design)}


def nearly_shakes(designs: Designs) -> bool:
    checks = (check for design in designs.by_id.values() for check in design.limit_states)
    return any(check.clause is VIBRATION and check.utilisation > NEARLY for check in checks)


def heavily_loaded(project: Project, designs: Designs) -> set[str]:
    """The beams that a fair change in their forces could tip. This only orders the work: all are checked in the end."""
    fcd = Concrete.of(project.settings).fcd_mpa * KN_M2_PER_MPA

    def is_heavy(beam: Beam, design: Design) -> bool:
        moment = max(design.forces.get(name, 0.0) for name in ("Md_sagging_kNm", "Md_hogging_kNm"))
        used = (x.utilisation for x in design.checks if x.name.startswith("deflection") or x.name.endswith("strut"))
        # An end with a second layer of legs anchors little of each bar, and has few places left for more.
        is_full = any(bars.role == "top" and bars.layer > 1 and len(bars.path) > 2 for bars in design.bars)
        kmd = moment / (beam.width_m * (beam.depth_m - 0.06) ** 2 * fcd)
        return kmd > HEAVY_KMD * (0.85 if is_full else 1) or max(used, default=0) > HEAVY

    members = ((host, project.structure.members[host], design) for host, design in designs.by_id.items())
    return {host for host, member, design in members if isinstance(member, Beam) and is_heavy(member, design)}


def envelope_knm(analysis: Analysis, beam_id: str) -> Array:
    moments = analysis.forces.beams[beam_id].design.moment_knm
    return np.array([moments.min(axis=0), moments.max(axis=0)])


def have_moved(before_knm: Array, now_knm: Array) -> bool:
    """Enough to tip a beam. One that is meshed anew has had a neighbour changed."""
    return before_knm.shape != now_knm.shape or bool(abs(now_knm - before_knm).max() > MOVED * abs(before_knm).max())
