"""The table of a plan's runs of varying length: the bars of each, in the order in which they are laid."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from estribo_adapters.sheets.common.paper import TABLE_WIDTH_MM
from estribo_adapters.sheets.common.tables import Cells, lines_in, table
from estribo_adapters.sheets.common.words import Words, whole_cm
from estribo_adapters.sheets.drawing.drawing import Drawing
from estribo_adapters.sheets.plans.runs import Run

KEY_MM, ABREAST = 13.0, 3


def varying_tables(name: str, runs: Sequence[Run], say: Words) -> Iterator[Drawing]:
    """Counts are those of one floor, as in the call-outs. `name` is the plan's."""
    rows: list[tuple[str, Sequence[str]]] = []
    for run in sorted((run for run in runs if run.key), key=lambda run: int(run.key)):
        steps = [list(same) for _, same in groupby(run.sets, lambda bars: bars.mark)]
        cells = [f"{sum(b.count for b in same)}x{same[0].mark} ({whole_cm(same[0].length_m)})" for same in steps]
        cells += [""] * (-len(cells) % ABREAST)
        rows += [(f"<{run.key}>", cells[at : at + ABREAST]) for at in range(0, len(cells), ABREAST)]
    widths, lines = (KEY_MM, *[(TABLE_WIDTH_MM - KEY_MM) / ABREAST] * ABREAST), lines_in(say.paper.field.height) - 2
    for at in range(0, len(rows), lines):
        body: list[Cells] = [name]
        for key, same in groupby(rows[at : at + lines], lambda row: row[0]):
            body += [("" if index else key, *cells) for index, (_, cells) in enumerate(same)]
        heads = "|".join([say("run"), *[say("run-step")] * ABREAST])
        yield table(say("varying"), heads, widths, [*body, say("run-order")], flush_left=range(ABREAST + 1))
