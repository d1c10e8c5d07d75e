"""Whole texts in Portuguese: what is translated, and what must be left alone."""

import random

import pytest

from estribo_adapters.language import translated
from estribo_adapters.language.catalogue import catalogue

NAMES = ("=1+1", "<b>", "%%c", "D'Ávila", "</script>", "a\\1", "{0} {}", "寝室", "roof", "Nível 3.10", "Top of wall")


@pytest.mark.parametrize(
    ("english", "portuguese"),
    [
        ("Minimum steel", "Armadura mínima"),
        ("minimum steel", "armadura mínima"),
        ("Tie along x", "Tirante na direção x"),
        ("Pitch along y, top bars", "Espaçamento na direção y, armadura superior"),
        ("punching at P1.2, corner 3, outside its capital", "punção em P1.2, canto 3, fora do capitel"),
        ("pier 2 as a column: shear along x", "trecho 2 como pilar: força cortante na direção x"),
        ("1.4 G + 0.98 Qc, pattern 3", "1,4 G + 0,98 Qc, alternância 3"),
        ("As >= max(0.15 Nd / fyd, 0.4 % Ac)", "As >= max(0,15 Nd / fyd; 0,4 % Ac)"),
        ("NBR 6120:2019 Table 10", "NBR 6120:2019 Tabela 10"),
        ("support_width_m", "largura_do_apoio_m"),
        ("from (1.5, 2.0) to (1.5, 9.25)", "de (1,5; 2,0) a (1,5; 9,25)"),
        ("Shear in blade 2", "Força cortante na lâmina 2"),
        ("Moved: P1 by [0.5, 0] m, P2 by [1, 0.25] m.", "Movidos: P1 em [0,5; 0] m, P2 em [1; 0,25] m."),
        ("PAR1 at 1.20 m, at 3.45 m; PAR2 at 0.50 m", "PAR1 a 1,20 m, a 3,45 m; PAR2 a 0,50 m"),
        (
            "Add bars and anchor them. If there is no room: thicken the wall, or make the opening smaller",
            "Acrescentar barras e ancorá-las. Se não houver espaço: aumentar a espessura da parede, ou reduzir a "
            "abertura",
        ),
    ],
)
def test_phrases_within_phrases(english, portuguese):
    assert (translated(english, "pt"), translated(english, "en")) == (portuguese, english)


@pytest.mark.parametrize(
    "text",
    [
        *("", "13.3", "17.4.2.2", "6.1(4)", "NBR 6118:2023 13.3", "EN 1992-1-1 5.2", "P1@Nível3.10", "wind.s1=1.1"),
        *("Shear friction", "Widen the corbel by 0.5 m", "fatigue at V1", "Deepen that beam. Then pray", "odd_key_m"),
    ],
)
def test_references_and_unknown_texts_come_back_whole(text):
    assert translated(text, "pt") == text


def test_a_context_chooses_the_sense():
    assert [translated("shear", "pt", context) for context in ("", "role")] == ["força cortante", "cisalhamento"]
    assert translated("skin", "pt", "role") == "pele"


@pytest.mark.parametrize("name", NAMES)
def test_a_users_name_is_left_alone(name):
    said = translated(f"A column stands clear of the walls: P1@{name}, {name} and 3 more. Widen the beam.", "pt")
    assert said == f"Há pilar fora das paredes: P1@{name}, {name} e mais 3. Alargar a viga."
    said = translated(f"No storey is named {name}, so nothing drawn on that level loads the structure.", "pt")
    assert said.startswith(f"Nenhum pavimento se chama {name}, e nada")


def test_a_long_list_keeps_every_number():
    rng = random.Random(1)
    places = [[f"{rng.uniform(0, 30):.2f}" for _ in range(rng.randint(1, 20))] for _ in range(60)]
    english = "; ".join(f"PAR{n} " + ", ".join(f"at {x} m" for x in own) for n, own in enumerate(places))
    assert translated(english, "pt") == english.replace("at ", "a ").replace(".", ",")


def test_all_that_a_design_says_is_understood(small_results):
    designs = [member.design for member in small_results.members]
    checks = [check for design in designs for check in (*design.limit_states, *design.rules)]
    texts = {text for one in checks for text in (one.name, one.clause.formula, one.combination, one.unit, *one.inputs)}
    texts |= {key for design in designs for key in design.forces}
    texts |= {one.message for one in small_results.warnings} | {one.reason for one in small_results.assumptions}
    assert len(texts) > 150
    assert [text for text in texts if text and not catalogue("pt").said(text)] == []


def test_a_stairs_reason_and_the_assumed_soil_leave_no_english():
    assert translated("it runs into a slab of 'Roof'; open a well over it", "pt") == (
        "esbarra em uma laje de 'Roof'; abrir um vão sobre ela"
    )
    assert translated("it has no beam across its head at 'N1'", "pt") == "não tem viga na chegada, em 'N1'"
    assert translated("Bearing by Aoki-Velloso, boring assumed", "pt").endswith("Aoki-Velloso, solo presumido")


def test_a_sentence_may_end_in_a_long_list_of_members_whatever_their_storey_is_called():
    names = "P1@Top of Slab 1.5, V2@Top of Slab 1.5"
    said = translated(
        f"In 9 places a bar lies in the way of the hook of a stirrup or tie, in {names} and 3 more.", "pt"
    )
    assert said.startswith("Em 9 ponto(s)") and said.endswith(f"{names} e mais 3.")
