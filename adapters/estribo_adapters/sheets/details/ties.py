"""A column's ties drawn out, and their runs up a lift."""

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from estribo.members.fitting.added_ties import ADDED
from estribo.model.bars import RING_SIDES, BarSet
from estribo.model.geometry import Array
from estribo_adapters.sheets.common.bars import LOOPS, callout, counted, grouped, mark_order, ring_cm
from estribo_adapters.sheets.common.sketches import loop_shape
from estribo_adapters.sheets.common.words import Words, cm, whole_cm
from estribo_adapters.sheets.details.column_view import ColumnView, levels_m
from estribo_adapters.sheets.drawing.canvas import BESIDE_MM
from estribo_adapters.sheets.drawing.drawing import Drawing
from estribo_adapters.sheets.drawing.font import width_mm
from estribo_adapters.sheets.drawing.primitives import SMALL

SAME_LEVEL_M = 0.06  # the ties of one level lie on one another


def tie_sketch(sets: Sequence[BarSet], frame: Array, k: float, say: Words, lifts: int = 1) -> Drawing:
    """Ties of one mark. `3x16 N4` is three at each of 16 levels; a further run follows a plus sign."""
    bars = sets[0]
    drawing = _ring(bars, k, say) if bars.is_ring else loop_shape(bars, frame, k)
    runs = Counter((one.count, round(one.pitch_m, 3)) for one in sorted(sets, key=lambda one: -one.count))
    lines = [
        f"{'+ ' * bool(at)}{f'{times}x' * (times > 1)}{count} {bars.mark}{f' ø{bars.diameter_mm:g}' * (not at)}"
        + f" c/{cm(pitch_m)}" * (count > 1)
        for at, ((count, pitch_m), times) in enumerate(runs.items())
    ]
    lines.append(f"C={whole_cm(bars.length_m)}{each_lift(lifts, say)}")
    box = drawing.bounds()
    if width_mm(" ".join(lines), SMALL) < box.width:
        lines = [" ".join(lines)]
    for row, line in enumerate(lines):
        drawing.text(line, (box.left + box.right) / 2, box.bottom - 2 - 3.3 * row)
    return drawing


def each_lift(count: int, say: Words) -> str:
    """What follows a call-out that holds for each of several lifts."""
    return f" {say('each-lift', count)}" * (count > 1)


def _ring(bars: BarSet, k: float, say: Words) -> Drawing:
    """Opened a little, so that its overlap shows at the top."""
    drawing, (hook, diameter, overlap) = Drawing(), ring_cm(bars)
    radius, leg = float(diameter) * k / 200, float(hook) * k / 100
    sweep = (len(bars.path) - 3) / RING_SIDES * 2 * np.pi
    turns = np.linspace(-sweep / 2, sweep / 2, 73)
    ring = (radius + 0.45 * turns / np.pi) * np.exp(1j * (turns - np.pi / 2))
    path = np.concatenate([ring[:1] * (1 - leg / radius), ring, ring[-1:] * (1 - leg / radius)])
    drawing.line(np.column_stack([path.real, path.imag]), "light-bar")
    drawing.text(say("overlap", overlap), 0, radius + BESIDE_MM + 0.5)
    drawing.text(say("ring", diameter, hook), 0, -radius - BESIDE_MM)
    return drawing


def tie_runs(sets: Iterable[BarSet]) -> list[list[BarSet]]:
    """The sets that are fixed together, level by level; the longest run first."""
    runs: list[list[BarSet]] = []
    for alike in grouped(sorted(sets, key=levels_m), lambda bars: (bars.count, round(bars.pitch_m, 3))):
        runs.append([])
        for bars in alike:
            if runs[-1] and levels_m(bars)[0] - levels_m(runs[-1][-1])[0] > SAME_LEVEL_M:
                runs.append([])
            runs[-1].append(bars)
    return sorted(runs, key=lambda run: -run[0].count)


def run_text(run: Sequence[BarSet]) -> str:
    """`16 N2 c/19`, or `16 x (N2-N5) c/19` where each level has several."""
    first, marks = run[0], sorted({bars.mark for bars in run}, key=mark_order)
    named = counted(run).partition(" ")[2] if len(marks) > 2 else ",".join(marks)
    return f"{first.count} {f'x ({named})' if len(run) > 1 else named}" + f" c/{cm(first.pitch_m)}" * (first.count > 1)


def extra_ties(view: ColumnView, index: int, say: Words, lifts: int = 1) -> list[str]:
    """Where each run that serves one end of the lift lies, and the call-outs of the loose ties."""
    lift, texts = view.lifts[index], []
    for run in tie_runs(b for b in view.results[index].design.bars if b.role in LOOPS and view.is_extra(index, b)):
        levels = levels_m(min(run, key=lambda bars: bars.role != "tie"))
        if view.is_high(index, run[0]):
            texts.append(say("ties-under-top", run_text(run), whole_cm(lift.top_m - levels[1])))
        else:
            texts.append(say("ties-over-base", run_text(run), whole_cm(levels[0] - lift.bottom_m)))
    loose = (bars for bars in view.results[index].design.bars if bars.group == ADDED)
    for same in grouped(loose, lambda bars: (view.is_high(index, bars), bars.mark)):
        called = callout(same) + each_lift(lifts, say)
        texts.append(say("loose-high" if view.is_high(index, same[0]) else "loose-low", called))
    return texts
