"""Packings, encodings and refusals."""

import gzip
import io
import re
import zipfile
from collections.abc import Callable
from pathlib import Path

import pytest

from estribo.model.errors import InputError
from estribo_adapters.ifc.file import open_ifc
from estribo_adapters.ifc.read import read_ifc

NAME = "Edifício São João – 1º"
TEXT = f"""ISO-10303-21;
HEADER;
FILE_DESCRIPTION((''),'2;1');
FILE_NAME('','',(''),(''),'','','');
FILE_SCHEMA(('IFC4'));
ENDSEC;
DATA;
#1=IFCPROJECT('0YvctVUKr0kugbFTf53O9L',$,'{NAME}',$,$,$,$,$,$);
ENDSEC;
END-ISO-10303-21;
"""
DATA = TEXT.encode()
SAMPLE = Path(__file__).parents[2] / "sample_models" / "block_of_flats.ifc"


def zipped(*names: str) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in names:
            archive.writestr(name, DATA)
    return buffer.getvalue()


READABLE = {
    "utf8.ifc": DATA,
    "bom.IFC": TEXT.encode("utf-8-sig"),
    "utf16.ifc": TEXT.encode("utf-16"),
    "utf16be.ifc": TEXT.encode("utf-16-be"),
    "windows.ifc": TEXT.replace("\n", "\r\n").encode("cp1252"),
    "comment.ifc": b"/* exported today */\n" + DATA,
    "packed.ifc.GZ": gzip.compress(DATA),
    "packed.IfcZip": zipped("folder/model.IFC", "__MACOSX/folder/._model.IFC", "notes.txt"),
    "packed.ifczip.gz": gzip.compress(zipped("model.ifc")),
}
REFUSED = {
    "empty.ifc": (b"", "is empty"),
    "blank.ifc.gz": (gzip.compress(b" \n"), "is empty"),
    "cut.ifc": (DATA[:-30], "truncated"),
    "drawing.ifc": (b"%PDF-1.7 \xff\xfe\x00", "not an IFC file"),
    "xml.ifc": (b"<?xml version='1.0'?><ifcXML/>", "not an IFC file"),
    "headless.ifc": (DATA.replace(b"FILE_SCHEMA(('IFC4'));", b""), "names no schema"),
    "old.ifc": (DATA.replace(b"IFC4", b"IFC2X_FINAL"), "IFC2X_FINAL is not supported"),
    "part.ifc": (DATA.replace(b"IFC4", b"AUTOMOTIVE_DESIGN"), "not supported"),
    "cut.ifc.gz": (gzip.compress(DATA)[:-20], "gzip data is corrupt"),
    "cut.ifczip": (zipped("model.ifc")[:-40], "zip archive is corrupt"),
    "none.ifczip": (zipped("model.dwg"), "holds no .ifc"),
    "two.ifczip": (zipped("a.ifc", "b.ifc"), "holds 2 .ifc"),
    "no_project.ifc": (re.sub(rb"#1=.*\n", b"", DATA), "no building"),
    "no_walls.ifc": (DATA, "no building"),
}


@pytest.mark.parametrize("name", READABLE)
def test_accents_survive_any_packing_and_encoding(tmp_path: Path, name: str) -> None:
    (tmp_path / name).write_bytes(READABLE[name])
    file = open_ifc(tmp_path / name)
    assert file.by_id(1).Name == NAME


@pytest.mark.parametrize("name", REFUSED)
def test_a_refusal_names_the_file_and_the_cause(tmp_path: Path, name: str) -> None:
    data, cause = REFUSED[name]
    (tmp_path / name).write_bytes(data)
    with pytest.raises(InputError, match=f"{re.escape(name)}: .*{cause}"):
        read_ifc(tmp_path / name)


def test_a_missing_file_and_a_folder_are_refused(tmp_path: Path) -> None:
    with pytest.raises(InputError, match=r"gone\.ifc: .*does not exist"):
        open_ifc(tmp_path / "gone.ifc")
    with pytest.raises(InputError, match="is a folder"):
        open_ifc(tmp_path)


@pytest.mark.parametrize(
    "damage",
    [
        lambda text: text[: len(text) // 2] + text[len(text) // 2 + 20_000 :],
        lambda text: re.sub(r"(=IFCWALL\('[^']*'),.*", r"\1);", text),
    ],
    ids=["a piece missing from the middle", "entities without their attributes"],
)
def test_damaged_data_is_refused(tmp_path: Path, damage: Callable[[str], str]) -> None:
    (tmp_path / "damaged.ifc").write_text(damage(SAMPLE.read_text(encoding="ascii")), encoding="ascii")
    with pytest.raises(InputError, match=r"damaged\.ifc: .*damaged"):
        read_ifc(tmp_path / "damaged.ifc")
