"""The plan of a raft that nobody drew: what its columns enclose, and a margin, within the plot."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely import Geometry, Polygon
from shapely.affinity import translate

from estribo.members.foundation.site import Site
from estribo.model.framing import Framing
from estribo.model.geometry import Array, Region, axes, polygons
from estribo.model.structure import Column

DEPTH_AT_THE_LINE_M = 1.5  # NBR 6122 7.7.2
_BAY_M = 8.0  # gaps between columns up to this are filled
_BOXED = 0.8  # a plan that fills this much of its box takes all of it
_CENTRED = 0.05  # of a side: a load this near the centroid is left so
_GRID_M = 0.05


def plot_of(site: Site) -> Polygon | None:
    ground = site.ground
    walls = [shape for storey in site.structure.storeys[1:2] for shape in Framing.of(storey).wall_shapes.values()]
    return site.settings.plot.shape(
        [c.shape for c in ground.columns] + [b.strip(b.width_m) for b in ground.beams] + walls
    )


def at_the_line(shape: Geometry, plot: Polygon | None) -> bool:
    return plot is not None and bool(shape.dwithin(plot.boundary, 0.01))


def enclosed(columns: Sequence[Column], angle_deg: float) -> Polygon:
    """With sides along the axes of that angle, and in those axes."""
    boxes = [shapely.transform(column.shape, lambda points: points @ axes(angle_deg).T).envelope for column in columns]
    whole, reach = shapely.box(*shapely.total_bounds(boxes)), _BAY_M / 2
    while True:
        wide = shapely.union_all(shapely.buffer(boxes, reach, join_style="mitre"))
        parts = polygons(wide.buffer(_GRID_M - reach, join_style="mitre"))
        if len(parts) == 1:
            break
        reach *= 1.5
    filled = Polygon(parts[0].exterior) & whole
    if filled.area >= _BOXED * whole.area:
        return whole
    # Columns that stand a little out of line would each make a step in the edge, and bars of another length.
    notches = (notch for notch in polygons(whole - filled) if not notch.buffer(-1.0).is_empty)
    deep = [notch.buffer(-1.0, join_style="mitre").buffer(1.0, join_style="mitre") for notch in notches]
    return max(polygons(whole - shapely.union_all(deep)), key=lambda part: part.area)


def toward(core: Polygon, load_at: Array, most_m: float) -> Polygon:
    """Drawn out on the sides that bring its centroid under an eccentric load, which would tilt it."""
    off, sides = load_at - core.centroid.coords[0], np.ptp(np.reshape(core.bounds, (2, 2)), axis=0)
    dx, dy = np.clip(2 * off * (np.abs(off) > _CENTRED * sides), -most_m, most_m).tolist()
    return polygons(shapely.union_all([translate(core, x, y) for x in (0, dx) for y in (0, dy)]))[0].simplify(1e-3)


def with_margin(core: Polygon, angle_deg: float, margin_m: float, room: Geometry | None) -> Region:
    """`core` is in the raft's axes; `room` and the result are in the building's."""
    wide = core.buffer(margin_m, join_style="mitre")
    origin = np.array(wide.bounds[:2])
    stepped = shapely.transform(wide, lambda points: origin + np.round((points - origin) / _GRID_M) * _GRID_M)
    shape = shapely.transform(shapely.make_valid(stepped), lambda points: points @ axes(angle_deg))
    return Region.of(max(polygons(shape if room is None else shape & room) or polygons(shape), key=lambda p: p.area))
