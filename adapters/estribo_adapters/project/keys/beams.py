"""The keys of a beam, and of the bars that an engineer types for it."""

from estribo.model.arrangements import BeamBars, BottomBars, SkinBars, Stirrups, TopBars
from estribo.model.structure import Beam
from estribo_adapters.project.keys.common import FCK, LINE, MAIN_BAR, NAME, THIN_BAR, key_of, member_record, size_key
from estribo_adapters.project.keys.loads import PER_LENGTH
from estribo_adapters.project.records import Record
from estribo_adapters.project.values import Choice, Count, OneOrMore

_HINGED = key_of("hinged", Choice(("none", "start", "end", "both")))
_MAIN, _SPAN = (key_of("count", Count(2, 200)), key_of("diameter_mm", MAIN_BAR)), key_of("span", Count(1, 200))
_STIRRUPS = (_SPAN, key_of("diameter_mm", THIN_BAR), size_key("pitch", 5, 100), key_of("legs", Count(2, 20)))
_BEAM_BARS = Record(
    BeamBars,
    (
        key_of("bottom", OneOrMore(Record(BottomBars, (_SPAN, *_MAIN)))),
        key_of("top", OneOrMore(Record(TopBars, (key_of("support", NAME), *_MAIN)))),
        key_of("stirrups", OneOrMore(Record(Stirrups, _STIRRUPS))),
        key_of("skin", Record(SkinBars, (key_of("count", Count(1, 50)), key_of("diameter_mm", MAIN_BAR)))),
    ),
)
BEAM = member_record(
    Beam,
    size_key("width", 5, 300),
    size_key("depth", 5, 400),
    *LINE,
    _HINGED,
    key_of("bars", _BEAM_BARS),
    FCK,
    *PER_LENGTH,
)
