"""The whole set of sheets: which details there are, in the order of the work, and the index that goes before them."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from importlib import import_module

from estribo.model.foundations.piles import PileCap
from estribo.model.foundations.rafts import Raft
from estribo.model.foundations.strip_footings import StripFooting
from estribo.model.results import MemberResult, Results
from estribo.model.structure import Slab
from estribo.model.walls import BearingWall
from estribo_adapters.sheets.common.detail import Detail
from estribo_adapters.sheets.common.paper import PAPERS, TITLE_WIDTH_MM
from estribo_adapters.sheets.common.words import Words
from estribo_adapters.sheets.details.beams import beam_details
from estribo_adapters.sheets.details.columns import column_details
from estribo_adapters.sheets.details.footings import footing_details
from estribo_adapters.sheets.details.stairs import stair_details
from estribo_adapters.sheets.details.straps import strap_details
from estribo_adapters.sheets.drawing.drawing import Drawing, Sheet
from estribo_adapters.sheets.pages.arranging import Page
from estribo_adapters.sheets.pages.contents import scales_of, title_of
from estribo_adapters.sheets.pages.index import index_pages
from estribo_adapters.sheets.pages.packing import pack
from estribo_adapters.sheets.pages.panel import Panel
from estribo_adapters.sheets.pages.title_block import title_block
from estribo_adapters.sheets.plans.formwork import formwork_details
from estribo_adapters.sheets.plans.load_areas import load_area_details
from estribo_adapters.sheets.plans.location import location_details
from estribo_adapters.sheets.plans.slabs import slab_details
from estribo_adapters.sheets.typical.placing import typical_details

Family = Callable[[Results, Words], Iterable[Detail]]


def _if_any(needs: Callable[[MemberResult], object], module: str, name: str) -> Family:
    """A family that most buildings lack. It is loaded only if some member needs it."""

    def details(results: Results, say: Words) -> Iterator[Detail]:
        if any(map(needs, results.members)):
            yield from getattr(import_module(f"estribo_adapters.sheets.{module}"), name)(results, say)

    return details


def _is(kind: type) -> Callable[[MemberResult], bool]:
    return lambda result: isinstance(result.member, kind)


def _is_ribbed(result: MemberResult) -> bool:
    return isinstance(result.member, Slab) and bool(result.member.ribs)


def _has_joint_steel(result: MemberResult) -> bool:
    return any(bars.group.startswith(("punching-", "collapse-")) for bars in result.design.bars)


STAGES: Sequence[Sequence[Family]] = (
    (location_details,),
    (formwork_details,),
    (load_area_details,),
    (
        footing_details,
        _if_any(_is(StripFooting), "details.strips", "strip_details"),
        _if_any(_is(PileCap), "details.caps", "cap_details"),
        _if_any(_is(Raft), "details.rafts", "raft_details"),
        strap_details,
    ),
    (column_details,),
    (_if_any(_is(BearingWall), "details.walls", "wall_details"),),
    (beam_details,),
    (stair_details,),
    (
        _if_any(_is_ribbed, "plans.ribs", "rib_details"),
        slab_details,
        _if_any(_has_joint_steel, "details.punching", "punching_details"),
    ),
)


def compose_sheets(results: Results, lang: str = "pt") -> list[Sheet]:
    say = Words(lang, paper=PAPERS[results.project.settings.sheets.size])
    say = replace(say, paper=replace(say.paper, title_mm=title_block(results.project, say).bounds().height))
    panel = Panel(results, say)
    pages = pack(([detail for family in stage for detail in family(results, say)] for stage in STAGES), panel)
    pages = [*index_pages(results, pages, panel), *pages]
    drawings, taken = [Drawing() for _ in pages], []
    for drawing, page in zip(drawings, pages, strict=True):
        boxes = [box for _, box in page]
        taken.append(boxes + panel.draw(drawing, [detail for detail, _ in page], boxes))
    parts = zip(drawings, pages, typical_details(pages, taken, panel), strict=True)
    return [_sheet(*own, f"{number}/{len(pages)}", panel) for number, own in enumerate(parts, 1)]


def _sheet(drawing: Drawing, page: Page, typical: Page, number: str, panel: Panel) -> Sheet:
    """`drawing` has its panel."""
    paper, title = panel.say.paper, title_of(page, panel.results, panel.say)
    drawing.rectangle(*paper.frame, "frame")
    for detail, box in page + typical:
        drawing.add(detail.drawing, box.left - detail.box.left, box.top - detail.box.top)
    block = title_block(panel.results.project, panel.say, title, scales_of(page), number)
    drawing.add(block, paper.frame.right - TITLE_WIDTH_MM, paper.frame.bottom + paper.title_mm)
    return Sheet(title, paper.size_mm, drawing, tuple((detail.name, box) for detail, box in page + typical))
