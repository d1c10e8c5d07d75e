"""What one lift's forces ask of its steel. The choice of bars and their check share what it finds."""

from dataclasses import dataclass, field

from estribo.members.column.bond import Bond, End, Part, parts_at
from estribo.members.column.cut import Cut
from estribo.members.column.loading import Loading
from estribo.members.column.outline import Outline, outline_of
from estribo.members.column.strength import Resistance
from estribo.members.column.strips import Strips
from estribo.members.column.webs import Web, webs_of
from estribo.model.forces import ColumnForces
from estribo.model.lazy import cached_property
from estribo.model.settings import Settings
from estribo.model.structure import Lift
from estribo.nbr.concrete import Concrete
from estribo.section.polygon import Section


@dataclass(frozen=True, eq=False)
class Demand:
    lift: Lift
    forces: ColumnForces
    settings: Settings  # with the fck that counts
    _loadings: dict[bool, Loading] = field(default_factory=dict)
    _bonds: dict[tuple[Section, End], Bond] = field(default_factory=dict)
    _webs: dict[object, list[Web]] = field(default_factory=dict)
    resistances: dict[Section, Resistance] = field(default_factory=dict)  # as its checks have found them

    @cached_property
    def outline(self) -> Outline:
        return outline_of(self.lift.column)

    @cached_property
    def concrete(self) -> Concrete:
        return Concrete.of(self.settings)

    @cached_property
    def strips(self) -> Strips | None:
        return Strips.of(self.lift, self.forces, self.settings) if self.outline.blades else None

    def loading(self, symmetric: bool = True) -> Loading:
        if symmetric not in self._loadings:
            self._loadings[symmetric] = Loading.of(self.outline, self.forces, self.settings, symmetric)
        return self._loadings[symmetric]

    def section(self, cut: Cut) -> Section:
        return self.outline.section(cut.steel, self.concrete)

    def bond(self, cut: Cut, end: End) -> Bond:
        key = self.section(cut), end
        return self._bonds.get(key) or self._bonds.setdefault(key, Bond.at_end(self.parts(cut, end)))

    def parts(self, cut: Cut, end: End) -> list[Part]:
        section = self.section(cut)
        return list(parts_at(cut, section, self.loading(section.symmetric), self.strips, end))

    def webs(self, cut: Cut) -> list[Web]:
        if (key := cut if self.outline.blades else tuple(cut.depths_m)) not in self._webs:
            height_m = self.lift.top_m - self.lift.bottom_m
            self._webs[key] = webs_of(cut, self.concrete, self.loading(), self.forces, height_m)
        return self._webs[key]
