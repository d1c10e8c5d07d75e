"""The keys of a check's inputs as symbols with units, and the engine's plain formulas with their proper signs."""

import re
from functools import cache, lru_cache

from estribo_adapters.report.blocks import subscripted
from estribo_adapters.report.speech import Speech

# Longest first, since a key ends in one of them.
_UNITS = {
    "knm_rib": "kN·m/{}",
    "kn_rib": "kN/{}",
    "knm_m": "kN·m/m",
    "kn_m2": "kN/m²",
    "kn_m3": "kN/m³",
    "cm2_m": "cm²/m",
    "kn_m": "kN/m",
    "knm2": "kN·m²",
    "knm": "kN·m",
    "kn": "kN",
    "mpa": "MPa",
    "kpa": "kPa",
    "cm4": "cm⁴",
    "cm2": "cm²",
    "cm": "cm",
    "mm": "mm",
    "m2": "m²",
    "m": "m",
    "hz": "Hz",
    "deg": "°",
}
_GREEK = {
    **{"alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "eps": "ε", "eta": "η", "theta": "θ"},
    **{"kappa": "κ", "lambda": "λ", "nu": "ν", "rho": "ρ", "sigma": "σ", "tau": "τ", "psi": "ψ"},
}
# Where the rule of `_spelled` would not do.
_SYMBOLS = {
    "as": "A~s~",
    "as_x": "A~s,x~",
    "as_y": "A~s,y~",
    "as_comp": "A′~s~",
    "as_comp_needed": "A′~s,nec~",
    "As_compression": "A′~s~",
    "As_calc_over_As_ef": "A~s,calc~/A~s,ef~",
    "asw": "A~sw~",
    "al_over_d": "(a~l~/d)",
    "bar": "ø",
    "d2": "d′",
    "delta_m": "ΔM~tot,d~",
    "elastic": "a~el~",
    "live": "a~el,q~",
    "at_wall": "a~el,p~",
    "own_weight": "a~el,g1~",
    "EI": "EI",
    "friction": "μ",
    "fsd": "F~Sd~",
    "height": "H",
    "i_over_ieq": "(I/I~eq~)",
    "ic": "I~c~",
    "i_ii": "I~II~",
    "ieq": "I~eq~",
    "ieq_end_1": "I~eq,1~",
    "ieq_end_2": "I~eq,2~",
    "x_ii": "x~II~",
    "k1": "K~1~",
    "k2": "K~2~",
    "m1": "M~1~",
    "m2": "M~2~",
    "ma": "M~a~",
    "mr": "M~r~",
    "msd": "M~Sd~",
    "msd1": "M~Sd1~",
    "msd2": "M~Sd2~",
    "Md_sagging": "M~d~⁺",
    "Md_hogging": "M~d~⁻",
    "N_spt_mean": "N~SPT~",
    "N_tip": "N~p~",
    "N_shaft": "N~l~",
    "rho_comp": "ρ′",
    "sigma_comp": "σ′~s~",
    "sum_alpha_K_N": "Σ(αKN·ΔL)",
    "sum_beta_L": "Σ(β·ΔL)",
    "hung": "q~susp~",
    "legs": "n",
    "torque_and_hanging": "q~T+susp~",
    "tsd": "T~Sd~",
    "trd2": "T~Rd2~",
    "vsd": "V~Sd~",
    "vrd2": "V~Rd2~",
    "vc": "V~c~",
    "ae": "A~e~",
    "wp1": "W~p1~",
    "wp2": "W~p2~",
    "MxRd": "M~Rd,x~",
    "MyRd": "M~Rd,y~",
    "M_across": "M~transv~",
    "xn": "x",
    "lam": "λ",
    "lambda_": "λ",
    "fyd60": "f~yd,60~",
    "stress": "σ~adm~",
    "pi": "π",
    "inverse_k": "1/k",
    "sum_Rs": "ΣR~s~",
    "sum_Rs_x": "Σ(R~s~·x)",
    "sum_Rs_y": "Σ(R~s~·y)",
}
_BY_KEY = {
    "p_kn_m2": "p~d~",
    "m_knm": "M",
    "m_knm_m": "M",
    "asw_cm2_m": "(A~sw~/s)",
    "Asw_cm2_m": "(A~sw~/s)",
    "nd_kn": "N~d~",
    "k1_": "k~1~",
    "k2_": "k~2~",
}
_FLAGS = ("at_top", "from_shells")
_SHORT = re.compile(rf"({'|'.join(_GREEK)}|[A-Za-z])_?(\w*)")
_IN_FORMULAS = re.compile(
    rf"\b(?:({'|'.join(_GREEK)})_?((?:[SR]d\d?|[a-z]?\d|[a-z])?)|([MNVTFmn])([SR]d[\dxy]?|[xy]?d|1d|k|c)|(f)(c[dk]|ct[dmk]|yw?[dk]|scd)"
    r"|(A)(sw|sl|sv|sh|e|c|p)|(b)(w)|(w)(k)|(l)(e|b)|(R)(p|l|c|d))\b|\b(A)(s)\b(?! [a-z]{4})"
)
_SUM = re.compile(r"\b(soma|sum)(?=\(| K )")
_TIMES = re.compile(r"(?<!λ) x (?!/|[ae]n?d? y|e y)(?=[\w(])")  # not the neutral axis, nor the axis x


@cache
def named(key: str, say: Speech) -> tuple[str, str]:
    """The symbol, or the words, and the unit of a key such as "As_cm2"."""
    ending = next((ending for ending in _UNITS if key.lower().endswith(f"_{ending}")), "")
    stem = key[: -len(ending) - 1] if ending else key
    unit = _UNITS.get(ending, "").format(say("rib"))
    if say.knows(f"in-{stem}"):
        return say(f"in-{stem}"), unit
    return subscripted(_BY_KEY.get(key) or _SYMBOLS.get(stem) or _spelled(stem, say)), unit


def _spelled(stem: str, say: Speech) -> str:
    """A letter, and the rest as its subscript. A key made of words stays words."""
    found = _SHORT.fullmatch(stem)
    if (
        not found
        or len(found[2].split("_")[0]) > 4
        or re.match("[a-z]{4}", stem)
        and found[1] not in _GREEK
        and stem[0] != "f"
    ):
        return say.engine(stem).replace("_", " ")
    parts = [{"xx": "x", "yy": "y"}.get(part, part) for part in found[2].split("_")]
    lowered = ",".join(say(f"sub-{part}") if say.knows(f"sub-{part}") else part for part in parts)
    return _GREEK.get(found[1], found[1]) + (f"~{lowered}~" if lowered else "")


@lru_cache(maxsize=8192)
def quantity(key: str, value: float | None, say: Speech) -> str:
    """Such as "As = 12,72 cm²"."""
    symbol, unit = named(key, say)
    if key in _FLAGS:
        return f"{symbol}: {say('answer-yes' if value else 'answer-no')}"
    return f"{symbol} = {with_unit(say.figure(value), unit)}"


def with_unit(figure: str, unit: str) -> str:
    return f"{figure} {unit}" if unit and unit != "°" else figure + unit


@cache
def unit_of(unit: str, say: Speech) -> str:
    """A check's own."""
    if say.knows(f"unit-{unit}"):
        return say(f"unit-{unit}")
    return re.sub("m2", "m²", unit.replace("kN.m", "kN·m"))


@cache
def formula(text: str, say: Speech) -> str:
    def spelled(found: re.Match[str]) -> str:
        letter, lowered = (part for part in found.groups() if part is not None)
        return _GREEK.get(letter, letter) + (f"~{lowered}~" if lowered else "")

    text = _IN_FORMULAS.sub(spelled, say.engine(text))
    text = subscripted(re.sub(r"~(,(?:tot|m[ií]n|m[aá]x|A|inf|sup|nec|calc|ef))\b", r"\1~", text))
    for plain, proper in (
        ("Ieq", subscripted("I~eq~")),
        ("mx cos2 + my", subscripted("m~x~ cos2 θ + m~y~")),
        ("n2 + mxy", subscripted("n2 θ + m~xy~")),
        ("A's σ's", subscripted("A′~s~ σ′~s~")),
        ("= bar ", "= ø "),
        ("<=", "≤"),
        (">=", "≥"),
        ("^2", "²"),
        ("^3", "³"),
        (" h2 ", " h² "),
        (" l2 ", " l² "),
        (" 2t ", " 2θ "),
        ("cm2", "cm²"),
        (" m2", " m²"),
        ("sqrt", "√"),
        ("cos2", "cos²"),
        ("sin2", "sin²"),
        ("sen2", "sen²"),
        (" - ", " − "),
    ):
        text = text.replace(plain, proper)
    return _TIMES.sub(" × ", _SUM.sub("Σ", text))
