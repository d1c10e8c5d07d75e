"""The words of the chapters on actions, stability and soil, in the form of `member_phrases`."""

_ACTIONS = {
    "loads": ("Cargas verticais", "Vertical loads"),
    "loads-note": (
        "Valores característicos, pela NBR 6120:2019, além do peso próprio da estrutura (caso G1).",
        "Characteristic values, to NBR 6120:2019, besides the structure's own weight (case G1).",
    ),
    "each-floor": (" (cada um)", " (each)"),
    "loads-heads": (
        "Uso ou origem|Extensão|Permanente g~k~|Variável q~k~|G~k~ (kN)|Q~k~ (kN)",
        "Use or source|Extent|Dead g~k~|Live q~k~|G~k~ (kN)|Q~k~ (kN)",
    ),
    "to": (" a ", " to "),
    "and": (" e ", " and "),
    "line-wall": ("paredes", "walls"),
    "line-roof": ("telhado", "pitched roof"),
    "line-stair": ("reações de escadas", "reactions of stairs"),
    "line-guard": ("guarda-corpos", "guards"),
    "line-tank": ("reservatório", "tank"),
    "line-added": ("cargas lineares informadas", "added line loads"),
    "line-point": ("cargas concentradas informadas", "added point loads"),
    "walls-drawn": ("Paredes da arquitetura", "The architect's walls"),
    "walls-heads": (
        "Material|Espessura acabada (cm)|Altura (m)|g~k~ por área de face (kN/m²)",
        "Material|Finished thickness (cm)|Height (m)|g~k~ per area of face (kN/m²)",
    ),
    "walls-note": ("Portas e janelas não são descontadas.", "Doors and windows are not deducted."),
    "bearing-walls-note": (
        "Vale para as que ficam em alvenaria. As paredes de concreto entram no peso próprio, com o seu acabamento.",
        "This holds for those left as masonry. Concrete walls count in the structure's own weight, and their finish "
        "among the loads.",
    ),
    "wind": ("Vento e desaprumo", "Wind and out-of-plumb"),
    "wind-basis": (
        "Valores característicos, pela NBR 6123:{}, método estático. V~0~ = {} m/s, terreno de categoria {}. q = "
        "0,613·(V~0~·S~1~·S~2~·S~3~)², em N/m², e F~k~ = C~a~·f~v~·q·A~e~, com f~v~ o fator de vizinhança. Cada força "
        "atua com uma excentricidade, e, para um lado (caso a) e para o outro (caso b). S~2~ = b·F~r~·(z/10)^p, com a "
        "altura z acima do terreno tomada no mínimo como z~mín~. O braço vai da base, na cota {} m, ao pavimento.",
        "Characteristic values, to NBR 6123:{}, by the static method. V~0~ = {} m/s, terrain of category {}. q = "
        "0.613·(V~0~·S~1~·S~2~·S~3~)², in N/m², and F~k~ = C~a~·f~v~·q·A~e~, where f~v~ is the neighbour factor. Each "
        "force acts at the eccentricity e to one side (case a) and to the other (case b). S~2~ = b·F~r~·(z/10)^p, with "
        "the height z above the ground taken as z~min~ at least. The arm runs from the base, at {} m, to the storey.",
    ),
    "wind-toward": ("Vento a {}", "Wind toward {}"),
    "wind-class": ("Classe {}", "Class {}"),
    "ca-given": ("(informado)", "(as stated)"),
    "ca-chart": ("(lido no ábaco)", "(from the chart)"),
    "wind-heads": (
        "Pavimento|z (m)|A~e~ (m²)|S~1~|S~2~|q (kN/m²)|f~v~|F~k~ (kN)|e (m)|Braço (m)|M~k~ (kN·m)",
        "Storey|z (m)|A~e~ (m²)|S~1~|S~2~|q (kN/m²)|f~v~|F~k~ (kN)|e (m)|Arm (m)|M~k~ (kN·m)",
    ),
    "lean-note": (
        "θ~1~ = 1/(100·√H), até 1/200, e θ~a~ = θ~1~·√((1 + 1/n)/2), com H = {} m e n prumadas. O desaprumo é "
        "dispensado se não passa de 30 % do vento. O mínimo de 1/300 só vale quando ele atua sozinho (NBR 6118 "
        "11.3.3.4.1).",
        "θ~1~ = 1/(100·√H), up to 1/200, and θ~a~ = θ~1~·√((1 + 1/n)/2), with H = {} m and n lines of columns. "
        "The lean is left out if it is within 30 % of the wind. The least angle, 1/300, applies only when it acts "
        "alone (NBR 6118 11.3.3.4.1).",
    ),
    "lean": (
        "Desaprumo global: momentos característicos na base",
        "Global out-of-plumb: characteristic moments at the base",
    ),
    "lean-heads": (
        "Direção|Ação adotada|n|θ~1~|θ~a~|M~k~ do desaprumo (kN·m)|M~k~ do vento (kN·m)",
        "Direction|Action taken|n|θ~1~|θ~a~|M~k~ of the lean (kN·m)|M~k~ of the wind (kN·m)",
    ),
    "lean-note-walls": (
        "θ = 1/(170·√H), com H = {} m. Entre o desaprumo e o vento, atua o de maior momento (NBR 16055).",
        "θ = 1/(170·√H), with H = {} m. Of the lean and the wind, that with the larger moment acts (NBR 16055).",
    ),
    "lean-wind-only": ("somente o vento", "wind alone"),
    "lean-combined": ("vento e desaprumo juntos", "wind and out-of-plumb together"),
    "lean-out-of-plumb-only": ("somente o desaprumo", "out-of-plumb alone"),
    "combinations": ("Combinações", "Combinations"),
    "cases-heads": ("Caso|Ação|γ~f~|ψ~0~|ψ~1~|ψ~2~", "Case|Action|γ~f~|ψ~0~|ψ~1~|ψ~2~"),
    "case-dead": (
        "Permanente: peso próprio e demais cargas (desfavorável / favorável)",
        "Dead: own weight, and the rest (adverse / favourable)",
    ),
    "case-residential": ("Variável, de uso residencial", "Live, in homes"),
    "case-commercial": ("Variável, de uso comercial ou público", "Live, in commercial or public use"),
    "case-storage": ("Variável, em depósitos, garagens e coberturas", "Live, in stores, garages and on roofs"),
    "case-wind": (
        "Vento, por direção em graus e lado da excentricidade",
        "Wind, by direction in degrees and side of the eccentricity",
    ),
    "case-temperature": ("Temperatura: aquecimento e resfriamento", "Temperature: warming and cooling"),
    "case-lean": (
        "Desaprumo; junto com o vento, leva os fatores deste",
        "Out-of-plumb; together with wind, it takes the wind's factors",
    ),
    "case-shrinkage": ("Retração", "Shrinkage"),
    "reduction-note": (
        "A carga variável é reduzida, pela NBR 6120 6.12, somente na força normal de pilares e fundações.",
        "The live load is reduced, by NBR 6120 6.12, in the axial force of columns and foundations alone.",
    ),
    "patterns-note": (
        "Nas combinações com alternância, a carga variável é retirada de parte dos painéis.",
        "In a pattern, the live load is taken off some of the panels.",
    ),
    "state-ultimate": ("Últimas normais, para os valores de cálculo: {}", "Ultimate, for design values: {}"),
    "state-characteristic": ("Características, para o solo: {}", "Characteristic, for the soil: {}"),
    "state-frequent": ("Frequentes de serviço, para a fissuração: {}", "Frequent, for cracking: {}"),
    "state-quasi-permanent": ("Quase permanente de serviço, para as flechas", "Quasi-permanent, for deflections"),
    "balance": ("Equilíbrio de cargas", "Load balance"),
    "balance-note": (
        "Somas características de cada caso, em kN, com z para cima: forças aplicadas F e reações R.",
        "Characteristic sums of each case, in kN, with z upward: the applied forces F and the reactions R.",
    ),
    "balance-heads": (
        "Caso|F~x~|F~y~|F~z~|R~x~|R~y~|R~z~|Resíduo",
        "Case|F~x~|F~y~|F~z~|R~x~|R~y~|R~z~|Residue",
    ),
}

