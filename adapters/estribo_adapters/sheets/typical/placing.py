"""Which typical details a building needs, and the blank paper that each takes once the sheets are laid out."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import islice
from typing import NamedTuple

from estribo.members.fitting.freedom import STIRRUP_SLIDE_M, TIE_SLIDE_M
from estribo.members.fitting.joints import RAMP_M
from estribo.model.bar_moves import STEEPEST
from estribo.nbr.durability import cover_m
from estribo_adapters.sheets.common.bars import grouped
from estribo_adapters.sheets.common.detail import LEADING, Detail
from estribo_adapters.sheets.common.words import cm
from estribo_adapters.sheets.drawing.drawing import Drawing
from estribo_adapters.sheets.drawing.font import wrapped
from estribo_adapters.sheets.drawing.primitives import MEDIUM, SMALL, Box
from estribo_adapters.sheets.pages.arranging import Page, lowest_places
from estribo_adapters.sheets.pages.panel import Panel
from estribo_adapters.sheets.plans.formwork import DAYS_IN_MONTH
from estribo_adapters.sheets.typical import sketches
from estribo_adapters.sheets.typical.words import TYPICAL_WORDS

WIDTH_MM, HEIGHT_MM = 120.0, 88.0
SPARSE = 0.55  # a sheet that is less full repeats all those of its subjects
LARGER = 1.6  # and has them so much larger, if they then all fit


class Typical(NamedTuple):
    key: str
    sketch: Callable[[], Drawing]
    needs: tuple[str, ...]  # subjects that the set must have; "solid" is a slab with no ribs
    serves: tuple[str, ...]  # subjects whose sheets it helps


TYPICALS = (
    Typical("footing", sketches.footing, ("footings", "columns"), ("location", "footings", "columns")),
    Typical("props", sketches.props, ("formwork",), ("location", "formwork")),
    Typical("layers", sketches.layers, ("beams", "solid"), ("formwork", "beams", "bottom", "top")),
    Typical("hooks", sketches.hooks, ("columns",), ("location", "formwork", "columns", "cores", "beams")),
    Typical("joint", sketches.joint, ("beams", "columns"), ("location", "formwork", "columns", "beams")),
    Typical("crossing", sketches.crossing, ("beams",), ("formwork", "beams")),
)


def typical_details(pages: Sequence[Page], taken: Sequence[Sequence[Box]], panel: Panel) -> list[Page]:
    """For each sheet, beside the boxes that are taken on it.

    Each stands in the index and, of the sheets that it serves, on the sparse ones, the emptiest with bars, and the
    emptiest without. If none of these has room, it goes to any that has.
    """
    subjects = [{detail.subject for detail, _ in page} for page in pages]
    slabs = (slab for storey in panel.results.project.structure.storeys for slab in storey.slabs)
    present = {"solid" for slab in slabs if not slab.ribs}.union(*subjects)
    needed = [one for one in TYPICALS if present.issuperset(one.needs)]
    shares = [sum(box.width * box.height for box in own) / (panel.frame.width * panel.frame.height) for own in taken]
    order, chosen = sorted(range(len(pages)), key=shares.__getitem__), [list[Typical]() for _ in pages]
    places = cache(lambda at, by: lowest_places(taken[at], (by * WIDTH_MM, by * HEIGHT_MM), len(needed), panel))
    drawn = cache(lambda typical, by: _detail(typical, by, panel))

    def has_room(at: int) -> bool:
        return len(places(at, 1.0)) > len(chosen[at])

    for one in needed:
        served = [at for at in order if subjects[at].intersection((*one.serves, "index"))]
        found = {at for at in served if shares[at] < SPARSE and has_room(at)}
        for same in grouped(served, lambda at: ("index" in subjects[at], any(detail.rows for detail, _ in pages[at]))):
            found.update(islice(filter(has_room, same), 1))
        for at in found or list(islice(filter(has_room, order), 1)):
            chosen[at].append(one)

    def placed(at: int) -> Iterator[tuple[Detail, Box]]:
        count = len(chosen[at])
        by = LARGER if shares[at] < SPARSE and len(places(at, LARGER)) >= count else 1.0
        boxes = sorted(places(at, by)[:count], key=lambda box: (-box.top, box.left))
        return zip((drawn(one, by) for one in chosen[at]), boxes, strict=True)

    return [list(placed(at)) if own else [] for at, own in enumerate(chosen)]


def _detail(typical: Typical, by: float, panel: Panel) -> Detail:
    say, concrete = replace(panel.say, own=TYPICAL_WORDS), panel.results.project.settings.concrete
    lengths = {place: cover_m(exposure=concrete.exposure, member=place) for place in ("slab", "beam", "soil")}
    lengths |= {"aside": STEEPEST * RAMP_M, "ramp": RAMP_M, "tie": TIE_SLIDE_M, "stirrup": STIRRUP_SLIDE_M}
    figures = {name: cm(length) for name, length in lengths.items()}
    title, *keys = say(typical.key, days=DAYS_IN_MONTH * concrete.loading_age_months, **figures).split("|")
    drawing, name, y = Drawing(), say("typical", title), -68.0
    drawing.rectangle(0, -HEIGHT_MM, WIDTH_MM, 0, "table")
    drawing.text(name, 3, -4, MEDIUM, 1, True)
    drawing.text(say("no-scale"), WIDTH_MM - 3, -4, align=-1)
    drawing.add(typical.sketch(), WIDTH_MM / 2, -9)
    for number, key in enumerate(keys, 1):
        drawing.text(str(number), 4, y, bold=True)
        for line in wrapped(key, WIDTH_MM - 10, SMALL):
            drawing.text(line, 7, y, align=1)
            y -= LEADING * SMALL
    return Detail(subject="typical", name=name, drawing=drawing if by == 1 else drawing.enlarged(by))
