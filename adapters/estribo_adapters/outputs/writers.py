"""Which files each choice of `--only` gives, and what writes each. A writer is loaded only if it is wanted."""

from collections.abc import Callable, Collection, Iterator
from functools import partial
from pathlib import Path

from estribo.model.results import Results
from estribo_adapters.inputs.models import is_drawing
from estribo_adapters.project.provenance import Source
from estribo_adapters.tables.schedule import schedule_text

Writer = Callable[[Path], object]
Files = Iterator[tuple[str, Writer]]


def text_writer(make: Callable[[], str]) -> Writer:
    return lambda path: path.write_bytes(make().encode(errors="replace"))


def files_of(results: Results, source: Source | None, wanted: Collection[str], lang: str, notes: list[str]) -> Files:
    """All but the project and results.json. `source` is the architect's file."""
    # The byte-order mark makes Excel read the accents.
    yield "schedule.csv", text_writer(lambda: "\ufeff" + schedule_text(results))
    if "drawings" in wanted or "dxf" in wanted:
        yield from _sheets(results, wanted, lang)
    if "drawings" in wanted:
        yield from _site_tables(results, lang)
    if "ifc" in wanted:
        yield from _ifc(results, source if source and not is_drawing(Path(source.path)) else None, lang, notes)
    if "report" in wanted:
        from estribo_adapters.report.calculation import write_report

        yield "report.pdf", lambda path: write_report(results, path, lang)
    if "viewer" in wanted:
        from estribo_adapters.viewer.page import viewer_text

        yield "viewer.html", text_writer(partial(viewer_text, results, lang))
    if (as_built := results.as_built) and ("drawings" in wanted or "report" in wanted):
        from estribo_adapters.report.as_built import write_as_built

        yield "as-built.pdf", lambda path: write_as_built(results, as_built, path, lang)


def _ifc(results: Results, source: Source | None, lang: str, notes: list[str]) -> Files:
    from estribo_adapters.files import naming
    from estribo_adapters.ifc.bcf import write_bcf
    from estribo_adapters.ifc.damage import blaming_damage
    from estribo_adapters.ifc.file import open_ifc
    from estribo_adapters.ifc.ids import ids_text
    from estribo_adapters.ifc.write.annotated import annotated_text
    from estribo_adapters.ifc.write.structure import structure_text

    model = open_ifc(Path(source.path)) if source and source.is_unchanged else None

    def from_model(make: Callable[..., str]) -> str:
        if source is None or model is None:
            return make(results, None)
        with naming(Path(source.path)), blaming_damage(model):  # the writers use parts that the reader does not
            return make(results, model)

    yield "structure.ifc", text_writer(partial(from_model, structure_text))
    if model is not None:
        yield "annotated.ifc", text_writer(partial(from_model, annotated_text))
    elif source:
        notes.append(
            f"annotated.ifc was not written: the architect's model, {source.path}, has moved or changed. "
            "If it only moved, correct the path under [source] in the project file."
        )
    yield "estribo.ids", text_writer(ids_text)
    yield "issues.bcf", lambda path: write_bcf(results, path, lang)


def _site_tables(results: Results, lang: str) -> Files:
    from estribo_adapters.tables.cutting import cutting_text
    from estribo_adapters.tables.workbook import workbook_bytes

    yield "cutting.csv", text_writer(lambda: "\ufeff" + cutting_text(results))
    yield "quantities.xlsx", lambda path: path.write_bytes(workbook_bytes(results, lang))


def _sheets(results: Results, wanted: Collection[str], lang: str) -> Files:
    from estribo_adapters.sheets import compose_sheets, dxf_files, write_pdf

    sheets = compose_sheets(results, lang)
    if "drawings" in wanted:
        title = results.project.settings.sheets.project or results.project.architecture.name
        yield "drawings.pdf", lambda path: write_pdf(sheets, path, title)
    if "dxf" in wanted:
        yield from ((f"dxf/{name}", writer) for name, writer in dxf_files(sheets))
