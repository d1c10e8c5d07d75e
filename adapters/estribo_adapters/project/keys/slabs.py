"""The keys of a slab, its ribs and its capitals."""

from estribo.model.slabs import Capital, Slab
from estribo.model.slabs.ribs import Ribs
from estribo_adapters.project.keys.common import ANGLE, NAME, REGION, TEXT, key_of, member_record, rows_key, size_key
from estribo_adapters.project.keys.loads import PER_AREA, SLAB_USE
from estribo_adapters.project.records import Record
from estribo_adapters.project.values import Flag, Number

RIBS = Record(
    Ribs,
    (
        size_key("spacing", 25, 200),
        size_key("width", 3, 50),
        size_key("topping", 2, 30),
        key_of("two_way", Flag()),
        key_of("lattice", Flag()),
        key_of("filler_kn_m3", Number(0, 25, "kN/m3")),
        size_key("soffit", 0, 50),
        size_key("edge", 0, 500),
        size_key("continuous", 0, 500),
        key_of("mould", TEXT),
    ),
)

CAPITAL = Record(
    Capital,
    (key_of("column", NAME), size_key("size_x", 20, 1000), size_key("size_y", 20, 1000), size_key("depth", 8, 200)),
)
SLAB = member_record(
    Slab,
    size_key("thickness", 4, 100),
    *REGION,
    ANGLE,
    key_of("ribs", RIBS),
    rows_key("capitals", CAPITAL),
    size_key("drop", 0, 100),
    SLAB_USE,
    *PER_AREA,
)
