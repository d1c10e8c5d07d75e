"""The whole set of sheets: which details there are, in the order of the work, and the index that goes before them."""

from dataclasses import replace

from estribo.model.results import Results
from estribo_adapters.sheets.common.paper import PAPERS, TITLE_WIDTH_MM
from estribo_adapters.sheets.common.words import Words
from estribo_adapters.sheets.details.beams import beam_details
from estribo_adapters.sheets.details.caps import cap_details
from estribo_adapters.sheets.details.columns import column_details
from estribo_adapters.sheets.details.footings import footing_details
from estribo_adapters.sheets.details.punching import punching_details
from estribo_adapters.sheets.details.rafts import raft_details
from estribo_adapters.sheets.details.stairs import stair_details
from estribo_adapters.sheets.details.straps import strap_details
from estribo_adapters.sheets.details.strips import strip_details
from estribo_adapters.sheets.details.walls import wall_details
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
from estribo_adapters.sheets.plans.ribs import rib_details
from estribo_adapters.sheets.plans.slabs import slab_details
from estribo_adapters.sheets.typical.placing import typical_details

STAGES = (
    (location_details,),
    (formwork_details,),
    (load_area_details,),
    (footing_details, strip_details, cap_details, raft_details, strap_details),
    (column_details,),
    (wall_details,),
    (beam_details,),
    (stair_details,),
    (rib_details, slab_details, punching_details),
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
