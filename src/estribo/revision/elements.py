"""Merge one list of the architect's elements: the revision's, with what the engineer did to the project's."""

import math
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import MISSING, dataclass, field, fields, replace
from typing import Any

from shapely import Geometry

from estribo.model.architecture import Opening, Room, Tank, Wall
from estribo.model.fingerprints import whole_print
from estribo.model.geometry import Region
from estribo.revision.changes import Change
from estribo.revision.matching import apart_m, figure, ground_between, in_same_place, paired, where

OWN = (
    "use",
    "live_kn_m2",
    "dead_kn_m2",
    "material",
)  # what an engineer states of an element that stays the architect's
_UNSEEN = (
    "source_guids",
    "start",
    "end",
    "centre",
    "region",
    "outline",
    "holes",
    "blades",
    "bx_m",
    "by_m",
    "angle_deg",
)


@dataclass
class Merge:
    """Of one level. `as_read` holds the prints of its elements as they were first read, if those are known."""

    name: str
    as_read: Collection[str] | None
    changes: list[Change] = field(default_factory=list)
    ground: list[Geometry] = field(default_factory=list)  # where the architect changed something
    walls: list[tuple[Wall, Wall]] = field(default_factory=list)  # those that changed, as they were and are
    guids: dict[str, tuple[str, ...]] = field(default_factory=dict)  # the new GlobalIds for each old one

    def merged(self, old: Sequence[Any], new: Sequence[Any]) -> tuple[Any, ...]:
        result: list[Any] = []
        for mine, theirs in paired(old, new, self._cost):
            if mine is None:
                result += self._added(theirs, old)
            else:
                result += self._removed(mine, new) if theirs is None else [self._kept(mine, theirs)]
        return tuple(result)

    def _was_read(self, element: Any) -> bool:
        return self.as_read is not None and whole_print(element) in self.as_read

    def _is_engineers(self, element: Any) -> bool:
        """The engineer added or moved it."""
        if self.as_read is None or _guids(element):
            return False
        return not self._was_read(element) and not self._was_read(replace(element, **_defaults(element)))

    def _cost(self, mine: Any, theirs: Any) -> float:
        distance = apart_m(mine, theirs)
        if distance > 0.01 and self._is_engineers(mine) and not self._was_read(theirs):
            return math.inf
        namesakes = getattr(mine, "name", "") == getattr(theirs, "name", "")
        return distance + (not namesakes) + 0.01 * len(_differences(mine, theirs))

    def _added(self, theirs: Any, old: Sequence[Any]) -> Iterator[Any]:
        if self._was_read(theirs):  # so the engineer deleted it
            return
        for mine in old if isinstance(theirs, Room) else ():  # a room that was divided hands on its loads
            if _stated(mine) and (figure(mine) & figure(theirs)).area > figure(theirs).area / 2:
                theirs = replace(theirs, **self._own(mine, theirs))
        self._note(None, theirs, f"added {where(theirs)}" + _with(_stated(theirs) if isinstance(theirs, Room) else {}))
        yield theirs

    def _removed(self, mine: Any, new: Sequence[Any]) -> Iterator[Any]:
        # With no record of what was read, what lacks the GlobalId that its like have was typed, as tanks usually are.
        typed = not _guids(mine) and any(map(_guids, new))
        if self.as_read is None and isinstance(mine, Tank):
            self.changes.append(Change(self.name, f"tank {where(mine)} is not in the new file, and was kept"))
        if self._is_engineers(mine) or (self.as_read is None and (typed or isinstance(mine, Tank))):
            yield mine
        else:
            self._note(mine, None, f"removed {where(mine)}" + _with({} if self._was_read(mine) else _stated(mine)))

    def _kept(self, mine: Any, theirs: Any) -> Any:
        if hasattr(mine, "source_guids"):
            same = set(mine.source_guids) == set(theirs.source_guids)
            self.guids |= {guid: (guid,) if same else theirs.source_guids for guid in mine.source_guids}
            plain = replace(mine, source_guids=theirs.source_guids)
        else:
            plain = mine
        if self._was_read(theirs):
            return plain
        own = self._own(mine, theirs)
        result = replace(theirs, **own) if own else theirs
        words = [f"{name} {_shown(a)} -> {_shown(b)}" for name, a, b in _differences(mine, result)]
        if not in_same_place(mine, theirs):
            straight = hasattr(mine, "start") or hasattr(mine, "centre")
            areas = f"{figure(mine).area:.1f} -> {figure(theirs).area:.1f} m2"
            words.insert(0, f"now {where(theirs)}" if straight else f"new outline, {areas}")
        if words:
            self._note(mine, theirs, f"{where(mine)}: {', '.join(words)}{_with(own)}")
        elif "material" in own:
            text = f"wall {where(mine)} is of {theirs.material} in the new file{_with(own)}"
            self.changes.append(Change(self.name, text))
        return result if words or self._was_read(mine) else plain

    def _own(self, mine: Any, theirs: Any) -> dict[str, Any]:
        """What the engineer stated. With no record of what was read, it is whatever is not the default."""
        if self._was_read(mine):
            return {}
        stated = _stated(mine)
        if self.as_read is not None and hasattr(mine, "material"):
            stated["material"] = mine.material
        return {name: value for name, value in stated.items() if value != getattr(theirs, name)}

    def _note(self, mine: Any, theirs: Any, text: str) -> None:
        element = mine or theirs
        self.changes.append(Change(self.name, f"{_kind(element)} {text}"))
        self.walls += [(mine, theirs)] if isinstance(mine, Wall) and theirs else []
        if not (isinstance(element, Room) and mine and theirs and in_same_place(mine, theirs)):
            self.ground.append(ground_between(mine, theirs))


def _guids(element: Any) -> tuple[str, ...]:
    return getattr(element, "source_guids", ())


def _defaults(element: Any) -> dict[str, Any]:
    return {spec.name: spec.default for spec in fields(element) if spec.name in OWN and spec.default is not MISSING}


def _stated(element: Any) -> dict[str, Any]:
    return {
        name: getattr(element, name) for name, usual in _defaults(element).items() if getattr(element, name) != usual
    }


def _with(stated: dict[str, Any]) -> str:
    listed = ", ".join(f"{name} = {_shown(value)}" for name, value in stated.items())
    return f" (with the project's {listed})" * bool(stated)


def _differences(mine: Any, theirs: Any) -> list[tuple[str, Any, Any]]:
    values = ((f.name, getattr(mine, f.name), getattr(theirs, f.name)) for f in fields(mine) if f.name not in _UNSEEN)
    return [(name, a, b) for name, a, b in values if not _is_close(a, b)]


def _is_close(a: Any, b: Any) -> bool:
    if isinstance(a, tuple):  # flights
        return len(a) == len(b) and all(
            in_same_place(x, y) and not _differences(x, y) for x, y in zip(a, b, strict=True)
        )
    return abs(a - b) < 0.003 if isinstance(a, float) and isinstance(b, float) else a == b


def _shown(value: Any) -> str:
    if isinstance(value, tuple):
        return " + ".join(f"{flight.risers} risers" for flight in value) or "none"
    return f"{value:g}" if isinstance(value, float) else str(value)


def _kind(element: Any) -> str:
    if isinstance(element, Opening):
        return "door" if element.sill_m < 0.4 else "window"
    kind = "floor" if isinstance(element, Region) else re.sub(r"(?<=.)([A-Z])", r" \1", type(element).__name__).lower()
    return f"{kind} '{element.name}'" if getattr(element, "name", "") else kind
