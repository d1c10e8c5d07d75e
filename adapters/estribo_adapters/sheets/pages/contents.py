"""What a sheet holds, in words: for its title block, its bookmark and the list of sheets."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from estribo.model.results import Results
from estribo_adapters.sheets.common.bars import grouped
from estribo_adapters.sheets.common.detail import Detail
from estribo_adapters.sheets.common.words import Words
from estribo_adapters.sheets.pages.arranging import Page

MOST_FLOORS = 3  # whose beams a title lists apart


def title_of(page: Page, results: Results, say: Words) -> str:
    """Each subject, with its floors, members and parts. Subjects of the same floors name them once."""
    order = {storey.name: index for index, storey in enumerate(results.project.structure.storeys)}
    subjects: list[tuple[str, str]] = []
    for same in grouped((detail for detail, _ in page), lambda detail: detail.subject):
        lots = grouped(same, lambda detail: detail.storeys[:1] if detail.marks else ())
        lots = lots if len(lots) <= MOST_FLOORS else [same]
        subjects.append((say(same[0].subject), ", ".join(_named(lot, order, say) for lot in lots)))
    runs = (("; ".join(what for what, _ in same), names) for names, same in groupby(subjects, lambda one: one[1]))
    return "; ".join(f"{what}: {names}" if names else what for what, names in runs)


def scales_of(page: Page) -> str:
    return ", ".join(f"1:{scale}" for scale in sorted({scale for detail, _ in page for scale in detail.scales}))


def _named(details: Sequence[Detail], order: Mapping[str, int], say: Words) -> str:
    names = {name for detail in details for name in detail.storeys}
    floors = ", ".join(_runs(sorted((order.get(name, -1), name) for name in names), say))
    parts = ", ".join(dict.fromkeys(detail.part for detail in details if detail.part and not detail.is_table))
    which = ", ".join(filter(None, (_marks(details, say), parts and say("parts", parts))))
    return f"{floors} ({which})" if floors and which else floors or which


def _marks(details: Sequence[Detail], say: Words) -> str:
    stems = {mark: mark.rstrip("0123456789") for detail in details for mark in detail.marks}
    numbered = sorted((stem, int(mark[len(stem) :] or 0), mark) for mark, stem in stems.items())
    kinds = grouped(numbered, lambda one: one[0])
    return ", ".join(run for kind in kinds for run in _runs([one[1:] for one in kind], say))


def _runs(numbered: Sequence[tuple[int, str]], say: Words) -> Iterator[str]:
    """Over three in a row are given by the first and the last."""
    for _, run in groupby(enumerate(numbered), lambda item: item[1][0] - item[0]):
        names = [name for _, (_, name) in run]
        yield say("range", names[0], names[-1]) if len(names) > 3 else ", ".join(names)
