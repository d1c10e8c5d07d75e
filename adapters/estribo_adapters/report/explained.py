"""One member in full, from an output folder alone. Nothing here loads the engine."""

import csv
import json
import unicodedata
from collections.abc import Iterator
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from estribo.model.errors import InputError
from estribo_adapters.language.warnings import grade_of, remedy_of
from estribo_adapters.report import member as content
from estribo_adapters.report.blocks import Block, Heading, Paragraph, note
from estribo_adapters.report.check_table import checks_table, rules_met
from estribo_adapters.report.speech import Speech
from estribo_adapters.report.terminal import lines

Entry = dict[str, Any]


def explained(folder: Path, name: str, lang: str) -> list[tuple[str, bool, bool]]:
    """As `terminal.lines` gives them. `name` is an id or a mark."""
    path = folder / "results.json" if folder.is_dir() else folder
    try:
        document = json.loads(path.read_bytes())
        members = _named(document["members"], name, path)
        if not all("bars" in member for member in members):
            _add_bars(members, path.with_name("schedule.csv"))
        return list(lines(_blocks(members, document, lang)))
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}. Give a folder that `estribo design` or `check` wrote.") from None
    except InputError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError):
        raise InputError(
            f"{path}: these are not Estribo's results, or they are damaged. Run the design again."
        ) from None


def _folded(name: str) -> str:
    """Whatever its case, accents and spacing."""
    return "".join(
        c for c in unicodedata.normalize("NFKD", name).casefold() if not unicodedata.combining(c) and c != " "
    )


def _named(members: list[Entry], name: str, path: Path) -> list[Entry]:
    for same in (str, _folded):
        if found := [member for member in members if same(name) in (same(member["id"]), same(member["mark"]))]:
            return found
    names = {_folded(one): one for one in (member["id" if "@" in name else "mark"] for member in members)}
    nearest = ", ".join(names[one] for one in get_close_matches(_folded(name), names, 5, 0))
    raise InputError(f"{path}: there is no member '{name}'. The nearest are: {nearest}.")


def _add_bars(members: list[Entry], schedule: Path) -> None:
    """Earlier versions kept the bars in the schedule alone."""
    try:
        rows = list(csv.DictReader(schedule.read_text(encoding="utf-8-sig").splitlines()))
        for member in members:
            member["bars"] = [
                {"role": x["role"], "diameter_mm": float(x["diameter_mm"]), "count": x["count"], "marks": [x["mark"]]}
                for x in rows
                if x["member"].removeprefix("'") == member["id"] and x["grade"].startswith("CA") and x["mark"][0] == "N"
            ]
    except (OSError, ValueError, LookupError, AttributeError, csv.Error):
        pass  # it is gone, or a spreadsheet saved it in its own way: the checks are printed with no list of bars


def _blocks(members: list[Entry], document: Entry, lang: str) -> Iterator[Block]:
    settings = document["settings"]
    words = Speech(lang, settings["edition"])
    for member in members:
        own = content.own_values(member, settings["concrete.fck_mpa"])
        yield Heading(content.title(member, words), alarm=member["status"] != "pass")
        yield from content.facts(member, own, words)
        checks = [x | {"section": member["sections"][x["section"]]} if "section" in x else x for x in member["checks"]]
        yield from checks_table(checks, own, words)
        yield from rules_met(member["rules"], own, words)
        for warning in (warning for warning in document["warnings"] if member["id"] in warning["members"]):
            code, message = warning["code"], words.engine(warning["message"])
            yield Paragraph(words("named-in", code, words(f"grade-{grade_of(code)}"), message))
            yield Paragraph("  " + words("remedy", remedy_of(code, lang)))
        yield note("")
    if any("sections" in member for member in members):
        yield note(words("equilibrium-legend"))
    if any(member["kind"] not in ("column", "footing", "pile_cap") for member in members):
        yield note(words("notation"))
    if not all(check["clause_confirmed"] for member in members for check in (*member["checks"], *member["rules"])):
        yield note(words("unconfirmed"))
