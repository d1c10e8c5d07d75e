"""The `calc` command."""

import json
import sys
from collections.abc import Mapping

import click

from estribo.model.errors import InputError
from estribo_adapters.calc.kinds import KINDS, find_kind
from estribo_adapters.calc.read import read_input


@click.command()
@click.argument("kind", required=False)
@click.argument("file", required=False)
@click.option("--json", "as_json", is_flag=True, help="Print JSON in place of a table.")
@click.option("--example", is_flag=True, help="Print an example input for KIND.")
def calc(kind: str | None, file: str | None, as_json: bool, example: bool) -> None:
    """Run one calculation from a JSON or TOML FILE (- is standard input).

    With no KIND, list the kinds. The exit status is 1 if the result holds a failed check.
    """
    if kind is None:
        if example:
            raise InputError("--example needs a kind, as in `estribo calc beam-flexure --example`")
        _print({name: known.description for name, known in KINDS.items()}, as_json)
        return
    calculation = find_kind(kind).load()
    if example:
        if file is not None:
            raise InputError(f"--example reads and writes no file; to save it, end the command with `> {file}`")
        _print(calculation.example, as_json=True)
        return
    if file is None:
        raise InputError(f"give an input file, or - for standard input; `estribo calc {kind} --example` prints one")
    try:
        result = calculation.calculate(read_input(file))
    except InputError as error:
        raise InputError(f"{'standard input' if file == '-' else file}: {error}") from None
    _print(result, as_json)
    if any(value is False for key, value in result.items() if key == "ok" or key.endswith("_ok")):
        sys.exit(1)


def _print(values: Mapping[str, object], as_json: bool) -> None:
    if as_json:
        lines = (f"  {json.dumps(key)}: {json.dumps(value, allow_nan=False)}" for key, value in values.items())
        click.echo("{\n" + ",\n".join(lines) + "\n}")
        return
    width = max(map(len, values))
    for key, value in values.items():
        click.echo(f"{key:<{width}}  {_readable(value)}")


def _readable(value: object) -> str:
    if isinstance(value, list):
        return ", ".join(map(_readable, value)) or "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:.0f}" if abs(value) >= 1e5 else f"{round(value, 9) + 0.0:.5g}"
    return "-" if value is None else str(value)
