"""Expand a document's blocks into one flat drawing. Each block is read once, and copied as arrays."""

import re
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
from ezdxf.entities import DXFTagStorage

from estribo.model.errors import InputError
from estribo.model.geometry import Array, axes
from estribo_adapters.dxf import limits, shapes, texts
from estribo_adapters.dxf.drawing import Drawing, Lines, Pen, Text

HEADER_UNITS_M = {1: 0.0254, 2: 0.3048, 4: 0.001, 5: 0.01, 6: 1.0}
FARTHEST = 1e12
_OPAQUE = re.compile(r"ACAD_PROXY_ENTITY|3DSOLID|BODY|REGION|MESH")
_OUTSIDE = re.compile(r"IMAGE|(PDF|DWF|DGN)(UNDERLAY|REFERENCE)")


@dataclass(frozen=True)
class _Content:
    lines: Lines
    texts: list[Text]
    proxies: int
    depth: int


def flatten(document: Any, undefined: int, name: str) -> Drawing:
    reader = _Reader(document)
    with np.errstate(all="ignore"):
        content = reader.content(document.modelspace(), ())
    sound = np.abs(content.lines.ends).max(axis=(1, 2), initial=0) < FARTHEST
    titles: list[Text] = []
    with suppress(Exception):  # a damaged sheet costs only its titles
        titles += (text for sheet in document.layouts if not sheet.is_modelspace for text in texts.sheet_texts(sheet))
    layers = {texts.printable(layer.dxf.name).lower(): layer for layer in document.layers}
    dashed = {key for key, layer in layers.items() if reader.is_dashed(layer.dxf.linetype)}
    hidden = {key for key, layer in layers.items() if layer.is_off() or layer.is_frozen()}
    return Drawing(
        name=name,
        lines=content.lines[sound],
        pens=tuple(p._replace(dashed=p.layer.lower() in dashed) if p.dashed is None else p for p in reader.pens),
        texts=tuple(text for text in content.texts if abs(text.at[0]) + abs(text.at[1]) < FARTHEST),
        titles=tuple(text for text in titles if abs(text.at[0]) + abs(text.at[1]) < FARTHEST),
        hidden=frozenset(pen.layer for pen in reader.pens if pen.layer.lower() in hidden),
        declared_m=HEADER_UNITS_M.get(document.header.get("$INSUNITS", 0), 0.0),
        proxies=content.proxies + sum(_is_proxy(one) and not one.dxf.owner for one in document.entitydb.values()),
        references=(*sorted(reader.references), *["an undefined block"] * undefined),
        unread=reader.unread + len(np.unique(content.lines.entity[~sound])),
    )


def _is_proxy(entity: Any) -> bool:
    """An object of some add-on, such as a wall of AutoCAD Architecture."""
    return type(entity) is DXFTagStorage and entity.is_graphic_entity


