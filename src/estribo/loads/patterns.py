"""Pattern loading (NBR 6118 14.6.6.3), as reliefs of the live load on the panels that each pattern leaves unloaded."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from shapely import STRtree

from estribo.loads.areas import SPECK_M2
from estribo.loads.bays import bays
from estribo.loads.live import live_part, of_occupancy
from estribo.loads.panel_sets import loaded_sets
from estribo.loads.slab_weights import usual_kn_m2
from estribo.model.framing import Framing
from estribo.model.geometry import Region, Segment, polygons
from estribo.model.loads import LIVE_CASES, AreaLoad, FloorLoads, LineLoad, Occupancy, Relief
from estribo.model.notices import Assumption, Notice
from estribo.model.structure import Project, Storey
from estribo.nbr.live_loads import needs_patterns


@dataclass(frozen=True)
class Pattern:
    """It has a relief for each live case, so that a combination takes off exactly what it put on."""

    name: str
    reliefs: Mapping[str, Relief]


@dataclass(frozen=True)
class Patterns:
    patterns: tuple[Pattern, ...] = ()
    storeys: frozenset[int] = frozenset()  # those that have any
    assumptions: tuple[Assumption, ...] = ()
    warnings: tuple[Notice, ...] = ()


def live_patterns(project: Project, floors: Sequence[FloorLoads]) -> Patterns:
    storeys, option = project.structure.storeys, project.settings.loads.patterns
    heavy = [list(_dominated(storey, floor)) for storey, floor in zip(storeys, floors, strict=True)]
    if option == "never":
        return Patterns(warnings=tuple(_not_applied([slab for slabs in heavy for slab in slabs])))
    unloaded = [
        _unloaded(_regions(storey), _secondary(storey), live_part(floor)) if slabs or option == "always" else ()
        for storey, floor, slabs in zip(storeys, floors, heavy, strict=True)
    ]
    patterns = tuple(_pattern(number, unloaded) for number in range(max(map(len, unloaded))))
    if not patterns:
        return Patterns()
    indices = [index for index, own in enumerate(unloaded) if own]
    names = ", ".join(storeys[index].name for index in indices)
    reason = f"The live load is also applied in {len(patterns)} patterns, with no horizontal action, at {names}"
    return Patterns(patterns, frozenset(indices), (Assumption(setting="loads.patterns", value=option, reason=reason),))


def _pattern(number: int, unloaded: Sequence[Sequence[Mapping[Occupancy, FloorLoads]]]) -> Pattern:
    """A floor that has fewer patterns stays fully loaded."""
    name, reliefs = f"pattern {number + 1}", {}
    for occupancy, case in LIVE_CASES.items():
        floors = tuple(own[number][occupancy] if number < len(own) else FloorLoads() for own in unloaded)
        if any(floor.areas or floor.lines for floor in floors):
            reliefs[case] = Relief(name=f"{case} off in {name}", floors=floors, multipliers=(1.0,) * len(floors))
    return Pattern(name, reliefs)


def _regions(storey: Storey) -> tuple[Region, ...]:
    framing = Framing.of(storey)
    return tuple(region for slab in storey.slabs for region in bays(framing, slab))


def _secondary(storey: Storey) -> tuple[Segment, ...]:
    framing = Framing.of(storey)
    return tuple(Segment(start=beam.start, end=beam.end) for beam in storey.beams if not framing.seats(beam))


def _dominated(storey: Storey, floor: FloorLoads) -> Iterator[str]:
    """The slabs over most of which the live load dominates. A lift's machine is always there."""
    weights = [usual_kn_m2(slab) for slab in storey.slabs]

    def dominates(area: AreaLoad, own_kn_m2: float) -> bool:
        heavy = needs_patterns(dead_kn_m2=own_kn_m2 + area.dead_kn_m2, live_kn_m2=area.live_kn_m2)
        return heavy and area.use != "lift-machine"

    candidates = [area for area in floor.areas if weights and dominates(area, min(weights))]
    for slab, own in zip(storey.slabs, weights, strict=True):
        covered = sum(_overlap_m2(area.region, slab.region) for area in candidates if dominates(area, own))
        if covered > slab.region.shape.area / 2:
            yield storey.id_of(slab)


@lru_cache(maxsize=16384)
def _overlap_m2(first: Region, second: Region) -> float:
    return (first.shape & second.shape).area


@lru_cache(maxsize=64)
def _unloaded(
    regions: tuple[Region, ...], secondary: tuple[Segment, ...], live: FloorLoads
) -> tuple[Mapping[Occupancy, FloorLoads], ...]:
    """For each pattern of one floor, the live load that is absent."""
    if len(regions) < 2:
        return ()
    tree = STRtree([region.shape for region in regions])
    areas: list[tuple[int, AreaLoad]] = [
        (panel, replace(area, region=Region.of(part)))
        for area in live.areas
        for panel in sorted(tree.query(area.region.shape, "intersects").tolist())
        for part in polygons(area.region.shape & regions[panel].shape, SPECK_M2)
    ]
    guards: list[tuple[int, LineLoad]] = [
        (int(tree.nearest(line.line.centroid)), line) for line in live.lines if line.what == "guard"
    ]
    absent = (
        FloorLoads(
            areas=tuple(area for panel, area in areas if panel not in loaded),
            lines=tuple(line for panel, line in guards if panel not in loaded),
        )
        for loaded in loaded_sets(regions, secondary)
    )
    distinct = (floor for floor in dict.fromkeys(absent) if floor.areas or floor.lines)
    return tuple({occupancy: of_occupancy(floor, occupancy) for occupancy in LIVE_CASES} for floor in distinct)


def _not_applied(slabs: Sequence[str]) -> Iterator[Notice]:
    if slabs:
        yield Notice(
            code="pattern-loading",
            message=f"On {len(slabs)} slabs the live load is heavy enough to need pattern loading, but loads.patterns "
            "is never. Their span moments, and those of their beams, may be higher: set it to auto.",
            message_pt=f"Em {len(slabs)} lajes a sobrecarga exige alternância de cargas, que não foi considerada.",
            members=tuple(slabs),
        )
