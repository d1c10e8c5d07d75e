"""The words of the chapters on each kind of member and of their diagrams, in the form of `member_phrases`."""

WORDS = {
    "column-chapter": ("Pilares", "Columns"),
    "wall-chapter": ("Paredes", "Walls"),
    "beam-chapter": ("Vigas", "Beams"),
    "slab-chapter": ("Lajes", "Slabs"),
    "stair-chapter": ("Escadas", "Stairs"),
    "footing-chapter": ("Fundações diretas", "Footings and rafts"),
    "pile_cap-chapter": ("Blocos", "Pile caps"),
    "pile-chapter": ("Estacas", "Piles"),
    "column-note": (
        "Cada lance vai do nível de baixo até o pavimento que lhe dá o nome. Em vermelho, a resistência de cálculo da "
        "seção com as suas barras. Os pontos azuis são os esforços de cálculo na base e no topo, em todas as "
        "combinações, com γ~n~. Os anéis são os que governam cada verificação, com a 2ª ordem local e os momentos "
        "mínimos. As curvas N-M são vistas laterais da superfície resistente; a última é o seu corte na força normal "
        "do pior ponto, com a elipse dos momentos mínimos tracejada. A utilização é medida ao longo da reta da origem "
        "ao ponto. Nos dados, o índice x ou y é o eixo da flexão: h~x~ é o lado b~y~, e h~y~ é o lado b~x~.",
        "Each lift runs from the level below up to the storey that names it. In red, the design resistance of the "
        "section with its bars. Blue dots are the design forces at base and top, in every combination, with γ~n~. "
        "Rings are those that govern each check, with local second order and the minimum moments. The N-M curves are "
        "side views of the resistance surface; the last is its cut at the worst point's axial force, with the "
        "ellipse of minimum moments dashed. Utilisation is measured along the line from the origin to the point. In "
        "the data, x or y names the axis of bending: h~x~ is the side b~y~, and h~y~ the side b~x~.",
    ),
    "beam-note": (
        "Envoltórias de cálculo entre as faces dos apoios, contra a resistência das barras como colocadas e ancoradas. "
        "Os momentos estão do lado tracionado e decalados de a~l~. A~s~ é o aço ancorado na seção, menos o que torção, "
        "flexão lateral e tração consomem. V~Rd~ é o menor entre V~Rd2~ e V~Rd3~, na combinação que governa em "
        "cada seção. Junto a um apoio direto, a cortante desenhada é a reduzida (NBR 6118 17.4.1.2.1), e fica abaixo "
        "do V~d~ máximo. Em um vão curto (22.4), os momentos são majorados, pois o braço de alavanca é menor, e podem "
        "superar os extremos listados.",
        "Design envelopes between the supports' faces, against the resistance of the bars as placed and anchored. "
        "Moments are drawn on the tension side, and shifted by a~l~. A~s~ is the steel anchored at the section, less "
        "what torsion, sideways bending and tension take. V~Rd~ is the lesser of V~Rd2~ and V~Rd3~, in the "
        "combination that governs each section. Beside a direct support the shear drawn is the reduced one (NBR 6118 "
        "17.4.1.2.1), which is less than the largest V~d~. In a short span (22.4) the moments are raised, since the "
        "lever is shorter, and may exceed the largest values listed.",
    ),
    "slab-note": (
        "Os diagramas dão a envoltória de cálculo nos nós do modelo, nos eixos do edifício: positivo em azul, negativo "
        "em vermelho. A verificação acrescenta o momento volvente e γ~n~, e em lajes lisas toma a média de cada faixa; "
        "por isso a sua solicitação pode diferir. θ é o ângulo da seção nos eixos da laje. Flechas são medidas em "
        "relação aos apoios. Os anéis marcam onde a flexão governa, que nem sempre é o ponto de maior momento.",
        "The diagrams give the design envelope at the model's nodes, in the building's axes: sagging in blue, hogging "
        "in red. The check adds the twisting moment and γ~n~, and in a flat slab takes each strip's mean, so its "
        "demand may differ. θ is the section's angle in the slab's own axes. Deflections are measured from the "
        "supports. Rings mark where bending governs, which need not be where the moment is largest.",
    ),
    "wall-note": (
        "Cada parede vai do nível de baixo até o pavimento que lhe dá o nome. Os diagramas dão envoltórias de cálculo "
        "das cascas, com compressão positiva.",
        "Each wall runs from the level below up to the storey that names it. The diagrams give design envelopes of the "
        "shells, with compression positive.",
    ),
    "stair-note": (
        "Lances e vigas de patamar são biapoiados. Os diagramas dão, para a largura inteira, o momento de cálculo "
        "decalado de a~l~ e o módulo da cortante de cálculo; em vermelho, a resistência com as barras ancoradas.",
        "Flights and landing beams are simply supported. The diagrams give, for the whole width, the design moment "
        "shifted by a~l~ and the size of the design shear; in red, the resistance with the bars as anchored.",
    ),
    "footing-note": (
        "O solo é verificado com cargas características, e o concreto com cargas de cálculo. Nas verificações do solo, "
        "N e M atuam na base, com o peso da fundação e do reaterro.",
        "The soil is checked under characteristic loads, and the concrete under design loads. In the soil's checks N "
        "and M act at the base, with the weight of foundation and backfill.",
    ),
    "strip-note": (
        "A fissuração ao longo de uma sapata corrida toma o momento de cálculo dividido por 1,4. Os dentes dos seus "
        "diagramas vêm das forças que a parede aplica nos nós do modelo.",
        "Cracking along a strip takes the design moment over 1.4. The teeth in its diagrams come from the forces that "
        "the wall applies at the model's nodes.",
    ),
    "strap-note": (
        "A fissuração de uma viga de equilíbrio toma as cargas características, maiores que as frequentes.",
        "Cracking in a strap takes the characteristic loads, which exceed the frequent ones.",
    ),
    "raft-note": (
        "A fissuração de um radier toma as cargas características, maiores que as frequentes. Os mapas dão momentos de "
        "Wood e Armer nos seus próprios eixos, pela média de cada faixa: em azul, os que tracionam a face inferior.",
        "Cracking in a raft takes the characteristic loads, which exceed the frequent ones. Its maps give Wood and "
        "Armer's moments in its own axes, as each strip's mean, with sagging in blue.",
    ),
    "pile-note": (
        "A capacidade de carga, o deslocamento e o solo são verificados com cargas características; o fuste, com "
        "cargas de cálculo.",
        "Bearing, sway and the soil are checked under characteristic loads, and the shaft under design loads.",
    ),
    "envelope": ("envoltória de cálculo", "design envelope"),
    "resistance": ("resistência de cálculo", "design resistance"),
    "beam-moment": ("Momento fletor M~d~ (kN·m)", "Bending moment M~d~ (kN·m)"),
    "beam-sideways": ("Flexão lateral |M~d~| (kN·m)", "Sideways bending |M~d~| (kN·m)"),
    "beam-shear": ("Força cortante V~d~ (kN)", "Shear V~d~ (kN)"),
    "stair-moment": ("{}: M~d~ (kN·m)",) * 2,
    "stair-shear": ("{}: V~d~ (kN)",) * 2,
    "raft-pressure": ("Maior tensão característica no solo (kPa)", "Largest characteristic soil pressure (kPa)"),
    "wall-map": ("Maior n~d~, em elevação (kN/m)", "Largest n~d~, in elevation (kN/m)"),
    "wall-axial": ("Força normal n~d~ na base (kN/m)", "Axial force n~d~ at the base (kN/m)"),
    "wall-shear": ("Cortante v~d~ na base (kN/m)", "Shear v~d~ at the base (kN/m)"),
    **{f"slab-map-{x}": (f"m~{x}d~ em planta (kN·m/m)", f"m~{x}d~ in plan (kN·m/m)") for x in "xy"},
    **{f"slab-strip-{x}": (f"m~{x}d~: extremos na largura", f"m~{x}d~: extremes across it") for x in "xy"},
    **{f"axial-moment-{x}": (f"N~d~ (kN) × M~{x}d~",) * 2 for x in "xy"},
    **{f"moment-{x}": (f"M~{x}d~ (kN·m)",) * 2 for x in "xy"},
    "biaxial": ("M~xd~ × M~yd~, com N~d~ = {} kN", "M~xd~ × M~yd~, at N~d~ = {} kN"),
    "section-chart": ("Seção (x →, y ↑)", "Section (x →, y ↑)"),
    "section-bars": ("{} barras, {} cm²", "{} bars, {} cm²"),
}
