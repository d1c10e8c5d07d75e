"""Which of many equal floors the first pass designs.

A member that must grow on one of them grows on all, so the most strained speak for the rest. This only orders the
work: the last pass designs and checks every floor.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from estribo.analysis.run import Analysis
from estribo.members.building.floors import equal_floors
from estribo.model.structure import Project
from estribo.nbr.concrete import KN_M2_PER_MPA, Concrete

ALIKE = 0.98  # of a beam's largest moment on any floor
LIGHT_KMD = 0.08  # Md / (bw h2 fcd), under which no floor's wind will make a beam grow


def spared(project: Project, analysis: Analysis) -> set[str]:
    """The ids of the beams and slabs of the groups of floors for which others speak."""
    groups, storeys = list(equal_floors(project.structure)), project.structure.storeys
    needs, left = list(_needs(project, analysis, groups)), set(range(len(groups)))
    while needs:
        chosen = Counter(group for need in needs for group in sorted(need)).most_common(1)[0][0]
        needs, left = [need for need in needs if chosen not in need], left - {chosen}
    floors = (storeys[index] for group in left for index in groups[group])
    return {storey.id_of(member) for storey in floors for member in (*storey.beams, *storey.slabs)}


def _needs(project: Project, analysis: Analysis, groups: Sequence[Sequence[int]]) -> Iterator[set[int]]:
    """Sets of groups, of each of which one must be designed: for every loading of a floor, and for each of its beams'
    largest hogging and sagging.
    """
    storeys, fcd = project.structure.storeys, Concrete.of(project.settings).fcd_mpa * KN_M2_PER_MPA
    group_of = {index: number for number, group in enumerate(groups) for index in group}
    alike = defaultdict(list)
    for index, floor in enumerate(analysis.solved.cracked.frame.floors):
        alike[floor].append(index)
    for indices in alike.values():
        yield (own := {group_of[index] for index in indices})
        for beam in storeys[indices[0]].beams if len(own) > 1 else ():
            moments = [analysis.forces.beams[storeys[index].id_of(beam)].design.moment_knm for index in indices]
            for peaks in np.array([(-one.min(), one.max()) for one in moments]).T:
                if peaks.max() > LIGHT_KMD * beam.width_m * beam.depth_m**2 * fcd:
                    yield {group_of[indices[at]] for at in np.flatnonzero(peaks >= ALIKE * peaks.max())}