class _Reader:
    def __init__(self, document: Any) -> None:
        self.document = document
        self.pens: list[Pen] = []
        self.references: set[str] = set()
        self.unread = self._count = 0
        self._numbers: dict[Pen, int] = {}
        self._blocks: dict[str, _Content] = {}
        self._dashes: dict[str, bool | None] = {"bylayer": None, "byblock": None}

    def content(self, layout: Any, parents: tuple[str, ...]) -> _Content:
        chains: list[tuple[Array, int, int]] = []
        words: list[Text] = []
        inserts, proxies = [], 0
        for number, entity in enumerate(layout):
            kind = entity.dxftype()
            if (
                _is_proxy(entity)
                or _OPAQUE.fullmatch(kind)
                or (kind == "POLYLINE" and (entity.is_polygon_mesh or entity.is_poly_face_mesh))
            ):
                proxies += 1
            elif _OUTSIDE.fullmatch(kind):
                self.references.add("an attached image or underlay")
            elif kind in (*shapes.CURVES, *shapes.FILLS, *texts.KINDS, "INSERT", "MLINE") and not entity.dxf.invisible:
                try:
                    if kind == "INSERT":
                        inserts.append(self._inserted(entity, parents))
                        words += filter(None, map(texts.read_text, entity.attribs))
                    elif kind in texts.KINDS:
                        words += filter(None, [texts.read_text(entity)])
                    else:
                        chains += self._chains(entity, number)
                except InputError:
                    raise
                except Exception:  # ezdxf meets a damaged entity with errors of any class
                    self.unread += 1
        return _Content(
            Lines.joined([_pieces(chains), *(part.lines for part in inserts)]),
            words + [text for part in inserts for text in part.texts],
            proxies + sum(part.proxies for part in inserts),
            max((part.depth for part in inserts), default=0),
        )

    def is_dashed(self, linetype: str) -> bool | None:
        if (key := linetype.lower()) not in self._dashes:
            self._dashes[key] = False
            with suppress(Exception):
                self._dashes[key] = len(self.document.linetypes.get(linetype).simplified_line_pattern()) > 1
        return self._dashes[key]

    def _chains(self, entity: Any, number: int) -> list[tuple[Array, int, int]]:
        layer, dashed = texts.printable(entity.dxf.layer), self.is_dashed(entity.dxf.linetype)
        parts = entity.virtual_entities() if entity.dxftype() == "MLINE" else [entity]
        found = [one for part in parts for one in shapes.outlines(part) if len(one[0]) > 1]
        self._spend(sum(len(points) - 1 for points, _ in found))
        return [(points, self._pen(Pen(layer, "", fill, dashed)), 2 * number + fill) for points, fill in found]

    def _inserted(self, insert: Any, parents: tuple[str, ...]) -> _Content:
        dxf, name = insert.dxf, texts.printable(insert.dxf.name)
        inner = self._block(insert, parents)
        limits.require(inner.depth + 1, limits.NESTING, "blocks nested in one another")
        rows, columns = (max(dxf.row_count, 1) if dxf.row_spacing else 1), max(dxf.column_count, 1)
        columns = columns if dxf.column_spacing else 1
        self._spend(rows * columns * max(len(inner.lines) + limits.TEXT_AS_LINES * len(inner.texts), 1))
        matrix, plane = np.array(list(insert.matrix44().rows())), insert.ocs()
        turn = matrix[:2, :2]
        steps = np.indices((columns, rows)).reshape(2, -1).T * (dxf.column_spacing, dxf.row_spacing)
        shifts = matrix[3, :2] + steps @ axes(dxf.rotation) @ np.array([plane.ux.xyz[:2], plane.uy.xyz[:2]])
        # What lies on layer 0 takes the layer of its insert.
        layer, label = texts.printable(dxf.layer), "*" if name.startswith("*") else name
        used, places = np.unique(inner.lines.pen, return_inverse=True)
        pens = [
            self._pen(p._replace(layer=layer if p.layer == "0" else p.layer, block=f"{label}/{p.block}"[-200:]))
            for p in (self.pens[number] for number in used)
        ]
        count = inner.lines.entity.max(initial=0) + 1
        lines = Lines(
            (inner.lines.ends @ turn + shifts[:, None, None]).reshape(-1, 2, 2),
            np.tile(np.array(pens, np.intp)[places], len(shifts)),
            (inner.lines.entity + count * np.arange(len(shifts))[:, None]).ravel(),
        )
        scale = float(np.hypot(*turn[1]))
        words = [
            text._replace(at=(x, y), height=text.height * scale)
            for text in inner.texts
            for x, y in (text.at @ turn + shifts).tolist()
        ]
        return _Content(lines, words, inner.proxies * len(shifts), inner.depth + 1)

    def _block(self, insert: Any, parents: tuple[str, ...]) -> _Content:
        key, block = insert.dxf.name.lower(), insert.block()
        if key in parents:
            raise InputError(f"the block {insert.dxf.name!r} holds itself. Run AUDIT in the CAD program, and save it.")
        limits.require(len(parents) + 1, limits.NESTING, "blocks nested in one another")
        if key not in self._blocks:
            if block is None or (block.block.is_xref and not len(block)):
                self.references.add(texts.printable((block is not None and block.block.dxf.xref_path) or key))
            self._blocks[key] = self.content(block or (), (*parents, key))
        return self._blocks[key]

    def _pen(self, pen: Pen) -> int:
        if pen not in self._numbers:
            self._numbers[pen] = len(self.pens)
            self.pens.append(pen)
            self._spend(limits.TEXT_AS_LINES)
        return self._numbers[pen]

    def _spend(self, count: int) -> None:
        self._count += count
        limits.require(self._count, limits.LINES, "lines and texts once its blocks are expanded")


def _pieces(chains: list[tuple[Array, int, int]]) -> Lines:
    if not chains:
        return Lines()
    points, pens, numbers = zip(*chains, strict=True)
    owner = np.repeat(np.arange(len(chains)), [len(chain) for chain in points])
    flat = np.concatenate(points)
    first = np.flatnonzero((owner[:-1] == owner[1:]) & (flat[:-1] != flat[1:]).any(axis=1))
    ends = np.stack([flat[first], flat[first + 1]], axis=1)
    return Lines(ends, np.array(pens, np.intp)[owner[first]], np.array(numbers, np.intp)[owner[first]])
