"""A checker can redo what is printed, and nothing is printed that cannot be redone."""

import random
import re

import numpy as np
import pytest

from estribo.members.column import placed_section
from estribo.members.fitting.sideways import SIDEWAYS
from estribo.members.stair import stair_designs
from estribo.model.checks import Check
from estribo.model.foundations.rafts import Raft, Strap
from estribo.nbr import flexure, piles
from estribo.nbr.concrete import EDITIONS, Concrete
from estribo.section.polygon import Section, rectangular
from estribo.section.resistance import utilisation
from estribo_adapters.report.equilibrium import equilibrium
from estribo_adapters.report.interaction import contour, meridian
from estribo_adapters.report.member import basis, combination, family, own_values
from estribo_adapters.report.speech import Speech
from estribo_adapters.report.working import material_lines, materials, working
from estribo_adapters.tables.results_members import check_entry, member_facts, section_entry
from reported import flat_slab, founded_on, portal, substitutions, walled
from stair_samples import with_stair

# What must be worked out wherever it counts: the demand, the capacity, or an input.
MAIN = {
    ("beam", "sagging"): {"R"},
    ("beam", "hogging"): {"R"},
    ("beam", "shear"): {"R"},
    ("beam", "shear strut"): {"R"},
    ("beam", "crack width"): {"S", "sigma_s_mpa"},
    ("beam", "deflection"): {"S", "R", "ieq_cm4"},
    ("slab", "sagging"): {"R"},
    ("slab", "shear"): {"R"},
    ("slab", "deflection"): {"S", "R"},
    ("slab", "punching at "): {"S", "R"},
    ("slab", "punching strut at "): {"S", "R"},
    ("column", "Axial force and bending with local second order"): {"Mxd_kNm", "Myd_kNm"},
    ("column", "Minimum moments"): {"one"},
    ("footing", "Soil pressure"): {"S"},
    ("footing", "Bending along x, bottom bars"): {"S", "R"},
    ("footing", "Sliding"): {"S", "R"},
    ("wall", "compression in pier "): {"S", "R"},
    ("wall", "shear in pier "): {"R"},
}


def worked(check, lang="en", edition="2026", fck_mpa=30.0):
    return working(check_entry(check, edition), {"fck_mpa": fck_mpa}, Speech(lang, edition))


def redone(lines):
    found = list(substitutions("\n".join(lines)))
    for line, gives, printed in found:
        assert gives == pytest.approx(printed, rel=1e-3, abs=1e-6), line
    return len(found)


@pytest.mark.parametrize("lang", ["pt", "en"])
def test_every_substitution_gives_its_result_and_the_main_checks_have_one(small_results, lang):
    seen, count = set(), 0
    for results in (small_results, portal(), flat_slab(), walled()):
        settings = results.project.settings
        for member in results.members:
            for check in member.design.limit_states:
                found = worked(check, lang, settings.edition, settings.concrete.fck_mpa)
                count += redone(found.lines)
                key = member.member.kind, family(check.name)
                if key in MAIN and check.utilisation > 0.03:
                    assert MAIN[key] <= found.gives, (member.id, check)
                    seen.add(key)
    assert seen == set(MAIN) and count > 1000


def bending(capacity, **inputs):
    return Check(name="sagging", clause=flexure.BENDING, demand=1.0, capacity=capacity, unit="kN.m", inputs=inputs)


def test_a_rectangle_by_hand_and_no_working_for_a_figure_that_it_does_not_give():
    """x = 5 x 43.48 / (0.8 x 1.518 x 20) = 8.95 cm, and MRd = 217.4 kN x (0.45 - 0.4 x 0.0895) = 90.04 kN.m."""
    inputs = {"bw_m": 0.2, "d_m": 0.45, "as_cm2": 5.0, "fck_mpa": 25.0}
    lines = worked(bending(90.04, **inputs), "pt").lines
    assert lines[0].endswith("5·434,8·10⁻⁴/(0,8·15,18·0,2) = 0,08951 m") and lines[-1].endswith("= 90,04 kN·m")
    assert worked(bending(90.3, **inputs)).lines == []


