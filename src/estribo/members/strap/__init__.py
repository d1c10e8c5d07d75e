"""Footings at a property line and their straps: sizing, bars, and checks on the bars as placed."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from estribo.members.common import fit
from estribo.members.common.solids import Body
from estribo.members.foundation.site import Site, StatedBars
from estribo.members.strap.arrange import size_within_plot
from estribo.members.strap.beam import strap_bars, strap_verdict
from estribo.members.strap.block import block_bars, block_verdict
from estribo.members.strap.boundary import plot_notices, with_plot_checks
from estribo.members.strap.lever import Lever
from estribo.members.strap.relief import held_down, relieved
from estribo.members.strap.solids import strap_solids
from estribo.model.bars import BarSet
from estribo.model.checks import Check, Design
from estribo.model.foundations.rafts import StrappedFooting
from estribo.model.geometry import Region, Solid
from estribo.model.settings import Settings
from estribo.model.structure import Structure

__all__ = [
    "plot_notices",
    "relieved",
    "size_within_plot",
    "strap_bodies",
    "strap_designs",
    "strap_misfits",
    "with_plot_checks",
]


def strap_designs(footing: StrappedFooting, site: Site, stated: StatedBars | None) -> dict[str, Design]:
    lever, own, beam = Lever(footing, site), site.id_of(footing), site.id_of(footing.strap)
    block = block_verdict(lever, block_bars(lever, own) if stated is None else stated[own])
    strap = strap_verdict(lever, strap_bars(lever, beam) if stated is None else stated[beam])
    held = held_down(footing, site.structure.footings, site)
    return {own: block, beam: replace(strap, limit_states=(*strap.limit_states, held))}


def strap_bodies(footing: StrappedFooting, structure: Structure) -> dict[str, Body]:
    block = Solid(Region.of(footing.shape), footing.base_m, footing.top_m)
    solids = strap_solids(footing, structure)
    sides = 2 * sum(solid.volume_m3 for solid in solids) / footing.strap.width_m
    return {footing.mark: Body((block,), footing.shape.length * footing.h_m), footing.strap.mark: Body(solids, sides)}


def strap_misfits(
    footing: StrappedFooting, structure: Structure, stated: StatedBars, settings: Settings
) -> Iterator[tuple[str, Iterator[Check]]]:
    site = Site(structure, {}, settings)
    own, beam = site.id_of(footing), site.id_of(footing.strap)
    yield own, fit.footing_fit(footing, stated[own], settings)
    yield beam, _fit(Lever(footing, site), stated[beam])


def _fit(lever: Lever, bars: Sequence[BarSet]) -> Iterator[Check]:
    strap, inset = lever.footing.strap, lever.cover_m - fit.SLACK_M
    plan = (lever.axis.strip(strap.width_m, 0.0, lever.end_m) | lever.footing.shape).buffer(-inset, join_style="mitre")
    room = fit.Prism(plan, lever.soffit_m + inset, lever.footing.top_m - inset)
    depth_m = strap.depth_m - 2 * lever.lane_m
    spare = [
        max(strap.width_m - np.ptp(lever.axis.offsets(one.points[2:5, :2])), depth_m - np.ptp(one.points[2:5, 2])) / 2
        - one.diameter_m / 2
        for one in bars
        if one.role == "stirrup" and one.layer == 1
    ]
    yield from fit.verdict([one for one in bars if not fit.within(one, [room])], max(spare, default=0.0), lever.cover_m)
