"""Name what the model is built of that is not concrete cast in place, so that none of it is replaced in silence."""

import re
from collections.abc import Iterator, Sequence

import shapely

from estribo.model.architecture import OTHER_STRUCTURE
from estribo.model.geometry import merged
from estribo.model.notices import Notice
from estribo.model.plan import filled
from estribo_adapters.ifc.read import words
from estribo_adapters.ifc.read.bodies import Body, closed, opened
from estribo_adapters.ifc.read.elements import Elements
from estribo_adapters.ifc.read.levels import FINISH_M, HEADROOM_M, STEP_M, Tier
from estribo_adapters.ifc.read.notices import counted
from estribo_adapters.ifc.read.plates import sloping_concrete
from estribo_adapters.ifc.read.strips import narrowest

THINNEST_POST_M = 0.09
BY_THE_WALL_M = 0.6


def scope_notices(
    bodies: Sequence[Body], tiers: Sequence[Tier], ground_m: float, elements: Elements
) -> Iterator[Notice]:
    """`elements` has the names of those that have no body here."""
    guids = {plate.guid for tier in tiers[1:] for plate in tier.plates if plate.thickness_m >= FINISH_M}
    floors = [body for body in bodies if body.kind in ("slab", "roof") and body.guid in guids]
    light = [body for body in floors if words.is_timber_or_metal(body.materials[:1], body.label)]
    yield from _other_structure(bodies, tiers, ground_m, floors, light)
    yield from _about(
        [body.name for body in floors if body in light or _says(body, words.NOT_SOLID)],
        "Floors drawn as timber, steel, hollow-core, precast or ribbed are not designed as drawn: slabs cast in "
        "place, of the system in structure.slab, replace them",
        "Pisos de madeira, aço, alveolares, pré-moldados ou nervurados substituídos por lajes moldadas no local",
    )
    walls = [body for body in bodies if body.kind == "wall" and body.height_m >= HEADROOM_M]
    bearing = (wall for wall in walls if wall.is_bearing or _says(wall, words.BEARING_MASONRY))
    yield from _about(
        [wall.name for wall in bearing if words.wall_material(wall.materials, wall.label) != "concrete"],
        "Load-bearing walls that are not of concrete are not designed. They are only loads, on a concrete frame",
        "Paredes portantes que não são de concreto consideradas apenas como carga",
    )
    members = [body for body in bodies if body.kind in ("column", "beam")]
    yield from _about(
        [body.name for body in members if _says(body, words.PRECAST)],
        "Precast members are taken as cast in place, with rigid joints. Their own joints and handling are not covered",
        "Peças pré-moldadas consideradas moldadas no local, com ligações rígidas",
    )
    named = [body.name for body in bodies if body.kind == "slab" and words.RAMP.search(body.label)]
    yield from _about(
        named + elements.ramps,
        "Ramps are not designed, and their weight is not applied",
        "Rampas não dimensionadas nem aplicadas como carga",
    )
    yield from _about(
        elements.foundations,
        "The footings and piles that are drawn are not adopted. New ones are designed from the soil settings",
        "Fundações do modelo não aproveitadas: foram dimensionadas novas",
    )
    if sloping := sloping_concrete(bodies, ground_m + STEP_M):
        yield from _about(
            [body.name for body, _ in sloping],
            "Sloping concrete slabs are not designed. Their weight is added to that of the tiled roof",
            "Lajes inclinadas não dimensionadas: peso somado à carga do telhado",
        )
    if elements.objects:
        yield Notice(
            code="out-of-scope",
            message=f"Generic objects, chimneys and plates are not read ({len(elements.objects)}): "
            f"{counted(elements.objects)}. State the weight of any heavy one as a load in the project file.",
        )


def _other_structure(
    bodies: Sequence[Body], tiers: Sequence[Tier], ground_m: float, floors: Sequence[Body], light: Sequence[Body]
) -> Iterator[Notice]:
    """A porch, a roof or some floors of another material do not make it another kind of building."""
    columns = [body for body in bodies if body.kind == "column" and body.height_m >= HEADROOM_M]
    # Those on the top floor of a building hold only its roof.
    roof_m = max(tiers[-1].elevation_m - STEP_M, ground_m + HEADROOM_M)
    columns = [column for column in columns if column.bottom_m < roof_m]
    posts = _without_verandas([column for column in columns if _is_post(column)], bodies)
    floor = max((tier.shape for tier in tiers[1:] or tiers), key=lambda shape: shape.area)
    under = [post.hull for post in posts if post.hull.dwithin(floor, 0.5)]
    spanned = shapely.geometrycollections(under or [shapely.Point()]).convex_hull
    walls = [body for body in bodies if body.kind == "wall"]
    framed = [wall for wall in walls if words.is_timber_or_metal(wall.materials[:1], wall.label)]
    framed = [wall for wall in framed if not words.is_masonry((*wall.materials, wall.label)[0])]  # or only clad so
    standing = [body for body in light if _says(body, words.EXISTING)]
    if len(under) >= 4 and 2 * len(posts) > len(columns) and (spanned & floor).area > floor.area / 2:
        found = posts, "its frame is of steel or timber", "estrutura de aço ou madeira"
    elif _area_m2(standing) > _area_m2(floors) / 2:
        found = standing, "it is an existing building, with timber or steel floors", "edifício existente"
    elif _area_m2(light) >= _area_m2(floors) / 2 and _area_m2(framed) > 0.8 * _area_m2(walls):
        found = framed, "its walls and floors are of timber or light steel", "construção em madeira ou aço leve"
    else:
        return
    names = counted([body.name or body.kind for body in found[0]])
    yield Notice(
        code=OTHER_STRUCTURE,
        message=f"This is not drawn as a concrete building: {found[1]} ({names}).",
        message_pt=f"O modelo não é de concreto ({found[2]}): esta estrutura substitui a desenhada.",
    )


def _without_verandas(posts: list[Body], bodies: Sequence[Body]) -> list[Body]:
    """Posts that stand clear of a house. Where little of what they span is walled, they are a shed's."""
    if not posts:
        return []
    walls = (body for body in bodies if body.kind in ("wall", "curtain") and body.height_m >= HEADROOM_M)
    house = filled(closed(merged(wall.footprint for wall in walls), 1.3))
    spanned = shapely.geometrycollections([post.hull for post in posts]).convex_hull
    if (house & spanned).area < spanned.area / 4:
        return posts
    return [post for post in posts if post.hull.dwithin(house, BY_THE_WALL_M)]


def _is_post(column: Body) -> bool:
    """Named as steel or timber, or of a rolled or hollow section."""
    if _says(column, words.MULLION) or narrowest(column.hull).width_m < THINNEST_POST_M:
        return False
    is_thin = not _says(column, words.CONCRETE) and opened(column.footprint, 0.06).is_empty
    return is_thin or words.is_timber_or_metal(column.materials, column.label)


def _says(body: Body, pattern: re.Pattern[str]) -> bool:
    return bool(pattern.search(" ".join((*body.materials, body.label))))


def _area_m2(bodies: Sequence[Body]) -> float:
    return sum(body.footprint.area for body in bodies)


def _about(names: Sequence[str], fact: str, fact_pt: str) -> Iterator[Notice]:
    if names:
        listed = f"({len(names)}): {counted(names)}."
        yield Notice(code="out-of-scope", message=f"{fact} {listed}", message_pt=f"{fact_pt} ({len(names)}).")
