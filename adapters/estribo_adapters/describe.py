"""The figures and words that several outputs give, found in one place so that they agree."""

import binascii
import hashlib
import math
from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from itertools import accumulate, pairwise, starmap
from typing import NamedTuple

import numpy as np
import shapely

from estribo.model.bars import BarSet
from estribo.model.checks import Design
from estribo.model.geometry import Array, axes
from estribo.model.meshes import MeshPiece
from estribo.model.structure import Column, Member, Storey

_NAMESPACE = bytes.fromhex("6f0c2c5e8d1b4b7a9a53e57a1b0c6118")  # changing it would change every GlobalId
_DIGITS = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$"
_FROM_BASE_64 = bytes.maketrans(_DIGITS[10:62] + _DIGITS[:10] + b"+/", _DIGITS)
_VERSION, _VARIANT = bytes(range(0x50, 0x60)) * 16, bytes(range(0x80, 0xC0)) * 4  # they set a byte's high bits


class Fixed(NamedTuple):
    """A set's bars as they are fixed."""

    offsets: Array  # from its path to each
    points: Array  # of one after another, each from where its offset alone would put its first point
    own: list[slice]  # of the points, for each


def global_id(key: str, name: str) -> str:
    """The IFC GlobalId of the thing so named in the building with that key. A member's name is its id."""
    return global_ids(key, [name])[0]


def global_ids(key: str, names: Iterable[str]) -> list[str]:
    """Each is a uuid5. With two bytes before it, it takes 24 digits in base 64, so all are turned together."""
    hashes = [hashlib.sha1(_NAMESPACE + f"{key}\n{name}".encode(), usedforsecurity=False).digest() for name in names]
    uuids = bytearray().join([b"\0\0" + one[:16] for one in hashes])
    uuids[8::18], uuids[10::18] = uuids[8::18].translate(_VERSION), uuids[10::18].translate(_VARIANT)
    digits = binascii.b2a_base64(uuids, newline=False).translate(_FROM_BASE_64).decode()
    return [digits[at : at + 22] for at in range(2, len(digits), 24)]


def utilisation(design: Design) -> float | None:
    """None if the member is unchecked, or a capacity is nil."""
    worst = design.worst
    return worst.utilisation if worst and design.status != "unchecked" and math.isfinite(worst.utilisation) else None


@lru_cache(maxsize=4096)  # the IFC and the viewer ask for the same
def as_fixed(bars: BarSet) -> Fixed:
    offsets, plain = bars.offsets, bars.plain_lines
    firsts = offsets + bars.path[0]
    lines = list(plain - firsts[:, None])
    for bar in (bar for bar in bars.eased if bar < bars.count):
        lines[bar] = bars.eased_line(bar, plain[bar]) - firsts[bar]
    ends = accumulate(map(len, lines), initial=0)
    return Fixed(offsets, np.concatenate(lines), list(starmap(slice, pairwise(ends))))


def slab_area_m2(storey: Storey) -> float:
    return sum(slab.region.shape.area for slab in storey.slabs)


def overall_m(core: Column) -> list[float]:
    """From face to face, along its own x and y."""
    return np.ptp(shapely.get_coordinates(core.shape) @ axes(core.angle_deg).T, axis=0).round(3).tolist()


def sizes_cm(member: Member) -> dict[str, float]:
    """Under the project file's keys. Any column gives its overall sides; a core, also its thinnest blade."""
    if isinstance(member, Column) and member.blades:
        sizes = (*overall_m(member), min(blade.thickness_m for blade in member.blades))
        return {f"{name}_cm": round(100 * size, 1) for name, size in zip(("bx", "by", "thickness"), sizes, strict=True)}
    found = {f"{name}_cm": round(100 * getattr(member, f"{name}_m"), 2) for name in member.size_names}
    return found | {"diameter_cm": found["bx_cm"]} if isinstance(member, Column) and member.round else found


def sizes_text(member: Member) -> str:
    """Such as "19 x 40 cm" or "ø40 cm"."""
    sizes = sizes_cm(member)
    if isinstance(member, Column) and member.round:
        return f"ø{sizes['diameter_cm']:g} cm"
    return " x ".join(f"{size:g}" for size in sizes.values()) + " cm"


def mesh_label(piece: MeshPiece) -> str:
    """Such as "Q196 245x275": its width and length in cm."""
    return f"{piece.mesh.name} {100 * piece.width_m:.0f}x{100 * piece.length_m:.0f}"


def reinforcement(bars: Iterable[BarSet], meshes: Iterable[MeshPiece] = ()) -> str:
    """Such as "main 6 ø12.5; tie 20 ø5", or "mesh 3 Q196; dowel 20 ø6.3"."""
    names = [piece.mesh.name for piece in meshes]
    pieces = [f"mesh {names.count(name)} {name}" for name in dict.fromkeys(names)]
    counts: dict[tuple[str, float], int] = defaultdict(int)
    for bar_set in bars:
        counts[bar_set.role, bar_set.diameter_mm] += bar_set.count
    return "; ".join(pieces + [f"{role} {count} ø{diameter:g}" for (role, diameter), count in counts.items()])