_STABILITY = {
    "stability": ("Estabilidade global", "Global stability"),
    "unstable": (
        "A análise não é válida, pela verificação do edifício que falha abaixo. Não há esforços, e nenhuma peça foi "
        "verificada.",
        "The analysis is not valid, by the building's check that fails below. There are no forces, and no member was "
        "checked.",
    ),
    "method-none": (
        "Estrutura de nós fixos: os efeitos globais de 2ª ordem são dispensados (NBR 6118 15.5).",
        "The structure is non-sway: global second-order effects are left out (NBR 6118 15.5).",
    ),
    "method-gamma-z": (
        "Efeitos globais de 2ª ordem por γ~z~ (NBR 6118 15.7.2): acima de 1,10, as ações horizontais de cada "
        "combinação são multiplicadas por 0,95 vezes o maior entre γ~z~ e o seu FAVt.",
        "Global second order by γ~z~ (NBR 6118 15.7.2): above 1.10, each combination's horizontal actions are "
        "multiplied by 0.95 times the larger of γ~z~ and its own FAVt.",
    ),
    "method-p-delta": (
        "Efeitos globais de 2ª ordem por P-Delta, em cada combinação última (NBR 6118 15.7.1). Os parâmetros de "
        "estabilidade abaixo são informativos.",
        "Global second order by P-Delta, in each ultimate combination (NBR 6118 15.7.1). The parameters below are "
        "given for information.",
    ),
    "sway-heads": (
        "Direção|γ~z~|FAVt|Majoração|α|α~1~|Desloc. no topo (mm)|Entre pavimentos (mm)",
        "Direction|γ~z~|FAVt|Amplifier|α|α~1~|Top drift (mm)|Storey drift (mm)",
    ),
    "sway-note": (
        "γ~z~ usa valores de cálculo e vale a partir de quatro andares; FAVt é γ~z~ com o deslocamento das cargas "
        "verticais. α usa valores característicos, e só decide abaixo de quatro andares. Deslocamentos de serviço, sob "
        "0,3 W, no pior canto.",
        "γ~z~ takes design values, and holds from four storeys; FAVt is γ~z~ with the sway under the vertical loads. α "
        "takes characteristic values, and decides only below four storeys. Drifts are service values, under 0.3 W, at "
        "the worst corner.",
    ),
    "drift-chart": ("Deslocamento de serviço por cota (m)", "Service drift by level (m)"),
    "gamma-chart": ("γ~z~ por direção", "γ~z~ by direction"),
    "alpha-chart": ("α por direção", "α by direction"),
    "alpha-limit": ("α~1~", "α~1~"),
    "each-combination": ("combinações", "combinations"),
    "gamma-heads": (
        "Combinação de maior γ~z~|M~1,tot,d~ (kN·m)|ΔM~tot,d~ (kN·m)|ΔM~d~ das verticais (kN·m)|γ~z~",
        "Combination of largest γ~z~|M~1,tot,d~ (kN·m)|ΔM~tot,d~ (kN·m)|ΔM~d~ of gravity (kN·m)|γ~z~",
    ),
    "alpha-terms": ("α = H·√(N~k~/EI), com:", "α = H·√(N~k~/EI), with:"),
    "buckling": ("Fator de flambagem sobre as cargas de cálculo: {}.", "Buckling factor on the design loads: {}."),
    "modes-heads": (
        "Modo de vibração|Período (s)|Frequência (Hz)|Em x (%)|Em y (%)|Torção (%)",
        "Mode of vibration|Period (s)|Frequency (Hz)|Along x (%)|Along y (%)|Twist (%)",
    ),
    "building-checks": (
        "Verificações do edifício, no pior sentido de cada direção",
        "The building's checks, in the worse sense of each direction",
    ),
}

