"""What each guess means, in Portuguese. Its figures, which vary with the file, stay in the English reason."""

from estribo.model.notices import Assumption

_REASONS = {
    "architecture.ground_m": "Cota do nível tomado como térreo.",
    "building.use": "Define a carga variável dos ambientes de uso ambíguo.",
    "concrete.aggregate": "Agregado, que define o módulo de elasticidade.",
    "concrete.exposure": "Classe de agressividade, que define cobrimentos e abertura de fissuras.",
    "concrete.fck_mpa": "Classe do concreto de todas as peças.",
    "loads.finishes_kn_m2": "Revestimento de piso e forro.",
    "loads.wall_finish_kn_m2": "Revestimento das paredes de concreto, qualquer que seja a espessura desenhada.",
    "loads.water_tank_m3": "Não há reservatório desenhado, e nenhum foi aplicado.",
    "room.use": "Uso adotado para o piso sem ambiente desenhado.",
    "storey.stairs": "Escadas de material desconhecido são de concreto.",
    "wall.material": "Paredes de material desconhecido são de bloco cerâmico revestido, sem desconto de vãos.",
    "walls.thickness_cm": "Espessura no lugar das alvenarias; paredes desenhadas em concreto mantêm a sua.",
    "wind.category": "Rugosidade do terreno.",
    "wind.v0_m_s": "Velocidade básica do vento, do mapa da NBR 6123.",
    "dxf.basements": "Número de plantas de subsolo, pelos títulos.",
    "dxf.column_layers": "Camadas dos pilares de concreto; `none` os ignora.",
    "dxf.covered": "Áreas fora das paredes tomadas como parte do edifício.",
    "dxf.files": "Um arquivo por pavimento, de baixo para cima.",
    "dxf.height_m": "Altura de piso a piso, que a planta não mostra; dxf.heights_m aceita uma por planta.",
    "dxf.opening_layers": "Camadas de portas e janelas.",
    "dxf.origins": "Pontos das plantas que ficam na mesma prumada.",
    "dxf.plans": "Plantas tomadas como pavimentos, de baixo para cima.",
    "dxf.repeat": "Número de pavimentos que a planta tipo representa.",
    "dxf.roof": "Cobertura do último pavimento.",
    "dxf.typical": "Planta tomada como pavimento tipo.",
    "dxf.unit": "Unidade que melhor se ajusta às paredes e portas.",
    "dxf.voids": "Ambientes sem piso.",
    "dxf.wall_layers": "Camadas tomadas como paredes.",
    "dxf.wall_lines": "Cada linha é tomada como o eixo de uma parede.",
    "dxf.wall_m": "Espessura das paredes desenhadas com uma só linha.",
    "dxf.wall_material": "Material das paredes, que a planta não informa.",
    "dxf.yards": "Áreas muradas tomadas como quintais, fora do edifício.",
}
_WITH_FIGURES = ("room.use", "dxf.covered", "dxf.opening_layers", "dxf.origins", "dxf.plans", "dxf.unit", "dxf.yards")


def reason_of(guess: Assumption, lang: str) -> str:
    if lang != "pt" or guess.setting not in _REASONS:
        return guess.reason
    return _REASONS[guess.setting] + f" ({guess.reason})" * (guess.setting in _WITH_FIGURES)
