"""What the analysis hands to the members.

Signs: axial force is positive in compression. On a horizontal section, Mx is positive when it compresses the +y
side and My when it compresses the +x side. Beam and slab moments are positive when they sag. Deflection is positive
downward. The first axis of each array of design values runs over the ultimate combinations, so a row is concurrent.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

from estribo.model.geometry import Array, Indices
from estribo.model.vibration import FloorVibration
from estribo.model.walls.forces import StripFootingForces, WallForces


@dataclass(frozen=True, kw_only=True, eq=False)
class BladeForces:
    """One blade of a lift, about the middle of its centre line. Arrays are (combination, 2): base, top."""

    n_kn: Array
    m_in_knm: Array  # in its plane, positive when it compresses the blade's end
    m_out_knm: Array  # over its whole length, positive when it compresses the left face
    v_in_kn: Array  # positive when what is above pushes toward the blade's end
    v_out_kn: Array  # likewise toward its left


@dataclass(frozen=True, kw_only=True, eq=False)
class ColumnForces:
    """One lift, in its own axes as built, with global second order. End moments of one sign stretch the same face."""

    combinations: tuple[str, ...]
    n_kn: Array  # (combination, 2): base, top
    mx_knm: Array  # (combination, 2)
    my_knm: Array
    sustained: Array  # (3, 2): quasi-permanent N, Mx and My, at base and top
    le_xx_m: float  # effective length for Mx, which bends the side by_m
    le_yy_m: float
    held_xx: bool  # False if nothing holds one end in that plane: le spans further, and alpha_b is 1
    held_yy: bool
    beam_depth_m: float  # of the deepest beam at its top
    slab_depth_m: float = 0.0  # of the thinnest slab there, or nil if one has ribs
    blades: tuple[BladeForces, ...] = ()  # of a core, one to one with the column's
    # By combination, where several lifts make one length between two floors: the first-order moment that, acting all
    # along that length, stands for theirs in its second order.
    mx_unbraced_knm: Array | None = None
    my_unbraced_knm: Array | None = None
    n_unbraced_kn: Array | None = None  # (combination,): the largest in the lifts that make one length with it


@dataclass(frozen=True, kw_only=True, eq=False)
class BaseForces:
    """What a column puts on the top of its footing, at the column's centre as designed, in the building's axes.

    Columns of the arrays: N, Hx, Hy, Mx, My. Hx pushes the footing toward +x, so at depth h it adds Hx h to My.
    """

    combinations: tuple[str, ...]
    design: Array  # (combination, 5)
    service_combinations: tuple[str, ...]
    characteristic: Array  # (service combination, 5), for the soil
    cantilever: bool = False  # no floor holds it in some direction, so its local second order peaks here


@dataclass(frozen=True, kw_only=True, eq=False)
class BeamState:
    """Forces at both ends of each piece between two stations: (..., piece, 2). Shear is dM/ds."""

    moment_knm: Array
    shear_kn: Array
    torque_knm: Array
    deflection_m: Array  # (..., station), elastic


@dataclass(frozen=True, kw_only=True, eq=False)
class BeamForces:
    combinations: tuple[str, ...]
    stations_m: Array
    inertias_m4: Array  # of each piece, as the service states took it
    design: BeamState
    sideways_knm: Array  # (combination, piece, 2), magnitudes; zero beside a slab
    axial_kn: Array  # (combination, piece), likewise zero there
    frequent_combinations: tuple[str, ...]
    frequent: BeamState  # the service states use gross sections
    sustained: BeamState  # quasi-permanent, with no combination axis
    self_weight: BeamState  # likewise: all that acts before the walls are built
    live: BeamState  # likewise


@dataclass(frozen=True, kw_only=True, eq=False)
class JointForces:
    """What a floor puts on one column: all its panels and beams together.

    Columns of the arrays: F, downward; Mx, which presses the +y side down; My, which presses the +x side down.
    The moments are about the column's centre, in the building's axes: Mx = F ey and My = F ex.
    """

    column: str  # its mark
    design: Array  # (combination, 3)
    permanent_kn: float  # characteristic
    live_kn: float
    beamed: bool  # beams bring the load, so that the slab does not punch


@dataclass(frozen=True, kw_only=True, eq=False)
class SlabForces:
    """At the nodes of one panel. Moments are (..., node, 3): mxx, myy, mxy in the building's axes, over 1 m strips."""

    combinations: tuple[str, ...]
    points: Array
    supported: Indices  # the nodes on beams and columns
    support_lengths_m: Array  # the length of support that each of them stands for
    design_knm_m: Array
    reactions_kn: Array  # (combination, supported node)
    frequent_combinations: tuple[str, ...]
    frequent_knm_m: Array
    sustained_knm_m: Array
    sustained_deflection_m: Array
    self_weight_deflection_m: Array
    live_deflection_m: Array
    permanent_knm_m: Array
    joints: tuple[JointForces, ...] = ()  # with the columns that the panel touches
    # (combination, node, 2), of ribbed and flat slabs: on sections normal to x and to y, likewise over 1 m strips.
    # vx is dmxx/dx + dmxy/dy. Within a metre of a support it may read low: there reactions and joints count.
    shear_kn_m: Array | None = None
    # Where the panel lies on both sides of a support: a label for that support at each supported node, or else -1,
    # and the part of each reaction that comes from its right.
    inner_lines: Indices | None = None
    from_right_kn: Array | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class Forces:
    """By member id; `bases` by column mark. The analysis finds a member's only when they are asked for."""

    columns: Mapping[str, ColumnForces]
    bases: dict[str, BaseForces]
    beams: Mapping[str, BeamForces]
    slabs: Mapping[str, SlabForces]
    vibrations: Mapping[str, FloorVibration] = field(default_factory=dict)  # by the name of each storey with a slab
    walls: dict[str, WallForces] = field(default_factory=dict)
    strips: dict[str, StripFootingForces] = field(default_factory=dict)  # by footing mark