_GROUND = {
    "ground": ("Solo e cargas nas fundações", "Soil and foundation loads"),
    "soil-stated": ("Tensão admissível informada: {} kPa.", "Allowable pressure, as stated: {} kPa."),
    "soil-assumed": ("Tensão admissível PRESUMIDA: {} kPa.", "Allowable pressure, ASSUMED: {} kPa."),
    "soil-from-log": (
        "A tensão admissível de cada fundação vem do N~SPT~ no seu bulbo de tensões.",
        "Each foundation's allowable pressure comes from N~SPT~ in its pressure bulb.",
    ),
    "soil-friction": ("Coeficiente de atrito na base: {}.", "Friction coefficient at the base: {}."),
    "soil-piles": (
        "Estacas {}. A carga admissível é a menor entre Aoki-Velloso, Décourt-Quaresma e a do fuste.",
        "Piles are {}. The allowable load is the least of Aoki-Velloso's, Décourt-Quaresma's and the shaft's.",
    ),
    "pile-cfa": ("hélice contínua", "continuous flight auger"),
    "pile-bored": ("escavadas", "bored"),
    "pile-precast": ("pré-moldadas", "precast"),
    "boring": ("Sondagem {}: {}", "Boring {}: {}"),
    "water": ("nível d'água a {} m", "water table at {} m"),
    "no-water": ("sem nível d'água informado", "no water table given"),
    "boring-heads": ("Solo, como foi lido|Profundidade: N~SPT~", "Soil, as it was read|Depth: N~SPT~"),
    "soil-sand": ("areia", "sand"),
    "soil-silt": ("silte", "silt"),
    "soil-clay": ("argila", "clay"),
    **{
        f"soil-{word}{form}": (stem + ending, word)
        for word, stem in (("sandy", "aren"), ("silty", "silt"), ("clayey", "argil"))
        for form, ending in (("", "osa"), ("-m", "oso"), ("-joined", "o-"))
    },
    "foundation-loads": ("Cargas características nas fundações", "Characteristic loads on the foundations"),
    "foundation-loads-note": (
        "Extremos de cada grandeza nas combinações características; não são simultâneos. A tensão no solo inclui o "
        "peso da fundação e do reaterro.",
        "The extremes of each figure in the characteristic combinations; they are not concurrent. The soil pressure "
        "includes the weight of foundation and backfill.",
    ),
    "pad-sizes": (
        "As dimensões de uma sapata isolada são a, b, h e a altura na borda.",
        "A pad's sizes are a, b, h and its depth at the edge.",
    ),
    "boring-assumed": (
        "Não há sondagem. O solo PRESUMIDO é {}.",
        "There is no boring. The ASSUMED soil is {}.",
    ),
    "foundation-heads": ("Sob|Dimensões (cm)|Base (m)", "Under|Size (cm)|Base (m)"),
}

WORDS = _ACTIONS | _STABILITY | _GROUND
