"""Tell the engineer what was guessed, with the setting that overrides it."""

from collections.abc import Iterable, Iterator, Sequence

from shapely import Polygon

from estribo.model.geometry import Array
from estribo.model.notices import Assumption
from estribo.model.settings import Settings
from estribo_adapters.dxf import answers, words
from estribo_adapters.dxf.contents import HEAD_M, PARAPET_M, SILL_M
from estribo_adapters.dxf.levels import Stack, is_stated
from estribo_adapters.dxf.origins import origins_text
from estribo_adapters.dxf.plans import Plan, windows_text
from estribo_adapters.dxf.sheet import OPENINGS

_Guess = tuple[str, str | float, str]


def assumptions(stack: Stack, moves: Sequence[Array], order: str, share: float, settings: Settings) -> list[Assumption]:
    plans = [floor.plan for floor in stack.floors]
    listed = "; ".join(plan.about() for plan in plans)
    guesses = [*_of_lines(plans, settings), ("plans", windows_text(plans), f"Upward: {listed}. Here {order}.")]
    if len(plans) > 1:
        reason = f"These points lie over one another; {share:.0%} or more of a plan's walls then meet the next one's."
        guesses.append(("origins", origins_text(plans, moves), reason))
    guesses += [*_of_areas(plans), *_of_heights(stack, settings)]
    return [Assumption(setting=f"dxf.{k}", value=v, reason=why) for k, v, why in guesses if not is_stated(settings, k)]


def _of_lines(plans: Sequence[Plan], settings: Settings) -> Iterator[_Guess]:
    sheets = list(dict.fromkeys(plan.sheet for plan in plans))
    guess, declared = sheets[0].guess, sheets[0].drawing.declared_m
    header = f"says {answers.unit_text(declared)}" if declared else "names none"
    lead = f"{guess.lead:.1f} times better than the next" if 0 < guess.lead < 100 else "as no other does"
    yield "unit", answers.unit_text(guess.unit_m), f"It fits the walls and doors {lead}. The header {header}."
    why = "They are named as walls." if guess.named else "Their lines look most like walls."
    yield "wall_layers", _layers(layer for sheet in sheets for layer in sheet.guess.layers), why
    if guess.single:
        yield "wall_lines", "single", "Few of the walls' lines lie in pairs, so each is taken as a wall's axis."
        yield "wall_m", settings.dxf.wall_m, "Walls drawn as one line show no thickness."
    yield "wall_material", settings.dxf.wall_material, "A plan does not say what its walls are made of."
    gaps = [gap.kind for plan in plans for gap in plan.gaps]
    yield (
        "opening_layers",
        _layers(layer for sheet in sheets for layer in sheet.layers(*OPENINGS)),
        f"With swings and gaps in the walls they give {gaps.count('window')} windows, taken from {SILL_M:g} to "
        f"{HEAD_M:g} m, and {len(gaps) - gaps.count('window')} doors and passages.",
    )
    if count := sum(len(plan.columns) for plan in plans):
        named = [layer for sheet in sheets for layer in sheet.layers("column")] or guess.layers
        yield "column_layers", _layers(named), f"{count} shapes are taken as concrete columns; `none` ignores them."


def _of_areas(plans: Sequence[Plan]) -> Iterator[_Guess]:
    def inside(areas: Iterable[tuple[Plan, Polygon]]) -> str:
        points = ((plan, shape.point_on_surface().coords) for plan, shape in areas)
        return "; ".join(answers.rows_text(at, plan.sheet.unit_m) for plan, at in points)

    if yards := [(plan, yard.shape) for plan in plans for yard in plan.yards]:
        area = sum(yard.area for _, yard in yards)
        yield (
            "yards",
            inside(yards),
            f"{area:.0f} m2 within walls are yards, by their names or their blind outer walls.",
        )
    if covered := [(plan, part) for plan in plans for part in plan.covered]:
        windows = "; ".join(answers.rows_text([part.bounds], plan.sheet.unit_m) for plan, part in covered)
        area = sum(part.area for _, part in covered)
        yield "covered", windows, f"{area:.0f} m2 outside the walls are the building's, by their names or columns."
    if voids := [(plan, void) for plan in plans for area in plan.areas for void in area.voids]:
        yield "voids", inside(voids), f"{len(voids)} areas have no floor: they are named so, struck through or shut in."


def _of_heights(stack: Stack, settings: Settings) -> Iterator[_Guess]:
    if not settings.dxf.heights_m:
        reason = f"A plan shows no heights. Walls round balconies and roofs are taken as {PARAPET_M:g} m high."
        yield "height_m", settings.dxf.height_m, f"{reason} dxf.heights_m takes one height for each plan."
    title = stack.floors[stack.typical].plan.title
    why = "as its title says" if words.repeats(title) else "since nothing says how many"
    yield "repeat", float(stack.repeat), f"Plan {stack.typical + 1} stands for this many storeys, {why}."
    if stack.repeat > 1 and len(stack.floors) > 1:
        yield "typical", stack.typical + 1.0, "The plan titled as typical, or else the highest under the roof."
    if len(stack.floors) > 1:
        yield "basements", float(stack.basements), "So many plans are titled as basements."
    yield "roof", settings.dxf.roof, "A flat slab covers the top storey; the others are tiles and no-slab."


def _layers(names: Iterable[str]) -> str:
    return ",".join(sorted(set(names))) or "none"
