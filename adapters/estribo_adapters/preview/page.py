"""A page of the preview: its paper, its heading, and the scale of a plan on it."""

from dataclasses import dataclass

from estribo_adapters.sheets.common.words import Words
from estribo_adapters.sheets.drawing.drawing import Drawing, Sheet
from estribo_adapters.sheets.drawing.font import shortened
from estribo_adapters.sheets.drawing.primitives import HUGE, MEDIUM, Box

PAPERS_MM = ((420.0, 297.0), (594.0, 420.0), (841.0, 594.0))
SCALES = (25, 50, 60, 75, 100, 125, 150, 200, 250, 500, 1000, 2000, 5000, 10_000, 100_000)
READABLE = 100  # a larger paper is taken before a smaller scale
MARGIN_MM, HEAD_MM, FOOT_MM, RULER_MM = 10.0, 26.0, 24.0, 14.0


@dataclass(frozen=True)
class Page:
    size_mm: tuple[float, float] = PAPERS_MM[0]
    scale: int = 100

    @classmethod
    def holding(cls, width_m: float, height_m: float) -> "Page":
        papers = (size if width_m >= 0.9 * height_m else (size[1], size[0]) for size in PAPERS_MM)
        pages = [
            next((p for s in SCALES if (p := cls(size, s))._holds(width_m, height_m)), cls(size)) for size in papers
        ]
        return next((page for page in pages if page.scale <= READABLE), pages[-1])

    @property
    def k(self) -> float:
        """Millimetres of paper for each metre."""
        return 1000 / self.scale

    @property
    def field(self) -> Box:
        return Box(MARGIN_MM, FOOT_MM, self.size_mm[0] - MARGIN_MM, self.size_mm[1] - HEAD_MM)

    def sheet(self, drawing: Drawing, title: str, building: str, say: Words) -> Sheet:
        field, top = self.field, self.size_mm[1]
        drawing.text(shortened(title, field.width, HUGE, True), field.left, top - 12, HUGE, 1, bold=True)
        about = f"{shortened(building, field.width / 2, MEDIUM)}  –  " * bool(building) + say("preview")
        drawing.text(about, field.left, top - 19, MEDIUM, 1)
        drawing.line([(field.left, top - 22), (field.right, top - 22)], "table")
        return Sheet(title, self.size_mm, drawing, ())

    def _holds(self, width_m: float, height_m: float) -> bool:
        room = self.field
        return width_m * self.k + 2 * RULER_MM <= room.width and height_m * self.k + 2 * RULER_MM <= room.height
