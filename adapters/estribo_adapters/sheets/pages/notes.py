"""The notes: those of the whole building, and those that tell how to read a kind of detail."""

from collections.abc import Collection

from estribo.members.column.soil import soil_collar_m
from estribo.members.fitting.freedom import SLIDE_M, STIRRUP_SLIDE_M, TIE_SLIDE_M
from estribo.members.fitting.joints import RAMP_M
from estribo.members.slab.edges import is_hairpin
from estribo.model.bar_moves import MOST_NUDGED_M, STEEPEST
from estribo.model.lazy import cached_property
from estribo.model.results import Results
from estribo.nbr.concrete import Concrete
from estribo.nbr.durability import cover_m, water_cement_max
from estribo_adapters.sheets.common.bars import LOOPS, WIDE_MANDREL, grouped
from estribo_adapters.sheets.common.words import WORDS, Words, cm
from estribo_adapters.sheets.plans.formwork import DAYS_IN_MONTH
from estribo_adapters.sheets.plans.soil import soil_note

WITH_RUNS = ("bottom", "top", "ribs", "joists")


class Notes:
    def __init__(self, results: Results, say: Words) -> None:
        self.results, self.say = results, say

    @cached_property
    def general(self) -> list[str]:
        """On every sheet. In a wall building they say that the walls must stay."""
        results, say, settings = self.results, self.say, self.results.project.settings
        concrete, exposure = settings.concrete, settings.concrete.exposure
        places = ("slab", "beam", "column", "soil", "column-in-soil")
        footings = (member for member in results.members if member.member.kind in ("footing", "pile_cap", "pile"))
        cited = {check.clause.standard for member in footings for check in member.design.checks}
        return [
            say(
                "note-concrete",
                fck=concrete.fck_mpa,
                ecs=Concrete.of(settings).ecs_mpa / 1000,
                ratio=water_cement_max(exposure=exposure),
                aggregate=concrete.aggregate_mm,
                exposure=exposure,
            ),
            say("note-covers", *(cm(cover_m(exposure=exposure, member=place)) for place in places)),
            say(
                "note-standards",
                edition=settings.edition,
                wind=settings.wind.edition,
                more="".join(f", {name}" for name in sorted(cited) if name.startswith("NBR") and "6118" not in name),
                v0=settings.wind.v0_m_s,
            ),
            soil_note(results, say),
            *[say("note-wall-editions"), say("note-wall-uncut")] * results.project.structure.has_walls,
            f"{say('note-units')} {say('note-review')}",
        ]

    @property
    def collar_m(self) -> float:
        project = self.results.project
        return soil_collar_m(project.settings) if project.structure.storeys[0].columns else 0.0

    @cached_property
    def bends(self) -> list[tuple[bool, float, float]]:
        """Whether it is a loop's, the mandrel in diameters, and the bar's diameter: each kind once, in order."""
        sets = (bars for member in self.results.members for bars in member.design.bars if bars.role != "lattice")
        bent = (bars for bars in sets if len(bars.path) > 2)
        return sorted({(bars.role in LOOPS or is_hairpin(bars), bars.mandrel, bars.diameter_mm) for bars in bent})

    @cached_property
    def execution(self) -> list[str]:
        """Only what the design assumes, or the standards ask."""
        days = DAYS_IN_MONTH * self.results.project.settings.concrete.loading_age_months
        keys = ("check", "standards", "spacers", "bars", "curing", "props", "holes")
        return [self.say(f"work-{key}", days) for key in keys]

    def on_work(self, subjects: Collection[str], has_bars: bool) -> list[str]:
        say = self.say
        texts = self._casting() if {"formwork", "walls", "wall-ties"}.intersection(subjects) else []
        if self.collar_m and {"location", "formwork", "columns", "cores"}.intersection(subjects):
            texts.append(say("note-collar", cm(self.collar_m)))
        if has_bars:
            mandrels = [
                f"{say('loops' if loop else 'bars')} {', '.join(f'ø{bar:g}' for *_, bar in same)}: {pin:g}ø"
                for same in grouped((kind for kind in self.bends if kind[1] <= WIDE_MANDREL), lambda kind: kind[:2])
                for loop, pin, _ in same[:1]
            ]
            texts += [say("note-bars"), *[say("note-mandrels", "; ".join(mandrels))] * bool(mandrels)]
            moves = STEEPEST * RAMP_M, RAMP_M, STIRRUP_SLIDE_M, TIE_SLIDE_M, SLIDE_M, MOST_NUDGED_M
            texts.append(say("note-moves", *map(cm, moves)))
        return texts

    def on_reading(self, subjects: Collection[str]) -> dict[str, str]:
        keys = [*subjects, *["runs"] * any(subject in WITH_RUNS for subject in subjects)]
        return {key: self.say(f"note-{key}") for key in keys if f"note-{key}" in WORDS}

    def _casting(self) -> list[str]:
        settings, say = self.results.project.settings, self.say
        if not self.results.project.structure.has_walls:
            return []
        casting = say(
            "note-wall-casting",
            cover=cm(cover_m(exposure=settings.concrete.exposure, member="column")),
            fck=settings.concrete.fck_mpa,
            stripping=settings.walls.stripping_mpa,
            flow=settings.walls.slump_flow_mm,
        )
        return [casting, *[say("note-wall-shrinkage")] * settings.walls.low_shrinkage, say("note-wall-pipes")]


def numbered(texts: Collection[str]) -> list[str]:
    return [f"{number}. {text}" for number, text in enumerate(texts, 1)]
