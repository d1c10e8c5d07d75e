"""Choose a stair's bars, and check it with those placed. Heights are from the storey below."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import chain, product
from typing import TypeVar

from estribo.loads.stairs import StairLoads
from estribo.members.stair import bars as laid
from estribo.members.stair import runs, trestle
from estribo.members.stair.bars import Cage, Mesh
from estribo.members.stair.fit import stair_fit
from estribo.members.stair.hangers import hanger_bars, hanger_checks
from estribo.members.stair.span import ULTIMATE
from estribo.model.bars import BarSet, bar_area_m2
from estribo.model.checks import Check, Design, governing
from estribo.model.settings import Settings
from estribo.model.stairs.runs import Scheme, Trestle
from estribo.nbr import flexure, slabs
from estribo.nbr.concrete import Concrete
from estribo.nbr.durability import cover_m
from estribo.nbr.stairs import Span

Option = TypeVar("Option")

MAIN = sorted(
    (Mesh(bar, pitch) for bar, pitch in product((6.3, 8.0, 10.0, 12.5, 16.0), (0.2, 0.175, 0.15, 0.125, 0.1))),
    key=lambda mesh: mesh.area_m2_m,
)
LIGHT = [Mesh(bar, pitch) for bar in (5.0, 6.3, 8.0, 10.0) for pitch in (0.2, 0.175, 0.15, 0.125)]
BEAM_BARS = sorted(product((2, 3), (8.0, 10.0, 12.5, 16.0)), key=lambda one: one[0] * bar_area_m2(one[1]))
STIRRUP_PITCHES_M = (0.2, 0.15, 0.125, 0.1, 0.075)
TRIES = 6  # of ever heavier meshes, after which a thicker waist is the cheaper cure


def chosen_bars(scheme: Scheme, settings: Settings) -> tuple[BarSet, ...]:
    loads, concrete = StairLoads(scheme, settings.loads.finishes_kn_m2), Concrete.of(settings)
    cover, h = cover_m(exposure=settings.concrete.exposure, member="slab"), scheme.stair.waist_m
    mains: dict[int, Mesh] = {}

    def cage(number: int) -> Cage:
        carriers = [seat.on for seat in scheme.runs[number].seats if seat.kind == "landing"]
        raised = max((main(one).bar_mm / 1000 for one in carriers), default=0.0)
        # A bottom bar that crosses at a fold is anchored along the top face.
        sunk = max((cage(one).sunk_m + max(main(one).bar_mm, top_of(one).bar_mm) / 1000 for one in carriers), default=0)
        return Cage(scheme.runs[number], concrete, cover, raised, sunk)

    def top_of(number: int) -> Mesh:
        """A fifth of the span's steel guards against the fixity that is not analysed."""
        need = max(slabs.minimum_steel_m2_m(concrete=concrete, h_m=h, role="edge"), main(number).area_m2_m / 5)
        return next((mesh for mesh in MAIN if mesh.area_m2_m >= need), MAIN[-1])

    def main(number: int) -> Mesh:
        if number not in mains:
            carriers = [main(seat.on).area_m2_m for seat in scheme.runs[number].seats if seat.kind == "landing"]
            mains[number] = _main_mesh(cage(number), loads, number, max(carriers, default=0.0) / 4, settings)
        return mains[number]

    def across(number: int, bottom: Sequence[BarSet], top: Mesh) -> Mesh:
        """A whole number of bars may fall short of what their pitch gives, so they are tried as laid."""
        run = scheme.runs[number]
        area = max((one.count * one.bar_area_m2 for one in bottom), default=0.0) / run.width_m
        need = slabs.distribution_steel_m2_m(concrete=concrete, h_m=h, main_m2_m=area)
        bent = runs.run_bent(run, loads.runs[number], bottom, settings)

        def checks(mesh: Mesh) -> Iterator[Check]:
            sets = list(laid.distribution_bars(cage(number), mesh, main(number), top))
            return runs.distribution_rules(run, bent, sets)

        return _first_passing([mesh for mesh in LIGHT if mesh.area_m2_m >= need] or LIGHT[-1:], checks)

    bars: list[BarSet] = []
    meshes = []
    for number, run in enumerate(scheme.runs):
        top, bottom = top_of(number), list(laid.bottom_bars(cage(number), main(number)))
        meshes.append(across(number, bottom, top))
        bars += [*bottom, *laid.top_bars(cage(number), top), *hanger_bars(run, loads.runs[number], cover)]
        bars += laid.distribution_bars(cage(number), meshes[-1], main(number), top)
    for turn in scheme.turns:
        both = (turn.run, turn.run + 1)
        mesh = max((meshes[number] for number in both), key=lambda mesh: mesh.area_m2_m)
        highest = max(map(cage, both), key=lambda one: one.raised_m).raised_m
        own = cage(turn.run)._replace(raised_m=highest)
        bars += laid.landing_bars(own, turn, mesh, max(main(number).bar_mm for number in both))
    for number, one in enumerate(scheme.trestles):
        span = trestle.with_wall(loads.trestles[number], one, scheme.height_m)
        bars += _beam_bars(replace(one, base_depth_m=0.0), Span(span.axes_m, tuple(span.patches)), settings)
        bars += trestle.post_bars(one, settings)
    return tuple(bars)


