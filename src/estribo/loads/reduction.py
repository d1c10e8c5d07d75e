"""Live-load reduction for columns and footings (NBR 6120:2019 6.12), as reliefs that are in no combination."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import groupby

from estribo.loads.live import live_part, of_occupancy
from estribo.model.geometry import Region, merged
from estribo.model.loads import LIVE_CASES, AreaLoad, FloorLoads, Relief
from estribo.model.notices import Notice
from estribo.model.structure import Project, Storey
from estribo.nbr.live_loads import HOME_USES, REDUCIBLE, USES, reduction_multipliers

SAME_PLAN = 0.05  # the share of a floor by which another may differ from it

Group = tuple[str, tuple[Region, ...]]  # a use, and the slabs of the highest floor that has it


@dataclass(frozen=True)
class Reduction:
    reliefs: Mapping[str, Relief] = field(default_factory=dict)  # by live case
    warnings: tuple[Notice, ...] = ()


def live_reduction(project: Project, floors: Sequence[FloorLoads], patterned: Collection[int]) -> Reduction:
    """A floor with patterns is not reduced, since the two would take the same load off twice."""
    if not project.settings.loads.live_reduction:
        return Reduction()
    storeys = project.structure.storeys
    lives = [FloorLoads() if index in patterned else live_part(floor) for index, floor in enumerate(floors)]
    kept = list(reduction_multipliers(groups=list(_groups(storeys[::-1], lives[::-1]))))[::-1]
    multipliers, reducible = tuple(round(1 - share, 6) for share in kept), [_reducible(live) for live in lives]
    reliefs = {}
    for occupancy, case in LIVE_CASES.items():
        own = tuple(of_occupancy(floor, occupancy) for floor in reducible)
        if any(multiplier and (floor.areas or floor.lines) for multiplier, floor in zip(multipliers, own, strict=True)):
            reliefs[case] = Relief(name=f"{case} reduction", floors=own, multipliers=multipliers)
    return Reduction(reliefs, (_notice(storeys, kept),))


def _groups(storeys: Sequence[Storey], lives: Sequence[FloorLoads]) -> Iterator[Group | None]:
    """For floors listed downward."""
    group: Group | None = None
    for storey, live in zip(storeys, lives, strict=True):
        use, plan = _use(live), tuple(slab.region for slab in storey.slabs)
        if use and not (group and group[0] == use and _same_plan(group[1], plan)):
            group = use, plan
        yield group if use else None


def _use(live: FloorLoads) -> str | None:
    """The reducible use that covers most, or None unless reducible uses cover over half the floor."""
    covered: dict[str, float] = defaultdict(float)
    for area in filter(_may_reduce, live.areas):
        covered["dwelling" if area.use in HOME_USES else area.use] += area.region.shape.area
    mostly = 2 * sum(covered.values()) > sum(area.region.shape.area for area in live.areas)
    return max(covered, key=lambda use: covered[use]) if mostly else None


@lru_cache(maxsize=128)
def _same_plan(first: tuple[Region, ...], second: tuple[Region, ...]) -> bool:
    one, other = (merged(region.shape for region in plan) for plan in (first, second))
    return (one ^ other).area <= SAME_PLAN * one.area


def _may_reduce(area: AreaLoad) -> bool:
    return area.use in REDUCIBLE and not area.guessed and area.live_kn_m2 == USES[area.use].live_kn_m2


def _reducible(live: FloorLoads) -> FloorLoads:
    stairs = tuple(line for line in live.lines if line.what == "stair")
    return FloorLoads(areas=tuple(filter(_may_reduce, live.areas)), lines=stairs)


def _notice(storeys: Sequence[Storey], kept: Sequence[float]) -> Notice:
    """The standard has the reduction recorded in the design documents, so this also stands on the sheets."""
    runs = [
        (share, [storey.name for storey, _ in run])
        for share, run in groupby(zip(storeys[::-1], kept[::-1], strict=True), key=lambda pair: pair[1])
        if share < 1
    ]
    if not runs:
        return Notice(
            code="live-reduction",
            message="loads.live_reduction changes nothing: there are not four floors of one reducible use and plan "
            "with no pattern loading.",
        )

    def listed(point: str, to: str) -> str:
        spans = (names[0] if len(names) == 1 else f"{names[0]} {to} {names[-1]}" for _, names in runs)
        shares = (f"{share:.1f}".replace(".", point) for share, _ in runs)
        return "; ".join(f"{span} x {share}" for span, share in zip(spans, shares, strict=True))

    return Notice(
        code="live-reduction",
        message="For the axial force of columns and footings, the reducible live load is multiplied as follows (NBR "
        f"6120 6.12): {listed('.', 'to')}. Other floors keep all of it.",
        message_pt=f"Cargas variáveis reduzidas em pilares e fundações (NBR 6120, 6.12): {listed(',', 'a')}.",
    )
