"""A column's line, which gives a rectangle, a circle or the blades of a core."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from estribo.model import architecture as drawn
from estribo.model.arrangements import ColumnBars
from estribo.model.blades import MEET_M, Blade, loose_blades
from estribo.model.structure import Column
from estribo_adapters.project.keys.common import (
    ANGLE,
    CENTRE,
    FCK,
    GUIDS,
    LINE,
    MAIN_BAR,
    THIN_BAR,
    key_of,
    member_record,
    size_key,
)
from estribo_adapters.project.records import Key, Record
from estribo_adapters.project.values import Count, Fault, Flag, Items, Place, table

DIAMETER = "diameter_cm"  # its key stands for the model's `round`, and gives both sides
SIDES = ("bx_cm", "by_cm")
FROM_BLADES = (*SIDES, DIAMETER, "centre_m", "angle_deg")


@dataclass(frozen=True)
class ColumnRecord(Record):
    """Its model has a `core` constructor, which finds the keys that a core does not state."""

    def read(self, raw: Any, place: Place) -> Any:
        given = table(raw, place, [key.name for key in self.keys])
        if "blades" in given:
            values = self._without(FROM_BLADES, "blades, which give a core's size and place", given, place)
            _check_blades(values["blades"], (*place, "blades"))
            return self.model.core(**values)  # type: ignore[attr-defined]
        if DIAMETER in given:
            values = self._without(SIDES, f"{DIAMETER}, which makes it round", given, place)
            return self.model(**values | {"round": True, "bx_m": values["round"], "by_m": values["round"]})
        return super().read(raw, place)

    def _without(self, names: Sequence[str], rival: str, given: Any, place: Place) -> dict[str, Any]:
        for name in (name for name in names if name in given):
            raise Fault((*place, name), f"does not go with {rival}; remove either")
        return self._values(given, place, [key for key in self.keys if key.name not in names])

    def _stated(self, value: Any) -> Iterator[tuple[Key, Any]]:
        stated = {key.name: (key, value.bx_m if key.name == DIAMETER else item) for key, item in super()._stated(value)}
        implied = FROM_BLADES if value.blades else SIDES if DIAMETER in stated else ()
        return (pair for name, pair in stated.items() if name not in implied)


def _check_blades(blades: Sequence[Blade], place: Place) -> None:
    for index, blade in enumerate(blades):
        if blade.length_m < 3 * MEET_M:
            raise Fault((*place, index), "hold one with no length; move one of its ends")
        if any((blade.line & other.strip(2 * MEET_M)).length > 6 * MEET_M for other in blades[:index]):
            raise Fault((*place, index), "hold two that lie on one another; remove or shorten one")
    for blade in loose_blades(blades):
        raise Fault(
            (*place, blades.index(blade)),
            f"are not all joined: the one from {list(blade.start)} to {list(blade.end)} is apart. End each on the "
            "centre line of the blade that it meets, not on its face",
        )


def _blades(*thickness_cm: float) -> Key:
    blade = Record(Blade, (*LINE, size_key("thickness", *thickness_cm)))
    return key_of("blades", Items(blade, "one or more, [{ start_m = [x, y], end_m = [x, y], thickness_cm = 20 }]", 1))


def _diameter(*diameter_cm: float) -> Key:
    return key_of(DIAMETER, size_key("diameter", *diameter_cm).kind, "round")


_COLUMN_BARS = Record(
    ColumnBars,
    (
        key_of("count", Count(3, 200)),
        key_of("along_x", Count(2, 100)),
        key_of("along_y", Count(2, 100)),
        key_of("diameter_mm", MAIN_BAR),
        size_key("pitch", 3, 100),
        key_of("tie_mm", THIN_BAR),
        size_key("tie_pitch", 3, 100),
        key_of("cross_ties", Flag()),
    ),
)
COLUMN = member_record(
    Column,
    size_key("bx", 5, 1000),
    size_key("by", 5, 1000),
    _diameter(5, 1000),
    CENTRE,
    ANGLE,
    _blades(5, 200),
    key_of("bars", _COLUMN_BARS),
    FCK,
    record=ColumnRecord,
)
DRAWN_COLUMN = ColumnRecord(
    drawn.DrawnColumn, (size_key("bx"), size_key("by"), _diameter(), CENTRE, ANGLE, _blades(), GUIDS)
)
