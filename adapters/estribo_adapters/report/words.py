"""What is said of a column as built."""

from estribo.model.as_built import Need
from estribo.model.checks import Check
from estribo.model.structure import Column
from estribo_adapters import describe
from estribo_adapters.report.member import name_of
from estribo_adapters.report.phrases import FORCES
from estribo_adapters.report.speech import Speech


class Words(Speech):
    def size(self, member: Column) -> str:
        sides = describe.sizes_cm(member)
        return self.decimals(f"ø{100 * member.bx_m:g}" if member.round else f"{sides['bx_cm']:g} x {sides['by_cm']:g}")

    def strengthening(self, need: Need) -> str:
        ways = [] if need.extra_steel_m2 is None else [self("more-steel", self.number(1e4 * need.extra_steel_m2))]
        if need.larger and need.larger.blades:
            ways.append(self("thicker", self.number(100 * min(blade.thickness_m for blade in need.larger.blades), 0)))
        elif need.larger:
            ways.append(self("larger", self.size(need.larger)))
        return self("or").join(ways) or self("no-remedy")

    def force(self, key: str) -> str:
        """The symbol of a key such as "Md_sagging_kNm"."""
        name = key.partition("_k")[0]
        return FORCES.get(name, name.replace("_", ","))

    def check(self, check: Check) -> str:
        return f"{name_of(check.name, self)} ({check.clause.cite(self.edition)})"


ENGLISH = Words("en")  # for the terminal and the IFC
