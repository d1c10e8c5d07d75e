"""The plan of a stair, among the beams and columns round it."""

import numpy as np
import shapely

from estribo.model.framing import Framing
from estribo.model.geometry import merged, polygons
from estribo.model.stairs import Staircase
from estribo.model.stairs.runs import Scheme
from estribo.model.structure import Storey
from estribo_adapters.sheets.common.words import Words, level
from estribo_adapters.sheets.details.measures import chain_along
from estribo_adapters.sheets.details.stairs_supports import Supports
from estribo_adapters.sheets.drawing.canvas import Canvas


def stair_plan(
    stair: Staircase, scheme: Scheme | None, storey: Storey, supports: Supports, k: float, say: Words
) -> Canvas:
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
            canvas.line([flight.at(station, way * flight.width_m / 2) * k for way in (-1, 1)], "context")
        tip, back = flight.at(flight.length_m) * k, 2.5 * flight.along
        canvas.line([flight.at(0) * k, tip], "dimension")
        canvas.line([tip - back + flight.left, tip, tip - back - flight.left], "dimension", filled=True)
    for axis in (0, 1):
        chain_along(canvas, axis, shapely.get_coordinates(whole)[:, axis], near.bounds[1 - axis] * k - 6, k)
    for number, run in enumerate(scheme.runs if scheme else (), 1):
        canvas.label(say("run", number), run.at(run.length_m / 2, run.width_m / 4) * k, run.angle_deg)
        if number > 1:
            canvas.label(level(run.folds[0][1]), [run.at(s) * k for s in (-0.5, -0.3, -0.7)])
    for run, names in zip(scheme.runs if scheme else (), supports.ends, strict=True):
        for seat, name, way in zip(run.seats, names, (-1, 1), strict=True):
            if seat.kind == "foot":  # it is of the floor below, so the plan does not have it
                canvas.line(shapely.get_coordinates(run.strip(run.width_m, seat.from_m, seat.to_m)) * k, "hidden")
            if name:
                beyond = seat.axis_m + way * ((seat.to_m - seat.from_m) / 2 + 2.2 / k)
                spots = [run.at(beyond + way * gap / k) * k for gap in (0, 1.5, 3)]
                canvas.label(name, spots, run.angle_deg + 90, bold=True, target=run.at(seat.axis_m) * k)
    canvas.label(say("up"), [stair.flights[0].at(-0.12) * k, stair.flights[0].at(0.14, 0.25) * k])
    for number, one in enumerate(scheme.trestles if scheme else (), 1):
        canvas.line(shapely.get_coordinates(one.strip(one.width_m)) * k, "hidden")
        for post in one.posts_m:
            shape = one.strip(one.width_m, post - one.post_m / 2, post + one.post_m / 2)
            canvas.line(shapely.get_coordinates(shape) * k, "cut")
        spots = [one.at(one.length_m / 2, way * (one.width_m / 2 + 2.5 / k)) * k for way in (1, -1)]
        canvas.label(say("trestle-short", number), spots, one.angle_deg, bold=True)
    for column in (column for column in storey.columns if column.shape.intersects(near)):
        at = shapely.get_coordinates((column.shape & near).point_on_surface())[0] * k
        canvas.label(column.mark, at + np.array([(7, 5), (-7, 5), (7, -5), (-7, -5)]), target=at)
    return canvas
