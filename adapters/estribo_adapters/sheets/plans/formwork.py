"""For each distinct floor: its formwork plan, two sections, its tables and the scheme of levels."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from estribo.members.building.transfer import hanging_walls
from estribo.model.foundations.strip_footings import strips_of
from estribo.model.results import Results
from estribo.model.structure import Storey
from estribo_adapters.sheets.common.bars import grouped
from estribo_adapters.sheets.common.detail import GAP_MM, Detail, headed
from estribo_adapters.sheets.common.grid import grid_of
from estribo_adapters.sheets.common.grid_lines import chained, scale_with_axes
from estribo_adapters.sheets.common.levels import level_scheme, levels, listed, named
from estribo_adapters.sheets.common.plan import floors_of, scaled
from estribo_adapters.sheets.common.split import plan_parts
from estribo_adapters.sheets.common.words import Words
from estribo_adapters.sheets.drawing.primitives import Box
from estribo_adapters.sheets.plans.cambers import cambers_of
from estribo_adapters.sheets.plans.cuts import NAMES, Section
from estribo_adapters.sheets.plans.floor_systems import rib_sections, slab_notes
from estribo_adapters.sheets.plans.formwork_plan import FloorPlan
from estribo_adapters.sheets.plans.formwork_tables import (
    APART,
    member_listings,
    opening_listing,
    point_listing,
    quantity_listing,
    spread_of,
)
from estribo_adapters.sheets.plans.plan_walls import wall_notes
from estribo_adapters.sheets.plans.plan_words import PLAN_WORDS

DAYS_IN_MONTH = 30
ABREAST = 0.5  # of the field's width


def formwork_details(results: Results, say: Words) -> Iterator[Detail]:
    structure, say = results.project.structure, replace(say, own=PLAN_WORDS)
    floors, grid = floors_of(results), grid_of(structure)
    plans = [FloorPlan(results, index, floors, grid, say) for index in range(len(structure.storeys))]

    def has_forms(storey: Storey) -> bool:
        """Columns that only rise from their pads among strips are on the location plan."""
        on_strips = storey is structure.storeys[0] and strips_of(structure.footings)
        return bool(storey.beams or storey.slabs or storey.walls or (storey.columns and not on_strips))

    for same in grouped((plan for plan in plans if has_forms(plan.storey)), _appearance):
        yield from _details(same, say)
    yield from rib_sections(structure.storeys, say)


def _appearance(plan: FloorPlan) -> object:
    storey, upper = plan.storey, plan.upper
    members = tuple(member.sourceless() for member in (*storey.members, *storey.walls, *upper.columns))
    stairs = tuple(stair.sourceless() for stair in storey.stairs)
    shown = [*(plan.floor[member.mark] for member in (*storey.members, *storey.walls)), *plan.planted]
    states = tuple((result.design.status, tuple(cambers_of(result))) for result in shown)
    height = plan.below_m is not None and round(storey.elevation_m - plan.below_m, 3)
    hanging = tuple(hanging_walls(plan.results.project.structure, plan.index))
    loads = frozenset((area.region, area.dead_kn_m2, area.live_kn_m2) for area in plan.loads.areas)
    return members, stairs, states, height, hanging, loads, _loads(plan, plan.say)


def _details(same: Sequence[FloorPlan], say: Words) -> Iterator[Detail]:
    plan, storeys = same[0], [one.storey for one in same]
    names, scale = tuple(storey.name for storey in storeys), scale_with_axes(plan.shape, say.paper)
    short, k = named(storeys, plan.results.project.structure.storeys), 1000 / scale
    canvas, axes = plan.draw(listed([storey.elevation_m for storey in storeys]), len(same) > 1, k)
    age_days = DAYS_IN_MONTH * plan.results.project.settings.concrete.loading_age_months
    notes = [
        f"{say('scale', scale)}. {levels(storeys, say)}",
        _loads(plan, say),
        say("loading-age", age_days) if plan.below_m is not None else "",
        wall_notes(plan.storey.walls, say),
        slab_notes(plan.storey, plan.floor, say),
        say("key-points") if plan.points else "",
    ]
    title = f"{say('formwork')}: {short}"
    whole = Detail(subject="formwork", name=title, drawing=canvas, scales=(scale,), storeys=names)
    views = chained(plan_parts(whole, notes, say, scaled(plan.shape, k), axes), plan.grid, plan.shape, k)

    below = listed([one.below_m for one in same if one.below_m is not None])
    for plane in plan.planes:
        section = Section(plane, plan.storey, list(plan.floor.values()), plan.above, plan.below_m)
        canvas, axes = section.draw(plan.grid, (below, listed([storey.elevation_m for storey in storeys])), k)
        title, notes = say("cut-title", NAMES[plane.way], short), [say("scale", scale)]
        detail = replace(whole, name=title, drawing=canvas)
        if detail.box.width > say.paper.field.width:
            views += plan_parts(detail, notes, say, axes=axes)
        else:
            views.append(replace(detail, drawing=headed(canvas, title, notes)))
    yield from _together(views, say.paper.field)

    height_mm = min(say.paper.field.height, 270.0)
    scheme = level_scheme(plan.results.project.structure, names, say("scheme"), height_mm)
    yield Detail(subject="formwork", name=f"{say('scheme')}: {short}", drawing=scheme, storeys=names)
    for listing in (
        *member_listings(plan.storey, plan.upper, plan.floor, plan.loads, plan.grid, say),
        opening_listing(plan.storey.walls, plan.grid, say),
        point_listing(plan.points, plan.grid, say),
        quantity_listing(plan.floor, say),
    ):
        yield from listing.details("formwork", height_mm, names, short)


def _together(views: Sequence[Detail], field: Box) -> Sequence[Detail]:
    """A whole plan with its sections under it, the first lined up, if they fit so. A narrow plan's go beside it."""
    if len(views) != 1 + len(NAMES) or views[0].box.width < ABREAST * field.width:
        return views
    drawing = views[0].drawing.copy()
    drawing.add(views[1].drawing, 0.0, views[0].box.bottom - GAP_MM - views[1].box.top)
    drawing.put(views[2].drawing, views[0].box.left, drawing.bounds().bottom - GAP_MM)
    one = replace(views[0], drawing=drawing)
    return [one] if one.box.width <= field.width and one.box.height <= field.height else views


def _loads(plan: FloorPlan, say: Words) -> str:
    """A designed stair's lines are its reactions, and not loads to state."""
    loads, designed_stairs = plan.loads, plan.storey.stairs or plan.upper.stairs
    rooms = [area for area in loads.areas if area.use not in APART]
    values = {"dead": [area.dead_kn_m2 for area in rooms], "live": [area.live_kn_m2 for area in rooms]}
    for use in APART:
        values[use] = [area.dead_kn_m2 + area.live_kn_m2 for area in loads.areas if area.use == use]
    for line in (line for line in loads.lines if line.what != "stair" or not designed_stairs):
        load = (line.dead_kn_m + line.live_kn_m) * (line.length_m if line.what == "point" else 1)
        values.setdefault(f"{line.what}-line" if line.what in APART else line.what, []).append(load)
    parts = [say(f"load-{key}", spread) for key, found in values.items() if (spread := spread_of(found, say))]
    return say("loads", "; ".join(parts)) if parts else ""
