"""The notes of the sheets, in Portuguese and English. `note-<subject>` tells how to read that kind of detail."""

NOTE_WORDS = {
    "notes": ("Notas", "Notes"),
    "more-notes": ("Ver as notas gerais, no índice.", "See the general notes, in the index."),
    "note-concrete": (
        "Concreto C{fck:g}: fck = {fck:g} MPa, Ecs = {ecs:.1f} GPa, a/c ≤ {ratio:.2f}, agregado ≤ {aggregate:g} mm. "
        "Classe de agressividade ambiental {exposure}. Aços CA-50 e CA-60.",
        "Concrete C{fck:g}: fck = {fck:g} MPa, Ecs = {ecs:.1f} GPa, w/c ≤ {ratio:.2f}, aggregate ≤ {aggregate:g} mm. "
        "Exposure class {exposure}. Steels CA-50 and CA-60.",
    ),
    "note-covers": (
        "Cobrimentos (cm): lajes {}, vigas {}, pilares {}, sapatas {}, pilares em contato com o solo {}.",
        "Covers (cm): slabs {}, beams {}, columns {}, footings {}, columns against soil {}.",
    ),
    "note-standards": (
        "Normas: NBR 6118:{edition}, NBR 6120:2019, NBR 6123:{wind}{more}. Vento: V0 = {v0:g} m/s.",
        "Standards: NBR 6118:{edition}, NBR 6120:2019, NBR 6123:{wind}{more}. Wind: V0 = {v0:g} m/s.",
    ),
    "note-units": ("Medidas em cm, bitolas em mm, níveis em m.", "Lengths in cm, bar diameters in mm, levels in m."),
    "note-review": (
        "Gerado pelo Estribo. Só vale depois de revisado e assinado por engenheiro habilitado.",
        "Made by Estribo. Valid only once a licensed engineer has reviewed and signed it.",
    ),
    "note-bars": (
        "Os trechos são cotados pela face externa da barra. C é o comprimento de corte: a soma dos trechos menos o "
        "desconto de cada dobra (ver o índice). As chamadas valem para uma peça; a tabela soma as repetições.",
        "Legs are measured to the outside of the bar. C is the cut length: the sum of the legs, less each bend's "
        "deduction (see the index). Call-outs are for one member; the table adds up the repeats.",
    ),
    "note-mandrels": ("Pinos de dobramento, salvo indicação: {}.", "Mandrels, unless noted: {}."),
    "note-location": (
        "X e Y vão da origem ao ponto fixo do pilar (as fôrmas locam cada lance) ou ao centro da fundação. O "
        "primeiro lado fica no eixo x da peça, girado de ÂNG. As cargas são características (sem majoração), extremas "
        "e não simultâneas, no topo da fundação: as dos pilares, no seu centro e nos eixos X e Y; as das fundações, "
        "nos eixos destas. Mx comprime ±y.",
        "X and Y run from the origin to the column's fixed point (the formwork plans locate each lift) or to the "
        "foundation's centre. The first side lies on the member's x axis, turned by ANG. Loads are characteristic "
        "(unfactored) extremes, not concurrent, on the foundation's top: a column's at its centre and in the X and Y "
        "axes, a foundation's in its own axes. Mx compresses ±y.",
    ),
    "note-formwork": (
        "Vigas: largura x altura, com o topo no nível do pavimento. Pilares: seção do lance abaixo do pavimento e, "
        "entre parênteses, a de cima; sem cota, o eixo passa pelo centro ou pela face. B+45 é 45 cm além do eixo B, "
        "rumo ao seguinte. As cargas das lajes são características e não incluem peso próprio nem paredes.",
        "Beams: width x depth, their tops at the floor's level. Columns: the section under the floor and, in "
        "parentheses, that above it; with no dimension, the axis passes through the centre or a face. B+45 is 45 cm "
        "past axis B, toward the next. Slabs' loads are characteristic, without self-weight or walls.",
    ),
    "note-footings": (
        "Sapatas: sobre 5 cm de concreto magro, depois de conferido o solo da base. Centrar a malha na base. As "
        "esperas estão no detalhe de cada pilar; posicioná-las antes de concretar. A orientação está na locação.",
        "Footings: on 5 cm of lean concrete, once the soil under them is inspected. Centre the bars on the base. "
        "Starters are in each column's detail; fix them before casting. The location plan gives the orientation.",
    ),
    "note-caps": (
        "Blocos, de baixo para cima: a malha, sobre as cabeças das estacas; os tirantes, centrados nelas; a armadura "
        "superior. 'Eixo a' vai do eixo da barra ao fundo ou, nas superiores, ao topo. As esperas estão no detalhe de "
        "cada pilar; posicioná-las antes de concretar. A orientação está na locação.",
        "Caps, from below: the mesh, on the piles' heads; the ties, centred on them; the top bars. 'Axis at' is from "
        "a bar's axis to the underside or, for top bars, the top. Starters are in each column's detail; fix them "
        "before casting. The location plan gives the orientation.",
    ),
    "note-rafts": (
        "Radier: sobre 5 cm de concreto magro. Cada barra se repete ao longo da linha que a cruza no círculo. Cada "
        "reforço (F) preenche o seu retângulo tracejado, entre as barras da malha e na mesma camada. Cada U traspassa "
        "uma barra de cada face. As cotas de cima e da direita vão aos centros dos pilares, cujos detalhes dão as "
        "esperas. Apoios da armadura superior (caranguejos) a cargo da obra, fora da tabela.",
        "Raft: on 5 cm of lean concrete. Each bar repeats along the line that crosses it at the circle. Each band (F) "
        "fills its dashed rectangle, between the mesh's bars and in their layer. Each U laps one bar of each face. "
        "The upper and right dimensions run to the centres of the columns, whose details give the starters. Chairs "
        "for the top bars are left to the site, and are not scheduled.",
    ),
    "note-straps": (
        "Vigas de equilíbrio: em cinza, os pilares e as sapatas. Recuo é a distância da barra à ponta da viga; sem "
        "indicação, vale o cobrimento. Montar antes de concretar as duas sapatas.",
        "Straps: columns and footings are grey. 'Set back' is from the bar to the strap's end; without it, the cover "
        "places the bar. Fix the cage before casting either footing.",
    ),
    "note-collar": (
        "Pilares no solo: da fundação ao baldrame, alargar a fôrma {} cm em cada face, com a mesma armadura.",
        "Columns in soil: from the foundation to the ground beams, cast each face {} cm thicker, round the same bars.",
    ),
    "note-strips": (
        "Sapatas corridas: sobre 5 cm de concreto magro. As barras passam inteiras pelos cruzamentos. As esperas "
        "estão nas elevações das paredes; posicioná-las antes de concretar. Cada elevação vai de (X1, Y1) a (X2, Y2).",
        "Strip footings: on 5 cm of lean concrete. Bars run on through the crossings. Starters are in the walls' "
        "elevations; fix them before casting. Each elevation runs from (X1, Y1) to (X2, Y2).",
    ),
    "note-columns": (
        "Pilares: a cota junto a cada barra vai do nível até a sua ponta. Os estribos continuam dentro das vigas. "
        "3x16 N4 são três peças em cada um de 16 níveis. Lances iguais são desenhados uma vez: (x3 lances) repete a "
        "chamada em cada um. Nas seções, o tracejado preto é o lance de cima e o azul, as dobras das barras. As "
        "barras de cada face são igualmente espaçadas. Os estribos avulsos vão onde outras barras afastarem os demais "
        "além do seu espaçamento.",
        "Columns: the dimension beside a bar runs from the level to its end. Ties continue through the beams. "
        "3x16 N4 is three pieces at each of 16 levels. Equal lifts are drawn once: (x3 lifts) repeats the call-out in "
        "each. In sections, black dashes are the lift above, and blue ones the bars' legs. The bars of each face are "
        "evenly spaced. Loose ties go where other bars push the rest further apart than their pitch.",
    ),
    "note-cores": (
        "Núcleos e pilares-parede: as chamadas valem para um lance. As cotas ao longo das lâminas vão da face aos "
        "eixos das barras; 8x12.5 são oito espaços de 12.5. 3x16 N4 são três peças em cada um de 16 níveis. Cada "
        "grampo abraça duas barras opostas. A cota junto a cada barra vai do nível até a sua ponta. Nas seções de "
        "topo, o tracejado é o lance de cima.",
        "Cores and wall-columns: call-outs are for one lift. Dimensions along a blade run from its face through the "
        "bars' axes; 8x12.5 is eight steps of 12.5. 3x16 N4 is three pieces at each of 16 levels. Each cross-tie "
        "hooks two opposite bars. The dimension beside a bar runs from the level to its end. In the section of a "
        "top, the lift above is dashed.",
    ),
    "note-beams": (
        "Vigas: a cota sob a barra vai de uma face à sua ponta. Recuo é a distância da barra à ponta da viga "
        "(esquerda/direita), e 'eixo a', a do seu eixo ao topo ou, nas inferiores, ao fundo; sem indicação, vale o "
        "cobrimento, e a barra encosta no estribo. Entre parênteses, as vigas que se apoiam nesta. Os apoios de "
        "vigas iguais vão da esquerda para a direita.",
        "Beams: a dimension under a bar runs from a face to its end. 'Set back' is from the bar to the beam's end "
        "(left/right), and 'axis at' from its axis to the top or, for bottom bars, the soffit; with neither, the "
        "cover and stirrups place it. Carried beams are in parentheses. The supports of equal beams are listed from "
        "left to right.",
    ),
    "note-moves": (
        "Para passar por outras barras: nos nós e emendas, desviar de lado até {} cm, em {} cm; emendar lado a lado; "
        "deslocar estribos até {} cm (pilares: {}) e barras espaçadas até {} cm, sem mudar a quantidade nem exceder o "
        "espaçamento máximo; desviar pontas, pernas e trechos curtos até {} cm, sem perder cobrimento, e altura útil "
        "só dentro do apoio; virar o estribo para um canto livre ou fechar o gancho em volta da barra (135° a 180°).",
        "To pass other bars: in joints and laps, ease a bar aside by up to {} cm, over {} cm; lap side by side; slide "
        "stirrups by up to {} cm (columns: {}) and spaced bars by up to {} cm, keeping their number and the greatest "
        "pitch; push ends, legs and short stretches aside by up to {} cm, losing no cover, and depth only inside a "
        "support; turn a stirrup over to a free corner, or close its hook round the bar, by 135° to 180°.",
    ),
    "note-bottom": (
        "Positivos: ganchos para cima; a 2ª camada fica sobre a 1ª.",
        "Bottom bars: hooks point up; layer 2 lies on layer 1.",
    ),
    "note-top": (
        "Negativos: dobras para baixo; a 2ª camada fica sob a 1ª. Em azul, tracejada: distribuição, sob os negativos "
        "que a cruzam. Apoios (caranguejos) a cargo da obra, fora da tabela.",
        "Top bars: legs point down; layer 2 lies under layer 1. In blue, dashed: distribution bars, under the top bars "
        "that cross them. Chairs are left to the site, and are not scheduled.",
    ),
    "note-runs": (
        "Lajes: a barra se repete ao longo da linha que a cruza no círculo. [45]: da face do apoio a essa ponta. "
        "[B+45]: a ponta fica 45 cm além do eixo B; [2-45], 45 cm antes do eixo 2. (B+45): a primeira barra. Sem "
        "cota, partem do apoio ou da borda. C=VAR: marcas da esquerda para a direita ou de baixo para cima; <1> é a "
        "sua faixa na tabela de comprimentos variáveis.",
        "Slabs: a bar repeats along the line that crosses it at the circle. [45]: from the support's face to that "
        "end. [B+45]: the end is 45 cm past axis B; [2-45], 45 cm short of axis 2. (B+45): the first bar. With "
        "neither, they start at the support or edge. C=VAR: marks run from the left or from the foot; <1> is their "
        "run in the table of varying lengths.",
    ),
    "execution": ("Notas de execução", "Notes on execution"),
    "work-check": (
        "Conferir medidas e níveis na obra e com a arquitetura antes de executar. Valem as cotas, não a escala. Levar "
        "qualquer divergência ao responsável técnico.",
        "Check sizes and levels on site, and against the architect's drawings, before building. Figures govern, not "
        "the scale. Report any difference to the engineer.",
    ),
    "work-standards": (
        "Executar conforme a NBR 14931. Controle e recebimento do concreto: NBR 12655. Fôrmas e escoramentos: "
        "NBR 15696. Barras e fios: NBR 7480.",
        "Build to NBR 14931. Control and acceptance of concrete: NBR 12655. Formwork and props: NBR 15696. Bars and "
        "wires: NBR 7480.",
    ),
    "work-spacers": (
        "Os cobrimentos são nominais, medidos até a barra mais externa, com tolerância de 10 mm. Garanti-los com "
        "espaçadores e apoiar as barras superiores, para que não desçam na concretagem.",
        "Covers are nominal, to the outermost bar, with a tolerance of 10 mm. Hold them with spacers, and support the "
        "top bars so that they do not sink during casting.",
    ),
    "work-bars": (
        "Dobrar a frio, nos pinos indicados. Emendar só onde desenhado. Não cortar barras nem trocar bitolas sem "
        "consultar o responsável técnico.",
        "Bend cold, on the stated mandrels. Lap only where drawn. Cut no bar and change no diameter without the "
        "engineer's consent.",
    ),
    "work-curing": (
        "Curar e proteger o concreto desde o acabamento, pelo prazo da NBR 14931. O fck é o dos 28 dias.",
        "Cure and protect the concrete from its finishing, for as long as NBR 14931 asks. fck is that at 28 days.",
    ),
    "work-props": (
        "Desforma e reescoramento: o cálculo supõe cada pavimento escorado até os {:.0f} dias; soltá-lo antes exige "
        "rever as flechas. As cargas de construção, como as das escoras dos pavimentos de cima, não foram "
        "verificadas: cabem ao projeto de escoramento.",
        "Striking and reshoring: the design assumes that each floor stays propped for {:.0f} days; freeing it sooner "
        "needs a new check of deflections. Construction loads, such as the props of the floors above, were not "
        "checked: they belong to the design of the props.",
    ),
    "work-holes": (
        "O cálculo não prevê furos, rasgos nem tubos embutidos além dos desenhados e dos que as notas admitem.",
        "The design allows for no holes, chases or embedded pipes but those that are drawn or that the notes permit.",
    ),
}
