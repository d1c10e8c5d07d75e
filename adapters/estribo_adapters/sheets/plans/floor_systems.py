"""What a formwork plan shows of its slabs: moulds, joists, solid zones, capitals and drops, and a rib's section."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely
from shapely import Geometry

from estribo.model.framing import Framing
from estribo.model.geometry import axes, merged, polygons
from estribo.model.plan import opened
from estribo.model.results import MemberResult
from estribo.model.slabs.moulds import Moulds, laid_out
from estribo.model.structure import Beam, Slab, Storey
from estribo.nbr.ribs import self_weight_kn_m2
from estribo_adapters.sheets.common.detail import Detail, headed
from estribo_adapters.sheets.common.plan import around, scaled, size_of, strokes, trace
from estribo_adapters.sheets.common.words import Words, cm, level
from estribo_adapters.sheets.drawing.canvas import Canvas
from estribo_adapters.sheets.drawing.drawing import Drawing
from estribo_adapters.sheets.drawing.font import width_mm
from estribo_adapters.sheets.drawing.primitives import SMALL

SECTION_SCALE = 10
NARROWEST_HATCHED_M = 0.45
LEAST_SOLID_M = 0.12

SLAB_WORDS = {
    "dropped": ("rebaixo {}", "drop {}"),
    "capital": ("capitel {}x{} h={}", "capital {}x{} h={}"),
    "key-camber": (
        "CF: contraflecha no ponto marcado, nula nos apoios.",
        "Cambers are at the marked points, and nil at the supports.",
    ),
    "key-solid": ("Hachura larga: concreto maciço.", "Wide hatching: solid concrete."),
    "key-ways": ("As setas dão a direção das nervuras ou vigotas.", "Arrows give the direction of ribs or joists."),
    "key-capitals": (
        "Capitéis centrados nos pilares; h inclui a laje.",
        "Capitals are centred on their columns; h includes the slab.",
    ),
    "key-moulds": ("Cubetas {}: {} inteiras e {} meias.", "Moulds {}: {} whole and {} halves."),
    "key-fillers": ("Enchimento {}: {:.1f} m².", "Fillers {}: {:.1f} m²."),
    "rib-section": ("Seção típica: laje {}", "Typical section: slab {}"),
    "rib-weight": ("Peso próprio: {:.2f} kN/m².", "Self-weight: {:.2f} kN/m²."),
    "filler": ("enchimento", "filler"),
}


def member_label(member: Beam | Slab, storey: Storey | None, say: Words) -> str:
    """Its mark and size, then its drop, and its level if the plan is of one `storey` alone."""
    say, parts = replace(say, own=SLAB_WORDS), [member.mark, size_of(member)]
    if isinstance(member, Slab) and member.drop_m:
        parts.append(say("dropped", cm(member.drop_m)))
        parts += [f"({level(storey.elevation_m - member.drop_m)})"] if storey else []
    return " ".join(parts)


def hatch_drop(drawing: Drawing, clear: Geometry) -> None:
    """Falling to the right, and only along its edge, so that it hides nothing."""
    mirrored = shapely.transform(clear - clear.buffer(-3.0), lambda points: points * (-1, 1))
    trace(drawing, shapely.transform(strokes(mirrored, 1.5), lambda points: points * (-1, 1)), "void")


def draw_slabs(canvas: Canvas, framing: Framing, k: float) -> None:
    for moulds in laid_out(framing).values():
        trace(canvas, scaled(moulds.void_shape, k), "void")
        _hatch(canvas, scaled(opened(moulds.solid, NARROWEST_HATCHED_M), k), 2.5)
    for slab in framing.slabs:
        if slab.drop_m:
            hatch_drop(canvas, scaled(slab.region.shape - framing.supports_shape, k))
    for shape, _ in _capitals(framing):
        trace(canvas, scaled(shape.boundary - framing.supports_shape, k), "hidden")


def label_slabs(canvas: Canvas, framing: Framing, k: float, say: Words) -> None:
    say = replace(say, own=SLAB_WORDS)
    for shape, sizes in _capitals(framing):
        text = say("capital", *sizes)
        left, bottom, right, top = scaled(shape, k).bounds
        inside = [((left + right) / 2, y) for y in (bottom + 2.5, top - 2.5)]
        spots = [*inside, *around((left, bottom, right, top), width_mm(text, SMALL), SMALL)]
        canvas.label(text, spots, target=inside[0])
    for moulds in (moulds for moulds in laid_out(framing).values() if moulds.voids):
        assert moulds.slab.ribs
        if not moulds.slab.ribs.two_way:
            _arrow(canvas, moulds, k)
            _solid_ends(canvas, moulds, k)
        _locate(canvas, moulds, k)


def _capitals(framing: Framing) -> Iterator[tuple[Geometry, tuple[str, str, str]]]:
    """Those that hang below their slab, with their sides and depth. A flush one shows as moulds left out."""
    for shape, depth_m in framing.capital_shapes:
        thinner = merged(slab.region.shape for slab in framing.slabs_at(shape) if depth_m > slab.thickness_m + 1e-6)
        if parts := polygons(shape & thinner, 1e-3):
            x, y = np.linalg.norm(np.diff(shapely.get_coordinates(shape)[:3], axis=0), axis=1)
            yield merged(parts), (cm(x), cm(y), cm(depth_m))


def _hatch(canvas: Canvas, shape: Geometry, step_mm: float) -> None:
    if not shape.is_empty:
        trace(canvas, strokes(shape, step_mm), "void")


def _arrow(canvas: Canvas, moulds: Moulds, k: float) -> None:
    """Along a rib, a little off the middle, where the panel's name is."""
    along, across = axes(moulds.slab.angle_deg)
    shape = scaled(moulds.clear, k)
    middle = shapely.get_coordinates(shape.centroid if shape.contains(shape.centroid) else shape.point_on_surface())[0]
    sides = np.ptp(shapely.get_coordinates(shape) @ axes(moulds.slab.angle_deg).T, axis=0)
    half = min(0.3 * sides[0], 12.0)
    middle = middle - across * min(0.25 * sides[1], 7.0 + 12.0 * abs(across[0]))
    canvas.line([middle - half * along, middle + half * along], "cut")
    for sense in (-1, 1):
        tip = middle + sense * half * along
        canvas.line(
            [tip, *(tip - sense * 2.5 * along + side * 0.7 * across for side in (-1, 1))], "outline", filled=True
        )


