"""What the exposure class decides, NBR 6118 sections 7 and 13.4. Covers are the table's, with no reduction."""

from estribo.model.checks import Clause
from estribo.model.errors import OutOfRange

LEAST_CLASS = Clause("NBR 6118", "7.4.2", "fck >= the least class of table 7.1")
COVER = Clause("NBR 6118", "7.4.7", "cover >= that of table 7.2, and >= the bar's diameter")

EXPOSURES = ("I", "II", "III", "IV")
_COVERS_MM = {
    "slab": (20, 25, 35, 45),
    "beam": (25, 30, 40, 50),
    "column": (25, 30, 40, 50),
    "soil": (30, 30, 40, 50),
    "column-in-soil": (45, 45, 45, 50),
}


def cover_m(*, exposure: str, member: str) -> float:
    """To the outermost steel. `member` is slab, beam, column, soil (cast against it) or column-in-soil."""
    return _COVERS_MM[member][_index(exposure)] / 1000


def fck_min_mpa(*, exposure: str) -> float:
    return (20.0, 25.0, 30.0, 40.0)[_index(exposure)]


def water_cement_max(*, exposure: str) -> float:
    return (0.65, 0.60, 0.55, 0.45)[_index(exposure)]


def crack_limit_mm(*, exposure: str) -> float:
    """Under the frequent combination."""
    return (0.4, 0.3, 0.3, 0.2)[_index(exposure)]


def _index(exposure: str) -> int:
    if exposure not in EXPOSURES:
        raise OutOfRange(f"the exposure class is '{exposure}'; give one of: {', '.join(EXPOSURES)}")
    return EXPOSURES.index(exposure)
