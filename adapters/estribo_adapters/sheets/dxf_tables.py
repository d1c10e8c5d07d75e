"""All of a DXF file but its entities: header, layers, styles, blocks and layouts, as AutoCAD 2010 requires them.

Handles under FIRST_HANDLE are fixed here. Tags are written `code=value`, parted by bars.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import count

from estribo_adapters.sheets.drawing.font import NARROW
from estribo_adapters.sheets.drawing.primitives import PENS, SMALL, TICK_MM

FIRST_HANDLE = 0x100
MODEL, IMAGE, IMAGE_FILE, IMAGE_LINK = "20", "33", "31", "32"
STYLES = ("ESTRIBO", "ESTRIBO-BOLD")
LOGO_FILE = "logo.png"
MASK_LAYER = "MASK"
WEIGHTS = (9, 13, 15, 18, 20, 25, 30, 35, 40, 50, 53, 60, 70)  # those that the format allows, in hundredths of a mm
# By number, since only colour 7 is black on paper and white on a dark screen.
COLOURS = {"wall": 254, "tint": 254, "shade": 9, "axis": 8, "void": 8, "context": 8, "alert": 1, "match": 94}
COLOURS |= {"holder": 150, "light-bar": 150, "bar": 150, "section": 32}
FILLS = ("wall", "tint", "shade")  # the numbered greys are too dark and too alike for them


@lru_cache(maxsize=2048)  # most of a file's tables are those of the last
def tags(text: str) -> str:
    return "".join("{:>3}\n{}\n".format(*tag.split("=", 1)) for tag in text.split("|"))


BLOCK_RECORD = tags("0=BLOCK_RECORD|5=%X|330=9|100=AcDbSymbolTableRecord|100=AcDbBlockTableRecord|2=%s|340=%s")
BLOCK = tags("0=BLOCK|5=%X|330=%X|100=AcDbEntity|8=0|100=AcDbBlockBegin|2=%s|70=%d|10=0|20=0|30=0|3=%s|1=")
BLOCK_END = tags("0=ENDBLK|5=%X|330=%X|100=AcDbEntity|8=0|100=AcDbBlockEnd")


def file_parts(
    size_mm: tuple[float, float],
    dimension_styles: Mapping[tuple[float, int], str],
    records: Sequence[str],
    blocks: Sequence[str],
    entities: Sequence[str],
    logo_px: tuple[int, int] | None,
    handles: Iterator[int],
) -> list[str]:
    tables = _tables(size_mm, dimension_styles, handles)
    spaces = ((0x20, "*Model_Space", "23"), (0x24, "*Paper_Space", "27"))
    tables += _table("BLOCK_RECORD", 9, [*(BLOCK_RECORD % space for space in spaces), *records])
    own = [BLOCK % (at + 1, at, name, 0, name) + BLOCK_END % (at + 2, at) for at, name, _ in spaces]
    sections = {
        "HEADER": [_header(size_mm, next(handles))],
        "CLASSES": _classes(logo_px is not None),
        "TABLES": tables,
        "BLOCKS": [*own, *blocks],
        "ENTITIES": entities,
        "OBJECTS": list(_objects(size_mm, logo_px)),
    }
    parts = []
    for name, body in sections.items():
        parts += [tags(f"0=SECTION|2={name}"), *body, tags("0=ENDSEC")]
    return [*parts, tags("0=EOF")]


def _header(size_mm: tuple[float, float], free: int) -> str:
    corner = "10={:g}|20={:g}".format(*size_mm)
    return tags(
        f"9=$ACADVER|1=AC1024|9=$DWGCODEPAGE|3=ANSI_1252|9=$INSBASE|10=0|20=0|30=0|9=$EXTMIN|10=0|20=0|30=0|"
        f"9=$EXTMAX|{corner}|30=0|9=$LIMMIN|10=0|20=0|9=$LIMMAX|{corner}|9=$LTSCALE|40=1|9=$TEXTSIZE|40={SMALL}|"
        f"9=$TEXTSTYLE|7={STYLES[0]}|9=$CLAYER|8=0|9=$DIMSTYLE|2=Standard|9=$HANDSEED|5={free:X}|"
        "9=$MEASUREMENT|70=1|9=$LWDISPLAY|290=1|9=$INSUNITS|70=4|9=$PSTYLEMODE|290=1"
    )


def _classes(has_logo: bool) -> list[str]:
    names = [("ACDBDICTIONARYWDFLT", "DictionaryWithDefault"), ("ACDBPLACEHOLDER", "PlaceHolder"), ("LAYOUT", "Layout")]
    found = [(*name, "ObjectDBX Classes", 0, 0) for name in names]
    found += [("WIPEOUT", "Wipeout", "WipeOut", 127, 1), ("WIPEOUTVARIABLES", "WipeoutVariables", "WipeOut", 0, 0)]
    if has_logo:
        found += [
            ("RASTERVARIABLES", "RasterVariables", "ISM", 0, 0),
            ("IMAGE", "RasterImage", "ISM", 2175, 1),
            ("IMAGEDEF", "RasterImageDef", "ISM", 0, 0),
            ("IMAGEDEF_REACTOR", "RasterImageDefReactor", "ISM", 1, 0),
        ]
    return [tags("0=CLASS|1={}|2=AcDb{}|3={}|90={}|91=0|280=0|281={}".format(*one)) for one in found]


def _table(name: str, handle: int, records: Sequence[str]) -> list[str]:
    head = f"0=TABLE|2={name}|5={handle}|330=0|100=AcDbSymbolTable|70={min(len(records), 32767)}"
    return [tags(head + "|100=AcDbDimStyleTable" * (name == "DIMSTYLE")), *records, tags("0=ENDTAB")]


def _tables(size_mm: tuple[float, float], styles: Mapping[tuple[float, int], str], handles: Iterator[int]) -> list[str]:
    width, height = size_mm
    view = (
        f"*Active|70=0|10=0|20=0|11=1|21=1|12={width / 2}|22={height / 2}|13=0|23=0|14=1|24=1|15=10|25=10|16=0|26=0|"
        f"36=1|17=0|27=0|37=0|40={1.05 * height}|41={width / height:.3f}|42=50|43=0|44=0|50=0|51=0|71=0|72=1000|73=1|"
        "74=3|75=0|76=0|77=0|78=0"
    )
    fonts = zip(("Standard", *STYLES), ("arial.ttf", "arial.ttf", "arialbd.ttf"), strict=True)
    fixed = count(0x40)  # so that the dimension styles can name the second text style
    kinds: Sequence[tuple[str, str, list[str]]] = (
        ("VPORT", "Viewport", [view]),
        ("LTYPE", "Linetype", LINETYPES),
        ("LAYER", "Layer", LAYERS),
        ("STYLE", "TextStyle", [f"{name}|70=0|40=0|41={NARROW}|50=0|71=0|42=2|3={file}|4=" for name, file in fonts]),
        ("VIEW", "View", []),
        ("UCS", "UCS", []),
        ("APPID", "RegApp", ["ACAD|70=0"]),
        (
            "DIMSTYLE",
            "DimStyle",
            [_dimension_style(name, *key) for key, name in (((1.0, 1), "Standard"), *styles.items())],
        ),
    )
    parts = []
    for table, (name, kind, records) in enumerate(kinds, 1):
        code, source = 105 if name == "DIMSTYLE" else 5, fixed if name == "STYLE" else handles
        head = f"330={table}|100=AcDbSymbolTableRecord|100=AcDb{kind}TableRecord"
        opening = tags(f"0={name}|{code}=%X|{head}")
        parts += _table(name, table, [opening % next(source) + tags(f"2={one}") for one in records])
    return parts


def _linetypes() -> Iterator[str]:
    dashed = {name.upper(): pen.dash_mm for name, pen in PENS.items() if pen.dash_mm}
    for name, dashes in ({"ByBlock": (), "ByLayer": (), "Continuous": ()} | dashed).items():
        pattern = "".join(f"|49={-dash if index % 2 else dash}|74=0" for index, dash in enumerate(dashes))
        yield f"{name}|70=0|3=|72=65|73={len(dashes)}|40={sum(dashes):g}{pattern}"


def _layers() -> Iterator[str]:
    yield "0|70=0|62=7|6=Continuous|370=-3|390=E"
    yield "Defpoints|70=0|62=7|6=Continuous|290=0|370=-3|390=E"
    yield f"{MASK_LAYER}|70=0|62=7|6=Continuous|370=-3|390=E"
    for name, pen in PENS.items():
        weight = min(WEIGHTS, key=lambda one: abs(one - 100 * pen.width_mm - 0.1))
        linetype = name.upper() if pen.dash_mm else "Continuous"
        exact = f"|420={0x010101 * round(255 * pen.colour[0])}" * (name in FILLS)
        yield f"{name.upper()}|70=0|62={COLOURS.get(name, 7)}{exact}|6={linetype}|370={weight}|390=E"


LINETYPES, LAYERS = list(_linetypes()), list(_layers())


def _dimension_style(name: str, per_mm: float, decimals: int) -> str:
    """With ticks, and a figure over the line that may be moved freely, so that an edited dimension keeps its look."""
    return (
        f"{name}|70=0|40=1|41=1|42=0.8|43=6|44=1|45=0|46=0|140={SMALL}|142={TICK_MM}|144={per_mm!r}|147=1.3|73=0|74=0|"
        f"77=1|78=8|172=1|174=1|271={decimals}|277=2|278=46|279=2|340=41"
    )


def _objects(size_mm: tuple[float, float], logo_px: tuple[int, int] | None) -> Iterator[str]:
    entries = "3=ACAD_GROUP|350=B|3=ACAD_LAYOUT|350=C|3=ACAD_PLOTSTYLENAME|350=D|3=ACAD_WIPEOUT_VARS|350=F"
    entries += "|3=ACAD_IMAGE_DICT|350=30|3=ACAD_IMAGE_VARS|350=34" * bool(logo_px)
    yield tags(f"0=DICTIONARY|5=A|330=0|100=AcDbDictionary|281=1|{entries}")
    yield tags("0=DICTIONARY|5=B|330=A|100=AcDbDictionary|281=1")
    yield tags("0=DICTIONARY|5=C|330=A|100=AcDbDictionary|281=1|3=Layout1|350=27|3=Model|350=23")
    yield tags(
        "0=ACDBDICTIONARYWDFLT|5=D|330=A|100=AcDbDictionary|281=1|3=Normal|350=E|100=AcDbDictionaryWithDefault|340=E|"
        "0=ACDBPLACEHOLDER|5=E|330=D"
    )
    yield tags("0=WIPEOUTVARIABLES|5=F|102={ACAD_REACTORS|330=A|102=}|330=A|100=AcDbWipeoutVariables|70=0")  # no frames
    width, height = size_mm
    # The model space plots its limits, which are the sheet, at 1:1 and with lineweights.
    for order, (handle, name, flags, area, space) in enumerate(
        (("23", "Model", 1152, 2, MODEL), ("27", "Layout1", 128, 5, "24"))
    ):
        yield tags(
            f"0=LAYOUT|5={handle}|330=C|100=AcDbPlotSettings|1=|2=none_device|4=|6=|40=0|41=0|42=0|43=0|44={width}|"
            f"45={height}|46=0|47=0|48=0|49=0|140=0|141=0|142=1|143=1|70={flags}|72=1|73=0|74={area}|7=|75=16|147=1|"
            f"148=0|149=0|100=AcDbLayout|1={name}|70=1|71={order}|10=0|20=0|11={width}|21={height}|12=0|22=0|32=0|"
            f"14=0|24=0|34=0|15={width}|25={height}|35=0|146=0|13=0|23=0|33=0|16=1|26=0|36=0|17=0|27=1|37=0|76=1|"
            f"330={space}"
        )
    if logo_px:
        yield tags(
            f"0=DICTIONARY|5=30|330=A|100=AcDbDictionary|281=1|3=logo|350={IMAGE_FILE}|"
            f"0=IMAGEDEF|5={IMAGE_FILE}|102={{ACAD_REACTORS|330=30|330={IMAGE_LINK}|102=}}|330=30|"
            f"100=AcDbRasterImageDef|90=0|1={LOGO_FILE}|10={logo_px[0]}|20={logo_px[1]}|11=0.1|21=0.1|280=1|281=0|"
            f"0=IMAGEDEF_REACTOR|5={IMAGE_LINK}|330={IMAGE}|100=AcDbRasterImageDefReactor|90=2|330={IMAGE}|"
            "0=RASTERVARIABLES|5=34|102={ACAD_REACTORS|330=A|102=}|330=A|100=AcDbRasterVariables|90=0|70=0|71=1|72=1"
        )
