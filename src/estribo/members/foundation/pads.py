"""Pads as one kind of foundation among others."""

from collections.abc import Iterator, Sequence

import numpy as np

from estribo.members.common import fit
from estribo.members.common.solids import Body
from estribo.members.foundation.check import check_footing
from estribo.members.foundation.design import design_footing
from estribo.members.foundation.seat import shared_seat
from estribo.members.foundation.site import Site, StatedBars, columns_on
from estribo.members.foundation.size import size_footings
from estribo.members.foundation.soil import is_borne
from estribo.members.foundation.solids import footing_formwork_m2, footing_solids, rim_m
from estribo.model.checks import Check, Design
from estribo.model.settings import Settings
from estribo.model.structure import Footing, Structure


def size_pads(site: Site, current: Sequence[Footing]) -> tuple[Footing, ...]:
    """For the columns that have `bases`."""
    columns = [column for column in site.ground.columns if column.mark in site.bases]
    return size_footings(columns, site.bases, site.level_m, site.beam_depth_m, current, site.settings)


def soil_takes(footing: Footing, site: Site) -> bool:
    columns, bases = site.columns_on(footing), site.bases_on(footing)
    seat = shared_seat(columns, bases, footing.centre, footing.angle_deg, site.settings)
    size, depth_m = (footing.a_m, footing.b_m, footing.h_m, rim_m(footing)), site.level_m - footing.base_m
    return (*size, depth_m) in seat.borne or bool(is_borne(seat, np.array([size]), depth_m)[0])


def pad_designs(footing: Footing, site: Site, stated: StatedBars | None) -> dict[str, Design]:
    host, columns, bases = site.id_of(footing), site.columns_on(footing), site.bases_on(footing)
    if stated is None:
        return {host: design_footing(footing, columns, bases, host, site.level_m, site.settings)}
    return {host: check_footing(footing, columns, bases, stated[host], site.level_m, site.settings)}


def pad_bodies(footing: Footing, structure: Structure) -> dict[str, Body]:
    return {footing.mark: Body(footing_solids(footing, columns_on(footing, structure)), footing_formwork_m2(footing))}


def pad_misfits(
    footing: Footing, structure: Structure, stated: StatedBars, settings: Settings
) -> Iterator[tuple[str, Iterator[Check]]]:
    host = structure.storeys[0].id_of(footing)
    yield host, fit.footing_fit(footing, stated[host], settings)
