"""The bars that overlap in an IFC file, found from its swept disks alone. It shares no code with the product."""

from typing import NamedTuple

import ifcopenshell
import numpy as np
from ifcopenshell.util.element import get_pset
from ifcopenshell.util.placement import get_local_placement
from scipy.spatial import KDTree

PIECE_M, SAG_M = 0.06, 5e-5


class Bar(NamedTuple):
    name: str
    radius_m: float
    is_link: bool
    line: np.ndarray  # points along its axis
    cut_m: float


def read_bars(path):
    """Each bar of a file in metres. An element holds one mapped item for each of its bars."""
    model, lines, found = ifcopenshell.open(path), {}, []
    for element in model.by_type("IfcReinforcingBar"):
        place, host = get_local_placement(element.ObjectPlacement), get_pset(element, "Estribo_Bar", "Host")
        name, is_link = (
            f"{host} {element.Tag} {element.Description}",
            element.Description in ("stirrup", "tie", "cross-tie"),
        )
        for item in element.Representation.Representations[0].Items:
            (disk,) = item.MappingSource.MappedRepresentation.Items
            if disk.id() not in lines:
                lines[disk.id()] = _points(disk.Directrix)
            line = (lines[disk.id()] + item.MappingTarget.LocalOrigin.Coordinates) @ place[:3, :3].T + place[:3, 3]
            found.append(Bar(name, disk.Radius, is_link, line, element.BarLength))
    return found


def _points(curve):
    listed = np.array(curve.Points.CoordList)
    points = [listed[:1]]
    for segment in curve.Segments:
        own = listed[np.array(segment.wrappedValue) - 1]
        pieces = int(np.linalg.norm(own[1] - own[0]) / PIECE_M) + 1
        points.append((_arc(*own) if len(own) == 3 else np.linspace(*own, pieces + 1))[1:])
    return np.vstack(points)


def _arc(first, middle, last):
    a, b = first - middle, last - middle
    normal = np.cross(a, b)
    centre = middle + np.cross((a @ a) * b - (b @ b) * a, normal) / (2 * normal @ normal)
    radius, turn = np.linalg.norm(first - centre), 2 * np.arctan2(np.linalg.norm(normal), -a @ b)
    angles = np.linspace(0, turn, int(turn * max(np.sqrt(radius / (8 * SAG_M)), radius / PIECE_M)) + 2)[:, None]
    u = first - centre
    return centre + np.cos(angles) * u + np.sin(angles) * np.cross(u, normal / np.linalg.norm(normal))


def overlaps(bars):
    """By pair of bars whose surfaces meet: how deep, and where."""
    starts, runs = np.vstack([bar.line[:-1] for bar in bars]), np.vstack([np.diff(bar.line, axis=0) for bar in bars])
    owner = np.repeat(np.arange(len(bars)), [len(bar.line) - 1 for bar in bars])
    radii, middles = np.array([bar.radius_m for bar in bars])[owner], starts + runs / 2
    reach = radii + np.linalg.norm(runs, axis=1) / 2
    pairs = KDTree(middles, balanced_tree=False).query_pairs(2 * reach.max(), output_type="ndarray")
    i, j = pairs[owner[pairs[:, 0]] != owner[pairs[:, 1]]].T
    is_near = np.linalg.norm(middles[i] - middles[j], axis=1) < reach[i] + reach[j]
    i, j = i[is_near], j[is_near]
    depths, found = radii[i] + radii[j] - _apart(starts[i], runs[i], starts[j], runs[j]), {}
    for at in np.flatnonzero(depths > 0)[depths[depths > 0].argsort()]:
        found[owner[i[at]], owner[j[at]]] = depths[at], middles[i[at]].round(3).tolist()
    return found


def _apart(p, u, q, v):
    """Two segments are nearest at an end of one, or along their common normal."""

    def dot(a, b):
        return np.einsum("ij,ij->i", a, b)

    def to_segment(point, start, run):
        share = (dot(point - start, run) / (dot(run, run) + 1e-30)).clip(0, 1)
        return np.linalg.norm(start + share[:, None] * run - point, axis=1)

    normal = np.cross(u, v)
    share = (dot(np.cross(q - p, v), normal) / (dot(normal, normal) + 1e-30)).clip(0, 1)
    tried = (p, q, v), (p + u, q, v), (q, p, u), (q + v, p, u), (p + share[:, None] * u, q, v)
    return np.min([to_segment(*one) for one in tried], axis=0)
