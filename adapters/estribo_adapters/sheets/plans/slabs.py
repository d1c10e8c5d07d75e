"""The bottom and top reinforcement plans of each distinct floor."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from estribo.members.slab.edges import TOP_EDGE
from estribo.model.bars import BarSet
from estribo.model.results import MemberResult, Results
from estribo.model.structure import Slab, Storey
from estribo_adapters.sheets.common import plan
from estribo_adapters.sheets.common.bars import fingerprint, grouped, shifts
from estribo_adapters.sheets.common.detail import Detail
from estribo_adapters.sheets.common.grid import grid_of
from estribo_adapters.sheets.common.levels import named
from estribo_adapters.sheets.common.words import Words
from estribo_adapters.sheets.drawing.drawing import Drawing
from estribo_adapters.sheets.plans.ribs_bands import is_solid_mesh
from estribo_adapters.sheets.plans.ribs_section import is_rib_steel
from estribo_adapters.sheets.plans.runs import runs_of
from estribo_adapters.sheets.plans.slab_plans import Heading, SlabPlans

WORDS = {
    "about-edge": (
        "Bordas livres e aberturas: grampos em U, com uma barra corrida em cada canto.",
        "Free edges and openings: U-bars, with one bar along each of their corners.",
    ),
    "about-rim": (
        "Em laje nervurada, a perna longa do grampo fica na capa; a barra de cima está na planta dos negativos.",
        "In a ribbed slab, a U-bar's long leg lies in the topping; the upper bar is on the plan of top bars.",
    ),
    "about-solid": (
        "Em laje nervurada, a malha dos maciços fica entre as barras das nervuras, no mesmo nível.",
        "In a ribbed slab, the mesh of the solid zones lies between the ribs' bars, and level with them.",
    ),
    "about-collapse": (
        "As barras que atravessam os pilares ficam sobre a malha: ver os detalhes de punção.",
        "The bars through the columns lie on the mesh: see the punching details.",
    ),
}
FEW_RUNS_PER_M2 = 0.25  # the call-outs of more top bars would not be read at 1:75, so their plan is drawn in parts


def equal_storeys(results: Results) -> list[list[Storey]]:
    """Those with the same slabs and bars."""
    floors = plan.floors_of(results)

    def appearance(storey: Storey) -> object:
        own = [floors[storey.name][slab.mark] for slab in storey.slabs]
        slabs = tuple((slab.mark, slab.region, slab.thickness_m, slab.capitals, slab.drop_m) for slab in storey.slabs)
        return slabs, tuple((one.design.status, fingerprint(one.design.bars, storey.elevation_m)) for one in own)

    return grouped((storey for storey in results.project.structure.storeys if storey.slabs), appearance)


def slab_details(results: Results, say: Words) -> Iterator[Detail]:
    floors, say, grid = plan.floors_of(results), replace(say, own=WORDS), grid_of(results.project.structure)
    for same in equal_storeys(results):
        floor = floors[same[0].name]
        plans = SlabPlans(same, named(same, results.project.structure.storeys), floor, grid, say)
        for face in ("bottom", "top"):
            own = {slab: _on_face(floor[slab.mark], face) for slab in same[0].slabs}
            slabs = [slab for slab, sets in own.items() if sets or not slab.ribs]  # ribs have plans of their own
            if not slabs:
                continue
            sets = [bars for slab in slabs for bars in own[slab]]
            notes = [say(f"about-{role}") for role in ("edge", "collapse") if any(b.role == role for b in sets)]
            notes += [say("about-rim")] * any(b.role == "edge" for slab in slabs if slab.ribs for b in own[slab])
            notes += [say("about-solid")] * any(map(is_solid_mesh, sets))
            heading = Heading(face, say(face), say(f"{face}-short"), notes if sets else [say("no-bars")])
            runs = list(runs_of(sets))
            is_crowded = face == "top" and len(runs) > FEW_RUNS_PER_M2 * sum(slab.region.shape.area for slab in slabs)
            scale = plans.scale(plans.window(slabs, runs), smallest=50 if is_crowded else 75)
            k = 1000 / scale
            under = _studs([floor[slab.mark] for slab in slabs], k) if face == "top" else plans.voids(slabs, k)
            yield from plans.details(heading, slabs, runs, scale, under)


def _studs(slabs: Sequence[MemberResult], k: float) -> Drawing:
    drawing = Drawing()
    for bars in (bars for slab in slabs for bars in slab.design.bars if bars.group.startswith("punching-")):
        for x, y, _ in ((bars.points[1] + shifts(bars)) * k).tolist():
            drawing.circle((x, y), 0.3, "void", filled=True)
    return drawing


def _on_face(result: MemberResult, face: str) -> list[BarSet]:
    ribbed = isinstance(result.member, Slab) and result.member.ribs
    roles = ("top", "distribution") if face == "top" else ("edge", "collapse", "bottom")
    sets = (bars for bars in result.design.bars if not (ribbed and is_rib_steel(bars)))
    return [bars for bars in sets if (face == "top" if _is_top_edge(bars) else bars.role in roles)]


def _is_top_edge(bars: BarSet) -> bool:
    return bars.role == "edge" and bars.group.startswith(TOP_EDGE)
