"""Tell the engineer what reading left out."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from estribo.model.architecture import Level
from estribo.model.notices import Notice
from estribo.nbr.concrete import UNIT_WEIGHT_KN_M3
from estribo_adapters.ifc.read.bodies import Body
from estribo_adapters.ifc.read.levels import FINISH_M, HEADROOM_M, STEP_M, Tier
from estribo_adapters.ifc.read.plates import Plate
from estribo_adapters.ifc.read.stairs import raised_m


def counted(names: Sequence[str]) -> str:
    # Exporters end a name with the element's number.
    counts = Counter(re.sub(r"(\s*[:#-]\s*\d+)+$", "", name) or "?" for name in names)
    ranked = sorted(counts.items(), key=lambda item: (-item[1], item[0]))
    return _listed([f"{count} x {name}" for name, count in ranked])


def members_left_out(names: Sequence[str]) -> list[Notice]:
    if not names:
        return []
    listed = counted(names)
    return [
        Notice(
            code="out-of-scope",
            message=f"Members of timber or steel, or too light or too far from a floor to be part of the concrete "
            f"frame, are not designed ({len(names)}): {listed}.",
            message_pt=f"Peças de madeira, de aço, leves ou fora dos pavimentos não fazem parte da estrutura de "
            f"concreto e não foram dimensionadas ({len(names)}): {listed}.",
        )
    ]


def misshapen_columns(bodies: Sequence[Body]) -> list[Notice]:
    return _about(
        bodies,
        "column-left-out",
        "Columns whose section is neither compact nor made of straight blades 12 cm thick or more are left out",
        "Add each to the project file as a rectangle or a core",
        "Pilares de seção não reconhecida não fazem parte da estrutura",
    )


def pierced_cores(bodies: Sequence[Body]) -> list[Notice]:
    return _about(
        bodies,
        "core-opening-ignored",
        "Openings in cores are ignored, so these are taken as stiffer and stronger than drawn",
        "In the project file, stop the blades at each door and add a beam over it",
        "Aberturas em núcleos não foram consideradas",
    )


def moved_beams(bodies: Sequence[Body]) -> list[Notice]:
    return _about(
        bodies,
        "beam-levelled",
        "Beams drawn above their floor, or clear of its slab, keep their depth but have their tops put at its level",
        "Check the headroom under them",
        "Vigas invertidas ou rebaixadas foram consideradas com o topo no nível do pavimento",
    )


def stray_beams(bodies: Sequence[Body]) -> list[Notice]:
    if not bodies:
        return []
    named = sorted((f"{body.name or body.kind} ({body.guid})", body.top_m) for body in bodies)
    listed = _listed([f"{name} at {top_m:.2f} m" for name, top_m in named])
    listed_pt = _listed([f"{name} no nível {f'{top_m:.2f}'.replace('.', ',')} m" for name, top_m in named])
    weight_kn = UNIT_WEIGHT_KN_M3 * sum(body.volume_m3 for body in bodies)
    return [
        Notice(
            code="out-of-scope",
            message=f"Concrete beams that lie at no floor level are not designed ({len(bodies)}): {listed}. Their "
            f"weight, {weight_kn:.0f} kN, and what they carry are not applied. A column that one meets becomes a "
            "short column, with more shear and moment than was found: check it separately, or part the beam from it.",
            message_pt=f"Vigas de concreto fora dos níveis dos pavimentos não foram dimensionadas ({len(bodies)}): "
            f"{listed_pt}. Seu peso ({weight_kn:.0f} kN), suas cargas e o efeito de pilar curto foram ignorados.",
        )
    ]


def _about(bodies: Sequence[Body], code: str, fact: str, remedy: str, fact_pt: str) -> list[Notice]:
    listed = f"({len(bodies)}): {_listed(sorted(f'{body.name or body.kind} ({body.guid})' for body in bodies))}"
    notice = Notice(code=code, message=f"{fact} {listed}. {remedy}.", message_pt=f"{fact_pt} {listed}.")
    return [notice] if bodies else []


def unread(names: Sequence[str]) -> list[Notice]:
    if not names:
        return []
    listed = _listed(sorted(names), 100)
    message = f"Elements that could not be read were left out ({len(names)}): {listed}. Check them in the model."
    message_pt = f"Elementos do modelo que não puderam ser lidos ({len(names)}) não foram considerados."
    return [Notice(code="unread-element", message=message, message_pt=message_pt)]


def slabs_left_out(plates: Sequence[Plate], tiers: Sequence[Tier], ground_m: float) -> list[Notice]:
    """Canopies, platforms and the like: their weight is in no level."""
    lost = [
        plate
        for plate in plates
        if plate.top_m > ground_m + HEADROOM_M
        and plate.thickness_m >= FINISH_M
        and plate.shape.area >= 2.0
        and all(abs(plate.top_m - tier.elevation_m) > STEP_M for tier in tiers)
    ]
    if not lost:
        return []
    places = [f"{plate.shape.area:.1f} m2 at {plate.top_m:.2f} m" for plate in lost]
    places_pt = [place.replace(".", ",").replace(" at ", " no nível ") for place in places]
    return [
        Notice(
            code="slab-left-out",
            message=f"Slabs that belong to no floor level are neither designed nor weighed ({len(lost)}): "
            f"{_listed(places)}.",
            message_pt=f"Lajes fora dos níveis dos pavimentos não foram dimensionadas nem consideradas nas cargas "
            f"({len(lost)}): {_listed(places_pt)}.",
        )
    ]


def lowered_stairs(bodies: Sequence[Body], levels: Sequence[Level]) -> list[Notice]:
    parts, found = [body for body in bodies if body.kind == "stair"], []
    for level, above in pairwise(levels):
        for stair in (stair for stair in level.stairs if stair.flights):
            own = [part for part in parts if part.guid in stair.source_guids]
            if by_m := raised_m(own, level.elevation_m, above.elevation_m):
                found.append((stair.name, round(100 * by_m)))
    if not found:
        return []
    most_cm = max(by_cm for _, by_cm in found)
    return [
        Notice(
            code="out-of-scope",
            message=f"Stairs drawn between finished floors are, if designed, up to {most_cm} cm lower, with equal "
            f"risers from concrete to concrete: {counted([name for name, _ in found])}. Adjust their first and last "
            "risers, and their bars there, to the floors' build-up.",
            message_pt=f"Escadas detalhadas ficam até {most_cm} cm abaixo do projeto de arquitetura: ajustar o "
            "primeiro e o último espelho, e suas armaduras, ao enchimento dos pisos.",
        )
    ]


def _listed(items: Sequence[str], most: int = 6) -> str:
    return "; ".join(items[:most]) + (f"; +{len(items) - most}" if len(items) > most else "")
