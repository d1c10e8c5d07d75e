"""What names say about layers, blocks, rooms and plans. Patterns match plain text: lower case, with no accents."""

import re
import unicodedata
from functools import lru_cache
from typing import Literal

Role = Literal["wall", "fence", "column", "door", "window", "opening", "stair", "edge", "other", ""]


def _any(words: str) -> re.Pattern[str]:
    return re.compile(rf"\b({'|'.join(words.split())})(e?s)?\b".replace("_", " "))


# The first that matches wins. An edge may bound a veranda; nothing on an "other" layer is part of the building.
_ROLES: tuple[tuple[Role, re.Pattern[str]], ...] = (
    (
        "other",
        _any(
            r"el ele eletr\w* electr\w* elec duto conduto conduit tomada fio fiacao circuito lumin\w* ilum\w* hid "
            r"hidr\w* tub\w* pipe esgoto plumb\w* hvac demol\w* cota dim dimension txt text texto anno iden tag note "
            r"eixo grid axis carimbo selo title legenda defpoints elevation elevacao fachada section alzado "
            r"stem footer footing fndn foundation fundacao sapata"
        ),
    ),
    (
        "edge",
        _any(r"vs vista (?<!planta_)baixa low mureta proj\w{0,2} projecao overhead ovhd header"),
    ),
    ("edge", _any(r"rail\w* guarda finish rev")),
    ("door", _any(r"porta por portao door puerta porte tur tuer entrance entree a31[45]\w?")),
    ("window", _any(r"janela jan window win glaz\w* vidro glass ventana fenetre finestra fenster curt\w* cwmg")),
    ("opening", _any(r"esq esquadria cxo caixilho opening abertura vao carpinteria menuiserie")),
    ("column", _any(r"pilar pil coluna col column columna pillar poteau poteaux stutze")),
    ("stair", _any(r"escada stair strs staircase escalera escalier treppe degrau")),
    ("wall", _any(r"parede alv alvenaria wall mur pared tabique cloison wand waende muri pareti masonry a2[12]\d\w?")),
    ("wall", _any(r"drywall div divisoria partition")),
    ("fence", _any(r"muro")),  # a boundary wall in Portuguese, but any wall in Spanish
    (
        "other",
        _any(
            r"mob mobil\w* movei furn\w* chair cadeira mesa table cama bed sofa louca san sanit\w* fixt\w* case "
            r"equip\w* veg\w* tree arvore car carro veiculo simb\w* symbol"
        ),
    ),
    ("edge", _any(r"piso flor slab laje calcada paving telha\w* roof cobertura lote terreno site area beam viga")),
)

PORTUGUESE_WALL = re.compile(r"parede|\balv")
YARD = _any(
    r"quintal jardim jardin garden yard backyard courtyard patio calcada passeio recuo gramado grama lawn piscina pool "
    r"permeavel descobert[oa] open_to_sky area_de_luz poco_de_luz light_?well corredor_(lateral|externo) driveway "
    r"(poco|prisma|fosso|area|patio)_(de_)?(vent|ilum)\w* prisma claustro air_?well"
)
COVERED = _any(r"cobert[oa] covered abrigo alpendre carport porche cochera garaje terraza")
ROOM = _any(
    r"room sala ante_?sala dispensa armario entry serv wic util toil bano cocina comedor habitacion recamara pasillo "
    r"chambre cuisine sejour bureau zimmer kuche"
)
VOID = _any(r"vazio void vacio vide shaft duto open_to_below pe_direito_duplo")
BELOW = _any(r"below abaixo")
LIFT = re.compile(r"(elev|ascensor|ascenseur|aufzug)( \d+)?")
ROOFED = _any(r"cobert[oa] covered garagem garage estacionamento parking vaga")
ON_GROUND = _any(r"garagem garage estacionamento parking portaria quintal calcada jardim garden yard")
PLANT = _any(r"barrilete maquina agua dagua reservatorio tecnica hall circ circulacao deposito tank machine plant")
TANK = _any(r"agua dagua reservatorio tank piscina pool maquina maq machine")
UP = re.compile(r"s|sobe|up|sube")
NOTE = _any(r"ver see note nota obs min provide with for in para vai vem ate projecao proj below acesso sobe desce")
VIEW = _any(
    r"corte fachada elevacao vista section elevation seccion alzado coupe facade situacao locacao implantacao "
    r"site_plan location detalhe detail"
)
PLAN = _any(r"planta plan pavimento pav pavto pvto andar floor piso nivel level storey etage")
VARIANT = _any(
    r"layout leiaute humanizada mobil\w* furniture eletric\w* electrical hidr\w* plumbing esgoto forro ceiling ponto "
    r"paginacao iluminacao lighting existente existing demol\w*"
)
TYPICAL = _any(r"tipo typical")

