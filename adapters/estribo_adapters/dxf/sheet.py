"""A drawing in metres, with each line's part in the building: wall, door, window, column or none."""

from dataclasses import dataclass, replace

import numpy as np
import shapely

from estribo.model.geometry import Array, Mask, polygons
from estribo.model.lazy import cached_property
from estribo.model.settings.dxf import DxfSettings
from estribo_adapters.dxf import answers, lines
from estribo_adapters.dxf.arcs import find_arcs
from estribo_adapters.dxf.drawing import Drawing, Lines, Pen, Text
from estribo_adapters.dxf.guess import Guess, guess, no_walls
from estribo_adapters.dxf.words import PORTUGUESE_WALL, Role, plain, role_of

OPENINGS: tuple[Role, ...] = ("door", "window", "opening")
TIGHTEST_WALL_M = 1.3  # a tighter curve is a door's swing or a fitting


@dataclass(frozen=True, eq=False)
class Sheet:
    drawing: Drawing
    guess: Guess
    lines: Lines
    role: np.ndarray
    filled: Mask
    dashed: Mask
    radius: Array
    swings: Array  # the hinge and both ends of each
    texts: tuple[Text, ...]
    titles: tuple[Text, ...]

    @property
    def unit_m(self) -> float:
        return self.guess.unit_m

    def has_role(self, *roles: Role) -> Mask:
        return np.isin(self.role, roles)

    @cached_property
    def straight(self) -> Mask:
        """Lines that are neither fittings, notes nor the edges of a fill."""
        return (self.radius > TIGHTEST_WALL_M) & ~self.filled & (self.role != "other")

    def fills(self, role: Role) -> list[shapely.Polygon]:
        """What is hatched or solid, but for the width of a pen."""
        edges = self.lines[self.filled & (self.role == role)]
        rims = (shapely.linestrings(edges.ends[own]) for own in lines.members(edges.entity) if len(own) >= 3)
        sound = (rim for rim in rims if len(rim) < 100 or not lines.is_tangle(rim))
        shapes = (shapely.build_area(shapely.union_all(rim, grid_size=1e-3)) for rim in sound)
        return [part for shape in shapes for part in polygons(shape) if part.area > 0.022 * part.length]

    def layers(self, *roles: Role) -> list[str]:
        return sorted({self.drawing.pens[pen].layer for pen in np.unique(self.lines.pen[self.has_role(*roles)])})


def read_sheet(drawing: Drawing, dxf: DxfSettings) -> Sheet:
    known, pens, pen = drawing.layers(), drawing.pens, drawing.lines.pen
    roles = _layer_roles(drawing, dxf)
    named = [layer for layer in known if roles[layer] == "wall"]
    role = np.array([_role(one, roles.get(one.layer, "other")) for one in pens], dtype="U8")[pen]
    filled, dashed = (np.array([bool(getattr(one, key)) for one in pens], bool)[pen] for key in ("filled", "dashed"))
    numbers = {name: number for number, name in enumerate(known)}
    layer = np.array([numbers.get(one.layer, -1) for one in pens], np.intp)[pen]
    # Walls may be all dashed, as when they are still to be built; otherwise a dashed line is above or below the cut.
    solid = ~dashed | (np.bincount(layer, ~dashed, len(known)) == 0)[layer] & (role == "wall")
    arcs = find_arcs(drawing.lines.ends).without(filled | (role == "other"))
    shown = ~np.isin(layer, [numbers[name] for name in known if name in drawing.hidden])
    # A layer's name may mislead, so those named as something else are tried if no other holds walls.
    likely = ("wall", "", "column") if dxf.column_layers and not named else ("wall", "")
    for is_last, tried in enumerate((np.isin(role, likely), shown)):
        chosen = np.flatnonzero(tried & solid)
        usable = {known[layer[chosen[own[0]]]]: chosen[own] for own in lines.members(layer[chosen])}
        if found := guess(drawing, arcs, usable, named, dxf, needs_doors=bool(is_last)):
            break
    else:
        raise no_walls(drawing, sorted(usable, key=lambda name: -len(usable[name])), dxf)
    role[role == "wall"] = ""
    for name in found.layers:
        role[usable.get(name, [])] = "wall"
    unit = found.unit_m
    texts, titles = (
        tuple(t._replace(at=(t.at[0] * unit, t.at[1] * unit), height=t.height * unit) for t in each)
        for each in (drawing.texts, drawing.titles)
    )
    scaled = replace(drawing.lines, ends=drawing.lines.ends * unit)
    return Sheet(drawing, found, scaled, role, filled, dashed, arcs.radius * unit, arcs.swings(unit), texts, titles)


def _layer_roles(drawing: Drawing, dxf: DxfSettings) -> dict[str, Role]:
    known = drawing.layers()
    hidden = drawing.hidden if set(known) - drawing.hidden else frozenset()
    roles: dict[str, Role] = {layer: "other" if layer in hidden else role_of(layer) for layer in known}
    is_portuguese = any(role == "wall" and PORTUGUESE_WALL.search(plain(layer)) for layer, role in roles.items())
    fence: Role = "other" if is_portuguese else "wall"
    roles = {layer: fence if role == "fence" else role for layer, role in roles.items()}
    stated: tuple[tuple[str, str, tuple[Role, ...]], ...] = (
        ("opening_layers", dxf.opening_layers, ("opening", "door", "window")),  # the first is given to any other layer
        ("column_layers", dxf.column_layers, ("column",)),
        ("wall_layers", dxf.wall_layers, ("wall",)),
    )
    for key, text, own in stated:
        if text:
            chosen = answers.layers(key, text, known)
            # Columns and openings may share the walls' layers, which then stay the walls'.
            shared = ("wall",) if all(layer in chosen for layer in known if roles[layer] == "wall") else ()
            kept = {layer: roles[layer] if roles[layer] in (*own, *shared) else own[0] for layer in chosen}
            roles = {layer: kept.get(layer, "" if role in own else role) for layer, role in roles.items()}
    return roles


def _role(pen: Pen, of_layer: Role) -> Role:
    """A door or a sofa may be inserted on the walls' layer, so the innermost block's name is asked too."""
    of_block = role_of(pen.block.rstrip("/*").rpartition("/")[2])
    if of_layer == "other" and of_block == "door":
        return of_block
    if of_layer in ("", "wall") and of_block in (*OPENINGS, "column", "stair"):
        return of_block
    if of_layer == "opening" and of_block in OPENINGS:
        return of_block
    return of_layer
