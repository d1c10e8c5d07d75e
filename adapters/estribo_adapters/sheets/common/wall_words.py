"""The words of the sheets of concrete walls."""

# Those that the title block and the notes need.
WALL_SHEET_WORDS = {
    "walls": ("Armação de paredes", "Wall reinforcement"),
    "wall-ties": ("Ligações típicas das paredes", "Typical wall ties"),
    "meshes": ("Telas soldadas e plano de corte", "Welded mesh and cutting plan"),
    "mesh-summary": ("Telas soldadas", "Welded mesh"),
    "mesh-table": ("Tabela de telas", "Mesh table"),
    "strip-location": ("Locação das fundações", "Foundation location"),
    "note-strip-location": (
        "X e Y são medidos da origem. As cargas são os extremos característicos, não simultâneos.",
        "X and Y run from the origin. Loads are the characteristic extremes, and not concurrent.",
    ),
    "note-walls": (
        "Paredes: a primeira vista mostra as telas; as outras, as barras. Cada retângulo com diagonal é uma peça: "
        "posição, tela e largura x comprimento. tr 35 é o traspasse entre os fios extremos. Aberturas: largura x "
        "altura / peitoril. Uma barra cruzada por uma linha, no círculo, repete-se ao longo dela; 2x9 são duas "
        "fiadas, uma em cada face ou para cada laje. [45] vai da ponta esquerda da parede, ou do piso, ao início da "
        "barra; as de reforço correm junto à abertura ou à borda, ao cobrimento. "
        "Posicionar as esperas antes de concretar o que fica abaixo. Em cinza, as paredes transversais. JC: "
        "junta de controle, com a armadura passante. A tela atravessa os pilares, e os estribos passam entre os seus "
        "fios. Com duas telas, os fios horizontais ficam por fora.",
        "Walls: the first view shows the mesh, and the others the bars. Each rectangle with a diagonal is a piece: "
        "its mark, mesh and width x length. lap 35 is measured between the outermost wires. Openings: width x height "
        "/ sill. A bar that a line crosses at a circle repeats along it; 2x9 is two rows, one at each face or into "
        "each slab. [45] runs from the wall's left end, or from the floor, to the start of the bar; trimming bars "
        "lie at the cover from their opening or edge. Fix the starters "
        "before casting what is below. Cross walls are grey. CJ: control joint, with the steel running through. "
        "Mesh runs through a cage, whose ties pass between its wires. Two meshes have their level wires outward.",
    ),
    "note-meshes": (
        "Telas soldadas CA-60 (NBR 7481), em painéis de 245x600, cortados entre fios. Perda = 1 - massa colocada / "
        "massa comprada; os traspasses contam como colocados. O plano vale para toda a obra: guardar os retalhos.",
        "Welded mesh is CA-60 (NBR 7481), in panels of 245x600, cut between wires. Waste = 1 - mass placed / mass "
        "bought; laps count as placed. The plan is for the whole job: keep the offcuts.",
    ),
    "note-wall-editions": (
        "Paredes de concreto calculadas pela NBR 16055:2012. No detalhamento adotou-se o mais exigente entre ela e o "
        "que fontes secundárias relatam da edição de 2022; não se declara conformidade com esta.",
        "Concrete walls are calculated to NBR 16055:2012. Detailing follows the stricter of it and what secondary "
        "sources report of the 2022 edition; compliance with that edition is not claimed.",
    ),
    "note-wall-casting": (
        "Paredes: cobrimento {cover} cm; fck = {fck:g} MPa aos 28 dias. Desforma com fc ≥ {stripping:g} MPa, "
        "comprovado por ensaio, mantendo as lajes escoradas. Concreto autoadensável, espalhamento ≥ {flow:g} mm. "
        "Junta de concretagem no topo de cada laje; junta de controle horizontal sob a laje de cobertura.",
        "Walls: cover {cover} cm; fck = {fck:g} MPa at 28 days. Strip at fc ≥ {stripping:g} MPa, shown by test, and "
        "keep the slabs propped. Self-compacting concrete, slump flow ≥ {flow:g} mm. Construction joint at the top "
        "of each slab; horizontal control joint under the roof slab.",
    ),
    "note-wall-shrinkage": (
        "O concreto das paredes deve ter fibras ou baixa retração: a tela horizontal conta com isso.",
        "The walls' concrete must have fibres or low shrinkage: the horizontal mesh counts on it.",
    ),
    "note-wall-uncut": (
        "AS PAREDES SÃO ESTRUTURAIS: NENHUMA PODE SER CORTADA, ABERTA OU REMOVIDA SEM A ANUÊNCIA DO PROJETISTA.",
        "THE WALLS ARE STRUCTURAL: NONE MAY BE CUT, OPENED OR REMOVED WITHOUT THE DESIGNER'S CONSENT.",
    ),
    "note-wall-pipes": (
        "Tubos embutidos (não desenhados nem verificados): só verticais e não metálicos, com ø ≤ 50 mm e ≤ 1/4 da "
        "espessura (1/2, com tela nas duas faces em 50 cm de cada lado), a 5 cm um do outro e a 3 espessuras dos "
        "encontros de paredes; pressão < 0.3 MPa e até 15 °C de diferença para o concreto.",
        "Embedded pipes (neither drawn nor checked): vertical and non-metallic only, with ø ≤ 50 mm and ≤ 1/4 of the "
        "thickness (1/2, with mesh on both faces for 50 cm each side), 5 cm apart and 3 thicknesses from any wall "
        "junction; pressure < 0.3 MPa, and within 15 °C of the concrete.",
    ),
}

