"""What every kind of foundation is sized and designed from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from estribo.model.bars import BarSet
from estribo.model.forces import BaseForces
from estribo.model.settings import Settings
from estribo.model.structure import Column, Footing, Member, Storey, Structure
from estribo.model.wall_forces import StripFootingForces

StatedBars = Mapping[str, Sequence[BarSet]]  # by member id; every member has an entry


@dataclass(frozen=True, eq=False)
class Site:
    structure: Structure
    bases: Mapping[str, BaseForces]  # by column mark
    settings: Settings
    strips: Mapping[str, StripFootingForces] = field(default_factory=dict)  # by footing mark

    @property
    def ground(self) -> Storey:
        return self.structure.storeys[0]

    @property
    def level_m(self) -> float:
        """The lowest floor: depths run from it, and the backfill weighs up to it."""
        return self.ground.elevation_m

    @property
    def beam_depth_m(self) -> float:
        return max((beam.depth_m for beam in self.ground.beams), default=0.0)

    def id_of(self, member: Member) -> str:
        return self.ground.id_of(member)

    def columns_on(self, footing: Footing) -> tuple[Column, ...]:
        return columns_on(footing, self.structure)

    def bases_on(self, footing: Footing) -> tuple[BaseForces, ...]:
        return tuple(self.bases[mark] for mark in footing.columns)


def columns_on(footing: Footing, structure: Structure) -> tuple[Column, ...]:
    by_mark = {column.mark: column for column in structure.storeys[0].columns}
    return tuple(by_mark[mark] for mark in footing.columns)