def test_any_tee_of_any_class_is_redone():
    chance = random.Random(8)
    for _ in range(60):
        concrete = Concrete(chance.choice((20, 35, 45, 60, 90)), chance.choice(EDITIONS))
        size = {"bw_m": chance.uniform(0.14, 0.3), "d_m": chance.uniform(0.4, 0.8), "hf_m": chance.uniform(0.04, 0.1)}
        size["bf_m"] = size["bw_m"] * chance.choice((0, 1.5, 3))
        area = chance.uniform(0.002, 0.009) * size["bw_m"] * size["d_m"]
        held = flexure.resistance(concrete=concrete, as_m2=area, **size).mrd_knm
        found = worked(bending(held, as_cm2=1e4 * area, fck_mpa=concrete.fck_mpa, **size), edition=concrete.edition)
        assert "R" in found.gives and redone(found.lines) >= 3


@pytest.mark.parametrize("kind", ["cfa", "precast"])
def test_a_piles_bearing_is_redone_from_its_blows(kind):
    log = [(4, "silty_clay")] * 4 + [(18, "sandy_silt")] * 3 + [(35, "sand")] * 3
    methods = (
        ("Aoki", piles.aoki_velloso, piles.AOKI_VELLOSO),
        ("Quaresma", piles.decourt_quaresma, piles.DECOURT_QUARESMA),
    )
    for name, method, clause in methods:
        held = method(pile_type=kind, diameter_m=0.4, length_m=8, log=log).adopted(kind)
        inputs = {"Rp_kN": held.tip_kn, "Rl_kN": held.shaft_kn, "D_m": 0.4, **dict(held.tip_terms + held.shaft_terms)}
        found = worked(Check(name=name, clause=clause, demand=1, capacity=held.allowable_kn, unit="kN", inputs=inputs))
        assert found.gives == {"Rp_kN", "Rl_kN", "R"} and redone(found.lines) == 4


@pytest.mark.parametrize("edition", EDITIONS)
def test_the_materials_are_those_of_the_engine(edition):
    names = {"sigma_cd_mpa": "block_stress_mpa", "lam": "block_lambda", "beta_lim": "x_over_d_limit"}
    names |= {name: name for name in ("fcd_mpa", "fctm_mpa", "fctd_mpa", "eps_cu")}
    for fck_mpa in (20, 40, 45, 50, 55, 90):
        values, concrete = materials(fck_mpa, 1.4, edition)[0], Concrete(fck_mpa, edition)
        assert [values[key] for key in names] == pytest.approx([getattr(concrete, key) for key in names.values()])
        assert redone(list(material_lines(fck_mpa, 1.4, Speech("pt", edition)))) >= 4


def test_a_check_is_labelled_by_the_combinations_that_it_was_made_under(small_results):
    for results in (small_results, flat_slab(), walled()):
        loads = results.loads
        groups = {"design": loads.ultimate, "characteristic": loads.characteristic, "service": loads.frequent}
        names = {label: {one.name for one in group} for label, group in groups.items()}
        labels = set()
        for check in (check for member in results.members for check in member.design.limit_states):
            if check.name.startswith("Crack width along"):  # a strip's takes a design moment, less its factor
                assert basis(check_entry(check, "2026")) == "service"
            elif any(check.combination in each for each in names.values()):
                labels.add(label := basis(check_entry(check, "2026")))
                assert check.combination in names[label], check
        assert labels == set(names)


def test_interaction_curves_lie_on_the_resistance_surface():
    results = portal()
    lift = results.project.structure.stacks["P1"][-1]
    plain = placed_section(lift, results.project.bars, results.project.settings)
    corners = ((0, 0), (0.6, 0), (0.6, 0.2), (0.2, 0.2), (0.2, 0.5), (0, 0.5))
    bars = tuple((x, y, 2e-4) for x, y in ((0.04, 0.04), (0.56, 0.04), (0.56, 0.16), (0.16, 0.46), (0.04, 0.46)))
    for section in (plain, Section(corners, bars, Concrete(30))):
        for curve in (meridian(section, 1), meridian(section, 2), contour(section, 400.0)):
            assert utilisation(section, curve) == pytest.approx(1, abs=0.02)
            assert (curve[:, 1:].max(axis=0) * curve[:, 1:].min(axis=0)).min() < 0
    assert abs(meridian(plain, 1)[:, 2]).max() < 1e-6 and not len(contour(plain, 1e5))


