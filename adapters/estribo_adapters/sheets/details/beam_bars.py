"""A beam's bars drawn out above and below it, each with what places it."""

from collections.abc import Sequence

import numpy as np

from estribo_adapters.sheets.common.bars import callout, grouped, legs_cm
from estribo_adapters.sheets.common.sketches import draw_bar, pile
from estribo_adapters.sheets.common.words import Words, cm, whole_cm
from estribo_adapters.sheets.details.beam_view import BeamView, Laid
from estribo_adapters.sheets.drawing.canvas import Canvas
from estribo_adapters.sheets.drawing.drawing import Drawing

NEAR_END_M = 0.2
AT_COVER_M = 0.015  # an end no further than this inside the cover is placed by it


def draw_out(canvas: Canvas, view: BeamView, own: Sequence[Laid], k: float, say: Words) -> None:
    """The top bars go above all that is drawn, and the others below it."""

    def place(one: Laid) -> object:
        bars = one.bars
        return bars.role, bars.mark, bars.layer, round(one.first, 2), round(view.raised_m(one), 3)

    def order(same: Sequence[Laid]) -> tuple[bool, bool, int, float]:
        first, last, bars = same[0][:3]
        return bars.role == "hairpin", bars.role != "skin", -bars.layer, last - first

    box, alike = canvas.bounds(), sorted(grouped(own, place), key=order)
    for way, edge in ((1, box.top), (-1, box.bottom - 1.5)):
        chosen = (same for same in alike if (same[0].bars.role == "top") == (way > 0))
        pile(canvas, (_sketch(view, same, k, say) for same in chosen), 1, edge, way)


def _sketch(view: BeamView, same: Sequence[Laid], k: float, say: Words) -> Drawing:
    one, canvas = same[0], Canvas()
    if one.bars.role == "hairpin" and len(one.path) == 4:
        return _hairpin(view, same, k, say)
    points = np.array([(at * k, (up - one.level_m) * k) for at, _, up in one.path])
    placing, lap = _placing(view, one), view.lap_after(one)
    is_at_face = bool(placing and abs(placing[0] - placing[1]) <= AT_COVER_M)
    draw_bar(canvas, one.bars, points, one.main, _called(view, same, is_at_face, say), say)
    # The length of a bent bar's main side stands under its middle, and its legs may hang there too.
    y = -1.6 if len(one.path) == 2 else -1.6 - 3.4 * _is_in_the_way(one, placing or lap, k)
    if placing and not is_at_face:
        tip, face = placing
        for x in (tip, face):
            canvas.line([(x * k, -0.6), (x * k, y - 0.8)], "dimension")
        ends, text = ((tip * k, y), (face * k, y)), whole_cm(abs(face - tip))
        if len(one.path) == 2:
            canvas.measure(*ends, text, side=-1)
        else:
            canvas.chain(ends, [text], side=-1)
        y -= 4.6 * bool(lap and lap[0] - 16 / k < max(placing))
    if lap:
        canvas.chain([(station * k, y) for station in lap], [say("beam-lap", whole_cm(lap[1] - lap[0]))], side=-1)
    return canvas


def _is_in_the_way(one: Laid, stretch: tuple[float, float] | None, k: float) -> bool:
    middle = (one.first + one.last) / 2
    return bool(stretch and min(stretch) - 12 / k < middle < max(stretch) + 12 / k)


def _called(view: BeamView, same: Sequence[Laid], is_at_face: bool, say: Words) -> str:
    sets, bars = [one.bars for one in same], same[0].bars
    text, remarks = callout(sets), [say("beam-layer", bars.layer)] * (bars.layer > 1)
    if bars.role == "skin":
        marks = f"2x{bars.count} {bars.mark}" if len(sets) == 2 else ""
        text, remarks = f"{callout(sets, pitch=bars.count > 1, marks=marks)} {say('skin')}", []
    if (raised := view.raised_m(same[0])) and not view.is_on_stirrups(same[0]):
        remarks.append(say("axis-at", 100 * raised))
    if (gaps := _setbacks_m(view, same[0])) and min(gaps) > view.cover_m + AT_COVER_M:
        remarks.append(say("setback", "/".join(dict.fromkeys(map(whole_cm, gaps)))))
    remarks += [say("at-face")] * is_at_face
    return text + f" ({', '.join(remarks)})" * bool(remarks)


def _ends(one: Laid) -> tuple[float, float]:
    """To the outside of the bar."""
    half = one.bars.diameter_m / 2
    bent = one.main > 0, one.main < len(one.path) - 2
    back, on = bent if one.path[one.main][0] < one.path[one.main + 1][0] else bent[::-1]
    return one.first - half * back, one.last + half * on


def _setbacks_m(view: BeamView, one: Laid) -> list[float]:
    """From each end of the beam that it comes near, the left one first."""
    first, last = _ends(one)
    return [gap for gap in (first - view.extent[0], view.extent[1] - last) if gap < NEAR_END_M]


def _placing(view: BeamView, one: Laid) -> tuple[float, float] | None:
    """One of its ends, and the face that it is measured from. None for a bar that an end of the beam places."""
    if _setbacks_m(view, one):
        return None
    first, last = _ends(one)
    crossed = [(first, face) for face in view.faces if first - 0.005 < face < last][:1]
    pairs = crossed or [(tip, face) for tip in (first, last) for face in view.faces]
    return min(pairs, key=lambda pair: abs(pair[0] - pair[1]))


def _hairpin(view: BeamView, same: Sequence[Laid], k: float, say: Words) -> Drawing:
    one, drawing, legs = same[0], Drawing(), legs_cm(same[0].bars)
    tip, bend = one.path[0][0] * k, one.path[1][0] * k
    way, is_flat = 1 if tip > bend else -1, abs(one.path[1][2] - one.path[2][2]) < 1e-3
    drawing.line([(tip, 0), (bend, 0), (bend, 2.4), (tip, 2.4)], "bar")
    drawing.text(legs[1], bend - way, 1.2, align=-way)
    drawing.text(legs[0], tip + way, 1.2, align=way)
    drawing.text(callout([each.bars for each in same]), bend, -2.2, align=way)
    heights = dict.fromkeys(map(cm, sorted(height for each in same for height in view.heights_m(each))))
    lies = say(f"hairpin{'s' * (sum(each.bars.count for each in same) > 1)}-{'flat' if is_flat else 'upright'}")
    drawing.text(say("hairpin-at", lies, "/".join(heights)), bend, -5.4, align=way)
    return drawing
