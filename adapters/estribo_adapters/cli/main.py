"""The `estribo` command and its exit statuses. Commands load on first use, so that `--help` is quick."""

import io
import sys
import traceback
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

import click

from estribo.model.errors import InputError
from estribo_adapters.cli.console import say
from estribo_adapters.cli.process import run_alone

REFUSED, BUG, INTERRUPTED = 2, 70, 130
# Each is the function of that name, in the module of that name.
COMMANDS = {"import": "importing"} | {name: name for name in ("design", "check", "explain", "study", "calc")}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        name = COMMANDS[cmd_name]
        return getattr(import_module(f"estribo_adapters.cli.{name}"), name)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="estribo", message="estribo %(version)s")
def estribo() -> None:
    """From an architect's IFC or DXF to a checked reinforced-concrete structure, to the Brazilian standards."""


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a console may lack a letter of a room's name
    if arguments is not None:  # called from another program, whose process it is
        sys.exit(_status(arguments))
    run_alone(lambda: _status(None))


def _status(arguments: Sequence[str] | None) -> int:
    try:
        return estribo.main(arguments, "estribo", standalone_mode=False) or 0
    except click.ClickException as error:
        error.show()
        return REFUSED
    except InputError as error:
        say(f"Error: {error}", err=True)
        return REFUSED
    except click.Abort:
        say("Interrupted.", err=True)
        return INTERRUPTED
    except Exception:
        traceback.print_exc()
        say("This is a bug in Estribo, not a fault in your file. Please report it with the text above.", err=True)
        return BUG
