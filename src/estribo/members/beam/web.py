"""A beam's web in shear and torsion, by model I or II. Arrays are (combination, station)."""

import math

import numpy as np

from estribo.members.beam.deep import is_deep
from estribo.members.beam.demand import Demand
from estribo.model.geometry import Array
from estribo.nbr import shear, torsion
from estribo.nbr.concrete import KN_M2_PER_MPA, Values, fywd_mpa

NEGLIGIBLE_TENSION = 0.25  # of fctd


def crushing_kn(demand: Demand, d_m: Array) -> Values:
    line = demand.line
    return shear.v_rd2_kn(concrete=line.concrete, bw_m=line.beam.width_m, d_m=d_m, theta_deg=line.strut_deg)


def concrete_share_kn(demand: Demand, d_m: Array) -> Array:
    """Nil where the whole section is stretched."""
    line, beam, pull = demand.line, demand.line.beam, -demand.axial_kn
    noticed = NEGLIGIBLE_TENSION * line.concrete.fctd_mpa * KN_M2_PER_MPA * beam.width_m * beam.depth_m
    share = line.v_c_kn(demand.shear_kn, d_m)
    if pull.max() <= noticed:
        return share
    return share * ~((pull > noticed) & (pull * beam.depth_m / 6 > abs(demand.moment_knm)))


def stirrup_shear_kn(demand: Demand, d_m: Array) -> Array:
    """Within d/2 of a column that pushes up, distributed load goes straight into it (NBR 6118 17.4.1.2.1).

    A beam or a column that bears there ends the relief, as does a slab that hangs from the web.
    """
    line, found = demand.line, demand.shear_kn.copy()
    points = [edge for b in line.bearings if b.kind == "carried" for edge in (b.from_m, b.to_m)]
    points += [line.forces.stations_m[node] for node, _ in line.column_loads]
    for span in line.spans if line.settings.beams.reduce_shear else ():
        own, reach = span.stations, float(d_m[span.stations.start]) / 2
        for support, face, sense in ((span.left, span.from_m, 1), (span.right, span.to_m, -1)):
            loaded = span.hung_share or any(abs(point - face) <= reach + 0.1 for point in points)
            if support and support.kind == "column" and not loaded and not is_deep(line, span):
                count = np.count_nonzero(abs(line.stations[own] - face) <= reach)
                first = own.start if sense > 0 else own.stop - count
                there = sense * demand.signed_shear_kn[:, first + count - 1 if sense > 0 else first, None]
                near = found[:, first : first + count]
                np.minimum(near, np.where(there > 0, there, np.inf), out=near)
    return found


def truss_arm_m(demand: Demand, d_m: Array) -> Array:
    """The length of stirrups that one crack crosses."""
    return 0.9 * d_m / math.tan(shear.strut_angle(theta_deg=demand.line.strut_deg))


def taken_kn_m(demand: Demand, legs: Values) -> Array:
    """The yield force, on each metre of stirrups, that torque and hung loads take.

    Only the outer legs resist torque. The inner ones are their equals, so each is debited as much.
    """
    if not demand.is_twisted:
        return demand.hung_kn_m
    each = torsion.a90_m2_m(tsd_knm=demand.torque_knm, tube=demand.tube, theta_deg=demand.line.strut_deg)
    return legs * each * fywd_mpa() * KN_M2_PER_MPA + demand.hung_kn_m


def stirrup_demand_kn_m(demand: Demand, d_m: Array, legs: Values) -> Array:
    left = np.maximum(stirrup_shear_kn(demand, d_m) - concrete_share_kn(demand, d_m), 0)
    return left / truss_arm_m(demand, d_m) + taken_kn_m(demand, legs)


def longest_pitch_m(demand: Demand, d_m: Array) -> Array:
    return shear.pitch_max_m(vsd_kn=demand.largest_shear_kn, vrd2_kn=crushing_kn(demand, d_m), d_m=d_m)


def widest_leg_gap_m(demand: Demand, d_m: Array) -> Values:
    return shear.leg_spacing_max_m(vsd_kn=demand.largest_shear_kn, vrd2_kn=crushing_kn(demand, d_m), d_m=d_m)
