"""The keys of what the architect drew."""

from typing import get_args

from estribo.model import architecture as drawn
from estribo.model.geometry import Placement, Region
from estribo.model.notices import Assumption, Notice
from estribo.nbr.live_loads import USES
from estribo_adapters.project.keys.columns import DRAWN_COLUMN
from estribo_adapters.project.keys.common import (
    ANGLE,
    ELEVATION,
    GUIDS,
    HEIGHT,
    LINE,
    NAME,
    REGION,
    TEXT,
    key_of,
    rows_key,
    size_key,
)
from estribo_adapters.project.keys.loads import PER_AREA
from estribo_adapters.project.keys.stairs import DRAWN_STAIR
from estribo_adapters.project.records import Record
from estribo_adapters.project.values import Choice, Items, Number, Scalar

_MATERIAL = key_of("material", Choice(get_args(drawn.WallMaterial)))
_JAMBS = (key_of("sill_m", ELEVATION), key_of("head_m", ELEVATION))
_ROOM = (
    key_of("name", TEXT),
    key_of("use", Choice(tuple(USES))),
    *PER_AREA,
    key_of("height_m", HEIGHT),
    *REGION,
    GUIDS,
)
_DRAWN_SLAB = Record(drawn.DrawnSlab, (size_key("thickness"), *REGION, GUIDS))
LEVEL = Record(
    drawn.Level,
    (
        key_of("name", NAME),
        key_of("elevation_m", ELEVATION),
        rows_key("rooms", Record(drawn.Room, _ROOM)),
        rows_key(
            "walls", Record(drawn.Wall, (*LINE, size_key("thickness"), key_of("height_m", HEIGHT), _MATERIAL, GUIDS))
        ),
        rows_key("openings", Record(drawn.Opening, (*LINE, size_key("depth"), *_JAMBS))),
        rows_key("floor", Record(Region, REGION)),
        rows_key("stairs", DRAWN_STAIR),
        rows_key("tanks", Record(drawn.Tank, (key_of("volume_m3", Number(0, 100_000, "m3")), *REGION))),
        rows_key("columns", DRAWN_COLUMN),
        rows_key("stubs", DRAWN_COLUMN),
        rows_key("beams", Record(drawn.DrawnBeam, (size_key("width"), size_key("depth"), *LINE, GUIDS))),
        rows_key("slabs", _DRAWN_SLAB),
        rows_key("fills", _DRAWN_SLAB),
        rows_key("skylights", Record(Region, REGION)),
    ),
)

_WORLD_POINT = key_of("origin_m", Items(Number(-1e9, 1e9, "m"), "a point, [x, y]", 2, 2), "origin")
_ROOF = (
    key_of("slope_deg", Number(0, 90, "degrees")),
    key_of("bottom_m", ELEVATION),
    key_of("top_m", ELEVATION),
    size_key("concrete"),
    *REGION,
)
_NOTICE = (
    *(key_of(name, TEXT) for name in ("code", "message", "message_pt")),
    key_of("members", Items(TEXT, "a list")),
)
ARCHITECTURE = Record(
    drawn.Architecture,
    (
        key_of("name", TEXT),
        key_of("key", TEXT),
        key_of("ground_m", ELEVATION),
        key_of("placement", Record(Placement, (_WORLD_POINT, ANGLE))),
        rows_key("roofs", Record(drawn.Roof, _ROOF)),
        rows_key("rafts", _DRAWN_SLAB),
        rows_key("warnings", Record(Notice, _NOTICE)),
        rows_key(
            "assumptions",
            Record(Assumption, (key_of("setting", TEXT), key_of("value", Scalar()), key_of("reason", TEXT))),
        ),
        rows_key("levels", LEVEL),
    ),
    {"name": "", "levels": ()},
)
