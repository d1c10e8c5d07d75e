"""The words of the typical details: each one's title, and then a line for each of its balloons."""

TYPICAL_WORDS = {
    "typical": ("Detalhe típico: {}", "Typical detail: {}"),
    "no-scale": ("Sem escala", "Not to scale"),
    "layers": (
        "viga e laje maciça|"
        "Negativos da laje, sobre as barras da viga. Cobrimento de {slab} cm.|"
        "Barras da viga: no nível dado no seu corte ('eixo a'), ou junto ao estribo.|"
        "Positivos da laje: a 2ª camada sobre a 1ª. Cobrimento de {slab} cm.|"
        "Espaçadores. Na viga, presos ao estribo: cobrimento de {beam} cm.|"
        "Caranguejo, para manter os negativos no nível. Fora da tabela de ferros.",
        "beam and solid slab|"
        "The slab's top bars lie over the beam's. Cover of {slab} cm.|"
        "The beam's bars: at the level in its section ('axis at'), or against the stirrup.|"
        "The slab's bottom bars: layer 2 on layer 1. Cover of {slab} cm.|"
        "Spacers. In the beam they hold the stirrup: cover of {beam} cm.|"
        "A chair keeps the top bars at their level. It is not scheduled.",
    ),
    "hooks": (
        "ganchos dos estribos|"
        "A 135°, em volta da barra do canto, com ponta reta de 5ø e 5 cm, no mínimo.|"
        "Barra grossa ou fora do canto: dobrar a 90°, seguir reto e fechar entre 135° e 180°, com a mesma ponta "
        "mínima. Onde é preciso, C já tem a folga. Nunca deixar o gancho a 90°.|"
        "Se outra barra passar pelo gancho, virar o estribo para um canto livre.",
        "hooks of stirrups and ties|"
        "At 135°, round the corner bar, with a straight tail of at least 5ø and 5 cm.|"
        "A thick bar, or one off the corner: bend 90°, run straight, and close to between 135° and 180°, with the "
        "same least tail. Where this is needed, C allows for it. Never leave a hook at 90°.|"
        "If another bar passes through the hook, turn the stirrup over to a free corner.",
    ),
    "joint": (
        "viga no pilar, em planta|"
        "As barras da viga passam entre as do pilar: desviá-las de lado até {aside} cm, em {ramp} cm, sem mudar o "
        "nível.|"
        "Os estribos do pilar continuam no nó. Deslocá-los até {tie} cm; os avulsos fecham os vãos maiores que o "
        "espaçamento.|"
        "Estribos da viga: deslocá-los até {stirrup} cm, sem mudar a quantidade.",
        "beam through a column, in plan|"
        "The beam's bars pass between the column's: ease them aside by up to {aside} cm, over {ramp} cm, at the same "
        "level.|"
        "The column's ties go on through the joint. Slide them by up to {tie} cm; loose ties close any gap wider "
        "than the pitch.|"
        "The beam's stirrups: slide them by up to {stirrup} cm, keeping their number.",
    ),
    "crossing": (
        "viga apoiada em viga|"
        "As barras inferiores da viga apoiada ficam sobre as da viga de apoio.|"
        "Barras superiores: o título de cada viga diz sob ou sobre quais ela passa, e o seu corte dá o nível.|"
        "Estribos da viga de apoio: como na sua elevação, inclusive no cruzamento.",
        "beam carried by a beam|"
        "The carried beam's bottom bars lie over those of its carrier.|"
        "Top bars: each beam's heading says under or over which it passes, and its section gives their level.|"
        "The carrier's stirrups: as in its elevation, in the crossing too.",
    ),
    "props": (
        "escoramento e reescoramento|"
        "Pavimento em concretagem, sobre fôrmas e escoras, com as contraflechas da planta.|"
        "Reescoramento: o cálculo supõe cada pavimento escorado até os {days:.0f} dias.|"
        "Escoras alinhadas de um pavimento a outro. A quantidade, o número de pavimentos e as cargas de construção "
        "cabem ao projeto de escoramento (NBR 15696).",
        "props and reshoring|"
        "The floor being cast, on forms and props, with the cambers of its plan.|"
        "Reshoring: the design assumes that each floor stays propped for {days:.0f} days.|"
        "Props stand in line from floor to floor. Their number, the floors that they span and the construction loads "
        "belong to the design of the props (NBR 15696).",
    ),
    "footing": (
        "sapata e esperas|"
        "Concreto magro, 5 cm, sobre o solo conferido.|"
        "Espaçadores sob a malha: cobrimento de {soil} cm.|"
        "Esperas e estribos do pilar, do detalhe deste, com os pés acima da malha. Posicioná-los antes de concretar "
        "a sapata.",
        "footing and starters|"
        "Lean concrete, 5 cm, on soil that has been inspected.|"
        "Spacers under the mesh: cover of {soil} cm.|"
        "The column's starters and ties, from its own detail, with their feet above the mesh. Fix them before "
        "casting the footing.",
    ),
}
