"""Tell the engineer what could not be read, what was left out, and what is in doubt."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from estribo.model.notices import Notice
from estribo.model.settings import Settings
from estribo_adapters.dxf import answers, floors, words
from estribo_adapters.dxf.drawing import Drawing
from estribo_adapters.dxf.floors import LeftOut
from estribo_adapters.dxf.levels import Stack, is_stated
from estribo_adapters.dxf.order import missing_floors
from estribo_adapters.dxf.plans import Plan, windows_text


def unread(drawing: Drawing) -> Iterator[Notice]:
    if drawing.proxies:
        yield Notice(
            code="unread-element",
            message=f"{drawing.name} has {drawing.proxies} proxy objects or 3D solids, which are not read. If walls "
            "are among them, explode them (EXPORTTOAUTOCAD in AutoCAD Architecture) and save the drawing again.",
        )
    if names := drawing.references:
        yield Notice(
            code="unread-element",
            message=f"{drawing.name} refers to {len(names)} files or blocks that it does not hold: "
            f"{', '.join(list(dict.fromkeys(names))[:6])}. If they show walls, bind them (XREF, Bind) and "
            "save the drawing again.",
        )
    if drawing.unread:
        message = f"{drawing.name} has {drawing.unread} damaged entities, which are left out. Run AUDIT on it."
        yield Notice(code="unread-element", message=message)


def _as_floors(plans: Sequence[Plan], lost: Sequence[LeftOut]) -> str:
    copies = [one.plan for one in lost if one.why == floors.COPY and not one.plan.title]
    if not copies or len({plan.sheet for plan in plans}) > 1:
        return ""
    return f" If the copies are the floors above: {answers.option('plans', windows_text([*plans, *copies]))}"


def left_out(stack: Stack, others: Sequence[LeftOut], settings: Settings) -> Iterator[Notice]:
    plans = [floor.plan for floor in stack.floors]
    if lost := [one for one in others if one.is_building]:
        listed = "; ".join(f"'{windows_text([one.plan])}' ({one.plan.about()}): {one.why}" for one in lost[:8])
        yield Notice(
            code="plan-left-out",
            message=f"{len(lost)} plans on the sheet are not designed: {listed}. Give a window in dxf.plans to make "
            f"one a floor, or to design it alone.{_as_floors(plans, lost)}",
            message_pt=f"Plantas do desenho de arquitetura não consideradas: {len(lost)}.",
        )
    if (length := sum(plan.yard_walls_m for plan in plans)) > 0:
        yield Notice(
            code="out-of-scope",
            message=f"About {length:.0f} m of walls round yards are taken as boundary walls, which are not designed.",
            message_pt=f"Muros de divisa (cerca de {length:.0f} m) não dimensionados nem aplicados como carga.",
        )
    if count := sum(plan.odd_columns for plan in plans):
        message = f"{count} shapes on the column layers are neither rectangles nor circles, and are left out."
        yield Notice(code="column-left-out", message=f"{message} Add each to the project file.")
    yield from (Notice(code="plan-in-doubt", message=doubt) for doubt in _doubts(stack, settings))


def _doubts(stack: Stack, settings: Settings) -> list[str]:
    plans = [floor.plan for floor in stack.floors]
    doubts = [
        f"The walls of plan {number} close few rooms, so its floor is all that they span. Check dxf.wall_layers."
        for number, plan in enumerate(plans, 1)
        if not plan.is_closed
    ]
    doubts += [
        f"Plan {number} has '{label.name}' at {answers.rows_text(label.at.coords, floor.plan.sheet.unit_m)}, but "
        "neither walls nor a cross bound it, so the slab runs over it. Strike it through, or edit the slab in "
        "the project file."
        for number, floor in enumerate(stack.floors[1:], 2)
        for label in floor.lost_voids[:5]
        if not settings.dxf.voids
    ]
    doubts += [
        f"No stair of plan {number} lies over one of the plan below. Check dxf.origins, and that neither is turned."
        for number, (below, floor) in enumerate(pairwise(stack.floors), 2)
        if below.stairs and floor.stairs
        if not any(a.well.dwithin(b.well, 1.0) for a in below.stairs for b in floor.stairs)
    ]
    title = plans[stack.typical].title
    if not is_stated(settings, "repeat"):
        if (missing := missing_floors(plans)) and all(plan.rank not in (None, words.UPPER) for plan in plans):
            doubts.append(
                f"The titles skip the floors numbered {', '.join(map(str, missing))}, which are not built. State "
                "dxf.typical and dxf.repeat, or give their plans."
            )
        if words.TYPICAL.search(words.plain(title)) and not words.repeats(title):
            doubts.append(f"'{title}' is a typical floor, but is built only once. State dxf.repeat.")
        elif len(stack.storeys) == 1 and (stack.floors[0].stairs or plans[0].rank):
            doubts.append(
                "The only plan has a stair or an upper floor's title, but one storey is designed. Give the "
                "other floors' plans, or state dxf.repeat."
            )
    return doubts
