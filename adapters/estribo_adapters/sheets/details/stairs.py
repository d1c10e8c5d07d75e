"""Stair details: a plan, a cut along each run with its bars drawn out, and each landing beam on its posts."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely

from estribo.model.framing import Framing
from estribo.model.geometry import Array, merged, polygons
from estribo.model.results import MemberResult, Results
from estribo.model.stairs import Staircase
from estribo.model.stairs.runs import Scheme
from estribo.model.stairs.scheme import scheme_of, stairs_of
from estribo.model.stairs.seats import Unsupported
from estribo.model.structure import Storey
from estribo_adapters.sheets.common.bars import fingerprint, grouped
from estribo_adapters.sheets.common.detail import Detail, headed, rows_of, times, verdict
from estribo_adapters.sheets.common.levels import named
from estribo_adapters.sheets.common.sketches import in_rows
from estribo_adapters.sheets.common.split import shared_rows
from estribo_adapters.sheets.common.words import Words, cm, level
from estribo_adapters.sheets.details.stairs_cuts import run_cut, trestle_cut
from estribo_adapters.sheets.drawing.canvas import Canvas
from estribo_adapters.sheets.drawing.primitives import MEDIUM, Drawing

PLAN_SCALE = 50
WORDS = {
    "plan": ("Planta", "Plan"),
    "up": ("sobe", "up"),
    "run": ("Lance {}", "Flight {}"),
    "run-size": ("Lance {}: h = {}, largura {}", "Flight {}: h = {}, width {}"),
    "steps": ("{} espelhos de {:.1f}; pisos de {}", "{} risers of {:.1f}; treads of {}"),
    "trestle": ("Viga de patamar {} ({}x{}) e pilaretes ({}x{})", "Landing beam {} ({}x{}) and posts ({}x{})"),
    "trestle-short": ("VP{}", "LB{}"),
    "rises": ("Sobe a: {}.", "Rises to: {}."),
    "heights": (
        "Níveis a partir do piso de saída. Sobrecarga {:g} kN/m².",
        "Levels are from the floor at its foot. Live load {:g} kN/m².",
    ),
    "cast-in": (
        "Posicionar as barras que entram em vigas e paredes antes de concretá-las.",
        "Fix the bars that enter beams and walls before casting those.",
    ),
    "folds": ("Nos cantos reentrantes as barras se cruzam.", "Bars cross at re-entrant corners."),
    "across": ("transversal", "across"),
    "holders": ("sob os negativos", "under the top bars"),
    "landing": ("no patamar, de lado a lado", "in the landing, from side to side"),
    "gap": ("no patamar, entre os lances", "in the landing, between the flights"),
    "no-seat": ("Sem apoios: não dimensionada.", "It has no supports, and is not designed."),
    "foot": ("apoio no piso", "floor support"),
    "stirrups-in": ("na viga", "in the beam"),
    "ties-in": ("nos pilaretes", "in the posts"),
    "hung": ("a mais, na viga de chegada", "extra, in the beam at its head"),
    "wall": ("parede", "wall"),
    "carrier": ("patamar do lance {}", "landing of flight {}"),
}


def stair_details(results: Results, say: Words) -> Iterator[Detail]:
    structure, say = results.project.structure, replace(say, own=WORDS)
    by_id = {result.id: result for result in results.members}
    views: list[tuple[MemberResult, Staircase, Scheme | None, Storey]] = []
    for index, stair in stairs_of(structure):
        try:
            scheme = scheme_of(structure, index, stair)
        except Unsupported:
            scheme = None
        views.append((by_id[structure.storeys[index].id_of(stair)], stair, scheme, structure.storeys[index]))
    for same in grouped(views, lambda view: _appearance(*view)):
        yield from _details(*same[0], [view[3] for view in same], structure.storeys, say)


def _details(
    result: MemberResult,
    stair: Staircase,
    scheme: Scheme | None,
    storey: Storey,
    floors: Sequence[Storey],
    storeys: Sequence[Storey],
    say: Words,
) -> Iterator[Detail]:
    """One, or if that would not fit its sheet, one for each view."""
    title, field = stair.mark + times(len(floors)), say.paper.field
    name, alert = f"{title} {storey.name}", verdict([result], say)
    notes = [say("rises", named(floors, storeys).removesuffix(times(len(floors))))]
    for scale in (25, 50, 75, 100):
        views = _views(result, stair, scheme, storey, scale, say)
        if all(box.width < field.width - 4 and box.height < field.height - 26 for box in map(Drawing.bounds, views)):
            break
    if scheme:
        notes += [f"{say('scale', scale)}. {say('heights', stair.live_kn_m2)}", f"{say('cast-in')} {say('folds')}"]
    notes += [say("no-seat")] * (not scheme)
    whole = headed(in_rows(views, field.width - 4, 10), title, notes, alert)
    rows, scales = rows_of(name, result.design.bars, len(floors)), (scale, max(scale, PLAN_SCALE))
    if say.paper.holds(whole.bounds()):
        yield Detail(subject="stairs", name=name, marks=(stair.mark,), drawing=whole, scales=scales, rows=rows)
        return
    for index, (view, own) in enumerate(zip(views, list(shared_rows(rows, views)), strict=True)):
        drawing = headed(view, f"{title} {say('continued') * bool(index)}", notes[:2] if index else notes, alert)
        yield Detail(
            subject="stairs",
            name=name,
            marks=(stair.mark,),
            series=name,
            drawing=drawing,
            scales=scales,
            rows=tuple(own),
        )


def _views(
    result: MemberResult, stair: Staircase, scheme: Scheme | None, storey: Storey, scale: int, say: Words
) -> list[Drawing]:
    small = max(scale, PLAN_SCALE)
    plan = headed(_plan(stair, scheme, storey, 1000 / small, say), say("plan"), [say("scale", small)], height=MEDIUM)
    if not scheme:
        return [plan]
    bars = [one.raised(scheme.height_m - storey.elevation_m, one.host) for one in result.design.bars]
    cuts = [run_cut(scheme, number, bars, 1000 / scale, say) for number in range(len(scheme.runs))]
    return [*cuts, plan, *(trestle_cut(one, n, bars, 1000 / scale, say) for n, one in enumerate(scheme.trestles, 1))]


def _appearance(result: MemberResult, stair: Staircase, scheme: Scheme | None, storey: Storey) -> object:
    """The depths of its floor beams may differ, as long as its bars do not."""
    seats = [run.ends_m + run.faces_m for run in scheme.runs] if scheme else []
    return stair.sourceless(), *seats, fingerprint(result.design.bars, storey.elevation_m), result.design.status


def _plan(stair: Staircase, scheme: Scheme | None, storey: Storey, k: float, say: Words) -> Canvas:
    canvas = Canvas()
    whole = merged([stair.shape, *(run.strip(run.width_m, *run.faces_m) for run in (scheme.runs if scheme else ()))])
    near, framing = whole.envelope.buffer(0.45, join_style="mitre"), Framing.of(storey)
    upright = [*(column.shape for column in storey.columns), *framing.wall_shapes.values()]
    for shapes, pen in ((framing.beam_shapes.values(), "context"), (upright, "shade")):
        for part in (part for shape in shapes for part in polygons(shape & near)):
            canvas.line(shapely.get_coordinates(part.exterior) * k, pen, filled=pen == "shade")
    for ring in shapely.get_rings(polygons(whole)):
        canvas.line(shapely.get_coordinates(ring) * k, "outline")
    for flight in stair.flights:
        for station in np.linspace(0, flight.length_m, flight.risers):
            canvas.line([flight.at(station, way * flight.width_m / 2) * k for way in (-1, 1)], "table")
        tip, back = flight.at(flight.length_m) * k, 2.5 * flight.along
        canvas.line([flight.at(0) * k, tip], "dimension")
        canvas.line([tip - back + flight.left, tip, tip - back - flight.left], "dimension", filled=True)
    for axis in (0, 1):
        chain_corners(canvas, shapely.get_coordinates(whole), np.array(near.bounds[:2]), axis, k)
    canvas.label(say("up"), [stair.flights[0].at(-0.12) * k, stair.flights[0].at(0.14, 0.25) * k])
    for number, run in enumerate(scheme.runs if scheme else (), 1):
        canvas.label(say("run", number), run.at(run.length_m / 2, run.width_m / 4) * k, run.angle_deg)
        if number > 1:
            canvas.label(level(run.folds[0][1]), [run.at(s) * k for s in (-0.5, -0.3, -0.7)])
    for number, one in enumerate(scheme.trestles if scheme else (), 1):
        canvas.line(shapely.get_coordinates(one.strip(one.width_m)) * k, "hidden")
        for post in one.posts_m:
            shape = one.strip(one.width_m, post - one.post_m / 2, post + one.post_m / 2)
            canvas.line(shapely.get_coordinates(shape) * k, "cut")
        spots = [one.at(one.length_m / 2, way * (one.width_m / 2 + 2.5 / k)) * k for way in (1, -1)]
        canvas.label(say("trestle-short", number), spots, one.angle_deg)
    for column in (column for column in storey.columns if column.shape.intersects(near)):
        at = shapely.get_coordinates((column.shape & near).point_on_surface())[0] * k
        canvas.label(column.mark, at + np.array([(7, 5), (-7, 5), (7, -5), (-7, -5)]), target=at)
    return canvas


def chain_corners(canvas: Canvas, corners: Array, low: Array, axis: int, k: float) -> None:
    """Even a short step is given, or the chain would not add up to the sections' own."""
    stops = np.unique(corners[:, axis].round(3))
    stops = stops[np.diff(stops, prepend=-np.inf) > 0.004]
    points = [(stop * k, low[1 - axis] * k - 6)[:: 1 - 2 * axis] for stop in stops]
    canvas.chain(points, [cm(b - a) for a, b in pairwise(stops)])
