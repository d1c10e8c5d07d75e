"""Versions, encodings, damage and limits."""

import contextlib
import gzip
import io
import os
import random

import ezdxf
import pytest

from dxf_plans import AREA_M2, NAMES, UPSTAIRS, drawn, fence, house, label, read
from estribo import InputError
from estribo_adapters import read_architecture
from estribo_adapters.dxf import limits


def as_bytes(document, form="asc"):
    stream = io.StringIO() if form == "asc" else io.BytesIO()
    document.write(stream, form)
    return document.encode(stream.getvalue()) if form == "asc" else stream.getvalue()


def rooms(path, data):
    path.write_bytes(data)
    ground, roof = read_architecture(path).levels
    assert roof.floor_shape.area == pytest.approx(AREA_M2, rel=0.001)
    return {room.name for room in ground.rooms}


@pytest.mark.parametrize(("version", "form"), [("R12", "asc"), ("R12", "bin"), ("R2000", "bin"), ("R2018", "bin")])
def test_any_version_as_text_or_binary(tmp_path, version, form):
    assert rooms(tmp_path / "A.DXF.GZ", gzip.compress(as_bytes(drawn(version), form))) == set(NAMES)


@pytest.mark.parametrize(
    ("version", "saved"),
    [
        ("R2000", lambda data: data.decode("cp1252").encode()),
        ("R2018", lambda data: data.decode().encode("cp1252")),
        ("R2018", lambda data: data.decode().encode("utf-16")),
        ("R2018", lambda data: b"\xef\xbb\xbf" + data.replace(b"\n", b"\r\n")),
        ("R2000", lambda data: data.replace(b"\xf3", b"\\U+00F3")),
    ],
)
def test_an_encoding_other_than_the_header_says(tmp_path, version, saved):
    assert rooms(tmp_path / "plan.dxf", saved(as_bytes(drawn(version)))) == set(NAMES)


def test_code_pages_and_text_codes(tmp_path):
    document = drawn("R2000", names={"%%uSala %%c2 90%%d": (7, 2), "Cozinha Кухня": (2, 1)})
    document.encoding = "cp1251"
    document.modelspace().add_mtext(
        r"{\fArial|b1;\LSu\U+00EDte}\P12,5 m\S2^;", dxfattribs={"insert": (1, 5)}
    ).dxf.char_height = 0.1
    assert rooms(tmp_path / "a.dxf", as_bytes(document)) == {"Sala Ø2 90°", "Cozinha Кухня", "Suíte"}


@pytest.mark.parametrize(
    ("name", "change", "message"),
    [
        ("a.dwg", lambda data: b"AC1032\0\0", "DWG drawing.*Save it as DXF"),
        ("a.dxf", lambda data: b"AC1018\0\0", "DWG drawing.*Save it as DXF"),
        ("a.ifc", lambda data: b"AC1018\0\0", "DWG drawing.*Save it as DXF"),
        ("a.dxf", lambda data: b"", "empty"),
        ("a.dxf", lambda data: b"%PDF-1.7", "not a DXF"),
        ("a.dxf", lambda data: data[: data.index(b"ARC")], "truncated"),
        ("a.dxf.gz", lambda data: gzip.compress(data)[:500], "gzip data is corrupt"),
        ("a.dxf", lambda data: as_bytes(ezdxf.new()), "holds no lines"),
    ],
)
def test_refusals_name_the_file_and_the_cause(tmp_path, name, change, message):
    (tmp_path / name).write_bytes(change(as_bytes(drawn())))
    with pytest.raises(InputError, match=f"{name}: .*{message}"):
        read_architecture(tmp_path / name)


def test_proxies_and_missing_references_are_reported(tmp_path):
    document = drawn()
    document.add_xref_def("site.dwg", "site")
    document.modelspace().add_blockref("site", (0, 0))
    document.modelspace().add_blockref("gone", (0, 0))
    proxy = b"  0\nAEC_WALL\n  5\nFF%d\n100\nAcDbEntity\n  8\n0\n"
    data = as_bytes(document).replace(b"\nENTITIES\n", b"\nENTITIES\n" + proxy % 1 + proxy % 2)
    (tmp_path / "a.dxf").write_bytes(data)
    proxies, references = (warning.message for warning in read(tmp_path / "a.dxf").warnings)
    assert "has 2 proxy objects" in proxies
    assert "site.dwg, an undefined block" in references