def _locate(canvas: Canvas, moulds: Moulds, k: float) -> None:
    """From the panel's faces to the axes of the ribs about one whole mould, so that the grid can be set out."""
    assert moulds.slab.ribs
    turn, ribs = axes(moulds.slab.angle_deg), moulds.slab.ribs
    centres = shapely.get_coordinates(shapely.centroid(moulds.voids)) @ turn.T
    areas = shapely.area(moulds.voids)
    for axis in (0, 1) if ribs.two_way else (1,):
        order = np.lexsort((centres[:, 1 - axis].round(2), centres[:, axis].round(2), areas < 0.99 * areas.max()))
        start, way = centres[order[0]] @ turn, turn[axis]
        if not ribs.two_way:  # the arrow and the name are about the middle
            void = moulds.voids[order[0]]
            aside = start - 0.3 * np.ptp(shapely.get_coordinates(void) @ turn[0]) * turn[0]
            start = aside if shapely.contains_xy(void, *aside) else start
        ray = shapely.LineString([start, start - 100 * way]) & moulds.clear
        piece = min(shapely.get_parts(ray), key=shapely.Point(start).distance)
        stations = np.array([-piece.length, -ribs.spacing_m / 2, ribs.spacing_m / 2])
        if stations[1] - stations[0] < ribs.width_m:  # there the edge stands for the rib
            stations[1:] += ribs.spacing_m
        stations = stations[np.diff(stations, append=np.inf) > 0.004]
        canvas.chain((start + stations[:, None] * way) * k, [cm(gap) for gap in np.diff(stations)])


def _solid_ends(canvas: Canvas, moulds: Moulds, k: float) -> None:
    """Along one-way ribs: from each end of the longest row of voids to the panel's face, where that is cast solid."""
    way, start = (
        axes(moulds.slab.angle_deg)[0],
        shapely.get_coordinates(max(moulds.voids, key=shapely.area).centroid)[0],
    )
    ray = shapely.LineString([start - 100 * way, start + 100 * way])
    piece = min(shapely.get_parts(ray & moulds.clear), key=shapely.Point(start).distance)
    faces, voids = ((shapely.get_coordinates(part) - start) @ way for part in (piece, piece & moulds.void_shape))
    for first, last in ((faces.min(), voids.min()), (voids.max(), faces.max())) if len(voids) else ():
        if last - first > LEAST_SOLID_M:
            canvas.chain([(start + at * way) * k for at in (first, last)], [cm(last - first)])


