"""`estribo import`."""

from collections.abc import Sequence
from pathlib import Path

import click

from estribo.model.errors import InputError
from estribo.model.settings import Settings
from estribo_adapters.cli.job import Job, lang_option, set_option


@click.command("import", short_help="Write a project to edit, and a preview, from an IFC model or a DXF plan.")
@click.argument("source", metavar="INPUT", type=click.Path(path_type=Path, readable=False))
@click.option("-o", "--output", metavar="FILE.toml", help="The project file to write. The preview goes beside it.")
@set_option
@lang_option
def importing(source: Path, output: str | None, pairs: Sequence[str], lang: str) -> int:
    """Read an architect's file and propose a structure, but design nothing.

    It writes a project file to edit and then give to `estribo design`, and a PDF that shows each floor and each guess.
    An edited file is never overwritten.

    Exit status: 0, written; 2, the input is refused; 70, a bug in Estribo.
    """
    if not output:
        raise InputError("give the project file to write, such as: -o project.toml")
    target = Path(output)
    if target.suffix.lower() != ".toml":
        target = target / "project.toml"
    job = Job(source, str(target.parent), pairs, (), lang)

    from estribo.pipeline import lay_out
    from estribo_adapters.cli.summary import print_import
    from estribo_adapters.imported import write_import
    from estribo_adapters.inputs import is_project, read_architecture

    if is_project(source):
        raise InputError(f"{source}: this is a project already. Give it to `estribo design`, or import an IFC or DXF.")
    settings = job.settings(Settings())
    architecture = read_architecture(source, settings)
    job.progress("Inferring the structure")
    with job.naming_source():
        project = lay_out(architecture, settings)
    job.progress(f"Writing {target}")
    print_import(write_import(project, source, target, lang))
    return 0
