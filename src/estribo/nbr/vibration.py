"""The least vertical frequency of a floor (NBR 6118 23.3)."""

import re

from estribo.model.checks import Clause

GRAVITY_M_S2 = 9.81
VIBRATION = Clause("NBR 6118", "23.3", "fn > 1.2 fcrit of table 23.1; from the 2026 edition, also fn >= 3 Hz")

MARGIN = 1.2
LEAST_HZ = 3.0
GYM_HZ, DANCE_HZ, OFFICE_HZ = 8.0, 7.0, 4.0
# By the uses of the live-load table. A hall's seats are not known to be fixed, and other workrooms count as offices.
_CRITICAL_HZ = {
    "sport": GYM_HZ,
    "assembly": DANCE_HZ,
    **dict.fromkeys(("office", "call-centre", "classroom", "laboratory", "library", "ward", "operating"), OFFICE_HZ),
}


def critical_hz(*, use: str, name: str = "") -> float:
    """Zero for a use that table 23.1 lacks. Only its name tells what goes on in a shared amenity."""
    if use == "amenity" and re.search("academia|gym|gin[aá]stica|fitness", name, re.IGNORECASE):
        return GYM_HZ
    if use == "amenity" and re.search("festa|party|dan[cç]|baile", name, re.IGNORECASE):
        return DANCE_HZ
    return _CRITICAL_HZ.get(use, 0.0)


def least_frequency_hz(*, critical_hz: float, edition: str) -> float:
    return max(MARGIN * critical_hz, LEAST_HZ if edition == "2026" else 0.0)
