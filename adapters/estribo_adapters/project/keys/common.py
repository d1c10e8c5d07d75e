"""The keys that several kinds of table share."""

from typing import get_args

from estribo.model.member import Origin
from estribo_adapters.project.records import Key, Record
from estribo_adapters.project.values import Choice, Flag, Items, Kind, Number, Text

NAME, TEXT = Text(is_name=True), Text()
ELEVATION = Number(-10_000, 10_000, "m")
HEIGHT = Number(0, 1000, "m")
POINT = Items(Number(-10_000, 10_000, "m"), "a point, [x, y], with a point for decimals", 2, 2)
RING = Items(POINT, "three or more corners, [[x, y], [x, y], [x, y]]", 3)


def key_of(name: str, kind: Kind, attribute: str = "") -> Key:
    return Key(name, kind, attribute or name)


def size_key(name: str, low: float = 0, high: float = 10_000) -> Key:
    """The architect's sizes are whatever was drawn; a member's must be believable."""
    return Key(f"{name}_cm", Number(low, high, "cm"), f"{name}_m")


def rows_key(name: str, record: Record) -> Key:
    return key_of(name, Items(record, "a list of tables, [{ ... }, { ... }]"))


CENTRE = key_of("centre_m", POINT, "centre")
LINE = (key_of("start_m", POINT, "start"), key_of("end_m", POINT, "end"))
REGION = (key_of("outline_m", RING, "outline"), key_of("holes_m", Items(RING, "a list of outlines"), "holes"))
ANGLE = key_of("angle_deg", Number(-360, 360, "degrees"))
GUIDS = key_of("source_guids", Items(TEXT, "a list of GlobalIds in quotes"))
MAIN_BAR, THIN_BAR = Number(6.3, 40, "mm"), Number(4.2, 16, "mm")
FCK = key_of("fck_mpa", Number(5, 90, "MPa"))


def member_record(model: type, *keys: Key, record: type[Record] = Record) -> Record:
    origin = key_of("origin", Choice(get_args(Origin)))
    return record(model, (key_of("mark", NAME), *keys, key_of("locked", Flag()), origin, GUIDS), {"origin": "engineer"})
