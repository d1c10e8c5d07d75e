"""What the sheets say of the soil: a note on each, and the borings beside the location plan."""

from collections.abc import Iterator
from dataclasses import replace

from estribo.model.foundations.piles import PileCap
from estribo.model.foundations.soil import Boring, Reading
from estribo.model.results import Results
from estribo.nbr import ground
from estribo_adapters.sheets.common.detail import Detail
from estribo_adapters.sheets.common.tables import Cells, lines_in, table
from estribo_adapters.sheets.common.words import Words, level

WORDS = {
    "pressure": ("Tensão admissível do solo: {:g} kPa.", "Allowable soil pressure: {:g} kPa."),
    "pressure-log": (
        "Tensão admissível do solo: pela sondagem, conforme a tabela da locação.",
        "Allowable soil pressure: from the borings, as in the location plan's table.",
    ),
    "borings": ("Sondagens: {}. Confirmar o solo na obra.", "Borings: {}. Confirm the soil on site."),
    "no-borings": (
        "Sem sondagem: estacas dimensionadas para um perfil presumido.",
        "No boring log: the piles are sized for an assumed profile.",
    ),
    "boring": ("Sondagem {}", "Boring {}"),
    "heads": ("PROF. m|NÍVEL m|N SPT|SOLO", "DEPTH m|LEVEL m|N SPT|SOIL"),
    "water": ("Nível d'água a {:.2f} m", "Water at {:.2f} m"),
    "refusal": ("Impenetrável", "Refusal"),
    "fill": ("aterro: {}", "fill: {}"),
    "organic": ("{} (org.)", "{} (organic)"),
}
_NOUNS = {"sand": "areia", "silt": "silte", "clay": "argila"}
_STEMS = {"sandy": "areno", "silty": "silto", "clayey": "argilo"}


def soil_note(results: Results, say: Words) -> str:
    say, settings = replace(say, own=WORDS), results.project.settings
    deep = [isinstance(footing, PileCap) for footing in results.project.structure.footings]
    pressure = say("pressure-log") if ground.from_log(settings) else say("pressure", settings.soil.allowable_kpa)
    borings = [say("borings", ", ".join(boring.name for boring in settings.borings))] * bool(settings.borings)
    return " ".join([pressure] * (not all(deep)) + (borings or [say("no-borings")] * any(deep)))


def boring_details(results: Results, say: Words) -> Iterator[Detail]:
    say, lines = replace(say, own=WORDS), lines_in(say.paper.field.height / 2)
    for boring in results.project.settings.borings:
        body, name = _rows(boring, results.project.structure.storeys[0].elevation_m, say), say("boring", boring.name)
        for at in range(0, len(body), lines):
            drawing = table(name, say("heads"), (12.0, 13.0, 9.0, 48.0), body[at : at + lines], flush_left=(3,))
            yield Detail(subject="location", name=name, drawing=drawing)


def _rows(boring: Boring, floor_m: float, say: Words) -> list[Cells]:
    rows: list[Cells] = [
        (f"{one.depth_m:.2f}", level(floor_m + boring.top_m - one.depth_m), f"{round(one.n, 1):g}", _soil(one, say))
        for one in boring.readings
    ]
    rows += [say("refusal")] * boring.refusal
    return rows if boring.water_m is None else [*rows, say("water", boring.water_m)]


def _soil(reading: Reading, say: Words) -> str:
    *adjectives, noun = reading.soil.split("_")
    name = reading.soil.replace("_", " ")
    if say.lang == "pt":
        ending = "so" if noun == "silt" else "sa"
        name = _NOUNS[noun] + f" {'-'.join(_STEMS[word] for word in adjectives)}{ending}" * bool(adjectives)
    name = say("organic", name) if reading.organic else name
    return say("fill", name) if reading.fill else name
