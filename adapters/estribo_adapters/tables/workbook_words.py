"""The words of the workbook, in Portuguese and in English. Heads are parted by bars."""

WORDS = {
    "schedule": ("Tabela de ferros", "Bar schedule"),
    "schedule-note": (
        "Uma linha por posição de cada elemento, sem perdas. Trechos medidos no eixo da barra, de vértice a vértice.",
        "A row for each mark of each member, with no waste. Legs run from corner to corner of the centre line.",
    ),
    "schedule-heads": (
        "Elemento|Posição|Aço|Bitola (mm)|Quantidade|Comprimento (cm)|Massa (kg)|Pavimento|Função|Trechos (cm)"
        "|Dobras (°)|Tela|Largura (cm)",
        "Member|Mark|Grade|Diameter (mm)|Count|Length (cm)|Mass (kg)|Storey|Role|Legs (cm)|Bends (°)|Mesh|Width (cm)",
    ),
    "steel": ("Resumo de aço", "Steel summary"),
    "steel-note": (
        "A massa não inclui perdas. A compra é em barras de 12 m, pelo plano de corte; telas e treliças vêm prontas.",
        "The mass has no waste. Bars are bought 12 m long, by the cutting list; mesh and lattice come ready made.",
    ),
    "steel-heads": (
        "Aço|Bitola (mm)|Tela ou treliça|Comprimento (m)|Massa (kg)|Barras de 12 m|Mínimo teórico de barras"
        "|Compra (kg)|Perda (kg)|Perda (%)",
        "Grade|Diameter (mm)|Mesh or lattice|Length (m)|Mass (kg)|12 m bars|Lower bound on bars|Bought (kg)"
        "|Waste (kg)|Waste (%)",
    ),
    "quantities": ("Quantitativos", "Quantities"),
    "quantities-note": (
        "Por pavimento e tipo de elemento, sem perdas. Os pilares contam no pavimento em que chega o seu topo.",
        "By storey and kind of member, with no waste. A column counts in the storey at its top.",
    ),
    "quantities-heads": (
        "Pavimento|Tipo|Elementos|Concreto (m³)|Fôrmas (m²)|Aço (kg)|Aço (kg/m³)",
        "Storey|Kind|Members|Concrete (m³)|Formwork (m²)|Steel (kg)|Steel (kg/m³)",
    ),
    "loads": ("Cargas nas fundações", "Foundation loads"),
    "loads-note": (
        "Valores característicos, sem coeficientes de ponderação, no topo de cada fundação e nos seus eixos. "
        "São extremos de todas as combinações, não simultâneos. Compressão positiva.",
        "Characteristic values, with no partial factors, on the top of each foundation and in its axes. "
        "They are the extremes of all combinations, and not concurrent. Compression is positive.",
    ),
    "loads-heads": ("Fundação|Tipo|Suporta", "Foundation|Kind|Carries"),
    "Nk_kN": ("Nk,máx (kN)", "Nk,max (kN)"),
    "Nk_min_kN": ("Nk,mín (kN)", "Nk,min (kN)"),
    "Mxk_kNm": ("Mxk (kN·m)", "Mxk (kN·m)"),
    "Myk_kNm": ("Myk (kN·m)", "Myk (kN·m)"),
    "Mk_kNm": ("Mk na estaca (kN·m)", "Mk in the pile (kN·m)"),
    "Hk_kN": ("Hk (kN)", "Hk (kN)"),
    "nk_max_kN_m": ("nk,máx (kN/m)", "nk,max (kN/m)"),
    "nk_min_kN_m": ("nk,mín (kN/m)", "nk,min (kN/m)"),
    "cutting": ("Plano de corte", "Cutting list"),
    "cutting-note": (
        "Cada linha é um modo de cortar a barra: 2x450 + 1x300 são duas peças de 450 cm e uma de 300. "
        "Um lote são as barras de uma bitola em um pavimento.",
        "Each row is one way to cut a bar: 2x450 + 1x300 is two pieces of 450 cm and one of 300. "
        "A lot is the bars of one diameter in one storey.",
    ),
    "cutting-heads": (
        "Pavimento|Aço|Bitola (mm)|Barra (cm)|Barras|Peças (cm)|Sobra por barra (cm)|Perda (kg)|Barras do lote"
        "|Mínimo teórico do lote|Perda do lote (%)",
        "Storey|Grade|Diameter (mm)|Stock (cm)|Bars|Pieces (cm)|Offcut of each (cm)|Waste (kg)|Bars in the lot"
        "|Lower bound of the lot|Waste of the lot (%)",
    ),
    "total": ("Total", "Total"),
    "all": ("Todos", "All"),
    "preliminary": ("PRELIMINAR: vento ou solo presumidos.", "PRELIMINARY: wind or soil is assumed."),
    "fails": ("Há verificações não atendidas ou não feitas.", "Some checks fail or were not made."),
    "column": ("Pilares", "Columns"),
    "beam": ("Vigas", "Beams"),
    "slab": ("Lajes", "Slabs"),
    "wall": ("Paredes", "Walls"),
    "stair": ("Escadas", "Stairs"),
    "footing": ("Fundações rasas", "Footings"),
    "pile_cap": ("Blocos", "Pile caps"),
    "pile": ("Estacas", "Piles"),
}
