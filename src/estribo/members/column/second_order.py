"""Local second order of a column, in one plane or in both together, for many combinations at once."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from estribo.model.errors import OutOfRange
from estribo.model.geometry import Array
from estribo.nbr import columns
from estribo.nbr.columns import GAMMA_F3
from estribo.nbr.concrete import KN_M2_PER_MPA, Concrete, Values
from estribo.section.biaxial import NODES, biaxial_shape
from estribo.section.curvature import Axis, moment_curvature, ultimate_moment_knm
from estribo.section.polygon import Section
from estribo.section.slender import STATIONS, deflected_shape


@dataclass(frozen=True, kw_only=True)
class Plane:
    concrete: Concrete
    axis: Axis
    ac_m2: float
    radius_m: float  # of gyration
    h_m: float  # the overall depth in this plane
    le_m: Values  # one for each row of forces, if lifts are taken together by a method that needs no bars
    method: str  # one that is valid here; never "auto"
    held: bool = True  # at both ends; if not, the larger end moment acts all along
    stretch: float = 0.0  # creep, as a coefficient on the concrete's strains
    e_cc_m: float = 0.0  # creep, as an eccentricity
    imperfect: bool = False  # the first-order moment at mid-height is at least Nd ea
    always: bool = False  # second order even below lambda_1
    end_floor: bool = False  # the moment at mid-height is at least the larger end moment
    no_less_than: str = ""  # an approximate method, as a floor to `coupled`

    @property
    def slenderness(self) -> float:
        return self.le_m / self.radius_m

    @property
    def kind(self) -> Hashable:
        """Lifts of one kind can be taken together."""
        return tuple((vars(self) | {"le_m": self.le_m * (self.method == "coupled")}).values())

    @property
    def euler_load_kn(self) -> float:
        return columns.euler_load_kn(concrete=self.concrete, inertia_m4=self.ac_m2 * self.radius_m**2, le_m=self.le_m)

    @property
    def needs_bars(self) -> bool:
        return self.method == "general" or (self.method == "coupled" and not self.stocky)

    @property
    def stocky(self) -> bool:
        """Whether second order is waived whatever the forces."""
        return self.slenderness <= columns.LEAST_LAMBDA_1 and not self.always and self.method != "general"

    @property
    def final_factor(self) -> float:
        """The 2014 edition puts gamma_n1 on all the final forces; later ones, on the second-order part."""
        return columns.gamma_n1(slenderness=self.slenderness) if self.concrete.edition == "2014" else 1.0

    @property
    def second_order_factor(self) -> float:
        return columns.gamma_n1(slenderness=self.slenderness) / self.final_factor

    @property
    def crooked_m(self) -> float:
        return columns.imperfection_m(le_m=self.le_m) * self.imperfect


@dataclass(frozen=True, kw_only=True, eq=False)
class Moments:
    """A row for each combination."""

    ma_knm: Array  # the larger end moment, with its sign
    m1d_min_knm: Array
    alpha_b: Array
    lambda_1: Array
    required: NDArray[np.bool_]
    along_knm: Array  # (row, station), before `final_factor`: mid-height, or every node of the general method
    deflection_m: Array | None = None
    ei_sec_knm2: Array | None = None

    @property
    def stable(self) -> NDArray[np.bool_]:
        return np.isfinite(self.along_knm.sum(axis=1))

    @property
    def total_knm(self) -> Array:
        return np.maximum(np.abs(self.along_knm).max(axis=1), np.abs(self.ma_knm))


def second_order(plane: Plane, section: Section | None, nd_kn: Array, ends_knm: Array) -> Moments:
    """`ends_knm` is (row, 2): base and top. For the minimum moment, give it at both ends."""
    base, top, ma = _end_moments(plane, ends_knm)
    nd = np.maximum(nd_kn, 0.0)
    least = columns.minimum_moment_knm(nd_kn=nd, h_m=plane.h_m)
    alpha_b = columns.alpha_b(ma_knm=ma, mb_knm=base + top - ma, m1d_min_knm=least)
    lambda_1 = columns.lambda_1(e1_m=np.abs(ma) / np.maximum(nd, 1e-9), h_m=plane.h_m, alpha_b=alpha_b)
    required = (plane.slenderness > lambda_1) & (nd > 0)
    deflection = ei = None

    if plane.method == "general":
        first = first_order_terms(plane, nd, ends_knm) @ _diagrams(STATIONS).T
        shape = _shape(plane, _given(section), nd, first)
        along, deflection = first + plane.second_order_factor * nd[:, None] * shape, np.abs(shape).max(axis=1)
    else:
        m1 = np.maximum(alpha_b * np.abs(ma), nd * plane.crooked_m) + nd * plane.e_cc_m
        total = _approximate_knm(plane.no_less_than or plane.method, plane, nd, m1)
        if plane.method == "coupled" and (section or plane.needs_bars):
            ei = _secant_stiffness_knm2(plane, _given(section), nd)
            total = np.maximum(total, columns.by_secant_knm(m1_knm=m1, nd_kn=nd, le_m=plane.le_m, ei_knm2=ei))
        total = np.maximum(np.where(required | plane.always, total, m1), np.abs(ma) * plane.end_floor)
        along = np.where(ma < 0, -total, total)[:, None]
    return Moments(
        ma_knm=ma,
        m1d_min_knm=least,
        alpha_b=alpha_b,
        lambda_1=lambda_1,
        required=required,
        along_knm=along,
        deflection_m=deflection,
        ei_sec_knm2=ei,
    )


def first_order_terms(plane: Plane, nd_kn: Array, ends_knm: Array) -> Array:
    """For the general method, (row, 3): the moments at base and top, with creep, and what the bow adds between."""
    base, top, ma = _end_moments(plane, ends_knm)
    nd, sense = np.maximum(nd_kn, 0.0), np.where(ma < 0, -1.0, 1.0)
    bow, crept = np.maximum(nd * plane.crooked_m - np.abs(base + top) / 2, 0.0), sense * nd * plane.e_cc_m
    return np.column_stack([base + crept, top + crept, sense * bow])


def in_both_directions(planes: Sequence[Plane], section: Section, nd_kn: Array, terms_knm: Array) -> Array:
    """The general method, coupled. From `first_order_terms`, (row, 3, plane), to moments, (row, station, plane).

    A row is NaN where the column is unstable.
    """
    along, pushed = _diagrams(STATIONS) @ terms_knm, nd_kn > 0
    if pushed.any():
        rows, copies = np.unique(
            np.column_stack([nd_kn[pushed], terms_knm[pushed].reshape(-1, 6)]), axis=0, return_inverse=True
        )
        shape = biaxial_shape(
            section,
            n_kn=rows[:, 0] / GAMMA_F3,
            first_order_knm=_diagrams(NODES) @ rows[:, 1:].reshape(-1, 3, 2) / GAMMA_F3,
            lengths_m=(planes[0].le_m, planes[1].le_m),
            creep=planes[0].stretch,
        )
        factors = [plane.second_order_factor for plane in planes]
        along[pushed] += (rows[:, :1, None] * shape * factors)[copies.ravel()]
    return along


def _diagrams(at: Array) -> Array:
    return np.column_stack([1 - at, at, np.sin(np.pi * at)])


def _end_moments(plane: Plane, ends_knm: Array) -> tuple[Array, Array, Array]:
    """At the base, at the top, and the larger of them."""
    base, top = ends_knm.T
    ma = np.where(np.abs(base) >= np.abs(top), base, top)
    return (base, top, ma) if plane.held else (ma, ma, ma)


def _approximate_knm(method: str, plane: Plane, nd: Array, m1: Array) -> Array:
    """By a method that needs no bars; any other leaves the first-order moment."""
    if method == "curvature":
        nu = nd / (plane.ac_m2 * plane.concrete.fcd_mpa * KN_M2_PER_MPA)
        return columns.by_curvature_knm(m1_knm=m1, nd_kn=nd, nu=nu, le_m=plane.le_m, h_m=plane.h_m)
    return columns.by_kappa_knm(m1_knm=m1, nd_kn=nd, le_m=plane.le_m, h_m=plane.h_m) if method == "kappa" else m1


def _shape(plane: Plane, section: Section, nd: Array, first_order: Array) -> Array:
    curves = moment_curvature(section, axis=plane.axis, n_kn=nd / GAMMA_F3, creep=plane.stretch, fine=True)
    shape = deflected_shape(curves, n_kn=nd / GAMMA_F3, first_order_knm=first_order / GAMMA_F3, length_m=plane.le_m)
    return np.where(nd[:, None] > 0, shape, 0.0)


def _secant_stiffness_knm2(plane: Plane, section: Section, nd: Array) -> Array:
    """At MRd / gamma_f3, in the softer sense; zero where the curve does not get there."""
    curves = moment_curvature(section, axis=plane.axis, n_kn=nd / GAMMA_F3, creep=plane.stretch)
    senses = (1,) if section.symmetric else (1, -1)
    moments = np.column_stack([s * ultimate_moment_knm(section, axis=plane.axis, n_kn=nd, sense=s) for s in senses])
    with np.errstate(all="ignore"):
        stiffness = moments / GAMMA_F3 / curves.curvature_at(moments / GAMMA_F3)
    return np.where(np.isfinite(stiffness) & (moments * senses > 0), np.maximum(stiffness, 0.0), 0.0).min(axis=1)


def _given(section: Section | None) -> Section:
    if section is None:
        raise OutOfRange("the methods 'coupled' and 'general' need the bars")
    return section
