"""The sheets as DXF, read back by ezdxf."""

import re
from collections import Counter

import ezdxf
import pytest
from ezdxf import recover
from PIL import Image

from estribo_adapters.sheets import dxf_files
from estribo_adapters.sheets.common.words import Words
from estribo_adapters.sheets.drawing.canvas import Canvas
from estribo_adapters.sheets.drawing.drawing import Sheet
from estribo_adapters.sheets.drawing.primitives import PENS
from estribo_adapters.sheets.pages.title_block import title_block
from sheets.terrace import terrace, terrace_sheets, with_settings

NAMES = ["=1+1", "<b>", "%%c %%d 5% %<x>%", "D'Ávila", r"a\Pb {\fArial;c} \U+00E9", "x^J^2", "ø Иван 東", "0", "EOF"]


def written(sheets, folder):
    for name, write in dxf_files(sheets):
        write(folder / name)
    return sorted(folder.glob("*.dxf"))


def audited(path):
    """Every handle is distinct and under the seed, and every pointer leads to one."""
    lines = path.read_text(encoding="utf-8").split("\n")
    tags = [(int(code), value) for code, value in zip(lines[:-1:2], lines[1::2], strict=True)]
    seed, *handles = (int(value, 16) for code, value in tags if code in (5, 105))
    assert len(set(handles)) == len(handles) and max(handles) < seed
    assert {int(value, 16) for code, value in tags if 330 <= code < 370 or code == 390} <= {0, *handles}
    document, auditor = recover.readfile(path)
    assert (auditor.errors, auditor.fixes) == ([], [])
    return document


def test_a_sheet_holds_all_its_texts_and_true_dimensions(tmp_path):
    every = terrace_sheets("A3", "en")
    sheets = [next(sheet for sheet in every if word in sheet.title) for word in ("Formwork", "Column rei", "Beam rei")]
    for sheet, path in zip(sheets, written(sheets, tmp_path), strict=True):
        document = audited(path)
        space, found = document.modelspace(), Counter()
        for dimension in space.query("DIMENSION"):
            (figure,) = (one.dxf.text for one in dimension.get_geometry_block().query("TEXT"))
            measured = dimension.get_measurement() * dimension.override()["dimlfac"]
            assert dimension.dxf.text.replace("<>", f"{round(measured, 3):g}") == figure
            assert round(10 * dimension.override()["dimlfac"], 6) in (10, 20, 25, 50, 75, 100)
            found[figure] += 1
        assert found.total() > 5
        found.update(text.plain_text() for text in space.query("TEXT"))
        assert found == Counter(text.text for text in sheet.drawing.texts)
        assert len(space.query("LINE LWPOLYLINE HATCH CIRCLE")) == len(sheet.drawing.lines) + len(sheet.drawing.circles)
        assert {entity.dxf.layer for entity in space} <= {"MASK", *(pen.upper() for pen in PENS)}
    assert [document.layers.get(name).dxf.lineweight for name in ("BAR", "OUTLINE", "DIMENSION")] == [50, 25, 13]


def test_a_label_blanks_out_the_lines_under_it_and_no_text(tmp_path):
    canvas = Canvas(masks=True)
    canvas.line([(0, 0), (60, 40)], "axis")
    label = canvas.label("V101 14x50", [(30, 20)], 30)
    canvas.chain([(0, 50), (60, 50)], ["300"])
    (path,) = written([Sheet("x", (420, 297), canvas, ())], tmp_path)
    painted = sorted(audited(path).modelspace(), key=lambda entity: int(entity.dxf.handle, 16))
    assert [entity.dxftype() for entity in painted] == ["LINE", "WIPEOUT", "WIPEOUT", "DIMENSION", "TEXT"]
    for corner, expected in zip(painted[1].boundary_path_wcs(), label.corners, strict=False):
        assert tuple(corner.vec2) == pytest.approx(expected, abs=0.02)


def test_users_texts_stay_plain_and_the_logo_goes_beside(tmp_path):
    Image.new("RGB", (90, 30), "teal").save(tmp_path / "marca.jpg")
    canvas = Canvas()
    for row, name in enumerate(NAMES):
        canvas.text(name, 10, 10 * row, align=1)
    canvas.chain([(0, 0), (30, 40)], ["250"], origins=[(8, -6), (34, 37)])
    canvas.add(title_block(with_settings(terrace(), logo_file=str(tmp_path / "marca.jpg")).project, Words("pt")))
    (path,) = written([Sheet("Armação de vigas: ../../CON\\x", (420, 297), canvas, ())], tmp_path)
    assert path.name == "01-armacao-de-vigas.dxf"
    space = audited(path).modelspace()
    read = [ezdxf.decode_dxf_unicode(text.plain_text()) for text in space.query("TEXT")]
    assert [text.replace("\u200c", "") for text in read[: len(NAMES)]] == NAMES
    assert not any(re.search("%[%<]", text) for text in read)
    assert space.query("TEXT")[0].get_placement()[1].x == pytest.approx(10)
    (dimension,), (image,) = space.query("DIMENSION"), space.query("IMAGE")
    assert [*dimension.dxf.defpoint2.vec2, *dimension.dxf.defpoint3.vec2] == pytest.approx([8, -6, 34, 37])
    assert Image.open(tmp_path / image.image_def.dxf.filename).size == (90, 30)
    assert image.dxf.u_pixel.x == pytest.approx(image.dxf.v_pixel.y)
