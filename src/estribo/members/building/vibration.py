"""Floor vibration, as a check on the slabs and beams that each low mode moves."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from estribo.members.beam.remedies import DEEPEN
from estribo.model.checks import Check, Design, governing
from estribo.model.forces import Forces
from estribo.model.loads import FloorLoads
from estribo.model.settings import Settings
from estribo.model.structure import Beam, Slab, Storey
from estribo.model.vibration import FloorVibration
from estribo.nbr.vibration import GRAVITY_M_S2, VIBRATION, critical_hz, least_frequency_hz

NAME = "floor vibration"
STIFFEN = "Make the slab deeper, or divide it with a beam"
SPARE = 1.5  # on that frequency: in the lowest mode, neighbouring spans move opposite ways and restrain no sag


def vibration_checks(member: Beam | Slab, floor: FloorVibration, edition: str) -> Iterator[Check]:
    """A slab that rides on soft beams leaves the failure to them, since more of it would only add mass."""

    def check(critical_hz: float, frequency_hz: float, inputs: dict[str, float]) -> Check:
        return Check(
            name=NAME,
            clause=VIBRATION,
            demand=least_frequency_hz(critical_hz=critical_hz, edition=edition),
            capacity=frequency_hz,
            unit="Hz",
            inputs={"fcrit_hz": critical_hz, **inputs},
            combination="quasi-permanent",
            remedy=DEEPEN if isinstance(member, Beam) else STIFFEN,
        )

    own = [(number, mode) for number, mode in enumerate(floor.modes, 1) if member.mark in mode.moving]
    found = [
        one
        for number, mode in own
        if (one := check(mode.critical_hz, mode.frequency_hz, {"mode": number})).passed
        or member.mark not in mode.carried
    ]
    if isinstance(member, Slab) and not own:  # its frequency is no lower than the last that was found
        found = [check(floor.critical_hz[member.mark], floor.modes[-1].frequency_hz, {"above_mode": len(floor.modes)})]
    return (one for one in found if one.demand)


def is_plainly_stiff(storey: Storey, loads: FloorLoads, forces: Forces, settings: Settings) -> bool:
    """By the frequency of one mass that sags as far as the floor does. It only tells sizing not to seek the modes."""
    sags_m = [forces.slabs[storey.id_of(slab)].sustained_deflection_m for slab in storey.slabs]
    rooms = (critical_hz(use=area.use, name=area.name) for area in loads.areas)
    least_hz = least_frequency_hz(
        critical_hz=settings.beams.critical_hz or max(rooms, default=0.0), edition=settings.edition
    )
    sag_m = np.ptp(np.concatenate(sags_m)) if any(map(len, sags_m)) else 0.0
    return bool(sag_m * (2 * np.pi * SPARE * least_hz) ** 2 < GRAVITY_M_S2)


def with_floor_checks(
    storey: Storey, designs: Mapping[str, Design], forces: Forces, settings: Settings
) -> Iterator[tuple[str, Design]]:
    """For each of the storey's beams and slabs that has a design with checks."""
    members: list[Beam | Slab] = [*storey.beams, *storey.slabs]
    for member in members if storey.name in forces.vibrations else ():
        if (design := designs.get(storey.id_of(member))) and design.limit_states:
            shaking = governing(vibration_checks(member, forces.vibrations[storey.name], settings.edition))
            yield storey.id_of(member), replace(design, limit_states=(*design.limit_states, *shaking))
