"""The extra cover of the buried part of a column.

Moving the bars inward would not fit in a 14 cm column and would break the run of bars from footing to first floor.
So the cage stays as it is above ground, and the buried part is cast thicker. No check counts that concrete.
"""

from collections.abc import Iterable

from estribo.model.notices import Notice
from estribo.model.settings import Settings
from estribo.nbr.durability import cover_m


def soil_collar_m(settings: Settings) -> float:
    """To add to each face, from the footing's top up to the ground beams."""
    exposure = settings.concrete.exposure
    return round(cover_m(exposure=exposure, member="column-in-soil") - cover_m(exposure=exposure, member="column"), 3)


def soil_cover_notice(lift_ids: Iterable[str], settings: Settings) -> Notice | None:
    """For the results and the sheets; None where the usual cover is enough."""
    collar_mm = 1000 * soil_collar_m(settings)
    cover_mm = 1000 * cover_m(exposure=settings.concrete.exposure, member="column-in-soil")
    if collar_mm <= 0:
        return None
    return Notice(
        code="column-cover-in-soil",
        message=f"Columns in soil need {cover_mm:g} mm of cover (NBR 6118 table 7.2): between the footing and the "
        f"ground beams, cast each face {collar_mm:g} mm thicker round the same bars.",
        message_pt=f"Pilares em contato com o solo: cobrimento de {cover_mm:g} mm. Entre a sapata e o baldrame, "
        f"alargar a fôrma em {collar_mm:g} mm por face, mantendo a armadura.",
        members=tuple(lift_ids),
    )
