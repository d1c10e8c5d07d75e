"""The words of beam details, in Portuguese and English."""

BEAM_WORDS = {
    "beam-camber": ("CF={:g}", "camber {:g}"),
    "beam-camber-key": (
        "CF: contraflecha em cm, no meio do vão ou na ponta do balanço.",
        "Cambers are in cm, at mid-span or at the tip.",
    ),
    "beam-lap": ("traspasse {}", "lap {}"),
    "beam-doubly": (
        "Armadura dupla: os estribos travam as barras comprimidas; não aumentar seu espaçamento.",
        "Doubly reinforced: the stirrups hold the compressed bars; do not widen their pitch.",
    ),
    "beam-layer": ("{}ª cam", "layer {}"),
    "at-face": ("até a face", "to the face"),
    "setback": ("recuo {}", "set back {}"),
    "hairpin-flat": ("grampo deitado", "flat hairpin"),
    "hairpins-flat": ("grampos deitados", "flat hairpins"),
    "hairpin-upright": ("grampo em pé", "upright hairpin"),
    "hairpins-upright": ("grampos em pé", "upright hairpins"),
    "hairpin-at": ("({}, a {} do fundo)", "({}, {} over the soffit)"),
    "passes-top": ("barras superiores sob as de {}", "top bars under those of {}"),
    "passes-bottom": ("barras inferiores sobre as de {}", "bottom bars over those of {}"),
    "meets": ("em {}", "at {}"),
}