def resisting(section, load, keys=("Nd_kN", "Mxd_kNm", "Myd_kNm"), lang="en"):
    used = float(utilisation(section, np.array([load], float))[0])
    check = {"inputs": dict(zip(keys, load, strict=False)), "demand": used, "section": section_entry(section)}
    return equilibrium(check, Speech(lang), short=False)


def test_a_sections_equilibrium_by_hand():
    """20 x 50 cm of C25 with 10 cm2 at d = 45 cm, in pure bending. The parabola and rectangle have a mean stress of
    17/21 and their resultant at 99/238 x, so x = 434.8 / (0.8095 x 15179 x 0.2) = 0.1769 m and MRd = 163.7 kN.m."""
    section = rectangular(0.2, 0.5, ((-0.05, -0.2, 5e-4), (0.05, -0.2, 5e-4)), Concrete(25))
    plane, bars, sums, _ = resisting(section, (0, 100, 0))
    assert "domain 3" in plane[0] and plane[2].endswith("= 0.1769 m") and bars[1].endswith("-434.8 × 5 → -217.4")
    assert "0.8095·15.18·" in sums[0] and sums[2].endswith("= 163.7 kN·m") and sums[-1].endswith("= 0.611")


def test_the_equilibrium_of_any_section_is_redone():
    chance, ell = random.Random(8), ((0, 0), (0, 0.5), (0.2, 0.5), (0.2, 0.2), (0.6, 0.2), (0.6, 0))
    box, hole = ((0, 0), (1, 0), (1, 1), (0, 1)), ((0.2, 0.2), (0.8, 0.2), (0.8, 0.8), (0.2, 0.8))
    for _ in range(8):
        concrete = Concrete(chance.choice((20, 35, 60, 90)), chance.choice(EDITIONS))
        corners = tuple((x, y, 3e-4) for x in (-0.05, 0.05) for y in (-0.25, 0, 0.25))
        for section in (
            rectangular(0.19, 0.6, corners, concrete),
            Section(ell, tuple((x, y, 3e-4) for x, y in ((0.04, 0.04), (0.56, 0.1), (0.1, 0.46))), concrete),
            Section(box, tuple((x, y, 8e-4) for x in (0.1, 0.9) for y in (0.1, 0.9)), concrete, (hole,)),
        ):
            load = chance.uniform(-100, 1500), chance.uniform(-80, 80), chance.uniform(-40, 40)
            _, bars, sums, _ = resisting(section, load, lang="pt")
            assert len(bars) == len(section.bars) + 1 and len(list(substitutions("\n".join(sums)))) == 5
            assert redone([sums[0], sums[-1]]) == 2


def test_no_equilibrium_is_printed_for_a_figure_that_it_does_not_give():
    check = next(x for one in portal().members for x in one.design.limit_states if x.section)
    entry = check_entry(check, "2026") | {"section": section_entry(check.section)}
    assert equilibrium(entry, Speech("en"), short=True)
    assert not equilibrium(entry | {"demand": 1.005 * check.demand}, Speech("en"), short=True)


def test_the_check_that_governs_a_member_has_its_working(small_results):
    for results in (small_results, portal(), walled()):
        say = Speech("en", results.project.settings.edition)
        for one in results.members:
            entry, check = member_facts(one), one.design.worst
            checked = check_entry(check, say.edition) | {"section": check.section and section_entry(check.section)}
            found = working(checked, own_values(entry, results.project.settings.concrete.fck_mpa), say)
            assert found.gives & {"S", "R"} or equilibrium(checked, say, short=True), (one.id, check)


