"""The words of the sheets of ribbed and lattice slabs, in Portuguese and English."""

RIB_WORDS = {
    "ribs-short": ("Nervuras", "Ribs"),
    "stirrups": ("Estribos das nervuras", "Rib stirrups"),
    "mesh": ("Malha da capa", "Topping mesh"),
    "topping-short": ("Capa", "Topping"),
    "how-ribs": (
        "8x2 N1 são duas barras em cada uma das 8 nervuras marcadas na linha que cruza a barra. Ganchos para cima. "
        "A 2ª camada fica sobre a 1ª; nas emendas, um par fica sobre o outro. [B+45]: essa ponta fica 45 cm além do "
        "eixo B. Os negativos estão em planta própria.",
        "8x2 N1 is two bars in each of the 8 ribs ticked on the line that crosses the bar. Hooks point up. The 2nd "
        "layer lies on the 1st; at a lap, one pair lies on the other. [B+45]: that end is 45 cm past axis B. Top "
        "bars have their own plan.",
    ),
    "how-joists": (
        "Os adicionais vão na base da vigota, com ganchos para cima. Tracejado: linhas de escora, antes de montar "
        "o enchimento. Cinza: enchimento; o resto é maciço. Os negativos estão em planta própria. O fabricante deve "
        "confirmar as vigotas e o escoramento.",
        "Added bars go in the joist's base, with hooks up. Dashed: lines of props, set before the fillers. Grey: "
        "fillers; the rest is solid. Top bars have their own plan. The maker must confirm the joists and their props.",
    ),
    "how-mesh": (
        "A malha cobre toda a laje, no nível dos negativos, e conta como armadura superior.",
        "The mesh covers the whole slab, level with the top bars, and counts as top steel.",
    ),
    "how-stirrups": (
        "Os estribos são abertos, com uma barra sob cada gancho, e ocupam o trecho marcado da nervura.",
        "Stirrups are open, with a bar under each hook, and fill the marked stretch of the rib.",
    ),
    "stirrup-shapes": ("Estribos e porta-estribos", "Stirrups and their holders"),
    "how-shapes": ("Quantidades de um pavimento.", "Counts are for one floor."),
    "section": ("Seção típica: {}", "Typical section: {}"),
    "mould": ("Fôrma {}", "Mould {}"),
    "joist-table": ("Vigotas", "Joists"),
    "joist-heads": (
        "Vigota|Quant.|Treliça|Compr. (cm)|Adicionais|Treliças (kg)",
        "Joist|Count|Truss|Length (cm)|Added bars|Trusses (kg)",
    ),
    "filler-table": ("Enchimento e escoramento, por pavimento", "Fillers and props, on each floor"),
    "filler-heads": (
        "Laje|Seção (cm)|Peso (kN/m³)|Compr. (m)|Linhas escora|Contraflecha (cm)",
        "Slab|Section (cm)|Weight (kN/m³)|Length (m)|Prop lines|Camber (cm)",
    ),
}
