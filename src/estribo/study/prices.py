"""Unit prices and carbon factors, with their sources."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from difflib import get_close_matches

import numpy as np

from estribo.model.errors import InputError
from estribo.model.lazy import cached_property

Bill = Mapping[str, float]  # the quantity of each item
_CLASS = re.compile(r"concrete_c([2-8]\d(\.\d+)?|90)")


@dataclass(frozen=True)
class Rate:
    unit: str
    price: float
    carbon_kg: float  # of CO2 equivalent, from cradle to gate
    about: str = ""
    source: str = "stated"


def concrete_item(fck_mpa: float) -> str:
    return f"concrete_c{fck_mpa:g}"


_CONCRETE = "price: SINAPI, Mato Grosso, February 2023, in Zarpellon et al. (2024); carbon: "
_CECARBON = "CECarbon 2024, at second hand"
_GUESS = "price and carbon: estimates"


def _sinapi(code: str, carbon: str = "estimate") -> str:
    return f"price: SINAPI {code}; carbon: {carbon}"


DEFAULTS: Mapping[str, Rate] = {
    "concrete_c20": Rate("m3", 743.84, 210, "Pumped concrete", _CONCRETE + "estimate"),
    "concrete_c25": Rate("m3", 767.46, 230, "Pumped concrete", _CONCRETE + "estimate"),
    "concrete_c30": Rate("m3", 791.07, 252, "Pumped concrete", _CONCRETE + _CECARBON),
    "concrete_c40": Rate("m3", 838.29, 295, "Pumped concrete", _CONCRETE + "estimate"),
    "concrete_c50": Rate("m3", 935.85, 340, "Pumped concrete", _CONCRETE + "estimate"),
    "concrete_c60": Rate("m3", 1000.79, 385, "Pumped concrete", _CONCRETE + "estimate"),
    "concrete_c90": Rate("m3", 1250, 520, "Pumped concrete", _GUESS),
    "steel": Rate("kg", 10.21, 1.9, "Bars over 6.3 mm, cut and fixed", _sinapi("91603, undated", _CECARBON)),
    "steel_thin": Rate("kg", 13.55, 1.9, "Bars up to 6.3 mm, cut and fixed", _sinapi("92760, August 2024", _CECARBON)),
    "mesh": Rate("kg", 11, 1.9, "Welded mesh, fixed", f"price: estimate; carbon: {_CECARBON}"),
    "formwork_column": Rate("m2", 66.99, 2, "Plywood, used ten times", _sinapi("92431, August 2024")),
    "formwork_beam": Rate("m2", 110, 2, "Plywood, used ten times, with props", _GUESS),
    "formwork_slab": Rate("m2", 50, 2, "Plywood, used ten times, with props", _GUESS),
    "formwork_wall": Rate("m2", 30, 1, "Aluminium forms, on each face", _GUESS),
    "formwork_stair": Rate("m2", 180, 3, "Plywood, with props", _GUESS),
    "formwork_foundation": Rate("m2", 142.58, 3, "Boards, used four times", _sinapi("97086, undated")),
    "moulds": Rate("m2", 25, 1, "Hired plastic moulds, by ribbed area", _GUESS),
    "joists": Rate("m", 10, 0.2, "Casting and placing lattice joists; their concrete and steel count apart", _GUESS),
    "props": Rate("m2", 15, 0.5, "Props and bearers under lattice joists, by their area", _GUESS),
    "fillers": Rate("m3", 350, 40, "Polystyrene blocks between joists", _GUESS),
    "excavation": Rate("m3", 56.61, 3, "Pits of foundations, by plan and depth", _sinapi("96525, undated")),
    "pile_boring": Rate("m3", 300, 20, "Boring or driving; concrete and steel count apart", _GUESS),
    "masonry": Rate("m2", 150, 35, "Block wall, rendered on both faces; shown apart from the cost", _GUESS),
}


@dataclass(frozen=True)
class Prices:
    rates: Mapping[str, Rate]

    @classmethod
    def of(cls, stated: Mapping[str, float | Rate] | None = None) -> "Prices":
        """The defaults, but for these items. A number is a price. Any class of concrete may be added."""
        rates = dict(DEFAULTS)
        for item, value in (stated or {}).items():
            rate = value if isinstance(value, Rate) else replace(default_rate(item), price=value, source="stated")
            if not all(isinstance(x, int | float) and 0 <= x < math.inf for x in (rate.price, rate.carbon_kg)):
                raise InputError(f"the price and the carbon of {item} must be numbers, nil or more")
            rates[item] = replace(rate, unit=default_rate(item).unit)
        return cls(rates)

    @cached_property
    def _classes(self) -> list[tuple[float, float, float]]:
        found = ((_CLASS.fullmatch(item), rate) for item, rate in self.rates.items())
        return sorted((float(match[1]), rate.price, rate.carbon_kg) for match, rate in found if match)

    def rate(self, item: str) -> Rate:
        """A class of concrete that is not listed lies on the line between its neighbours."""
        if item in self.rates:
            return self.rates[item]
        if not (match := _CLASS.fullmatch(item)):
            nearest = get_close_matches(item, self.rates, 1, 0)[0]
            raise InputError(f"there is no item '{item[:40]}'; the nearest is '{nearest}'")
        fck, *columns = zip(*self._classes, strict=True)
        price, carbon = (round(float(np.interp(float(match[1]), fck, column)), 2) for column in columns)
        return Rate("m3", price, carbon, "Pumped concrete", "between the neighbouring classes")

    def cost(self, bill: Bill) -> float:
        return sum(quantity * self.rate(item).price for item, quantity in bill.items())

    def carbon_kg(self, bill: Bill) -> float:
        return sum(quantity * self.rate(item).carbon_kg for item, quantity in bill.items())


def default_rate(item: str) -> Rate:
    """An unknown item is refused."""
    return Prices(DEFAULTS).rate(item)