def test_a_beams_diagrams_are_what_its_checks_compared(small_results):
    beams = [member.design for member in small_results.members if member.member.kind == "beam"]
    for design in beams:
        used, drawn = {check.name: check.utilisation for check in design.limit_states}, design.diagrams
        for name in ("sagging", "hogging"):
            acting = drawn[f"M_{name}_kNm"] * (drawn[f"M_{name}_kNm"] > 0.01)
            assert (acting / np.maximum(drawn[f"MRd_{name}_kNm"], 1e-9)).max() == pytest.approx(used[name])
        assert (np.maximum(drawn["V_max_kN"], -drawn["V_min_kN"]) / drawn["VRd_kN"]).max() >= used["shear"] - 1e-9
    assert beams


def test_a_copied_value_is_printed_once():
    for member in portal().members:
        for line in (line for check in member.design.limit_states for line in worked(check).lines):
            assert not re.search(r"= [\d.]+ = [\d.]+ kN", line)


def test_each_check_is_labelled_as_the_values_of_its_combination():
    for results in (portal(), walled(), founded_on("strap"), founded_on("raft")):
        loads = results.loads
        states = {"design": loads.ultimate, "characteristic": loads.characteristic, "service": loads.frequent}
        for check in (check for member in results.members for check in member.design.limit_states):
            entry = check_entry(check, "2026")
            said = combination(entry, Speech("en"))
            possible = [name for name, each in states.items() if said in (one.name for one in each)]
            assert not possible or basis(entry) in possible, check


def test_the_diagrams_of_straps_rafts_and_stairs_are_what_their_checks_compared():
    strap = next(one.design for one in founded_on("strap").members if isinstance(one.member, Strap))
    checks, drawn = {check.name: check for check in strap.limit_states}, strap.diagrams
    for face, sense in (("top", "hogging"), ("bottom", "sagging")):
        check = checks[f"Bending, {face} bars"]
        assert (drawn[f"M_{sense}_kNm"].max(), drawn[f"MRd_{sense}_kNm"][0]) == (check.demand, check.capacity)
        assert strap.forces["Md_kNm"] >= check.demand
    assert (
        "R"
        in working(check_entry(checks["Stirrups"], "2026"), {"fck_mpa": 30, "bw_m": 0.2}, Speech("en", "2026")).gives
    )

    (raft,) = (one.design for one in founded_on("raft").members if isinstance(one.member, Raft))
    assert raft.diagrams["pressure_kPa"].max() == pytest.approx(raft.forces["pressure_kPa"])

    project = with_stair("U")
    (stair,) = stair_designs(project.structure, project.settings).values()
    drawn, flights = stair.diagrams, ("flight 1", "flight 2")
    for name, acting, resisted in (("bending", "M_sagging_kNm", "MRd_sagging_kNm"), ("shear", "V_max_kN", "VRd_kN")):
        used = max((drawn[f"{one}/{acting}"] / drawn[f"{one}/{resisted}"]).max() for one in flights)
        assert used == pytest.approx(next(x.utilisation for x in stair.limit_states if x.name == name), rel=1e-5)


@pytest.mark.parametrize(
    ("inputs", "used", "last"),
    [
        ({"d_laid_m": 0.1, "MRd_side_kNm": 10.0}, 0.5125, "4.1/(10·0.08/0.1) = 0.5125"),
        # 4.1 / 0.82 x (1/0.08 - 1/0.1) = 12.5 kN more, on a lever of 0.9 x 0.4 m.
        (
            {"d_reserved_m": 0.1, "h_m": 0.4, "Md_up_kNm": 40.0, "MRd_up_kNm": 50.0},
            0.89,
            "(40 + 12.5·0.9·0.4)/50 = 0.89",
        ),
    ],
)
def test_sideways_bending_as_fixed_is_worked_out(inputs, used, last):
    inputs = {"d_m": 0.08, "Md_side_kNm": 4.1, **inputs}
    check = Check(name=SIDEWAYS, clause=flexure.BENDING, demand=used, capacity=1.0, unit="", inputs=inputs)
    assert working(check_entry(check, "2026"), {"fck_mpa": 30.0}, Speech("en", "2026")).lines[-1].endswith(last)