WALL_WORDS = {
    "wall-size": ("e = {}; {}", "t = {}; {}"),
    "one-mesh": ("uma tela, no plano médio", "one mesh, on the mid-plane"),
    "two-meshes": ("duas telas, uma em cada face", "two meshes, one at each face"),
    "no-mesh": ("sem tela", "no mesh"),
    "under": ("Sob: {}.", "Under: {}."),
    "wall-meets": ("Encontros das demais, da esquerda: {}", "The others meet, from the left: {}"),
    "seen": ("Na planta, corre {}.", "On the plan it runs {}."),
    "rightward": ("da esquerda para a direita", "from left to right"),
    "leftward": ("da direita para a esquerda", "from right to left"),
    "upward": ("de baixo para cima", "from bottom to top"),
    "downward": ("de cima para baixo", "from top to bottom"),
    "lap": ("tr {}", "lap {}"),
    "control-joint": ("JC", "CJ"),
    "role-wall-tie": ("ligação de parede", "wall tie"),
    "role-slab-tie": ("ligação à laje", "slab tie"),
    "role-dowel": ("espera", "starter"),
    "role-starter": ("espera", "starter"),
    "role-opening": ("reforço de abertura", "at an opening"),
    "role-jamb": ("lateral de abertura", "at a jamb"),
    "role-end": ("extremidade tracionada", "at an end in tension"),
    "role-edge": ("borda", "at an edge"),
    "role-bottom": ("inferior", "bottom"),
    "role-top": ("superior", "top"),
    "role-stirrup": ("estribo de verga", "lintel link"),
    "role-main": ("pilar", "column bar"),
    "role-tie": ("estribo", "tie"),
    "role-cross-tie": ("grampo", "cross-tie"),
    "dashed-mesh": ("Tracejado: tela {}", "Dashed: mesh {}"),
    "corner": ("Canto (planta)", "Corner (plan)"),
    "tee": ("Encontro em T (planta)", "T junction (plan)"),
    "through": ("Cruzamento ou emenda (planta)", "Crossing or splice (plan)"),
    "to-column": ("Parede e pilar (planta)", "Wall and column (plan)"),
    "to-slab": ("Parede e laje (corte)", "Wall and slab (section)"),
    "on-floor": ("Espera entre pavimentos (corte)", "Starter between floors (section)"),
    "on-footing": ("Espera na fundação (corte)", "Starter in the foundation (section)"),
    "on-beam": ("Espera em viga (corte)", "Starter in a beam (section)"),
    "on-parapet": ("Espera da platibanda (corte)", "Starter of the parapet (section)"),
    "as-at": (
        "Como em {}, sob {}. Cada elevação dá as suas barras.",
        "As in {}, under {}. Each elevation gives its own bars.",
    ),
    "mesh-heads": (
        "POS|TELA|LARG cm|COMPR cm|QUANT|UNIT kg|TOTAL kg",
        "MARK|MESH|WIDTH cm|LENGTH cm|COUNT|EACH kg|TOTAL kg",
    ),
    "to-buy": ("Painéis a comprar (245x600)", "Panels to buy (245x600)"),
    "buy-heads": (
        "TELA|FIOS mm|MALHA cm|PAINÉIS|COMPRADO kg|COLOCADO kg|PERDA %",
        "MESH|WIRES mm|PITCH cm|PANELS|BOUGHT kg|PLACED kg|WASTE %",
    ),
    "cutting": ("Plano de corte: {}", "Cutting plan: {}"),
    "panels": ("{} x painel {}", "{} x panel {}"),
    "offcuts": ("Em cinza, a sobra.", "The offcuts are grey."),
}
