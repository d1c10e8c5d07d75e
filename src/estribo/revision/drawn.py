"""The revised architecture: each level's elements merged, under the names that the project gave its levels."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from itertools import chain, count

from shapely import Geometry

from estribo.model.architecture import Architecture, Level, Wall
from estribo.model.fingerprints import WHOLE, Reading, reading_of
from estribo.revision.changes import Change
from estribo.revision.elements import Merge
from estribo.revision.levels import TYPICAL, likeness, matched_levels

LISTS = [spec.name for spec in fields(Level) if spec.default == ()]


@dataclass
class Drawn:
    """What the structure must follow."""

    architecture: Architecture
    as_read: list[Reading] = field(default_factory=list)
    changes: list[Change] = field(default_factory=list)
    ground: dict[str, list[Geometry]] = field(default_factory=dict)  # by level: where it changed
    walls: dict[str, list[tuple[Wall, Wall]]] = field(default_factory=dict)  # likewise: those that changed
    guids: dict[str, tuple[str, ...]] = field(default_factory=dict)
    models: dict[str, str] = field(default_factory=dict)  # for each new level that repeats one of the project's


def revised(old: Architecture, new: Architecture, as_read: Sequence[Reading]) -> Drawn:
    """Both are in the same axes."""
    readings, drawn, levels = _by_level(old, as_read), Drawn(old), list[Level]()
    pairs, names, rise_m = matched_levels(old.levels, new.levels), {level.name for level in old.levels}, 0.0
    for index, (mine, theirs) in enumerate(pairs):
        if theirs is None:
            assert mine
            own = bool(as_read) and mine.name not in readings
            levels += [mine] * own
            drawn.changes += [Change(mine.name, "level removed")] * (not own)
        elif mine is None and theirs.name in readings and theirs.name not in names:  # the engineer deleted it
            drawn.as_read.append(reading_of(theirs.name, theirs))
        else:
            model = mine or _repeated(theirs, pairs, index, old) or Level(name="", elevation_m=0.0)
            reading = readings.get(model.name)
            rise_m = mine.elevation_m - reading.elevation_m if mine and reading else rise_m  # the engineer's own
            name = mine.name if mine else next(n for n in _names(theirs.name) if n not in names)
            level = _merged(drawn, model, replace(theirs, name=name), reading)
            levels.append(replace(level, elevation_m=round(theirs.elevation_m + rise_m, 4)))
            drawn.changes += _level_changes(mine, model, theirs.name, levels[-1])
            drawn.models |= {name: model.name} if model.name and not mine else {}
            names.add(name)
    roofs = Merge("", readings[WHOLE].prints if WHOLE in readings else None)
    lists = {name: roofs.merged(getattr(old, name), getattr(new, name)) for name in ("roofs", "rafts")}
    drawn.changes += roofs.changes
    # The key stays, so that the members' GlobalIds do.
    drawn.architecture = replace(old, levels=tuple(levels), placement=new.placement, **lists)  # type: ignore[arg-type]
    drawn.architecture = replace(drawn.architecture, ground_m=_ground_m(old, drawn.architecture))
    return drawn


def _by_level(old: Architecture, as_read: Sequence[Reading]) -> Mapping[str, Reading]:
    """A level that the engineer renamed is known by its elevation."""
    readings = {reading.name: reading for reading in as_read}
    for level in (level for level in old.levels if level.name not in readings):
        spare = (x for x in readings.values() if x.name != WHOLE and not old.level(x.name))
        if former := next((x for x in spare if abs(x.elevation_m - level.elevation_m) < 1.0), None):
            readings[level.name] = readings.pop(former.name)
    return readings


def _repeated(
    level: Level, pairs: Sequence[tuple[Level | None, Level | None]], at: int, old: Architecture
) -> Level | None:
    """The nearest suspended floor, below or else above, of which a new level is one more."""
    sides = (pairs[:at][::-1], pairs[at + 1 :])
    nearest = (next(((mine, theirs) for mine, theirs in side if mine and theirs), None) for side in sides)
    alike = (mine for mine, theirs in filter(None, nearest) if likeness(theirs, level) >= TYPICAL)
    return next((mine for mine in alike if at and mine is not old.levels[0]), None)


def _names(name: str) -> Iterator[str]:
    return chain([name], (f"{name} ({number})" for number in count(2)))


def _merged(drawn: Drawn, mine: Level, theirs: Level, reading: Reading | None) -> Level:
    merge = Merge(theirs.name, reading.prints if reading else None)
    lists = {name: merge.merged(getattr(mine, name), getattr(theirs, name)) for name in LISTS}
    drawn.changes += merge.changes if mine.name else []
    drawn.ground[theirs.name], drawn.walls[theirs.name] = merge.ground, merge.walls
    drawn.guids |= merge.guids if mine.name == theirs.name else {}
    drawn.as_read.append(reading_of(theirs.name, theirs))
    return replace(theirs, **lists)  # type: ignore[arg-type]


def _level_changes(mine: Level | None, model: Level, their_name: str, level: Level) -> Iterator[Change]:
    if mine is None:
        yield Change(
            level.name, f"level added at {level.elevation_m:g} m" + f", like '{model.name}'" * bool(model.name)
        )
        return
    if their_name != mine.name:
        yield Change(
            mine.name, f"level is '{their_name}' in the new file; it keeps its name here, and so its GlobalIds"
        )
    if abs(level.elevation_m - mine.elevation_m) > 0.001:
        yield Change(mine.name, f"elevation {mine.elevation_m:g} -> {level.elevation_m:g} m")


def _ground_m(old: Architecture, new: Architecture) -> float:
    """It follows the level nearest to it."""
    kept = [(level, now) for level in old.levels if (now := new.level(level.name))]
    if not kept:
        return old.ground_m
    before, after = min(kept, key=lambda pair: abs(pair[0].elevation_m - old.ground_m))
    return round(old.ground_m + after.elevation_m - before.elevation_m, 4)
