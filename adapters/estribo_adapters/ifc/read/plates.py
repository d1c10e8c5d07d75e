"""Sort slabs and roofs into flat plates, which may be floors, and pitched or light roofs."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Geometry

from estribo.model.architecture import Roof
from estribo_adapters.ifc.read import words
from estribo_adapters.ifc.read.bodies import Body, closed, mm, opened, regions

FLAT_DEG = 3.5  # falls for drainage stay under this
STRIP_M = 2.5  # a flat piece narrower than this, among pitched ones, is the crown of their roof


@dataclass(frozen=True, kw_only=True, eq=False)
class Plate:
    shape: Geometry
    top_m: float
    bottom_m: float
    is_concrete: bool = False
    guid: str = ""
    solid_m: float = 0.0  # the thickness of solid concrete that it has or may have; zero if it has none
    finish_m: float = 0.0  # of the layers over that concrete

    @property
    def thickness_m(self) -> float:
        return self.top_m - self.bottom_m

    def bare(self) -> "Plate":
        """Without the finishes on top."""
        return replace(self, top_m=mm(self.top_m - self.finish_m), finish_m=0.0)


def read_plates(bodies: Sequence[Body]) -> tuple[list[Plate], tuple[Roof, ...]]:
    slabs = [body for body in bodies if body.kind in ("slab", "roof") and _may_be_built(body)]
    slopes = {body: _slope_deg(body) for body in slabs}
    pitched = [body for body in slabs if slopes[body] > FLAT_DEG]
    flat = [body for body in slabs if slopes[body] <= FLAT_DEG]
    light = [body for body in flat if _is_light_roof(body) or _is_crown(body, pitched)]
    standing = [body for body in bodies if body.kind in ("wall", "column")]
    lowest_m = min((body.bottom_m for body in standing), default=-math.inf)
    # A sloping slab that never gets to head height is a ramp or the terrain.
    roofs = [body for body in pitched + light if body.top_m > lowest_m + 2.0 and "ramp" not in body.label]
    plates = [_plate(body) for body in flat if body not in light]
    plates.sort(key=lambda plate: (plate.top_m, plate.bottom_m, plate.shape.bounds))
    return plates, _roofs(roofs, slopes, sloping_concrete(roofs, lowest_m))


def sloping_concrete(bodies: Sequence[Body], above_m: float) -> list[tuple[Body, float]]:
    """The pitched roofs that are slabs of concrete, each with its thickness."""
    found = []
    for body in (body for body in bodies if body.kind in ("slab", "roof") and body.top_m > above_m):
        text = " ".join((*body.materials[:1], body.label))
        named = words.CONCRETE.search(text) or "laje" in text
        if named and not words.RAMP.search(text) and _may_be_built(body) and (slope := _slope_deg(body)) > FLAT_DEG:
            thickness_m = body.volume_m3 / body.footprint.area * math.cos(math.radians(slope))
            if thickness_m >= 0.07 and not words.ROOF_TILE.search(" ".join(body.materials[:1]) or body.label):
                found.append((body, thickness_m))
    return found


def _may_be_built(body: Body) -> bool:
    # Roofs and floors have asphalt and ceilings among their layers, so only a sole material counts.
    sole = body.materials[0] if len(body.materials) == 1 and body.kind == "slab" and body.height_m < 0.3 else ""
    text = f"{body.label} {sole}"
    is_slab = body.height_m >= 0.08 and (words.SLAB.search(text) or words.CONCRETE.search(" ".join(body.materials)))
    named = words.NOT_A_FLOOR.search(text) or (words.COVERING.search(text) and not is_slab)
    return body.footprint.area > 0.05 and not (named and body.kind == "slab" and not body.label.startswith("laje"))


def _upper_faces(body: Body) -> NDArray[np.bool_]:
    lengths = np.linalg.norm(body.normals, axis=1)
    upper = body.normals[:, 2] > 0.1 * lengths
    return upper if upper.any() else body.normals[:, 2] < -0.1 * lengths  # a lone surface may face down


def _slope_deg(body: Body) -> float:
    normals = body.normals[_upper_faces(body)]
    if not len(normals):
        return 90.0
    slopes = np.degrees(np.arctan2(np.hypot(normals[:, 0], normals[:, 1]), np.abs(normals[:, 2])))
    return round(float(np.quantile(slopes, 0.5, weights=np.abs(normals[:, 2]), method="inverted_cdf")), 1)


def _plate(body: Body) -> Plate:
    upper = _upper_faces(body)
    heights, areas = body.triangles[upper, :, 2].mean(axis=1), np.abs(body.normals[upper, 2])
    is_level = np.ptp(body.triangles[upper, :, 2], axis=1) < 1e-3
    if areas[is_level].sum() > areas.sum() / 2:
        top_m = np.quantile(heights, 0.5, weights=areas, method="inverted_cdf")
    else:
        top_m = np.average(heights, weights=areas)
    is_concrete = bool(words.CONCRETE.search(" ".join((*body.materials, body.label))))
    solid_m, finish_m = _concrete_layer(body)
    return Plate(
        shape=body.footprint,
        top_m=mm(top_m),
        bottom_m=mm(body.bottom_m),
        is_concrete=is_concrete,
        guid=body.guid,
        solid_m=solid_m,
        finish_m=finish_m,
    )


def _concrete_layer(body: Body) -> tuple[float, float]:
    """Its thickness, and that of the finishes over it."""
    text = " ".join((*body.materials, body.label))
    if words.NOT_SOLID.search(text) or words.is_timber_or_metal(body.materials, body.label):
        return 0.0, 0.0
    mean_m = body.volume_m3 / body.footprint.area
    sizes = [size for _, size in body.layers]
    if len(sizes) < 2:
        is_ribbed = mean_m < 0.8 * _depth_m(body)
        return 0.0 if is_ribbed or words.SCREED.search(text) else mean_m, 0.0
    core = [i for i, (name, _) in enumerate(body.layers) if words.CONCRETE.search(name)]
    core = [i for i in core if not words.SCREED.search(body.layers[i][0])]
    if not core:
        return 0.0, 0.0
    index = max(core, key=sizes.__getitem__)
    if abs(sum(sizes) - mean_m) > 0.005:  # the body is not the whole set, so the other layers are drawn apart
        return min(sizes[index], mean_m), 0.0
    # Exporters list the layers either way up; a floor's finish is thicker than a ceiling's.
    return sizes[index], max(sum(sizes[:index]), sum(sizes[index + 1 :]))


def _depth_m(body: Body) -> float:
    """From its upper faces to its lowest point, a fall for drainage apart."""
    return float(body.triangles[_upper_faces(body), :, 2].min()) - body.bottom_m


def _is_light_roof(body: Body) -> bool:
    text = " ".join((*body.materials, body.label))
    sheeting = words.LIGHT_ROOFING.search(text) and not words.CONCRETE.search(text) and "laje" not in text
    return body.kind == "roof" and bool(sheeting) and body.height_m < 0.2


def _is_crown(body: Body, pitched: Sequence[Body]) -> bool:
    joins = any(
        other.materials == body.materials
        and other.bottom_m <= body.top_m
        and body.bottom_m <= other.top_m
        and other.footprint.distance(body.footprint) < 0.05
        for other in pitched
    )
    return joins and opened(body.footprint, STRIP_M).is_empty


def _roofs(bodies: Sequence[Body], slopes: dict[Body, float], slabs: Sequence[tuple[Body, float]]) -> tuple[Roof, ...]:
    """Where layers or copies of one roof lie on one another, only the largest counts."""
    kept: list[Body] = []
    for body in sorted(bodies, key=lambda body: (-round(body.footprint.area, 3), -body.top_m, body.footprint.bounds)):
        level_with = [o.footprint for o in kept if o.bottom_m - 0.3 < body.bottom_m + body.height_m / 2 < o.top_m + 0.3]
        if body.footprint.intersection(shapely.union_all(level_with)).area < 0.8 * body.footprint.area:
            kept.append(body)

    def concrete_m(body: Body) -> float:
        """Spread over the roof, since the layer kept may be the tiles on one slab or several."""
        under = [(s, t) for s, t in slabs if s.top_m > body.bottom_m - 0.3 and s.bottom_m < body.top_m + 0.3]
        return mm(sum(t * s.footprint.intersection(body.footprint).area for s, t in under) / body.footprint.area)

    roofs = [
        Roof(
            region=region,
            slope_deg=slopes[body],
            bottom_m=mm(body.bottom_m),
            top_m=mm(body.top_m),
            concrete_m=concrete_m(body),
        )
        for body in kept
        for region in regions(closed(body.footprint, 0.25), 0.25)  # closing undoes the slots cut for rafters
    ]
    return tuple(sorted(roofs, key=lambda roof: (roof.bottom_m, roof.region.outline)))
