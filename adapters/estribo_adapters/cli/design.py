"""`estribo design`."""

import time
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import click

import estribo
from estribo.model.errors import InputError
from estribo.model.settings import Settings
from estribo_adapters.cli.console import say
from estribo_adapters.folder import check_writable
from estribo_adapters.options import LANGUAGES, OUTPUTS, chosen_outputs


@click.command(short_help="Design a building from an IFC model or a project file.")
@click.argument("source", metavar="INPUT", type=click.Path(path_type=Path, readable=False))
@click.option("-o", "--output", required=True, metavar="DIR", help="The folder to write.")
@click.option("--set", "pairs", multiple=True, metavar="KEY=VALUE", help="State a setting, such as wind.v0_m_s=35.")
@click.option(
    "--only",
    multiple=True,
    metavar="LIST",
    help=f"Some of {','.join(OUTPUTS)}. The project, results and schedule are always written.",
)
@click.option(
    "--lang", type=click.Choice(LANGUAGES, case_sensitive=False), default="pt", help="Of the drawings; pt by default."
)
def design(source: Path, output: str, pairs: Sequence[str], only: Sequence[str], lang: str) -> int:
    """Design, detail and check a building.

    INPUT is an architect's model (.ifc or .ifczip, also gzipped), or the project.toml of an earlier run, which lists
    every setting.

    Exit status: 0, all passes; 1, something fails or is unchecked; 2, the input is refused; 70, a bug in Estribo.
    """
    started = time.perf_counter()

    def progress(message: str) -> None:
        say(f"{time.perf_counter() - started:6.1f} s  {message}", err=True)

    stated, wanted, folder = _stated(pairs), chosen_outputs(only or OUTPUTS), Path(output)
    check_writable(folder)
    progress(f"Reading {source}")

    from estribo_adapters import read_ifc, read_project, write_outputs
    from estribo_adapters.cli.summary import print_summary
    from estribo_adapters.inputs import is_project

    reading = time.perf_counter()
    model = read_project(source) if is_project(source) else read_ifc(source)
    read_s = time.perf_counter() - reading
    settings = (model.settings if isinstance(model, estribo.Project) else Settings()).updated(stated)
    try:
        results = estribo.design(model, settings, progress)
    except InputError as error:
        raise InputError(f"{source}: {error}") from error
    results = replace(results, timings_s={"read": read_s, **results.timings_s})
    progress(f"Writing {folder}")
    written = write_outputs(results, folder, source=source, only=wanted, lang=lang)
    progress("Done")
    print_summary(results, written)
    return 0 if results.passed else 1


def _stated(pairs: Sequence[str]) -> dict[str, str]:
    """Tried on the defaults at once, so that a typo does not wait for the model to be read."""
    stated = {}
    for pair in pairs:
        key, equals, value = pair.partition("=")
        if not equals:
            raise InputError(f"--set {pair}: there is no '='. Give KEY=VALUE, such as wind.v0_m_s=35.")
        stated[key] = value.strip("\"' ")
        try:
            Settings().updated(stated)
        except InputError as error:
            raise InputError(f"--set {pair}: {error}.") from None
    return stated