GROUND, UPPER, ROOF = 0.0, 500.0, 1000.0  # an upper floor is one with no number
_ORDINALS = (
    r"primeir[oa]|first|primer[oa]? segund[oa]|second terceir[oa]|third|tercer[oa]? quarto|fourth quint[oa]|fifth "
    r"sext[oa]|sixth setim[oa]|seventh oitav[oa]|eighth non[oa]|ninth decim[oa]|tenth"
)
_LIST = r"\d{1,3}(?: ?o)?(?: (?:e |and )?\d{1,3}(?: ?o)?)+(?= pav| andar| floor)"
_FLOOR = r"(?:pavimento|pav|pavto|pvto|andar|floor|piso|level|nivel|planta|storey|etage|subsolo|basement)"
_COUNT = r"(?<!\d ao )(?<!\d a )(?<!\d to )\b(\d{1,3}) (?:pavimentos|pavtos|andares|floors|storeys|repeticoes)\b"
_MEASURES = re.compile(r"(?i)\b(esc\w*|scale)?[ .:]*1 ?[:/] ?\d+|[+-]?\d+[.,]\d+|\d+ ?x\b|\bx ?\d+")
_BASEMENT = _any(r"subsolo sub_solo basement sotano cave porao sous_sol lower_ground")
_RANKS = (
    (ROOF + 2, _any(r"caixa_d_?agua reservatorio")),
    (ROOF + 1, _any(r"atico barrilete casa_de_maquina")),
    (ROOF, _any(r"cobertura coberta telhado roof cubierta azotea toiture")),
    (0.5, _any(r"mezanino mezzanine sobreloja entrepiso")),
    (GROUND, _any(r"terre[oa] ground planta_baja res_do_chao rez_de_chaussee rdc pilotis inferior")),
)


def plain(text: str) -> str:
    letters = unicodedata.normalize("NFKD", re.sub("[ºª°]", " ", text).casefold())
    return " ".join(re.findall(r"[a-z0-9]+", "".join(c for c in letters if not unicodedata.combining(c))))


@lru_cache(maxsize=4096)
def role_of(name: str) -> Role:
    """Of a layer or block. A bound reference's prefix is not part of the name."""
    own = re.split(r"\$\d+\$|\|", name)[-1]
    text = plain(f"{own} {re.sub(r'(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z])(?=[0-9])', ' ', own)}")
    return next((role for role, pattern in _ROLES if pattern.search(text)), "")


def floor_rank(title: str) -> float | None:
    """A number that grows upward, with the ground floor at zero. None if the title names no floor."""
    text = plain(_MEASURES.sub(" ", title))
    for number, word in enumerate(_ORDINALS.split(), 1):
        text = re.sub(rf"\b({word})\b(?= {_FLOOR})", str(number), text)
    text = re.sub(_LIST, lambda listed: listed[0].split()[0], text) if _listed(title) else re.sub(_COUNT, "", text)
    before = re.search(rf"\b(\d{{1,3}}) ?(?:o|st|nd|rd|th|er|e)? (?:(?:ao?|to|e) \d+ ?(?:o|nd|rd|th)? )?{_FLOOR}", text)
    found = before or re.search(rf"\b{_FLOOR} ?(\d{{1,3}})\b", text)
    if _BASEMENT.search(text):
        return -float(found[1]) if found and int(found[1]) else -1.0
    named = next((rank for rank, pattern in _RANKS if pattern.search(text)), None)
    if named is not None or found:
        return float(found[1]) if found and named is None else named
    if re.search(rf"^(tipo|typical)$|{_FLOOR} (tipo|superior|alta)|(typical|upper) {_FLOOR}|^superior$", text):
        return UPPER
    return 900.0 if "top floor" in text else None


def _listed(title: str) -> int:
    """How many floors it lists, as in '1º, 2º e 3º pavimentos'."""
    found = re.search(_LIST, plain(_MEASURES.sub(" ", title)))
    return len(re.findall(r"\d+", found[0])) if found and re.search(r" (e|and) ", found[0]) else 0


def repeats(title: str) -> int | None:
    """As in 'Tipo (3x)' or '2º ao 8º pavimento'."""
    text = plain(title)
    if found := re.search(r"\b(\d{1,3}) ?(?:x|vezes)\b(?! ?\d)|(?<!\d )\bx ?(\d{1,3})\b", text):
        return int(found[1] or found[2]) or None
    found = re.search(r"\b(\d{1,3}) ?(?:o|st|nd|rd|th)? (?:pav\w* |andar )?(?:ao?|to) (\d{1,3})", text)
    if found and int(found[2]) > int(found[1]):
        return int(found[2]) - int(found[1]) + 1
    counted = re.search(_COUNT, text) if TYPICAL.search(text) else None
    return _listed(title) or (int(counted[1]) if counted else 0) or None
