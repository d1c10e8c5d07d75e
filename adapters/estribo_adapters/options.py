"""The choices of what to write. The command line needs them before anything slow is loaded."""

from collections.abc import Iterable

from estribo.model.errors import InputError

OUTPUTS = ("results", "ifc", "drawings")
PLANNED_OUTPUTS = ("dxf", "report", "viewer")
LANGUAGES = ("pt", "en")


def chosen_outputs(names: str | Iterable[str]) -> list[str]:
    """Each name may be several, with commas between them."""
    text = names if isinstance(names, str) else ",".join(names)
    chosen = list(dict.fromkeys(text.lower().replace(",", " ").split()))
    for name in chosen:
        if name not in OUTPUTS + PLANNED_OUTPUTS:
            raise InputError(f"there is no output '{name}'; choose from: {', '.join(OUTPUTS)}")
    return chosen
