"""Thicker walls. Each keeps one thickness all the way up, as its forms are reused, and none stands on a thinner."""

import math
from collections.abc import Mapping
from dataclasses import replace

from estribo.members.wall.site import wall_sites
from estribo.members.wall.sizes import size_rules, too_slender
from estribo.model.checks import Design
from estribo.model.structure import Project, Structure
from estribo.model.walls import BearingWall, covered

THICKNESSES_M = (0.10, 0.12, 0.14, 0.15, 0.18, 0.20, 0.22, 0.25, 0.30)  # 15 cm is the most with one mesh
LONGEST_STEP = 1.5
# A wall that has room for two meshes grows no more if its last step left it this share of its utilisation.
LEAST_GAIN, TWO_MESHES_M = 0.97, 0.18


def with_least_walls(project: Project) -> Project:
    """As thick as their heights and their piers ask, whatever the forces."""
    structure = project.structure
    while structure.has_walls and project.settings.structure.resize:
        wanted = {
            site.wall.mark: next_m(site.wall)
            for site in wall_sites(structure, project.settings).values()
            if too_slender(site) or any(_asks(one.remedy) for one in size_rules(site) if not one.passed)
            if not site.wall.locked
        }
        if (thicker := thickened(structure, wanted)) == structure:
            return replace(project, structure=structure)
        structure = thicker
    return project


def stronger_walls(structure: Structure, designs: Mapping[str, Design], before: dict[str, float]) -> Structure:
    """`before` holds, by mark, the utilisation for which each wall was last thickened, and is kept up to date."""
    used: dict[str, tuple[float, BearingWall]] = {}
    for storey in structure.storeys:
        for wall in (one for one in storey.walls if not one.locked and storey.id_of(one) in designs):
            design = designs[storey.id_of(wall)]
            ratios = [one.utilisation for one in design.failures if _asks(one.remedy)] + [1.1] * _asks(design.unchecked)
            if ratios and max(ratios) > used.get(wall.mark, (0.0, wall))[0]:
                used[wall.mark] = max(ratios), wall
    wanted = {}
    for mark, (ratio, wall) in used.items():
        if wall.thickness_m < TWO_MESHES_M or ratio <= max(LEAST_GAIN * before.get(mark, math.inf), 1.1):
            # Resistance grows at least as fast as the thickness, and much faster where a pier buckles.
            before[mark], wanted[mark] = ratio, next_m(wall, min(ratio**0.5, LONGEST_STEP))
    return thickened(structure, wanted)


def thickened(structure: Structure, wanted_m: Mapping[str, float]) -> Structure:
    """The walls of those marks, and the walls under them. Locked ones stay."""
    wanted, storeys = dict(wanted_m), structure.storeys
    while True:
        asked = dict(wanted)
        for lower, upper in zip(storeys[-2::-1], storeys[::-1], strict=False):
            for wall in (one for one in upper.walls if one.mark in wanted and not one.locked):
                for under in (one for one in lower.walls if covered(wall, one)):
                    wanted[under.mark] = max(wanted.get(under.mark, 0.0), wanted[wall.mark])
        if wanted == asked:
            break

    def resized(wall: BearingWall) -> BearingWall:
        return wall if wall.locked else replace(wall, thickness_m=max(wall.thickness_m, wanted.get(wall.mark, 0.0)))

    return replace(structure, storeys=tuple(replace(one, walls=tuple(map(resized, one.walls))) for one in storeys))


def _asks(remedy: str) -> bool:
    return "thicken" in remedy.lower()


def next_m(wall: BearingWall, times: float = 1.0) -> float:
    least = max(times * wall.thickness_m - 0.005, wall.thickness_m + 1e-6)
    return next((one for one in THICKNESSES_M if one >= least), max(THICKNESSES_M[-1], wall.thickness_m))
