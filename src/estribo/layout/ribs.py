"""Which mould or joist a panel gets, and which way its ribs run."""

from dataclasses import replace

import numpy as np
import shapely

from estribo.model.errors import InputError
from estribo.model.geometry import axes
from estribo.model.settings import Settings
from estribo.model.slabs import Slab
from estribo.model.slabs.ribs import CATALOGUE, Mould, Ribs
from estribo.nbr.durability import cover_m
from estribo.nbr.lattice import FACTORY_COVER_M

SPAN_OVER_DEPTH = {True: 27.0, False: 25.0}  # by whether the ribs run both ways
ROOM_FOR_A_BAR_M = 0.016
UNDER_THE_COVER_M = 0.025  # of topping, for two layers of top bars
OVER_TRUSS_M = 0.015  # likewise, for two of 8 mm


def with_ribs(slab: Slab, settings: Settings, span_m: float | None = None) -> Slab:
    """The panel in the floor system of the settings. `span_m` is for one that does not span between its own edges."""
    lattice = settings.structure.slab == "lattice"
    sides = np.ptp(np.array(slab.region.outline) @ axes(slab.angle_deg).T, axis=0)
    ways = settings.ribs.ways
    squarish = bool(span_m or max(sides) <= 2 * min(sides))
    two_way = not lattice and (ways == "two" or (ways == "auto" and squarish))
    if not two_way and sides[0] > sides[1] + 1e-3:
        slab = replace(slab, angle_deg=slab.angle_deg + 90)
    if not span_m:
        outline = shapely.Polygon(slab.region.outline)
        span_m = 2 * shapely.maximum_inscribed_circle(outline, 0.02).length if two_way else float(min(sides))
    choices = moulds_for(settings, lattice)
    mould = next((m for m in choices if m.depth_m >= span_m / SPAN_OVER_DEPTH[two_way]), choices[-1])
    topping = least_topping_m(settings, lattice)
    first = Ribs(spacing_m=mould.spacing_m, width_m=mould.width_m, topping_m=topping, two_way=two_way)
    return with_mould(replace(slab, ribs=first), _topped(mould, topping))


def least_topping_m(settings: Settings, lattice: bool) -> float:
    """A truss is as tall as the fillers and stands on its cover, so it takes up that much of the topping."""
    cover = cover_m(exposure=settings.concrete.exposure, member="slab")
    over_truss = cover - FACTORY_COVER_M + OVER_TRUSS_M
    return round(cover + max(UNDER_THE_COVER_M, over_truss * lattice), 3)


def with_mould(slab: Slab, mould: Mould) -> Slab:
    """A ribbed panel keeps its ways and its solid edges. Flush capitals stay flush."""
    assert slab.ribs
    ribs = replace(
        slab.ribs,
        spacing_m=mould.spacing_m,
        width_m=mould.width_m,
        soffit_m=mould.soffit_m,
        topping_m=mould.topping_m,
        lattice=mould.lattice,
        filler_kn_m3=mould.filler_kn_m3,
        mould=mould.name,
    )
    return with_depth(slab, ribs, mould.depth_m)


def with_depth(slab: Slab, ribs: Ribs, depth_m: float) -> Slab:
    rise = depth_m - slab.thickness_m
    capitals = tuple(replace(each, depth_m=round(each.depth_m + rise, 4)) for each in slab.capitals)
    return replace(slab, ribs=ribs, thickness_m=round(depth_m, 4), capitals=capitals)


def deeper(slab: Slab, settings: Settings) -> Slab | None:
    """With the catalogue's next depth, in the same module if it has one. None at the catalogue's end."""
    assert slab.ribs
    spacing, height = slab.ribs.spacing_m, slab.thickness_m - slab.ribs.topping_m
    choices = [m for m in moulds_for(settings, slab.ribs.lattice) if m.height_m > height + 1e-6]
    if not choices:
        return None
    mould = next((m for m in choices if m.spacing_m == spacing), choices[0])
    return with_mould(slab, _topped(mould, slab.ribs.topping_m))


def _topped(mould: Mould, least_m: float) -> Mould:
    return replace(mould, topping_m=max(mould.topping_m, least_m))


def moulds_for(settings: Settings, lattice: bool) -> list[Mould]:
    """From the shallowest, without those whose ribs are too thin to cover a bar, if there are others."""
    found = sorted((m for m in settings.moulds or CATALOGUE if m.lattice == lattice), key=lambda m: m.depth_m)
    if not found:
        what = "lattice joist" if lattice else "mould"
        raise InputError(f"{settings.ribs.moulds_file} lists no {what}; add one, or clear ribs.moulds_file")
    least = 2 * cover_m(exposure=settings.concrete.exposure, member="slab") + ROOM_FOR_A_BAR_M
    return found if lattice else [m for m in found if m.soffit_m >= least] or found
