"""The index's tables of the whole building: quantities, bends and loads."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from estribo.model.meshes import MESH_GRADE
from estribo.model.results import Results
from estribo_adapters.language import translated
from estribo_adapters.sheets.common.bars import deduction_mm
from estribo_adapters.sheets.common.tables import Cells
from estribo_adapters.sheets.common.words import Words

WIDTH_MM = 182.0  # two abreast fill A3
KINDS = ("pile", "pile_cap", "footing", "column", "wall", "beam", "slab", "stair")

Amounts = tuple[float, float, float]  # concrete, formwork and steel


class Listing(NamedTuple):
    title: str
    heads: str
    widths: Sequence[float]
    body: Sequence[Cells]
    flush_left: tuple[int, ...] = (0,)


def listings(results: Results, bends: Sequence[tuple[bool, float, float]], say: Words) -> list[Listing]:
    kinds: dict[str, list[Amounts]] = {say(kind): [] for kind in KINDS}
    storeys: dict[str, list[Amounts]] = {storey.name: [] for storey in results.project.structure.storeys}
    for one in results.members:
        amounts = one.concrete_m3, one.formwork_m2, one.steel_kg
        kinds[say(one.member.kind)].append(amounts)
        storeys[one.storey].append(amounts)
    return [
        _quantities("kind", kinds, say),
        _quantities("storey", storeys, say),
        _diameters(results, say),
        _bends(bends, say),
        _loads(results, say),
    ]


def _quantities(by: str, groups: dict[str, list[Amounts]], say: Words) -> Listing:
    body: list[Cells] = []
    for name, members in (*groups.items(), (say("total"), [one for group in groups.values() for one in group])):
        if members:
            concrete, formwork, steel = map(sum, zip(*members, strict=True))
            ratio = f"{steel / concrete:.0f}" if concrete else ""
            body.append((name, str(len(members)), f"{concrete:.2f}", f"{formwork:.1f}", f"{steel:.1f}", ratio))
    return Listing(say(f"by-{by}"), say("quantity-heads", say(by)), (WIDTH_MM - 100, *[20.0] * 5), body)


def _diameters(results: Results, say: Words) -> Listing:
    bars: dict[tuple[str, float], list[float]] = defaultdict(lambda: [0.0, 0.0])
    meshes: dict[tuple[float, str], list[float]] = defaultdict(lambda: [0.0, 0.0])
    for member in results.members:
        for one in member.design.bars:
            sums = bars[one.grade, one.diameter_mm]
            sums[:] = sums[0] + one.count * one.length_m, sums[1] + one.mass_kg
        for piece in member.design.meshes:
            sums = meshes[piece.mesh.kg_m2, piece.mesh.name]
            sums[:] = sums[0] + piece.width_m * piece.length_m, sums[1] + piece.mass_kg
    body: list[Cells] = [
        (translated(grade, say.lang), f"{size:g}", f"{m:.1f}", f"{kg:.1f}")
        for (grade, size), (m, kg) in sorted(bars.items())
    ]
    body += [(MESH_GRADE, name, f"{m2:.1f} m²", f"{kg:.1f}") for (_, name), (m2, kg) in sorted(meshes.items())]
    body += [(say("total"), "", "", f"{sum(kg for _, kg in (*bars.values(), *meshes.values())):.1f}")] * bool(body)
    if joists := sum(one.mass_kg for member in results.members for one in member.design.bars if one.role == "lattice"):
        body.append(say("in-joists", joists))
    return Listing(say("by-diameter"), say("diameter-heads"), (WIDTH_MM - 90, *[30.0] * 3), body)


def _bends(bends: Sequence[tuple[bool, float, float]], say: Words) -> Listing:
    body = [
        (
            f"{size:g}",
            say("loops" if loop else "bars"),
            f"{pin * size:g} ({pin:g}ø)",
            *(f"{round(deduction_mm(size, pin, turn) / 10, 1) + 0.0:.1f}" for turn in (45, 90, 135, 180)),
        )
        for loop, pin, size in sorted(bends, key=lambda kind: (kind[2], kind[1]))
    ]
    notes = [say("bend-rule"), say("bend-turns")] * bool(body)
    return Listing(say("bends"), say("bend-heads"), (18.0, 52.0, 32.0, *[20.0] * 4), [*body, *notes], (1,))


def _loads(results: Results, say: Words) -> Listing:
    found: dict[tuple[str, str], list[tuple[float, float]]] = defaultdict(list)
    for area in (area for floor in results.loads.floors for area in floor.areas):
        found[translated(area.use, say.lang), "kN/m²"].append((area.dead_kn_m2, area.live_kn_m2))
    for line in (line for floor in results.loads.floors for line in floor.lines):
        unit, length = ("kN", line.length_m) if line.what == "point" else ("kN/m", 1.0)
        found[say(f"on-{line.what}"), unit].append((line.dead_kn_m * length, line.live_kn_m * length))
    body = [(*key, *(_range(values, say) for values in zip(*loads, strict=True))) for key, loads in found.items()]
    return Listing(say("loads-title"), say("load-heads"), (WIDTH_MM - 80, 20.0, 30.0, 30.0), body)


def _range(values: Iterable[float], say: Words) -> str:
    low, *_, high = (f"{value:.2f}" for value in sorted([*values] * 2))
    return low if low == high else say("range", low, high)
