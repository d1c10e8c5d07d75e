"""The steps of reading, in order."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import shapely

from estribo.model.architecture import Architecture
from estribo.model.errors import InputError
from estribo.model.geometry import Array, Placement, axes
from estribo.model.notices import Assumption
from estribo.model.settings import Settings
from estribo.model.settings.dxf import DxfSettings
from estribo_adapters.dxf import answers, floors, lines, notices, origins, sources, titles, words
from estribo_adapters.dxf.assumptions import assumptions
from estribo_adapters.dxf.contents import Floor
from estribo_adapters.dxf.drawing import Drawing
from estribo_adapters.dxf.floors import LeftOut
from estribo_adapters.dxf.levels import Stack, build_levels
from estribo_adapters.dxf.order import by_title, ordered
from estribo_adapters.dxf.parting import find_plans
from estribo_adapters.dxf.plans import Plan
from estribo_adapters.dxf.scale import require_true_scale
from estribo_adapters.dxf.sheet import read_sheet
from estribo_adapters.files import naming

FORMWORK = (
    "this is a structural drawing, not architecture: it marks beams and columns with their sections, and names no "
    "rooms. Give the architect's plan. If it does show the walls, name their layers in dxf.wall_layers."
)


@dataclass(frozen=True)
class Reading:
    architecture: Architecture
    floors: Sequence[Floor]
    left_out: Sequence[LeftOut]


def read_dxf(path: Path, settings: Settings) -> Reading:
    with naming(path):
        return understand(sources.read_drawings(path, settings.dxf.files), sources.stem(path.resolve().name), settings)


def understand(drawings: Sequence[Drawing], name: str, settings: Settings) -> Reading:
    unread = [notice for drawing in drawings for notice in notices.unread(drawing)]
    try:
        plans, left_out, order = _floor_plans(drawings, settings.dxf)
        _require_points_used([*plans, *(one.plan for one in left_out)], settings.dxf)
        if not settings.dxf.unit:
            require_true_scale(plans)
        moves, share = origins.shifts(plans, settings.dxf.origins)
        if not settings.dxf.plans:
            plans, left_out = floors.with_parts(plans, moves, left_out)
        placement = _placement(plans[0])
        stacked = [_floor(plan, placement, move) for plan, move in zip(plans, moves, strict=True)]
        stack = Stack.of(stacked, settings)
        stack = replace(stack, floors=[replace(f, is_upper=n > stack.basements) for n, f in enumerate(stacked)])
        levels, roofs = build_levels(stack, settings)
    except InputError as error:  # what could not be read may be the cause
        raise InputError("\n".join([str(error), *(notice.message for notice in unread)])) from error
    except shapely.errors.GEOSException as error:
        raise InputError(f"its lines are too tangled to be read ({error}). Run OVERKILL and AUDIT on it.") from error
    assumed = assumptions(stack, moves, order, share, settings)
    if len(drawings) > 1 and not settings.dxf.files:
        files = "; ".join(plan.sheet.drawing.name for plan in plans)
        assumed.append(Assumption(setting="dxf.files", value=files, reason=f"One file a floor; {order}."))
    architecture = Architecture(
        name=name,
        levels=tuple(levels),
        ground_m=0.0,
        roofs=tuple(roofs),
        placement=placement,
        key=f"{name} {placement.origin[0]:.1f} {placement.origin[1]:.1f}",
        warnings=(*unread, *notices.left_out(stack, left_out, settings)),
        assumptions=tuple(assumed),
    )
    return Reading(architecture, stack.floors, left_out)


def _floor_plans(drawings: Sequence[Drawing], dxf: DxfSettings) -> tuple[list[Plan], list[LeftOut], str]:
    """Upward; what else was found; and the reason for the order."""
    windows = np.sort(answers.rows("plans", dxf.plans, "x y x y").reshape(-1, 2, 2), axis=1).reshape(-1, 4)
    if len(drawings) == 1:
        found = _plans(drawings[0], dxf, windows if len(windows) else None)
        if len(windows):
            return found, [], "their order was given"
        kept, left_out = floors.choose(found)
        plans, order = ordered(kept)
        return plans, left_out, order
    if len(windows) not in (0, len(drawings)):
        raise InputError(f"dxf.plans has {len(windows)} windows for {len(drawings)} files. Give one in each.")
    plans, left_out = [], []
    for index, drawing in enumerate(drawings):
        with naming(drawing.name):
            (main, *others), out = floors.choose(_plans(drawing, dxf, windows[[index]] if len(windows) else None))
        named = sources.stem(drawing.name).replace("_", " ")
        plans.append(replace(main, title=named) if main.rank is None and words.floor_rank(named) is not None else main)
        left_out += [*out, *(LeftOut(plan, "its file stands for one floor", True) for plan in others)]
    if dxf.files or len(windows):
        return plans, left_out, "their order was given"
    if len({plan.rank for plan in plans} - {None}) == len(plans):
        return by_title(plans), left_out, "they are in the order of their titles"
    if not all(any(map(str.isdigit, drawing.name)) for drawing in drawings):
        orders = ([d.name for d in each] for each in (drawings, drawings[::-1]))
        choices = ((answers.option("files", "; ".join(names)), f"{names[0]} is the lowest") for names in orders)
        raise answers.undecided("neither titles nor names give the order of the files; list them upward.", choices)
    return plans, left_out, "they are in the order of the numbers in the files' names"


def _plans(drawing: Drawing, dxf: DxfSettings, windows: Array | None) -> list[Plan]:
    if not dxf.wall_layers and titles.is_formwork(drawing.texts):
        raise InputError(FORMWORK)
    sheet = read_sheet(drawing, dxf)
    if found := find_plans(sheet, dxf, windows):
        return found
    raise InputError(
        f"no floor plan was found: with the unit {answers.unit_text(sheet.unit_m)}, the lines on "
        f"{', '.join(sheet.guess.layers)} enclose nothing like a building. State dxf.wall_layers and dxf.unit. Its "
        f"layers are: {', '.join(drawing.layers()[:40])}."
    )


def _require_points_used(plans: Sequence[Plan], dxf: DxfSettings) -> None:
    areas = [(area, plan.sheet.unit_m) for plan in plans for area in (*plan.areas, *plan.yards)]
    for key, text in (("yards", dxf.yards), ("voids", dxf.voids)):
        for x, y in answers.rows(key, text, "x y"):
            if key == "yards" and dxf.plans:
                continue  # a window may leave a yard's walls outside
            if not any(shapely.contains_xy(area.shape, x * unit, y * unit) for area, unit in areas):
                raise InputError(f"dxf.{key} has '{x:g} {y:g}', which no walls of a plan enclose. Give a point inside.")


def _placement(plan: Plan) -> Placement:
    """Along the walls, turned as little as may be from the drawing, and from their lower left."""
    angle_deg = lines.dominant_deg(plan.walls.axis)
    turn = axes(angle_deg)
    x, y = (shapely.get_coordinates(plan.inside) @ turn.T).min(axis=0) @ turn
    return Placement((round(float(x), 4) + 0.0, round(float(y), 4) + 0.0), angle_deg)


def _floor(plan: Plan, placement: Placement, move: Array) -> Floor:
    x, y = (placement.origin - move).tolist()
    return Floor(plan, replace(placement, origin=(x, y)))
