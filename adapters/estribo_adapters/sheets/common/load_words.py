"""The words of the load-area plans, in Portuguese and English."""

LOAD_WORDS = {
    "slab-areas": ("Áreas de carga das lajes", "Slab load areas"),
    "column-areas": ("Áreas de influência dos pilares", "Column tributary areas"),
    "wall-loads": ("Cargas na base das paredes", "Loads at the walls' base"),
    "wall-loads-key": (
        "Grupos: paredes ligadas em planta e cortadas nos vãos. Valores característicos médios de todos os pavimentos, "
        "só para conferência: o dimensionamento usa os elementos finitos.",
        "Groups: walls joined in plan and cut at the openings. Values are characteristic means from all the storeys, "
        "as a cross-check only: the design uses the finite elements.",
    ),
    "wall-table": ("Paredes isoladas", "Isolated walls"),
    "group-table": ("Grupos de paredes", "Wall groups"),
    "wall-heads": ("NOME|COMPR. m|PERM. kN/m|VAR. kN/m", "MARK|LENGTH m|DEAD kN/m|LIVE kN/m"),
    "slab-areas-key": (
        "Junto a cada apoio: área em m² (cargas características, permanente + variável, em kN/m). Em cinza, as áreas "
        "de bordos engastados.",
        "Beside each support: area in m² (characteristic dead + live load, in kN/m). Areas of fixed edges are grey.",
    ),
    "slab-areas-total": (
        "Por pavimento: {:.1f} m² de laje, com {:.0f} kN de carga permanente e {:.0f} kN de variável.",
        "Each floor: {:.1f} m² of slab, with {:.0f} kN of dead load and {:.0f} kN of live load.",
    ),
    "column-areas-key": ("Área de laje de cada pilar, por pavimento.", "Each column's area of slab, on each floor."),
    "note-slab-areas": (
        "Áreas de carga pela NBR 6118, 14.7.6.1, só para conferência: o dimensionamento usa os elementos finitos. "
        "Valores característicos médios no apoio, com o peso da laje e as paredes sobre ela, sem o peso da viga nem "
        "as paredes sobre a viga. Áreas pequenas podem ficar sem rótulo; todas constam em results.json.",
        "Load areas by NBR 6118 14.7.6.1, as a cross-check only: the design uses the finite elements. Values are "
        "characteristic means along the support, with the slab's weight and the walls on it, but not the beam's "
        "weight or the walls on the beam. Small areas may have no label; results.json lists them all.",
    ),
    "note-column-areas": (
        "Áreas de influência: cada ponto da laje vai ao pilar mais próximo. A carga acumulada assim estimada para "
        "cada lance consta em results.json.",
        "Tributary areas: each point of slab goes to the nearest column. The accumulated load that this estimates "
        "for each lift is in results.json.",
    ),
}