def test_a_formwork_sheet_is_not_architecture(tmp_path):
    document = drawn(names={})
    for n in range(1, 6):
        label(document.modelspace(), f"V{n} 14x40", (n, 1))
        label(document.modelspace(), f"P{n}", (n, 2))
    with pytest.raises(InputError, match="structural drawing, not architecture"):
        read(document, tmp_path)


def nested(depth, copies, last="B0"):
    document = drawn()
    document.blocks.new("B0").add_line((0, 0), (1, 0))
    for level in range(1, depth):
        block = document.blocks.new(f"B{level}")
        for _ in range(copies):
            block.add_blockref(f"B{level - 1}", (0, 0))
    if last != "B0":
        document.blocks["B0"].add_blockref(last, (0, 0))
    document.modelspace().add_blockref(f"B{depth - 1}", (0, 0))
    return document


def test_limits(tmp_path, monkeypatch):
    arrayed = nested(1, 1)
    arrayed.modelspace()[-1].grid((30_000, 30_000), (1, 1))
    for document, message in (
        (nested(40, 1), "more than 32 blocks nested"),
        (nested(12, 10), "more than 3,000,000 lines"),
        (arrayed, "more than 3,000,000 lines"),
        (nested(3, 1, "B2"), "holds itself"),
    ):
        with pytest.raises(InputError, match=message):
            read(document, tmp_path)
    monkeypatch.setattr(limits, "ENTITIES", 50)
    with pytest.raises(InputError, match="more than 50 entities"):
        read(drawn(), tmp_path)
    monkeypatch.setattr(limits, "FILE_MB", 1)
    (tmp_path / "a.dxf.gz").write_bytes(gzip.compress(b" " * 2**21))
    with pytest.raises(InputError, match="more than 1 MB once unpacked"):
        read(tmp_path / "a.dxf.gz")


ODD = [b"", b"nan", b"inf", b"1e308", b"-1e11", b"1e-300", b"0", b"-1", b"32767", b"INSERT", b"HATCH", b"\xff\0", b"B1"]


@pytest.fixture(scope="module")
def seeds():
    found = []
    for style in ("lines", "hatch", "wide", "single"):
        document = nested(2, 2) if style == "lines" else drawn(style=style)
        house(document.modelspace(), style, (25, 0), UPSTAIRS, title="1º Pavimento")
        fence(document.modelspace())
        document.modelspace().add_spline([(0, 0), (1, 2), (3, 1), (4, 4)])
        document.modelspace().add_ellipse((5, 5), (1, 0), 0.5)
        document.modelspace().add_circle((5, -3), 0.15, dxfattribs={"layer": "PILAR"})
        found.append(as_bytes(document))
    return [*found, as_bytes(document, "bin")]


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("seed", range(int(os.environ.get("DXF_FUZZ", 8))))
def test_damage_gives_a_result_or_a_refusal(tmp_path, seeds, seed):
    chance = random.Random(seed)
    data = chance.choice(seeds)
    rows = data.split(b"\n" if data[0] != ord("A") else b"\0")
    first, last = (next(n for n, row in enumerate(rows) if name in row) for name in (b"ENTITIES", b"OBJECTS"))
    for _ in range(chance.choice((1, 5, 40, 200))):
        at = chance.randrange(*((first, last) if chance.random() < 0.9 else (0, len(rows) - 1))) | 1
        kind = chance.random()
        if kind < 0.002:
            rows[at] += b"\n"
        elif kind < 0.05:
            rows[at] = chance.choice(ODD)
        elif b"." in rows[at]:
            with contextlib.suppress(ValueError):
                rows[at] = repr(float(rows[at]) + chance.gauss(0, chance.choice((0.01, 0.3, 5, 1e4)))).encode()
    (tmp_path / "a.dxf").write_bytes((b"\n" if data[0] != ord("A") else b"\0").join(rows))
    try:
        assert len(read(tmp_path / "a.dxf").levels) >= 2
    except InputError as refusal:
        assert str(refusal).startswith(str(tmp_path / "a.dxf"))
