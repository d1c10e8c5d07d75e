"""`estribo design`."""

from importlib import import_module
from pathlib import Path
from typing import Any

import click

import estribo
from estribo.model.settings import Settings
from estribo_adapters.cli.job import Job, job_options


@click.command(short_help="Design a building from an IFC model, a DXF plan or a project file.")
@click.argument("source", metavar="INPUT", type=click.Path(path_type=Path, readable=False))
@job_options
def design(source: Path, **options: Any) -> int:
    """Design, detail and check a building.

    INPUT is an architect's model (.ifc or .ifczip) or plans (.dxf, or a folder with one a floor), also gzipped, or the
    project.toml of an earlier run, which lists every setting.

    Exit status: 0, all passes; 1, something fails or is unchecked; 2, the input is refused; 70, a bug in Estribo.
    """
    job = Job(source, **options)

    from estribo_adapters.inputs.models import is_drawing, is_project, read_architecture

    file = None
    if is_project(source):
        from estribo_adapters.project.read import read_project_file

        file = job.read(read_project_file)
    project = file.project if file else None
    settings = job.project_settings(file) if file else job.settings(Settings())  # a bad log is refused at once
    if "ifc" in job.wanted and not (project or is_drawing(source)):
        import_module("ifcopenshell")  # the writer needs it, and the reader's process may as well start with it
    model = project or job.read(lambda path: read_architecture(path, settings))
    with job.naming_source(file):
        results = estribo.design(model, settings, job.progress)
    return job.finish(results)