def slab_notes(storey: Storey, floor: dict[str, MemberResult], say: Words) -> str:
    say, framing = replace(say, own=SLAB_WORDS), Framing.of(storey)
    whole, halves, fillers = Counter[str](), Counter[str](), dict[str, float]()
    for moulds in laid_out(framing).values():
        assert moulds.slab.ribs
        name = _name(moulds.slab)
        if moulds.slab.ribs.lattice:
            fillers[name] = fillers.get(name, 0.0) + moulds.void_shape.area
        else:
            whole[name] += moulds.whole
            halves[name] += moulds.halves
    keys = {
        "key-solid": bool(whole or fillers),
        "key-ways": any(slab.ribs and not slab.ribs.two_way for slab in storey.slabs),
        "key-capitals": any(True for _ in _capitals(framing)),
        "key-camber": any(floor[member.mark].design.forces.get("camber_cm") for member in storey.members),
    }
    notes = [say("key-moulds", name, whole[name], halves[name]) for name in sorted(whole)]
    notes += [say("key-fillers", name, area) for name, area in sorted(fillers.items())]
    return " ".join(notes + [say(key) for key, due in keys.items() if due])


def _name(slab: Slab) -> str:
    """A joist's ends in its topping, which may have been thickened."""
    assert slab.ribs
    if slab.ribs.lattice and (named := re.fullmatch(r"(.*\d\+)[\d.,]+", slab.ribs.mould)):
        return named[1] + cm(slab.ribs.topping_m)
    return slab.ribs.mould or f"{cm(slab.ribs.spacing_m)}x{cm(slab.thickness_m - slab.ribs.topping_m)}"


def rib_sections(storeys: tuple[Storey, ...], say: Words) -> Iterator[Detail]:
    """One for each kind of rib in the building."""
    say, kinds = replace(say, own=SLAB_WORDS), dict[object, Slab]()
    for slab in (slab for storey in storeys for slab in storey.slabs):
        if slab.ribs:
            kinds.setdefault((slab.thickness_m, replace(slab.ribs, edge_m=0, continuous_m=0)), slab)
    for slab in sorted(kinds.values(), key=lambda slab: slab.thickness_m):
        assert slab.ribs
        title = say("rib-section", size_of(slab))
        weight = say("rib-weight", self_weight_kn_m2(slab.ribs, h_m=slab.thickness_m))
        drawing = headed(_section(slab, say), title, [f"{say('scale', SECTION_SCALE)}. {_name(slab)}. {weight}"])
        yield Detail(subject="formwork", name=title, drawing=drawing, scales=(SECTION_SCALE,))


def _section(slab: Slab, say: Words) -> Canvas:
    assert slab.ribs
    canvas, ribs, k = Canvas(), slab.ribs, 1000 / SECTION_SCALE
    h, topping, step, foot = (k * x for x in (slab.thickness_m, ribs.topping_m, ribs.spacing_m, ribs.least_width_m / 2))
    head, left, right = k * ribs.width_m - foot, -0.3 * step, 1.3 * step
    web = np.array([(-head, h - topping), (-foot, 0), (foot, 0), (head, h - topping)])
    outline = [(left, h), (left, h - topping), *web, *(web + np.array([step, 0])), (right, h - topping), (right, h)]
    canvas.line(outline, "tint", filled=True)
    canvas.line(outline[1:-1], "cut")
    canvas.line([outline[0], outline[-1]], "cut")
    if ribs.lattice:
        for first, last in ((left, -foot), (foot, step - foot), (step + foot, right)):
            canvas.line([(first, 0), (last, 0)], "outline")
        canvas.label(say("filler"), [(step / 2, (h - topping) / 2)])
    widths = [ribs.least_width_m, ribs.spacing_m - ribs.least_width_m, ribs.least_width_m]
    canvas.chain([(x, -4) for x in (-foot, foot, step - foot, step + foot)], list(map(cm, widths)), side=-1)
    canvas.chain([(0, h + 3), (step, h + 3)], [cm(ribs.spacing_m)])
    heights = [cm(slab.thickness_m - ribs.topping_m), cm(ribs.topping_m)]
    canvas.chain([(left - 3, y) for y in (0, h - topping, h)], heights)
    canvas.chain([(right + 3, 0), (right + 3, h)], [cm(slab.thickness_m)], side=-1)
    return canvas
