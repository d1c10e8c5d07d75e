"""Localised effects in a wall-column (NBR 6118 15.9): slender blades in strips, and a core's blades whole.

A strip in tension cannot buckle, and the cracked section, which is checked whole, carries that tension with a longer
lever than linear stresses give it. So such a strip resists only its share of the moment across the blade.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from estribo.members.column.blade_sections import blade_section, strip_layers, strip_utilisation
from estribo.members.column.outline import Outline, outline_of
from estribo.members.column.panels import Panel, is_wall, panels
from estribo.members.column.strength import holds
from estribo.members.column.strip_loads import Stripped, linear_forces, shell_forces, stripped
from estribo.model.blades import Blade
from estribo.model.checks import Check, Clause
from estribo.model.forces import ColumnForces
from estribo.model.geometry import Array
from estribo.model.settings import Settings
from estribo.model.structure import Lift
from estribo.nbr import columns, wall_columns
from estribo.nbr.concrete import Concrete
from estribo.section.polygon import Bar, Section, rectangular
from estribo.section.resistance import worst

OWN_FORCES = Clause(
    "NBR 6118", "17.2.2", "1/k <= 1, where k times the blade's shell forces lies on its resistance surface"
)
_STRONGER = "add steel to that blade, thicken it or raise fck"


@dataclass(frozen=True, kw_only=True, eq=False)
class Strips:
    """Bars are given in the column's own axes. Checks number the blades from 1."""

    blades: tuple[Blade, ...]
    concrete: Concrete
    gamma_n: float
    method: wall_columns.Method
    slender: tuple[Stripped, ...]
    own: tuple[Array, ...]  # for each blade of a core: N, M across it and M in its plane, (combination, end, 3)
    unchecked: str

    @staticmethod
    def of(lift: Lift, forces: ColumnForces, settings: Settings) -> "Strips":
        """`settings` have the fck that counts."""
        outline, concrete = outline_of(lift.column), Concrete.of(settings)
        blades = outline.blades if is_wall(outline.blades) else ()
        gamma_n = columns.gamma_n(b_m=max(outline.b_m, columns.LEAST_SIDE_M))
        method = wall_columns.strip_method(settings.columns.method)
        own = tuple(gamma_n * shell_forces(one) for one in forces.blades) if blades else ()
        slender, unchecked = [], []
        for panel, le_m, held in _lengths(outline, lift, forces) if blades else ():
            blade = blades[panel.blade]
            slenderness = math.sqrt(12) * le_m / blade.thickness_m
            if slenderness >= wall_columns.STRIP_SLENDERNESS:
                unchecked.append((slenderness, panel.blade))
            elif slenderness >= wall_columns.EXEMPT_SLENDERNESS or not held:
                sets = [gamma_n * linear_forces(outline, blade, forces), *own[panel.blade : panel.blade + 1]]
                slender.append(stripped(blade, panel, np.array(sets), le_m, held, concrete.fcd_mpa, method))
        return Strips(
            blades=blades,
            concrete=concrete,
            gamma_n=gamma_n,
            method=method,
            slender=tuple(slender),
            own=own,
            unchecked=_too_slender(blades, *max(unchecked)) if unchecked else "",
        )

    def resists(self, bars: tuple[Bar, ...]) -> bool:
        """Whether every one of `checks` would pass."""
        steel = np.reshape(bars, (-1, 3))
        sections = (blade_section(self.blades, index, steel, self.concrete) for index in range(len(self.own)))
        return all(self._used(one, steel)[0].max() <= 1 for one in self.slender) and all(
            section and holds(section, loads.reshape(-1, 3)) for section, loads in zip(sections, self.own, strict=True)
        )

    def checks(self, bars: tuple[Bar, ...], names: Sequence[str], only: Sequence[int] | None = None) -> list[Check]:
        """The governing one of each blade that has any, or of those `only`. `names` are the combinations'."""
        steel, wanted = np.reshape(bars, (-1, 3)), range(len(self.blades)) if only is None else only
        found = [self._strip_check(one, steel, names) for one in self.slender if one.panel.blade in wanted]
        found += [self._own_check(index, steel, names) for index in range(len(self.own)) if index in wanted]
        by_blade = {check.inputs["blade"]: check for check in sorted(found, key=lambda check: check.utilisation)}
        return [by_blade[number] for number in sorted(by_blade)]

    def blades_at(self, bars: tuple[Bar, ...], end: int) -> Iterator[tuple[Blade, Section, Array]]:
        """Each blade of a core that has bars, with its own loads at the base (0) or the top (1)."""
        for index, loads in enumerate(self.own):
            if section := blade_section(self.blades, index, np.reshape(bars, (-1, 3)), self.concrete):
                yield self.blades[index], section, loads[:, end]

    def _used(self, one: Stripped, steel: Array) -> tuple[Array, list[tuple[Bar, ...]]]:
        """The utilisation under each of its loads, and each strip's steel."""
        blade = self.blades[one.panel.blade]
        layers = strip_layers(blade, steel, *one.panel.concrete_m, one.cuts_m)
        pairs = zip(layers, one.loads, strict=True)
        used = [strip_utilisation(one.a_m, blade.thickness_m, own, self.concrete, loads) for own, loads in pairs]
        return np.array(used), layers

    def _strip_check(self, one: Stripped, steel: Array, names: Sequence[str]) -> Check:
        (used, layers), h = self._used(one, steel), self.blades[one.panel.blade].thickness_m
        at = np.unravel_index(used.argmax(), used.shape)
        strip, source, combination = map(int, at[:3])
        before = sum(len(other.loads) for other in self.slender if _precedes(other.panel, one.panel))
        inputs = {
            "blade": one.panel.blade + 1,
            "strip": before + strip + 1,
            "from_blade_start_m": one.cuts_m[strip],
            "a_m": one.a_m,
            "h_m": h,
            "b_m": one.panel.b_m,
            "braced_edges": one.panel.braced_edges,
            "le_m": one.le_m,
            "lambda": math.sqrt(12) * one.le_m / h,
            "from_shells": source,
            "Ni_kN": one.n_kn[at[:4]],
            "MA_kNm": one.ends_knm[strip, source, combination, 0],
            "MB_kNm": one.ends_knm[strip, source, combination, 1],
            "M1d_kNm": one.first_knm[at[:4]],
            "Md_tot_kNm": one.loads[at][1],
            "As_cm2": 1e4 * sum(area for _, _, area in layers[strip]),
        }
        name, clause = f"Localised effects in blade {one.panel.blade + 1}", wall_columns.STRIPS[self.method]
        section = rectangular(round(one.a_m, 6), h, layers[strip], self.concrete) if layers[strip] else None
        return replace(self._check(name, clause, used[at], inputs, names[combination]), section=section)

    def _own_check(self, index: int, steel: Array, names: Sequence[str]) -> Check:
        blade, loads = self.blades[index], self.own[index].reshape(-1, 3)
        section = blade_section(self.blades, index, steel, self.concrete)
        row, used = worst(section, [loads])[0] if section else (int(loads[:, 0].argmax()), math.inf)
        inputs = {"blade": index + 1, "b_m": blade.length_m, "h_m": blade.thickness_m, "at_top": row % 2}
        inputs |= dict(zip(("Nd_kN", "Md_out_kNm", "Md_in_kNm"), loads[row].tolist(), strict=True))
        inputs["As_cm2"] = 1e4 * section.as_m2 if section else 0.0
        name = f"Axial force and bending in blade {index + 1}"
        return replace(self._check(name, OWN_FORCES, used, inputs, names[row // 2]), section=section)

    def _check(self, name: str, clause: Clause, used: float, inputs: dict[str, float], combination: str) -> Check:
        inputs = inputs | {"fck_mpa": self.concrete.fck_mpa, "gamma_n": self.gamma_n}
        return Check(
            name=name,
            clause=clause,
            demand=float(used),
            capacity=1.0,
            unit="",
            inputs={key: float(value) for key, value in inputs.items()},
            combination=combination,
            remedy=_STRONGER,
        )


def _lengths(outline: Outline, lift: Lift, forces: ColumnForces) -> Iterator[tuple[Panel, float, bool]]:
    """Each panel, its le, and whether floors hold it at both ends. If not, it is as high as the column's own le."""
    planes = ((forces.le_yy_m, forces.held_yy), (forces.le_xx_m, forces.held_xx))
    for index, blade in enumerate(outline.blades):
        free = [le for share, (le, held) in zip(blade.left, planes, strict=True) if abs(share) > 0.3 and not held]
        l_m = round(max([lift.top_m - lift.bottom_m, *free]), 4)
        for panel in panels(outline.blades, index, l_m):
            yield panel, wall_columns.le_m(l_m=l_m, b_m=panel.b_m, braced_edges=panel.braced_edges), not free


def _precedes(panel: Panel, other: Panel) -> bool:
    return panel.blade == other.blade and panel.from_m < other.from_m


def _too_slender(blades: tuple[Blade, ...], slenderness: float, index: int) -> str:
    needed_cm = math.floor(100 * blades[index].thickness_m * slenderness / wall_columns.STRIP_SLENDERNESS + 1e-6) + 1
    return (
        f"{f'blade {index + 1}' if len(blades) > 1 else 'the wall-column'} has a slenderness of {slenderness:.0f}, and "
        f"the strips of NBR 6118 15.9.3 apply only under 90; thicken it to {needed_cm} cm, or hold it with a floor "
        "or a blade across it"
    )
