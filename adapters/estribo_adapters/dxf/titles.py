"""The title that stands by a plan, and the sheets that are not an architect's at all."""

import re
from collections.abc import Sequence

import shapely
from shapely import Geometry, STRtree

from estribo.nbr.live_loads import use_of
from estribo_adapters.dxf import words
from estribo_adapters.dxf.drawing import Text

REACH_M = 14.0
VIEW_REACH_M = 6.0  # a title on a sheet stands for the middle of its view
_PREFIX = re.compile(r"(?i)^planta( baixa)?( d[oa]\b| de\b)?\W*|\W*\b(plan|esc(ala)?\b.*|scale\b.*)$|\(?\b\d+ ?x\b\)?")


def find_titles(texts: Sequence[Text], sheet_texts: Sequence[Text], places: Sequence[Geometry]) -> list[str]:
    """For each place, of the titles that are nearer to it than to any other, the one in the largest letters."""
    best: dict[int, tuple[tuple[float, ...], str]] = {}
    tree = STRtree(places)
    for text, on_sheet in (*((text, False) for text in texts), *((text, True) for text in sheet_texts)):
        plain = words.plain(text.words)
        is_floor = words.floor_rank(text.words) is not None
        if len(plain.split()) > 10 or not (is_floor or words.VIEW.search(plain) or words.PLAN.search(plain)):
            continue
        at = shapely.Point(text.at)
        # A title is more often under its plan than over it.
        near = [
            (places[i].distance(at) * (0.6 if at.y < places[i].bounds[1] else 1), i)
            for i in tree.query(at, "dwithin", VIEW_REACH_M if on_sheet else REACH_M)
        ]
        if not near or words.NOTE.search(plain):
            continue
        distance, index = min(near)
        is_worded = bool(words.PLAN.search(plain))
        is_plan = bool(re.search(r"\b(planta|plan)\b", plain))
        if distance == 0 and not on_sheet and not is_plan:
            continue  # the name of a room or of a level
        if not is_worded and distance > VIEW_REACH_M and (words.floor_rank(text.words) or 0) >= words.ROOF:
            continue  # a note on a roof that is drawn on other layers
        is_note = len(re.findall("[a-z]{3,}", plain)) > 2 or words.ROOFED.search(plain)  # as "área coberta" is
        if is_note and not is_worded and not is_view(text.words):
            continue
        merit = (is_plan, round(text.height, 2), is_floor, is_worded)
        if index not in best or (*merit, -distance) > best[index][0]:
            best[index] = (*merit, -distance), text.words
    return [best[index][1] if index in best else "" for index in range(len(places))]


def is_view(title: str) -> bool:
    """A section, an elevation or a site plan."""
    return bool(words.VIEW.search(words.plain(title)))


def floor_name(title: str) -> str:
    name = " ".join(_PREFIX.sub("", title).strip(" -–:").split())
    name = next((part for part in name.split(" - ") if words.floor_rank(part) is not None), name)
    return name.title() if name.isupper() and not re.search(r"\d[A-Z]", name) else name


def is_formwork(texts: Sequence[Text]) -> bool:
    """It marks beams and columns and gives their sections, and names no rooms."""

    def count(pattern: str) -> int:
        return sum(bool(re.search(pattern, text.words, re.IGNORECASE)) for text in texts)

    short = {text.words for text in texts if len(text.words) < 25}
    rooms = sum(use_of(name, "residential") in ("dwelling", "service", "classroom", "office") for name in short)
    marked = min(count(r"^(V[BT]?|B) ?\d+[a-z]?\b"), count(r"^[PC] ?\d+[a-z]?\b"), count(r"\b[1-4]\d ?[x/] ?[1-9]\d\b"))
    return marked >= 4 and rooms < 2
