"""Strip footings under walls, as one kind of foundation among others."""

from collections.abc import Iterator

import numpy as np

from estribo.members.common import fit
from estribo.members.common.solids import Block, Body, layered_body, room_for
from estribo.members.foundation.site import Site, StatedBars
from estribo.members.strip.bars import strip_bars
from estribo.members.strip.beam import StripBeam
from estribo.members.strip.design import verdict
from estribo.members.strip.size import size_with_strips
from estribo.model.checks import Check, Design
from estribo.model.foundations.strip_footings import StripFooting, stem_extent, strips_of
from estribo.model.framing import Framing
from estribo.model.plan import grown
from estribo.model.settings import Settings
from estribo.model.structure import Structure
from estribo.nbr.durability import cover_m

__all__ = ["size_with_strips", "strip_bodies", "strip_designs", "strip_misfits"]


def strip_designs(strip: StripFooting, site: Site, stated: StatedBars | None) -> dict[str, Design]:
    host, beam = site.id_of(strip), StripBeam(strip, site)
    return {host: verdict(beam, strip_bars(beam, host) if stated is None else stated[host])}


def _blocks(strip: StripFooting, structure: Structure) -> list[Block]:
    stem = strip.axis.strip(strip.stem_m, *stem_extent(strip, structure))
    return [Block(strip.shape, strip.base_m, strip.top_m), Block(stem, strip.base_m, structure.storeys[0].elevation_m)]


def strip_bodies(strip: StripFooting, structure: Structure) -> dict[str, Body]:
    """Less all that is a pad's, a column's, a ground beam's or an earlier strip's."""
    ground, strips = structure.storeys[0], [x for x in strips_of(structure.footings) if x.shape.intersects(strip.shape)]
    level_m, shapes, at = ground.elevation_m, Framing.of(ground).beam_shapes, strips.index(strip)
    taken = [Block(x.shape, x.base_m, x.top_m) for x in structure.footings if not isinstance(x, StripFooting)]
    taken += [Block(room_for(x), structure.footing_under[x.mark].top_m, level_m) for x in ground.columns]
    taken += [Block(shapes[beam.mark], level_m - beam.depth_m, level_m) for beam in ground.beams]
    taken += [Block(x.region.shape, level_m - x.soffit_m, level_m - x.drop_m) for x in ground.slabs]
    earlier, later = ([b for x in part for b in _blocks(x, structure)] for part in (strips[:at], strips[at + 1 :]))
    return {strip.mark: layered_body(_blocks(strip, structure), taken + earlier, later)}


def strip_misfits(
    strip: StripFooting, structure: Structure, stated: StatedBars, settings: Settings
) -> Iterator[tuple[str, Iterator[Check]]]:
    host, cover = structure.storeys[0].id_of(strip), cover_m(exposure=settings.concrete.exposure, member="soil")
    inset = cover - fit.SLACK_M
    rooms = [fit.Prism(grown(plan, -inset), low + inset, high - inset) for plan, low, high in _blocks(strip, structure)]
    covers, inside_m = [0.0], StripBeam(strip, Site(structure, {}, settings)).inset_m
    for one in (one for one in stated[host] if one.role == "stirrup"):
        heights, width = one.points[:, 2], float(np.ptp(strip.axis.offsets(one.points[2:5, :2])))
        gaps = (
            heights.min() - strip.base_m - inside_m,
            structure.storeys[0].elevation_m - heights.max() - inside_m,
            (strip.stem_m - width) / 2,
        )
        covers.append(float(max(gaps)) - one.diameter_m / 2)
    yield host, fit.verdict([one for one in stated[host] if not fit.within(one, rooms)], max(covers), cover)
