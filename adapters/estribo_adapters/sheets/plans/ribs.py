"""The plans of ribbed and lattice slabs: bars rib by rib or joists, the topping, and typical sections."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from estribo.model.bars import BarSet
from estribo.model.framing import Framing
from estribo.model.lazy import cached_property
from estribo.model.results import Results
from estribo.model.slabs.moulds import Moulds, laid_out
from estribo.model.structure import Slab, Storey
from estribo_adapters.sheets.common import plan
from estribo_adapters.sheets.common.bars import fingerprint, grouped
from estribo_adapters.sheets.common.detail import Detail, headed, rows_of
from estribo_adapters.sheets.common.grid import grid_of
from estribo_adapters.sheets.common.levels import named
from estribo_adapters.sheets.common.plan import Floor
from estribo_adapters.sheets.common.words import Words
from estribo_adapters.sheets.drawing.drawing import Drawing
from estribo_adapters.sheets.plans import ribs_joists, ribs_section
from estribo_adapters.sheets.plans.ribs_bands import Band, bands_of
from estribo_adapters.sheets.plans.ribs_bars import draw_bands, draw_stirrups
from estribo_adapters.sheets.plans.ribs_section import is_rib_steel
from estribo_adapters.sheets.plans.ribs_words import RIB_WORDS
from estribo_adapters.sheets.plans.runs import runs_of
from estribo_adapters.sheets.plans.slab_plans import Heading, SlabPlans


def rib_details(results: Results, say: Words) -> Iterator[Detail]:
    floors, say, grid = plan.floors_of(results), replace(say, own=RIB_WORDS), grid_of(results.project.structure)

    def appearance(storey: Storey) -> object:
        own = [floors[storey.name][slab.mark].design for slab in storey.slabs if slab.ribs]
        bars = (fingerprint(filter(is_rib_steel, one.bars), storey.elevation_m) for one in own)
        verdicts = ((one.status, one.forces.get("camber_cm")) for one in own)
        return tuple(slab.sourceless() for slab in storey.slabs if slab.ribs), *verdicts, *bars

    ribbed = (storey for storey in results.project.structure.storeys if any(slab.ribs for slab in storey.slabs))
    for same in grouped(ribbed, appearance):
        for lattice in (False, True):
            found = laid_out(Framing.of(same[0]))
            panels = {s.mark: found[s.mark] for s in same[0].slabs if s.ribs and s.ribs.lattice == lattice}
            if panels:
                plans = SlabPlans(same, named(same, results.project.structure.storeys), floors[same[0].name], grid, say)
                yield from _Floors(plans, panels, "joists" if lattice else "ribs", say).details()


@dataclass(frozen=True, eq=False)
class _Floors:
    """Equal floors, and those of their panels that are of one system."""

    plans: SlabPlans
    panels: Mapping[str, Moulds]
    subject: str
    say: Words

    @cached_property
    def bands(self) -> dict[str, list[Band]]:
        return {mark: list(bands_of(moulds, self.floor[mark].design.bars)) for mark, moulds in self.panels.items()}

    @property
    def same(self) -> Sequence[Storey]:
        return self.plans.same

    @property
    def floor(self) -> Floor:
        return self.plans.floor

    @property
    def slabs(self) -> list[Slab]:
        return [moulds.slab for moulds in self.panels.values()]

    @property
    def names(self) -> str:
        return self.plans.names

    def sets(self, role: str) -> list[BarSet]:
        return [b for mark in self.panels for b in self.floor[mark].design.bars if b.role == role and is_rib_steel(b)]

    def details(self) -> Iterator[Detail]:
        say, plans, window = self.say, self.plans, self.plans.window(self.slabs)
        scale, bands = plans.scale(window, smallest=75), [band for bands in self.bands.values() for band in bands]
        marks, k = ribs_joists.joist_marks(bands), 1000 / scale
        canvas, axes = plans.background(window, k, voids := plans.voids(self.slabs, k))
        for mark, own in self.bands.items():
            ribs, props = self.panels[mark].slab.ribs, self.floor[mark].design.forces.get("prop_spacing_m", math.inf)
            assert ribs
            for band in (band for band in own if band.wires):
                ribs_joists.draw_joists(canvas, band, ribs.spacing_m, props, k)
        draw_bands(canvas, bands, marks, plans.places, k, say)
        plans.name_members(canvas, self.slabs, window, k)
        heading = self._heading(self.subject, "ribs-short", f"how-{self.subject}")
        rows = rows_of(plans.listed(heading), self.sets("bottom"), len(self.same))
        yield from (parts := list(plans.parts(heading, canvas, axes, scale, {}, rows)))
        yield from (replace(one, series=parts[-1].series) for one in self._tables(marks))
        yield from self._sections()
        if stirrups := self.sets("shear"):
            canvas, axes = plans.background(window, k, voids)
            draw_stirrups(canvas, stirrups, k)
            plans.name_members(canvas, self.slabs, window, k)
            heading = self._heading("stirrups", "stirrups", "how-stirrups")
            rows = rows_of(plans.listed(heading), stirrups, len(self.same))
            yield from (parts := list(plans.parts(heading, canvas, axes, scale, {}, rows)))
            title, notes = (
                f"{say('stirrup-shapes')}: {self.names}",
                [say("scale", ribs_section.SCALE), say("how-shapes")],
            )
            shapes = self._detail(
                title, headed(ribs_section.stirrup_shapes(stirrups), title, notes), ribs_section.SCALE
            )
            yield replace(shapes, series=parts[-1].series)
        heading = self._heading("mesh", "topping-short", "how-mesh")
        yield from plans.details(heading, self.slabs, list(runs_of(self.sets("topping"))), scale)

    def _tables(self, marks: Mapping[Band, str]) -> Iterator[Detail]:
        if marks:
            joists = ribs_joists.joist_table(marks, len(self.same), self.say)
            for drawing in (joists, ribs_joists.filler_table(self.panels, self.bands, self.floor, self.say)):
                yield self._detail(f"{drawing.texts[0].text}: {self.names}", headed(drawing, self.names, []))

    def _detail(self, name: str, drawing: Drawing, *scales: int) -> Detail:
        storeys = tuple(storey.name for storey in self.same)
        return Detail(subject=self.subject, name=name, drawing=drawing, scales=scales, storeys=storeys)

    def _heading(self, title: str, short: str, note: str) -> Heading:
        return Heading(self.subject, self.say(title), self.say(short), [self.say(note)])

    def _sections(self) -> Iterator[Detail]:
        def section(mark: str) -> object:
            slab = self.panels[mark].slab
            assert slab.ribs
            return slab.thickness_m, replace(slab.ribs, edge_m=0, continuous_m=0, two_way=True)

        for marks in grouped((mark for mark in self.panels if self.bands[mark]), section):
            slab, sets = self.panels[marks[0]].slab, self.floor[marks[0]].design.bars
            band = max(self.bands[slab.mark], key=lambda band: (bool(band.wires), len(band.offsets_m)))
            assert slab.ribs
            # On small paper it must fit over the bar table, or it would take a sheet.
            scale = ribs_section.SCALE * (2 if self.say.paper.is_small and slab.ribs.spacing_m > 0.5 else 1)
            drawing = ribs_section.rib_section(slab, band, sets, self.same[0].elevation_m - slab.drop_m, 1000 / scale)
            made_of = band.wires[0].group if band.wires else slab.ribs.mould and self.say("mould", slab.ribs.mould)
            notes = [f"{self.say('scale', scale)}. {made_of}", self.names]
            title = self.say("section", ", ".join(marks))
            yield self._detail(title, headed(drawing, title, notes), scale)
