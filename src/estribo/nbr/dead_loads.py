"""Weights of NBR 6120:2019, section 5."""

from estribo.nbr.concrete import UNIT_WEIGHT_KN_M3

RENDER_KN_M2_PER_CM = 0.19
THICKEST_RENDER_CM = 6.0  # both faces together; any thickness beyond it is more masonry

# Bare wall by the thickness of its unit in cm, in kN per m2 of face (Table 2).
_BLOCKS = {
    "clay-block": {9: 0.7, 11.5: 0.9, 14: 1.1, 19: 1.4},
    "concrete-block": {6.5: 1.0, 9: 1.1, 11.5: 1.3, 14: 1.4, 19: 1.8},
    "aerated-block": {7.5: 0.5, 10: 0.6, 12.5: 0.8, 15: 0.9, 17.5: 1.1, 20: 1.2},
    "solid-brick": {9: 1.6, 11.5: 2.1, 14: 2.5, 19: 3.4},
}
_PANELS = {"drywall": 0.5, "glass": 0.5}


def wall_kn_m2(*, material: str, thickness_m: float) -> float:
    """Per m2 of face, from the finished thickness: the thickest unit that leaves 1 cm a face, and render."""
    if material in _PANELS:
        return _PANELS[material]
    if material == "concrete":
        return UNIT_WEIGHT_KN_M3 * thickness_m
    thickness_cm, table = round(thickness_m * 100, 1), _BLOCKS[material]
    block_cm = max((size for size in table if size <= thickness_cm - 2), default=min(table))
    render_cm = min(max(thickness_cm - block_cm, 0), THICKEST_RENDER_CM)
    return table[block_cm] * (thickness_cm - render_cm) / block_cm + RENDER_KN_M2_PER_CM * render_cm


def stair_kn_m2(*, waist_m: float, riser_m: float, tread_m: float) -> float:
    """A concrete flight, in plan."""
    return UNIT_WEIGHT_KN_M3 * (waist_m * (1 + (riser_m / tread_m) ** 2) ** 0.5 + riser_m / 2)
