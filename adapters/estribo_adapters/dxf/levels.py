"""Stack the floors into levels. A plan shows no heights, so these come from the settings."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from shapely import Geometry

from estribo.model.architecture import LOWEST_STOREY_M, Level, Roof, Stair
from estribo.model.errors import InputError
from estribo.model.geometry import Region, merged, polygons
from estribo.model.plan import closed, filled, grown, opened
from estribo.model.settings import Settings
from estribo.model.stairs import flight_faults
from estribo_adapters.dxf import answers, limits, titles, words
from estribo_adapters.dxf.contents import Floor

SLAB_M = 0.12  # walls stop under it
EAVES_M, SLOPE_DEG, RISE_M = 0.5, 17.0, 1.5


@dataclass(frozen=True)
class Stack:
    floors: Sequence[Floor]
    heights_m: list[float]
    typical: int
    repeat: int
    basements: int

    @classmethod
    def of(cls, floors: Sequence[Floor], settings: Settings) -> "Stack":
        dxf, plans = settings.dxf, [floor.plan for floor in floors]
        for key in ("repeat", "typical", "basements"):
            if getattr(dxf, key) % 1:
                raise InputError(f"dxf.{key} is {getattr(dxf, key):g}; give a whole number.")
        heights = answers.rows("heights_m", ";".join(dxf.heights_m.split()), "height")[:, 0].tolist()
        if dxf.heights_m and (len(heights) != len(plans) or not all(LOWEST_STOREY_M <= h <= 12 for h in heights)):
            raise InputError(f"dxf.heights_m is '{dxf.heights_m}'; give {len(plans)}, each from 2.2 to 12 m.")
        if dxf.typical > len(plans) or dxf.basements > len(plans):
            raise InputError(f"dxf.typical and dxf.basements may be at most {len(plans)}, the number of plans.")
        said = [n for n, p in enumerate(plans) if words.repeats(p.title) or words.TYPICAL.search(words.plain(p.title))]
        usual = [n for n, plan in enumerate(plans) if (plan.rank or 0) < words.ROOF]
        typical = int(dxf.typical) - 1 if dxf.typical else (said or usual[-1:] or [0])[0]
        repeat = dxf.repeat if is_stated(settings, "repeat") else words.repeats(plans[typical].title) or 1
        below = dxf.basements if is_stated(settings, "basements") else sum((plan.rank or 0) < 0 for plan in plans[:-1])
        stack = cls(floors, heights or [dxf.height_m] * len(plans), typical, int(repeat), int(below))
        limits.require(len(stack.storeys), limits.STOREYS, "storeys", "Check dxf.repeat and dxf.plans.")
        return stack

    @property
    def storeys(self) -> list[int]:
        """The plan of each, upward. Others than the typical plan repeat only as their titles say."""
        counts = [words.repeats(floor.plan.title) or 1 for floor in self.floors]
        counts[self.typical] = self.repeat
        return [number for number, count in enumerate(counts) for _ in range(count)]


def is_stated(settings: Settings, name: str) -> bool:
    return f"dxf.{name}" in settings.given or getattr(settings.dxf, name) != getattr(Settings().dxf, name)


def build_levels(stack: Stack, settings: Settings) -> tuple[list[Level], list[Roof]]:
    storeys, dxf = stack.storeys, settings.dxf
    made: dict[tuple[int | None, ...], tuple[Level, Geometry]] = {}
    levels, elevation = [], -sum(stack.heights_m[number] for number in storeys if number < stack.basements)
    wells: Geometry = merged([])
    for index, (number, name) in enumerate(zip(storeys, _names(stack), strict=True)):
        key = (storeys[index - 1] if index else None, number, storeys[index + 1] if storeys[index + 1 :] else None)
        if key not in made:
            made[key] = _level(stack, key, wells, dxf.wall_material)
        level, wells = made[key]
        levels.append(replace(level, name=name, elevation_m=round(elevation, 3) + 0.0))
        elevation += stack.heights_m[number]
    top = stack.floors[storeys[-1]]
    if not top.roofed.is_empty:
        name = next(n for n in ("Cobertura", "Ático", f"Nível {elevation:.2f}") if n not in {x.name for x in levels})
        levels.append(Level(name=name, elevation_m=round(elevation, 3), floor=_regions(top.roofed)))
    if len(levels) < 2:
        raise InputError("its only plan has no room with a roof over it. Check dxf.plans and dxf.yards.")
    # Tiles cover the highest storey that is lived in; what rises through them keeps its slab.
    index = max((i for i, number in enumerate(storeys) if not stack.floors[number].is_roof), default=0)
    under, eaves_m = stack.floors[storeys[index]].roofed, levels[index + 1].elevation_m
    if dxf.roof == "no-slab":
        rising = merged(stack.floors[number].roofed for number in storeys[index + 1 :])
        levels[index + 1] = replace(levels[index + 1], floor=_regions(levels[index + 1].floor_shape & rising))
    tiled = _regions(grown(under, EAVES_M)) if dxf.roof != "slab" else ()
    return levels, [Roof(region=one, slope_deg=SLOPE_DEG, bottom_m=eaves_m, top_m=eaves_m + RISE_M) for one in tiled]


def _level(stack: Stack, key: tuple[int | None, ...], wells: Geometry, material: str) -> tuple[Level, Geometry]:
    """From the numbers of the plans below, here and above, and the wells of the stairs that arrive."""
    below, floor, above = (None if number is None else stack.floors[number] for number in key)
    assert floor is not None
    height_m = stack.heights_m[stack.floors.index(floor)]
    building = merged([floor.footprint, *([above.footprint] if above else [])])
    standing = floor.standing(building)
    if below is None:
        shape = merged([floor.footprint, *([above.roofed] if above else [])])
    else:
        sky = filled(below.roofed) - below.roofed
        roof = below.roofed_under(merged(one.footprint for one in stack.floors[stack.floors.index(floor) :]))
        shape = closed(merged([floor.footprint, roof]), 0.1) - floor.voids - wells - (sky - floor.roofed)
    stairs = tuple(_stairs(floor, above, height_m)) if above else ()
    level = Level(
        name="",
        elevation_m=0.0,
        floor=_regions(shape),
        walls=tuple(sorted(floor.walls(standing, height_m - SLAB_M, material), key=lambda w: (w.start, w.end))),
        openings=tuple(sorted(floor.openings(standing), key=lambda one: (one.start, one.end))),
        rooms=tuple(floor.rooms()),
        stairs=stairs,
        columns=tuple(sorted(floor.columns(building), key=lambda one: one.centre)) if not floor.roofed.is_empty else (),
    )
    return level, merged(stair.region.shape for stair in stairs)


def _stairs(floor: Floor, above: Floor, height_m: float) -> Iterator[Stair]:
    """A plan is cut a metre and a half up, so the one above often shows more of the stair."""
    for stair in floor.stairs:
        if (stair.well & above.footprint).area < 0.5 * stair.well.area:
            continue
        views = [stair, *(other for other in above.stairs if (other.well & stair.well).area > 0.3 * stair.well.area)]
        sound = [view for view in views if not any(flight_faults(view.flights, height_m))]
        best = sound[0] if sound else max(views, key=lambda view: view.well.area)
        flights = best.flights if sound else ()
        yield Stair(region=Region.of(best.well), name="Escada", flights=flights, left_out=None if sound else "shape")


def _regions(shape: Geometry) -> tuple[Region, ...]:
    return tuple(Region.of(part) for part in polygons(opened(shape, 0.06), 0.5))


def _names(stack: Stack) -> list[str]:
    storeys, names = stack.storeys, []
    count = -1 - sum(number < stack.basements for number in storeys)
    for index, number in enumerate(storeys):
        plan, count = stack.floors[number].plan, count + 1
        if count >= 0 and storeys.index(number) == index and 1 <= (rank := plan.rank or 0) < words.UPPER:
            count = int(rank)  # those above it go on from its title's number
        usual = f"Subsolo {-count}" if count < 0 else f"{count}º Pavimento" if count else "Térreo"
        name = titles.floor_name(plan.title) if plan.rank is not None and storeys.count(number) == 1 else ""
        name = name or usual
        names.append(f"{name} ({index + 1})" if name in names else name)
    return names
