"""All that the forces ask of one wall: of its concrete, of its mesh, and of the places that take loose bars."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Protocol

import numpy as np

from estribo.members.wall.bending import Bending, flange_bending, parapet_bending, pier_bending, spandrel_bending
from estribo.members.wall.cuts import pier_cuts, spandrel_cuts
from estribo.members.wall.edges import End, Top
from estribo.members.wall.local import STRIP, LocalStrips, bearing_checks, hangers
from estribo.members.wall.openings import Jamb, dv_m, jambs
from estribo.members.wall.plane import MESH_KN_CM2, Mesh, UprightCuts, pier_checks, shear_need_cm2_m
from estribo.members.wall.rods import Rod
from estribo.members.wall.site import STRONGER, WallSite
from estribo.members.wall.sizes import is_checked_as_wall
from estribo.members.wall.spandrels import MESH_SHARE, Chord, Web, is_lintel
from estribo.model.checks import Check
from estribo.model.framing import Framing
from estribo.model.lazy import cached_property
from estribo.model.meshes import MeshNeed
from estribo.model.walls.forces import WallForces
from estribo.model.walls.joints import control_joints
from estribo.nbr import wall_mesh, walls

AREAS_CM2_M = [round(0.2 * 1.1**step, 2) for step in range(39)]  # tried for bending, in each layer
WIRES_M = 0.015  # from the cover to the upright wires of each of two meshes, at most


class Place(Protocol):
    """Somewhere that loose bars may be needed."""

    def checks(self, rods: Sequence[Rod]) -> list[Check]: ...

    def rules(self, rods: Sequence[Rod]) -> list[Check]: ...

    def options(self, rods: Sequence[Rod]) -> Iterator[list[Rod]]:
        """Bars to add to those, from the lightest."""


class Demands:
    def __init__(self, site: WallSite, forces: WallForces) -> None:
        self.site, self.forces = site, forces
        self.piers = {pier: pier_cuts(site, pier, forces) for pier in site.piers if pier.role != "column"}
        self.spandrels = {one: spandrel_cuts(one, forces) for one in (*site.parts.lintels, *site.parts.sills)}
        self.upright = UprightCuts(site, forces)
        long = (pier for pier in site.piers if pier.length_m > (STRIP if pier in self.piers else 2 * STRIP) * site.t_m)
        self.local = [LocalStrips(site, pier, forces, self.piers.get(pier)) for pier in long]
        self.hangers = list(hangers(site, forces))
        self.bendings = [
            *(one for pier, cuts in self.piers.items() for one in pier_bending(site, pier, cuts, forces)),
            *(one for part in self.spandrels for one in spandrel_bending(site, part, forces)),
            *parapet_bending(site),
        ]
        self._known: dict[Mesh, list[Place]] = {}

    @cached_property
    def least_need(self) -> MeshNeed:
        """What only the mesh can give."""
        site, wall = self.site, self.site.wall
        two_layers = _fixes_a_cantilever(site) or (site.settings.walls.impact and site.index == 1)
        layers = wall.layers or wall_mesh.layers(t_m=site.t_m, impact_or_cantilever=two_layers)
        shears = [shear_need_cm2_m(site, pier, cuts) for pier, cuts in self.piers.items()]
        bent = [self._bending_cm2_m(layers, [x for x in self.bendings if x.level == way]) for way in (True, False)]
        local = [(0.0, one.need_cm2_m) for one in self.local]
        level, upright = np.max([(self.upright.need_cm2_m, 0.0), bent, *shears, *local], axis=0).tolist()
        return MeshNeed(
            vertical_cm2_m=upright,
            horizontal_cm2_m=level,
            vertical_tension_cm2_m=upright,
            horizontal_tension_cm2_m=level,
            two_layers=two_layers,
            joint_spacing_m=float(np.diff([0.0, *control_joints(wall), wall.length_m]).max()),
        )

    def need(self, mesh_cm2_m: float) -> MeshNeed:
        """With the tension that a mesh of this area is counted on to carry, for which its laps and ties must serve."""
        pulls = [(-np.minimum(*cuts.ends_kn_m), cuts.at_m) for cuts in self.piers.values()]
        at_floors = [float(pull[:, [at.argmin(), at.argmax()]].max()) for pull, at in pulls]
        means = (
            force / np.maximum(length, 1e-9) for x in self.piers.values() for length, force in map(x.tension, (0, 1))
        )
        upright = max([0.0, *at_floors, *(float(mean.max()) for mean in means)])
        level = max((float(-np.minimum(*cuts.ends_kn_m).min()) for cuts in self.spandrels.values()), default=0.0)
        need = self.least_need
        return replace(
            need,
            vertical_tension_cm2_m=max(need.vertical_cm2_m, min(upright / MESH_KN_CM2, mesh_cm2_m)),
            horizontal_tension_cm2_m=max(need.horizontal_cm2_m, min(level / MESH_KN_CM2, MESH_SHARE * mesh_cm2_m)),
        )

    def checks(self, mesh: Mesh) -> Iterator[Check]:
        """Those that loose bars do not change."""
        site = self.site
        for pier, cuts in self.piers.items():
            yield from pier_checks(site, pier, cuts, mesh) if is_checked_as_wall(site, pier) else ()
            if pier.role == "flange":  # a central mesh adds next to nothing to it
                yield replace(flange_bending(site, pier, cuts, self.forces.bent).check(site, mesh), remedy=STRONGER)
        yield from (check for one in self.local for check in one.checks(mesh))
        yield from (one.check(site, mesh) for one in self.bendings)
        yield from self.upright.checks(mesh)
        yield from bearing_checks(site, self.forces)

    def places(self, mesh: Mesh) -> list[Place]:
        """In the order in which they get bars, since those of one may serve the next."""
        if mesh not in self._known:
            self._known[mesh] = list(self._places(mesh))
        return self._known[mesh]

    def _places(self, mesh: Mesh) -> Iterator[Place]:
        site = self.site
        yield Top(site)
        sides: dict[str, list[Jamb]] = {}
        for part, cuts in self.spandrels.items():
            opening = part.opening
            if part.name not in sides:
                sides[part.name] = list(jambs(site, part.name, opening, self.forces, mesh))
            rd = np.max([np.zeros((len(cuts.names), 1)), *(one.rd_kn for one in sides[part.name])], axis=0)
            tie = np.asarray(walls.deviation_kn(rd_kn=rd, ah_m=opening.to_m - opening.from_m, dv_m=dv_m(site, part)))
            # With no sill on it, a lintel's net compression is balanced by a pull at the level of the slab.
            alone = is_lintel(part) and not site.above_m((opening.from_m + opening.to_m) / 2)
            added = (tie, np.maximum(cuts.n_kn, 0.0) * alone)[:: 1 if is_lintel(part) else -1]
            terms = {"Rd_kN": rd, "dv_m": dv_m(site, part)}
            for edge in (0, 1):
                yield Chord(
                    site=site, spandrel=part, cuts=cuts, edge=edge, mesh=mesh, added_kn=added[edge], tie_terms=terms
                )
            yield Web(site=site, spandrel=part, cuts=cuts, mesh=mesh)
        yield from (one for own in sides.values() for one in own)
        for pier, cuts in self.piers.items():
            yield from (End(site=site, pier=pier, cuts=cuts, end=end, mesh=mesh) for end in (0, 1)[: 2 - cuts.uniform])

    def headline(self) -> dict[str, float]:
        """They are not concurrent."""
        whole = [self.forces.across(z, 0.0, self.site.wall.length_m) for z in (0.0, self.site.height_m / 2)]
        found = {"Nd_kN": float(whole[0].n_kn.max()), "Nd_min_kN": float(whole[0].n_kn.min())}
        found["Vd_kN"] = max(float(abs(one.v_kn).max()) for one in whole)
        return found | {"Md_kNm": float(abs(whole[0].m_knm).max())}

    def _bending_cm2_m(self, layers: int, bendings: Sequence[Bending]) -> float:
        def serves(area: float) -> bool:
            mesh = Mesh(cm2_m=layers * area, layers=layers, pitch_m=0.0, offset_m=layer_offset_m(self.site))
            return all(one.used(self.site, mesh).max() <= 1 for one in bendings)

        if not bendings:
            return 0.0
        return layers * AREAS_CM2_M[min(bisect_left(AREAS_CM2_M, True, key=serves), len(AREAS_CM2_M) - 1)]


def layer_offset_m(site: WallSite) -> float:
    return max(site.t_m / 2 - site.cover_m - WIRES_M, 0.0)


def _fixes_a_cantilever(site: WallSite) -> bool:
    framing = Framing.of(site.structure.storeys[site.index])
    slabs = (slab.region.shape for slab in framing.slabs if slab.mark in framing.cantilevers)
    return any((site.wall.line & shape.buffer(site.t_m)).length > 4 * site.t_m for shape in slabs)
