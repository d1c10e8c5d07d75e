"""Solid and flat slabs of any outline: bending by Wood and Armer, shear, deflection and cracking."""

from collections.abc import Iterable, Iterator, Mapping, Sequence, Set

from shapely import Geometry

from estribo.members.slab import checks, plan
from estribo.members.slab.bottom import bottom_bars
from estribo.members.slab.columns import column_bars, middle_bars
from estribo.members.slab.deflection import cambers, deflection_checks
from estribo.members.slab.edges import edge_rules
from estribo.members.slab.heads import heads_of
from estribo.members.slab.panel import Panel
from estribo.members.slab.patches import Shortfall, patches
from estribo.members.slab.placed import Nearby, PlacedFace, placed_face
from estribo.members.slab.rims import rim_rules
from estribo.members.slab.shear import shear_checks
from estribo.members.slab.spots import bar_demand
from estribo.members.slab.spread import spread_rules
from estribo.members.slab.top import band_bars, bands, by_right_of_way
from estribo.model.bars import BarSet
from estribo.model.checks import Design, governing
from estribo.model.framing import Framing
from estribo.model.geometry import Array, merged
from estribo.model.joints import TOUCH_M
from estribo.model.plan import grown

__all__ = ["Panel", "check_slab", "detail_slabs", "uncheckable"]


def detail_slabs(
    framing: Framing, panels: Mapping[str, Panel], only: Set[str] | None = None
) -> dict[str, list[BarSet]]:
    """A whole floor's bars, by slab mark, with no host and the floor's top at elevation zero.

    Top bars cross from one panel into the next, and belong to one of the two. Ribbed panels get no bottom bars.
    With `only` some slabs, the others get no more than the top bars that they share with those.
    """
    asked = {mark: panel for mark, panel in panels.items() if only is None or mark in only}
    bars = {mark: list[BarSet]() for mark in panels}
    for mark, panel in asked.items():
        bars[mark] = [] if panel.slab.ribs else _bottom(panel)
    shared = list(bands(framing, panels, asked))
    beside = {panel.slab.mark: panel for _, band in shared for panel in band.sides.values()}
    hogging = {mark: bar_demand(panel, is_top=True) for mark, panel in (asked | beside).items()}
    top, spots = Nearby(), {mark: own[0] for mark, own in hogging.items()}

    def add(mark: str, sets: Iterable[BarSet]) -> None:
        bars[mark] += (added := list(sets))
        top.add(added)

    heads = [head for head in heads_of(framing) if any(slab.mark in asked for slab in head.slabs)]
    strips = [(head.slab.mark, list(column_bars(head, panels))) for head in heads]
    laid = [one for _, own in strips for one in own]  # punching needs their depth, so bands give way to them
    for name, band in by_right_of_way(framing, shared):
        laid += (added := band_bars(band, name, spots, laid))
        add(band.host.slab.mark, added)
    for mark, own in strips:
        add(mark, own)
    for mark, panel in asked.items():
        if panel.plan.heads:
            add(mark, middle_bars(Shortfall(panel, top.of(panel), True, *hogging[mark])))
    for mark, panel in asked.items():
        add(mark, patches(Shortfall(panel, top.of(panel), True, *hogging[mark])))
    return bars


def _bottom(panel: Panel) -> list[BarSet]:
    bars = list(bottom_bars(panel))
    if panel.plan.heads:
        return bars + patches(Shortfall(panel, bars, False, *bar_demand(panel, is_top=False)))
    return bars


def uncheckable(panel: Panel) -> str:
    """Why no method applies to it, if none does."""
    slab, framing = panel.slab, panel.framing
    if not len(panel.forces[0].supported) or panel.plan.clear.is_empty:
        return "it has no edge on a beam, blade or column, or no area clear of them; redraw it"
    for other in (other for other in framing.slabs if abs(other.drop_m - slab.drop_m) > plan.STEP_M + 1e-6):
        edge = slab.region.shape.boundary & grown(other.region.shape, 0.002)
        if (edge - framing.supports_shape).length > 3 * TOUCH_M:
            return f"it meets {other.mark} at another level with no beam; put a beam along the step"
        high, low = sorted((slab, other), key=lambda one: one.drop_m)
        on_wall = (edge & framing.walls_shape) - merged(framing.beam_shapes.values()) if framing.walls else None
        if panel.plan.is_cantilever and on_wall and on_wall.length > 0.5 and not plan.enters(framing, low.drop_m, high):
            needed_cm = 100 * (low.drop_m - high.drop_m + plan.UNDER_STEP_M)
            return (
                f"it hangs from a wall at another level than {other.mark}, and its top bars cannot pass under the "
                f"step; make {high.mark} solid and {needed_cm:.0f} cm thick, or the step 2 cm at most"
            )
    return ""


def check_slab(
    panel: Panel, own: Sequence[BarSet], top: PlacedFace, walls: Sequence[Geometry], punched: Array
) -> Iterator[Design]:
    """On each of its floors, where brittle `walls` stand. `punched` is the share of each reaction left to punching."""
    bottom = placed_face(panel, [bars for bars in own if bars.role == "bottom"], top.runs.top_m, is_top=False)
    bending = [checks.Bending(bottom), checks.Bending(top)]
    of_bars = [
        *checks.bar_rules(panel, bottom, top, own),
        *spread_rules(panel, bottom, top),
        *edge_rules(panel, own),
        *rim_rules(panel, top),
    ]
    for floor, masonry in zip(panel.floors, walls, strict=True):
        deflections = deflection_checks(floor, bottom, top, masonry)
        limit_states = [
            *(check for face in bending for check in face.checks(floor)),
            *shear_checks(floor, bottom, top, punched),
            *checks.safety_checks(floor, bottom),
            checks.crack_check(floor, bottom, top),
            *deflections,
        ]
        yield Design(
            bars=tuple(own),
            limit_states=governing(limit_states),
            rules=governing([*checks.thickness_rules(floor), *checks.steel_rules(floor, bottom, top), *of_bars]),
            forces={
                "Md_x_kNm_m": float(floor.sagging_knm_m[0].max()),
                "Md_y_kNm_m": float(floor.sagging_knm_m[1].max()),
                "Md_hogging_kNm_m": float(floor.hogging_knm_m.max()),
                **cambers(deflections),
            },
        )
