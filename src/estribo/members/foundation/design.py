"""One footing of a given size: place its bars, then check what was placed."""

from collections.abc import Iterator, Sequence
from statistics import fmean

from estribo.members.foundation.bending import Span
from estribo.members.foundation.check import concrete_checks, plain_checks, verdict
from estribo.members.foundation.mesh import Choice, Face, choose_layer, envelope_knm, place_layer
from estribo.members.foundation.seat import Seat
from estribo.model.bars import BarSet
from estribo.model.checks import Design
from estribo.model.forces import BaseForces
from estribo.model.settings import Settings
from estribo.model.structure import Column, Footing
from estribo.nbr.concrete import Concrete
from estribo.nbr.durability import cover_m

_UNLAPPED_M = 11.0


def design_footing(
    footing: Footing,
    columns: Sequence[Column],
    bases: Sequence[BaseForces],
    host: str,
    level_m: float,
    settings: Settings,
) -> Design:
    """`bases` answer one to one to `columns`; `level_m` is the lowest floor, up to which the backfill weighs."""
    seat = Seat(tuple(columns), tuple(bases), footing.centre, footing.angle_deg, settings)
    spans = Span.both(footing, seat, level_m)
    return verdict(spans, footing_bars(spans, host), level_m)


def footing_bars(spans: tuple[Span, Span], host: str) -> list[BarSet]:
    concrete, cover = _materials(spans[0].seat.settings)
    return [bars for span, face, one in _layers(spans) for bars in place_layer(span, face, concrete, host, cover, one)]


def failing(spans: tuple[Span, Span]) -> list[str]:
    """The checks of the concrete that would fail with its bars. Under one column, they are placed only if in doubt."""
    if not spans[0].combined and max(span.length_m for span in spans) < _UNLAPPED_M:
        layers = [one for *_, one in _layers(spans)]
        d_m = spans[0].height_m - fmean(one.inset_m for one in layers) - 1e-4
        if all(one.serves for one in layers) and all(check.passed for check in plain_checks(spans, d_m)):
            return []
    return [one.name for checks in concrete_checks(spans, footing_bars(spans, "")) for one in checks if not one.passed]


def _layers(spans: tuple[Span, Span]) -> Iterator[tuple[Span, Face, Choice]]:
    """On each face, the direction with more moment per metre lies outermost."""
    concrete, cover = _materials(spans[0].seat.settings)
    faces: tuple[Face, ...] = ("bottom", "top") if spans[0].combined else ("bottom",)
    for face in faces:
        first, second = (round(envelope_knm(span, face).max() / span.width_m, 3) for span in spans)
        outer, inner = spans if first >= second else spans[::-1]
        yield outer, face, (under := choose_layer(outer, face, concrete, cover, 0.0))
        yield inner, face, choose_layer(inner, face, concrete, cover, under.bar_mm)


def _materials(settings: Settings) -> tuple[Concrete, float]:
    return Concrete.of(settings), cover_m(exposure=settings.concrete.exposure, member="soil")
