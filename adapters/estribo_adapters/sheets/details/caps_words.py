"""The words of the sheets of caps and piles."""

CAP_WORDS = {
    "cfa": ("hélice contínua", "continuous flight auger"),
    "bored": ("escavada", "bored"),
    "precast": ("pré-moldada", "precast"),
    "cap-levels": ("Topo {}, fundo {}. Estacas: {} ø{}", "Top {}, underside {}. Piles: {} ø{}"),
    "role-bottom": ("tirante", "tie"),
    "role-distribution": ("malha", "mesh"),
    "role-top": ("superior", "top"),
    "role-skin": ("nas duas faces, em planta", "on both sides, in plan"),
    "role-stirrup": ("lateral, em planta", "side, in plan"),
    "role-shear": ("cisalhamento", "shear"),
    "bands": ("{} faixas de {}", "{} bands of {}"),
    "skew": ("a {:.0f}°", "at {:.0f}°"),
    "pile-kind": ("Estaca {}", "Pile {}"),
    "pile-facts": (
        "{kind}, ø{diameter}, {length:g} m abaixo do bloco. Concreto C{fck:g}, cobrimento {cover} cm.",
        "{kind}, ø{diameter}, {length:g} m below the cap. Concrete C{fck:g}, cover {cover} cm.",
    ),
    "pile-scales": (
        "Alturas 1:{}, a partir do fundo do bloco; larguras sem escala; seção 1:{}.",
        "Heights 1:{}, from the cap's underside; widths not to scale; section 1:{}.",
    ),
    "pile-maker": (
        "O fabricante verifica o manuseio, a cravação e as emendas.",
        "The maker checks handling, driving and splices.",
    ),
    "pile-table-note": (
        "X e Y têm a origem da locação dos pilares. O arrasamento fica {} cm acima do fundo do bloco, e L vai desse "
        "fundo à ponta. Cargas negativas tracionam.",
        "X and Y have the origin of the column location plan. The cut-off is {} cm above the cap's underside, and L "
        "runs from that underside to the tip. Negative loads pull.",
    ),
    "pile-table": ("Estacas (cargas características)", "Piles (characteristic loads)"),
    "pile-heads": (
        "ESTACA|BLOCO|TIPO|ø cm|L m|ARRAS. m|X cm|Y cm|Nmáx kN|Nmín kN|H kN|M kN·m|ADM. kN",
        "PILE|CAP|TYPE|ø cm|L m|CUT-OFF m|X cm|Y cm|Nmax kN|Nmin kN|H kN|M kN·m|ALLOW. kN",
    ),
}
