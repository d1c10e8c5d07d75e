"""The words of the preview, in Portuguese and English."""

PREVIEW_WORDS = {
    "preview": (
        "Prévia da importação. Seções iniciais: nada foi dimensionado.",
        "Preview of the import. First sizes: nothing has been designed.",
    ),
    "guesses": ("Hipóteses a confirmar, e como alterá-las", "Guesses to confirm, and how to override them"),
    "changed-architecture": ("O que mudou na arquitetura", "Changes in the architecture"),
    "changed-structure": ("O que mudou na estrutura", "Changes in the structure"),
    "conflicts": ("Conflitos a resolver", "Conflicts to settle"),
    "no-storey": ("sem estrutura", "no structure"),
    "key-wall": ("Parede", "Wall"),
    "key-low": ("Parede baixa", "Low wall"),
    "key-door": ("Porta", "Door"),
    "key-window": ("Janela", "Window"),
    "key-void": ("Vazio, ou sem laje", "Void, or no slab"),
    "key-roof": ("Telhado", "Pitched roof"),
    "key-beam": ("Viga sob o piso", "Beam under the floor"),
    "key-column": ("Pilar", "Column"),
    "key-ends": ("Pilar que morre", "Column that ends"),
    "key-bearing": ("Parede de concreto", "Bearing wall"),
    "key-loads": (
        "Ambientes: uso e cargas permanente + variável, em kN/m², sem o peso próprio. Em vermelho, uso presumido. "
        "Seções em cm; eixos em m, como no arquivo do projeto.",
        "Rooms: use, and dead + live load in kN/m², without self-weight. A guessed use is red. Sections in cm; axes "
        "in m, as in the project file.",
    ),
    "key-ground": ("Piso sobre o solo: não carrega a estrutura.", "A floor on the ground does not load the structure."),
    "key-sheet": (
        "Em azul, as plantas tomadas como pavimentos e as camadas de paredes. Em vermelho, o que ficou de fora.",
        "In blue, the plans taken as floors and the lines of the wall layers. In red, what was left out.",
    ),
    "layers-taken": ("Camadas: {}.", "Layers: {}."),
    "role-wall": ("paredes", "walls"),
    "role-column": ("pilares", "columns"),
    "role-door": ("portas", "doors"),
    "role-window": ("janelas", "windows"),
    "role-opening": ("aberturas", "openings"),
    "role-stair": ("escadas", "stairs"),
    "tank": ("Reservatório {:g} m³", "Tank {:g} m³"),
    "stair": ("Escada", "Stair"),
    "locked": ("travado", "locked"),
}