@lru_cache(maxsize=64)
def own_design(scheme: Scheme, settings: Settings) -> Design:
    """With the bars that are chosen for it. Sizing has found it already, and most storeys have the same."""
    return check_scheme(scheme, chosen_bars(scheme, settings), settings)


def check_scheme(scheme: Scheme, bars: Sequence[BarSet], settings: Settings) -> Design:
    loads = StairLoads(scheme, settings.loads.finishes_kn_m2)
    states: list[Check] = []
    rules = list(stair_fit(scheme, bars, cover_m(exposure=settings.concrete.exposure, member="slab")))

    def own(group: str) -> list[BarSet]:
        return [one for one in bars if one.group == group]

    def add(found: tuple[list[Check], list[Check]]) -> None:
        states.extend(found[0])
        rules.extend(found[1])

    bents = [runs.run_bent(r, span, own(r.group), settings) for r, span in zip(scheme.runs, loads.runs, strict=True)]
    for run, bent in zip(scheme.runs, bents, strict=True):
        states += chain(runs.run_limit_states(bent), hanger_checks(run, bent, own(run.group)))
        rules += chain(runs.bottom_rules(run, bent), runs.other_rules(run, bent, own(run.group)))
        rules += runs.corner_rules(run, bents, bent)
    for turn in scheme.turns:
        add(runs.turn_checks(scheme.runs[turn.run], turn, bents[turn.run], own(turn.group), loads.landing_kn_m2))
    beams = []
    for number, one in enumerate(scheme.trestles):
        span = trestle.with_wall(loads.trestles[number], one, scheme.height_m)
        beams.append(beam := trestle.beam_bent(one, span, own(one.group), settings))
        add(trestle.beam_checks(one, beam, own(one.group)))
        walled = loads.posts_kn(number) + span.reactions_kn() - loads.trestles[number].reactions_kn()
        add(trestle.post_checks(one, beam, own(one.group), walled))
    forces = {
        "Md_kNm_m": max(float(bent.moments_knm.max()) / bent.width_m for bent in bents),
        "Vd_kN_m": max(float((bent.span.reactions_kn() @ ULTIMATE).max()) / bent.width_m for bent in bents),
    }
    drawn = {f"{bent.place}/{key}": values for bent in (*bents, *beams) for key, values in bent.diagrams.items()}
    return Design(
        bars=tuple(bars), limit_states=governing(states), rules=governing(rules), forces=forces, diagrams=drawn
    )


def _main_mesh(cage: Cage, loads: StairLoads, number: int, across_m2_m: float, settings: Settings) -> Mesh:
    """`across_m2_m` is what it owes, as distribution steel, to a run that carries it."""
    run, span = cage.run, loads.runs[number]
    moment = float(runs.run_bent(run, span, [], settings).moments_knm.max()) / run.width_m
    least = slabs.minimum_steel_m2_m(concrete=cage.concrete, h_m=run.waist_m, role="one-way")

    def is_enough(mesh: Mesh) -> bool:
        d = cage.bottom_m(mesh.bar_mm)
        need = flexure.required_steel(concrete=cage.concrete, md_knm=moment, bw_m=1.0, d_m=d).as_m2
        return bool(mesh.area_m2_m >= max(0.95 * need, least, across_m2_m))

    def checks(mesh: Mesh) -> Iterator[Check]:
        bent = runs.run_bent(run, span, list(laid.bottom_bars(cage, mesh)), settings)
        return chain(runs.run_limit_states(bent), runs.bottom_rules(run, bent))

    fitting = [mesh for mesh in MAIN if mesh.bar_mm <= slabs.bar_max_mm(h_m=run.waist_m)]
    return _first_passing([mesh for mesh in fitting if is_enough(mesh)][:TRIES] or fitting[-1:], checks)


@lru_cache(maxsize=64)  # they owe nothing to the floor beams, whose sizes are all that tells most storeys' stairs apart
def _beam_bars(one: Trestle, span: Span, settings: Settings) -> tuple[BarSet, ...]:
    def checks(main: tuple[int, float], pitch_m: float, of_stirrups: bool) -> Iterator[Check]:
        bars = trestle.beam_bars(one, settings, *main, pitch_m)
        found = chain(*trestle.beam_checks(one, trestle.beam_bent(one, span, bars, settings), bars))
        return (check for check in found if ("stirrup" in check.name) == of_stirrups)

    main = _first_passing(BEAM_BARS, lambda option: checks(option, STIRRUP_PITCHES_M[0], False))
    pitch = _first_passing(STIRRUP_PITCHES_M, lambda option: checks(main, option, True))
    return tuple(trestle.beam_bars(one, settings, *main, pitch))


def _first_passing(options: Sequence[Option], checks: Callable[[Option], Iterable[Check]]) -> Option:
    """Or else the first of those that fail the fewest checks."""
    failed = []
    for option in options:
        failed.append(sum(not check.passed for check in checks(option)))
        if not failed[-1]:
            break
    return options[failed.index(min(failed))]
