"""A drawing as plain arrays: straight pieces and texts, each with the layer and block that it came from."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from estribo.model.geometry import Array, Indices, Mask, Point


class Pen(NamedTuple):
    layer: str
    block: str = ""  # the names of the blocks that hold it, the outermost first
    filled: bool = False  # the edge of a hatch, a solid or a wide polyline
    dashed: bool | None = None  # None follows the layer


class Text(NamedTuple):
    words: str
    at: Point  # about its middle
    height: float


@dataclass(frozen=True)
class Lines:
    ends: Array = field(default_factory=lambda: np.empty((0, 2, 2)))
    pen: Indices = field(default_factory=lambda: np.empty(0, np.intp))
    entity: Indices = field(default_factory=lambda: np.empty(0, np.intp))  # equal for the pieces of one

    def __len__(self) -> int:
        return len(self.ends)

    def __getitem__(self, chosen: Mask | Indices) -> "Lines":
        return Lines(self.ends[chosen], self.pen[chosen], self.entity[chosen])

    @classmethod
    def joined(cls, parts: Sequence["Lines"]) -> "Lines":
        parts = [part for part in parts if len(part)]
        if not parts:
            return cls()
        firsts = np.cumsum([0, *(part.entity.max() + 1 for part in parts)])
        return cls(
            np.concatenate([part.ends for part in parts]),
            np.concatenate([part.pen for part in parts]),
            np.concatenate([part.entity + first for part, first in zip(parts, firsts, strict=False)]),
        )


@dataclass(frozen=True)
class Drawing:
    name: str  # of its file
    lines: Lines
    pens: tuple[Pen, ...]
    texts: tuple[Text, ...]
    titles: tuple[Text, ...] = ()  # from paper space, each placed in the view that it stands by
    hidden: frozenset[str] = frozenset()  # layers that are off or frozen
    declared_m: float = 0.0  # the header's unit, if it has one
    proxies: int = 0
    references: tuple[str, ...] = ()  # other files and blocks that it shows but does not hold
    unread: int = 0

    def layers(self) -> list[str]:
        return sorted({self.pens[pen].layer for pen in np.unique(self.lines.pen)})
