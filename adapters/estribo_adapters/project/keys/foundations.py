"""The keys of footings, caps and their piles, rafts, strapped footings and strips."""

from dataclasses import dataclass, replace
from typing import Any

from estribo.model.foundations.footings import Footing
from estribo.model.foundations.piles import Pile, PileCap
from estribo.model.foundations.rafts import Raft, Strap, StrappedFooting
from estribo.model.foundations.strip_footings import StripFooting
from estribo_adapters.project.keys.common import (
    ANGLE,
    CENTRE,
    ELEVATION,
    NAME,
    REGION,
    key_of,
    member_record,
    rows_key,
    size_key,
)
from estribo_adapters.project.records import Record
from estribo_adapters.project.values import Fault, Items, Number, Place, table

BLOCK = (
    key_of("columns", Items(NAME, 'the marks of its columns, ["P1"]', 1)),
    size_key("a", 20),
    size_key("b", 20),
    size_key("h", 10, 2000),
    size_key("edge", 5, 2000),
    CENTRE,
    key_of("base_m", ELEVATION),
    ANGLE,
)
FOOTING = member_record(Footing, *BLOCK)
FOOTINGS = rows_key("footings", FOOTING)

PILE = member_record(Pile, size_key("diameter", 15, 300), key_of("length_m", Number(1, 80, "m")), CENTRE)
PILES = key_of("piles", Items(PILE, "a list of one or more piles, [{ ... }, { ... }]", 1))
CAP = member_record(PileCap, *(key for key in BLOCK if key.attribute != "edge_m"), PILES)
CAPS = rows_key("pile_caps", CAP)

_COLUMNS = BLOCK[0]
_RAFT = member_record(Raft, _COLUMNS, size_key("h", 10, 2000), key_of("base_m", ELEVATION), ANGLE, *REGION)
RAFT = replace(_RAFT, defaults={**_RAFT.defaults, "columns": ()})  # then it takes those that stand on it
RAFTS = rows_key("rafts", RAFT)
_STRAP = Record(
    Strap, (key_of("mark", NAME), key_of("to", NAME), size_key("width", 12, 300), size_key("depth", 20, 400))
)
STRAPPED = rows_key("strapped_footings", member_record(StrappedFooting, *BLOCK, key_of("strap", _STRAP)))


@dataclass(frozen=True)
class _Strip(Record):
    """Its base is of one thickness, and a column that stands on it has a pad of its own."""

    def read(self, raw: Any, place: Place) -> StripFooting:
        values = self._values(table(raw, place, [key.name for key in self.keys]), place, self.keys)
        if values["stem_m"] > values["b_m"]:
            raise Fault((*place, "stem_cm"), "is more than b_cm; narrow the stem, or widen the base")
        return StripFooting(columns=(), edge_m=values["h_m"], **values)


STRIP = member_record(
    StripFooting,
    key_of("walls", Items(NAME, 'the marks of its walls, ["PAR1"]')),
    size_key("a", 20, 50_000),
    size_key("b", 20, 1000),
    size_key("h", 10, 500),
    size_key("stem", 14, 200),
    CENTRE,
    key_of("base_m", ELEVATION),
    ANGLE,
    record=_Strip,
)
STRIPS = rows_key("strip_footings", STRIP)

# The lowest storey lists each kind apart.
FOUNDATIONS = {Footing: FOOTINGS, StrappedFooting: STRAPPED, PileCap: CAPS, Raft: RAFTS, StripFooting: STRIPS}
