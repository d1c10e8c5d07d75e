"""All the slabs of one floor, whatever their system, with their joints to the columns."""

from collections.abc import Iterator, Mapping, Sequence, Set

from shapely import Geometry

from estribo.members.punching import detail_joints, punched, with_punching
from estribo.members.ribbed import check_ribbed, detail_ribbed
from estribo.members.slab import Panel, check_slab, detail_slabs, uncheckable
from estribo.members.slab.cracks import bars_for_cracks
from estribo.members.slab.placed import TOP_ROLES, Nearby, PlacedFace
from estribo.members.slab.shear import BARS_FROM_M, bars_for_shear
from estribo.model.bars import BarSet
from estribo.model.checks import Design
from estribo.model.framing import Framing

NOT_ASKED = "this pass of resizing did not ask for it"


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
        bars[mark] += bars_for_cracks(panel, top) if panel.heads else ()
    for mark, added in detail_joints(framing, panels, [one for sets in bars.values() for one in sets], bracing, only):
        bars[mark] += added
    return bars


def check_floor(
    panels: Mapping[str, Panel],
    bars: Mapping[str, Sequence[BarSet]],
    top_m: float,
    masonry: Geometry,
    bracing: bool = False,
    only: Set[str] | None = None,
) -> Iterator[tuple[str, Design]]:
    tops = Nearby(one for sets in bars.values() for one in sets if one.role in TOP_ROLES)
    for mark, panel in panels.items():
        if reason := uncheckable(panel) if only is None or mark in only else NOT_ASKED:
            yield mark, Design(bars=tuple(bars[mark]), unchecked=reason)
            continue
        top = PlacedFace(panel, tops.of(panel), top_m, is_top=True)
        if panel.slab.ribs:
            design = check_ribbed(panel, bars[mark], top, top_m, masonry)
        else:
            design = check_slab(panel, bars[mark], top, masonry, punched(panel))
        yield mark, with_punching(design, mark, panels, tops, top_m, bracing)
