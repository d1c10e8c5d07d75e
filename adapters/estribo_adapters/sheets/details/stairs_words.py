"""The words of stair details, in Portuguese and English."""

STAIR_WORDS = {
    "plan": ("Planta", "Plan"),
    "up": ("sobe", "up"),
    "run": ("Lance {}", "Flight {}"),
    "run-size": ("Lance {}: h = {}, largura {}", "Flight {}: h = {}, width {}"),
    "steps": ("{} espelhos de {:.1f}; pisos de {}", "{} risers of {:.1f}; treads of {}"),
    "trestle": ("Viga de patamar {} ({}x{}) e pilaretes ({}x{})", "Landing beam {} ({}x{}) and posts ({}x{})"),
    "trestle-short": ("VP{}", "LB{}"),
    "rises": ("Sobe a: {}.", "Rises to: {}."),
    "heights": (
        "Níveis a partir do piso de partida. Sobrecarga {:g} kN/m².",
        "Levels are from the floor at its foot. Live load {:g} kN/m².",
    ),
    "cast-in": (
        "Posicionar as barras que entram em vigas e paredes antes de concretá-las.",
        "Fix the bars that enter beams and walls before casting those.",
    ),
    "folds": ("Nos cantos reentrantes as barras se cruzam.", "Bars cross at re-entrant corners."),
    "across": ("transversal", "across"),
    "holders": ("sob os negativos", "under the top bars"),
    "landing": ("no patamar, de lado a lado", "in the landing, from side to side"),
    "gap": ("no patamar, entre os lances", "in the landing, between the flights"),
    "no-seat": ("Sem apoios: não dimensionada.", "It has no supports, and is not designed."),
    "stirrups-in": ("na viga", "in the beam"),
    "ties-in": ("nos pilaretes", "in the posts"),
    "hung": ("suspensão, em {}", "hangers, in {}"),
    "each-post": ("({} por pilarete)", "({} in each post)"),
    "carrier": ("patamar do lance {}", "landing of flight {}"),
}
