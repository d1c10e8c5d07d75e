"""The tables that set out columns, foundations and piles, with their loads."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from estribo.model.geometry import Array
from estribo.model.piles import EMBEDMENT_M, PileCap
from estribo.model.strip_footings import StripFooting, strips_of
from estribo.model.structure import Column, Structure
from estribo_adapters.sheets.plan import Floor, size_of
from estribo_adapters.sheets.words import Words, cm, level

WORDS = {
    "columns": ("Pilares (esforços de cálculo)", "Columns (design forces)"),
    "columns-heads": (
        "PILAR|SEÇÃO|X cm|Y cm|ÂNG °|Nd kN|Mxd kN·m|Myd kN·m|FUNDAÇÃO",
        "COLUMN|SECTION|X cm|Y cm|ANG °|Nd kN|Mxd kN·m|Myd kN·m|STANDS ON",
    ),
    "foundations": ("Fundações (cargas características)", "Foundations (characteristic loads)"),
    "foundations-heads": (
        "NOME|X cm|Y cm|ÂNG °|LADOS cm|ALTURA cm|BASE m",
        "MARK|X cm|Y cm|ANG °|SIDES cm|HEIGHT cm|BASE m",
    ),
    "strips": (
        "Sapatas corridas (cargas características, sem o seu peso)",
        "Strip footings (characteristic loads, less their weight)",
    ),
    "strips-heads": (
        "NOME|PAREDES|X1 cm|Y1 cm|X2 cm|Y2 cm|LARG. cm|ALTURA cm|NERVURA cm|BASE m|Nk kN|nk,máx kN/m|nk,mín kN/m|Hk kN",
        "MARK|WALLS|X1 cm|Y1 cm|X2 cm|Y2 cm|WIDTH cm|HEIGHT cm|STEM cm|BASE m|Nk kN|nk,max kN/m|nk,min kN/m|Hk kN",
    ),
    "strips-key": (
        "Sapatas corridas: largura x altura da base e, entre parênteses, a maior carga característica. Em cinza, as "
        "nervuras, centradas nas paredes. X1, Y1, X2 e Y2 são as pontas do eixo da base.",
        "Strip footings: width x height of the base and, in parentheses, the greatest characteristic load. The stems, "
        "in grey, are centred on the walls. X1, Y1, X2 and Y2 are the ends of the base's axis.",
    ),
    "piles": ("Estacas", "Piles"),
    "piles-heads": (
        "ESTACA|X cm|Y cm|ø cm|ARRASAM. m|PONTA m|Nk kN",
        "PILE|X cm|Y cm|ø cm|CUT-OFF m|TIP m|Nk kN",
    ),
    "Nk_kN": ("Nk kN", "Nk kN"),
    "Nk_min_kN": ("Nk,mín kN", "Nk,min kN"),
    "Mxk_kNm": ("Mxk kN·m", "Mxk kN·m"),
    "Myk_kNm": ("Myk kN·m", "Myk kN·m"),
    "Hk_kN": ("Hk kN", "Hk kN"),
    "pressure_kPa": ("TENSÃO kPa", "PRESS. kPa"),
    "allowable_kPa": ("ADM. kPa", "ALLOW. kPa"),
    "settlement_mm": ("RECALQ. mm", "SETTL. mm"),
}
_FIGURES = [key for key in WORDS if "_" in key]


class Listing(NamedTuple):
    title: str
    heads: str
    widths_mm: Sequence[float]
    rows: Sequence[Sequence[str]]


def listings(structure: Structure, floor: Floor, origin: Array, say: Words) -> Iterator[Listing]:
    say = replace(say, own=WORDS)
    columns = [
        (
            *(column.mark, _section(column, say), *map(cm, column.centre - origin), _angle(column.angle_deg)),
            *(_figure(floor[column.mark].design.forces, key) for key in ("Nd_kN", "Mxd_kNm", "Myd_kNm")),
            structure.footing_under[column.mark].mark,
        )
        for column in structure.storeys[0].columns
    ]
    yield Listing(say("columns"), say("columns-heads"), (14, 14, 13, 13, 10, 12, 12, 12, 18), columns)

    yield _strips(strips_of(structure.footings), floor, origin, say)

    pads = [one for one in structure.footings if not isinstance(one, StripFooting)]
    forces = {one.mark: floor[one.mark].design.forces for one in pads}
    keys = [key for key in _FIGURES if any(key in own for own in forces.values())]
    foundations = [
        (
            *(one.mark, *map(cm, one.centre - origin), _angle(one.angle_deg), f"{cm(one.a_m)}x{cm(one.b_m)}"),
            *(cm(one.h_m), level(one.base_m), *(_figure(forces[one.mark], key) for key in keys)),
        )
        for one in pads
    ]
    heads = "|".join([say("foundations-heads"), *map(say, keys)])
    yield Listing(say("foundations"), heads, (15, 13, 13, 10, 21, 14, 12, *[14] * len(keys)), foundations)

    piles = [
        (
            *(pile.mark, *map(cm, pile.centre - origin), cm(pile.diameter_m), level(cap.base_m + EMBEDMENT_M)),
            *(level(cap.base_m - pile.length_m), _figure(floor[pile.mark].design.forces, "Nk_kN")),
        )
        for cap in structure.footings
        if isinstance(cap, PileCap)
        for pile in cap.piles
    ]
    yield Listing(say("piles"), say("piles-heads"), (17, 13, 13, 9, 18, 13, 12), piles)


def _strips(strips: Sequence[StripFooting], floor: Floor, origin: Array, say: Words) -> Listing:
    forces = {one.mark: floor[one.mark].design.forces for one in strips}
    soil = [key for key in _FIGURES[-3:] if any(key in own for own in forces.values())]
    rows = [
        (
            *(one.mark, ",".join(one.walls) or "-", *map(cm, one.axis.start - origin), *map(cm, one.axis.end - origin)),
            *(*map(cm, (one.b_m, one.h_m, one.stem_m)), level(one.base_m)),
            *(_figure(forces[one.mark], key) for key in ("Nk_max_kN", "nk_max_kN_m", "nk_min_kN_m", "Hk_kN", *soil)),
        )
        for one in strips
    ]
    widths = (13, 34, 13, 13, 13, 13, 12, 14, 17, 12, 12, 13, 13, 10, *[14] * len(soil))
    return Listing(say("strips"), "|".join([say("strips-heads"), *map(say, soil)]), widths, rows)


def _section(column: Column, say: Words) -> str:
    return say("core") if column.blades else size_of(column) if column.round else f"{cm(column.bx_m)}x{cm(column.by_m)}"


def _angle(angle_deg: float) -> str:
    return f"{round(angle_deg, 1) + 0.0:g}"


def _figure(forces: Mapping[str, float], key: str) -> str:
    if key not in forces:
        return "-"
    return f"{forces[key]:.1f}" if key.endswith("kNm") and forces[key] < 1000 else str(round(forces[key]))
