"""The loads along a lift with local second order, and the ellipse of its minimum moments."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from estribo.members.column.second_order import Plane, first_order_terms, in_both_directions, second_order
from estribo.model.geometry import Array, axes
from estribo.model.lazy import cached_property
from estribo.nbr import columns
from estribo.section.polygon import Section

if TYPE_CHECKING:
    from estribo.members.column.loading import Loading

_SENSES = np.array([[[1, 1]], [[-1, 1]], [[1, -1]], [[-1, -1]]])
_ELLIPSE = np.radians(np.arange(0, 360, 5))
_ROUND = np.column_stack([np.cos(_ELLIPSE), np.sin(_ELLIPSE)])
_QUADRANT = 19  # points of the ellipse from 0 to 90 degrees


@dataclass(frozen=True, kw_only=True, eq=False)
class Amplified:
    """With local second order. Unstable rows are left at zero."""

    middle: Array  # (combination, point, 3)
    stable: NDArray[np.bool_]  # (combination,)
    ellipse: Array  # (point, 3), at the largest axial force
    ellipse_stable: bool

    @cached_property
    def stands(self) -> bool:
        return self.ellipse_stable and bool(self.stable.all())


def amplified(lifts: Sequence["Loading"], section: Section | None, symmetric: bool) -> list[Amplified]:
    """Of lifts that differ only in their forces and lengths, or of one with its `section`.

    Here moments are (lift, row, place, plane), in the planes' axes. Two last rows hold the minima, in each sense.
    """
    first, count = lifts[0], len(lifts[0].base)
    planes, turn = first.planes, axes(first.turn_deg)  # from the right, takes (Mx, My) to the planes' axes
    loads = np.array([(one.base, one.top) for one in lifts]).swapaxes(1, 2)
    own, largest = (loads[:, :, 0, 0] + loads[:, :, 1, 0]) / 2, loads[..., 0].max(axis=(1, 2))
    bending = own if first.n_unbraced_kn is None else np.array([one.n_unbraced_kn for one in lifts])
    heaviest = np.maximum(largest, bending.max(axis=1, initial=0.0))[:, None]  # the ellipse is drawn only here
    depths = np.array([plane.h_m for plane in planes])
    least = columns.minimum_moment_knm(nd_kn=heaviest, h_m=np.array(first.depths_m or depths))
    reach = np.sqrt(least**2 @ turn**2)[:, None]
    shares = (least[:, None] * (_ROUND[:_QUADRANT] if symmetric else _ROUND)) @ turn / np.maximum(reach, 1e-12)

    for acting, one in zip(loads, lifts, strict=True):
        for index, uniform in enumerate(one.unbraced, 1):
            if uniform is not None:
                acting[..., index] = uniform[:, None]
    nd, ends = np.concatenate([bending, heaviest, heaviest], axis=1), np.empty((len(lifts), count + 2, 2, 2))
    ends[:, :-2], ends[:, -2], ends[:, -1] = loads[..., 1:] @ turn if first.turn_deg else loads[..., 1:], reach, -reach
    senses = np.ones((len(lifts), count, 1, 1, 2))
    if not symmetric:  # a moment under the minimum has no sense that can be trusted
        small = np.abs(ends).max(axis=2) < columns.minimum_moment_knm(nd_kn=nd[..., None], h_m=depths)
        senses = np.where(small[:, :-2, None, None], _SENSES, 1.0)
    if section and first.couples_planes:
        middle, ellipse = (part[None] for part in _together(planes, section, nd[0], ends[0], senses[0], shares[0]))
    else:
        middle, ellipse = _apart(
            tuple(_of_all(lifts, index, count + 2) for index in (0, 1)), section, nd, ends, senses, shares
        )

    held = [plane.held for plane in planes]
    if held[0] != held[1]:  # the longer length peaks where this lift ends, beside the other plane's end moment
        peak = np.take_along_axis(middle, np.abs(middle).argmax(axis=2)[:, :, None], axis=2)
        middle = np.concatenate([middle, np.where(held, ends[:, :-2], peak)], axis=2)
    stable, ellipse_stable = (np.asarray(np.isfinite(part).all(axis=(-2, -1))) for part in (middle, ellipse))
    forces = [(bending, heaviest)] + [(own, largest[:, None])] * (bending is not own)
    middle = np.concatenate([_loads(first, n[..., None], middle, stable[..., None, None]) for n, _ in forces], axis=2)
    ellipse = np.concatenate([_loads(first, n, ellipse, ellipse_stable[:, None, None]) for _, n in forces], axis=1)
    return [
        Amplified(middle=middle[n], stable=stable[n], ellipse=ellipse[n], ellipse_stable=bool(ellipse_stable[n]))
        for n in range(len(lifts))
    ]


def _of_all(lifts: Sequence["Loading"], index: int, rows: int) -> Plane:
    plane, lengths = lifts[0].planes[index], [one.planes[index].le_m for one in lifts]
    return replace(plane, le_m=np.repeat(lengths, rows)) if len(set(lengths)) > 1 else plane


def _loads(loading: "Loading", nd_kn: Array, moments_knm: Array, stable: NDArray[np.bool_]) -> Array:
    """Back in the column's axes, with the last factor."""
    loads = np.empty((*moments_knm.shape[:-1], 3))
    loads[..., 0], loads[..., 1:] = nd_kn, moments_knm
    loads = np.where(stable, loads, 0.0)
    if loading.turn_deg:
        loads[..., 1:] = loads[..., 1:] @ axes(loading.turn_deg).T
    return loads * max(plane.final_factor for plane in loading.planes)


def _apart(
    planes: tuple[Plane, ...], section: Section | None, nd: Array, ends: Array, senses: Array, shares: Array
) -> tuple[Array, Array]:
    """Moments along each lift in each of the `senses`, and its ellipse, whose points are `shares` of the minima."""
    rows = [second_order(p, section, nd.ravel(), ends[..., i].reshape(-1, 2)).along_knm for i, p in enumerate(planes)]
    along = np.dstack(rows).reshape(*nd.shape, -1, 2)
    totals = np.where(np.isfinite(along[:, -2:]), np.abs(along[:, -2:]), np.nan).max(axis=(1, 2))
    return (along[:, :-2, None] * senses).reshape(*senses.shape[:2], -1, 2), shares * totals[:, None]


def _together(
    planes: tuple[Plane, ...], section: Section, nd: Array, ends: Array, senses: Array, shares: Array
) -> tuple[Array, Array]:
    """As `_apart`, for one lift. Each point of its first-order ellipse grows by itself, beside that of the totals."""
    terms = np.stack([first_order_terms(plane, nd, ends[..., i]) for i, plane in enumerate(planes)], axis=2)
    rows = np.vstack([(terms[:-2, None] * senses).reshape(-1, 3, 2), terms[-2] * shares[:, None]])
    forces = np.concatenate([np.repeat(nd[:-2], senses.shape[1]), np.full(len(shares), nd[-1])])
    along = in_both_directions(planes, section, forces, rows)
    grown = along[-len(shares) :, along.shape[1] // 2]
    return along[: -len(shares)].reshape(len(senses), -1, 2), np.vstack([shares * np.abs(grown).max(axis=0), grown])
