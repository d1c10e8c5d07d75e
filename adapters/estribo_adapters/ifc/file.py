"""Open an IFC file, whatever its packing and encoding, or say why it cannot be opened."""

import gzip
import io
import re
import zipfile
import zlib
from pathlib import Path

import ifcopenshell

from estribo.model.errors import InputError
from estribo_adapters.text import decoded

EXPORT_AGAIN = "Export it again as IFC4 or IFC2X3."
COPY_AGAIN = "Copy or download it again, or export it again."
SCHEMA = re.compile(r"FILE_SCHEMA\s*\(\s*\(\s*'([^']*)'", re.IGNORECASE)
SUPPORTED = re.compile(r"IFC2X3|IFC4|IFC4X3(_ADD\d|_TC\d)?", re.IGNORECASE)
BROKEN = re.compile(r"(?:used by|attribute values, found [0-6] for) instance #(\d+)")
SHAPING = (
    "IfcProduct",
    "IfcObjectPlacement",
    "IfcProductRepresentation",
    "IfcShapeRepresentation",
    "IfcRepresentationMap",
    "IfcMappedItem",
    "IfcGeometricRepresentationItem",
    "IfcTopologicalRepresentationItem",
    "IfcProfileDef",
)
COMMENTS = r"(?:\s|/\*.*?\*/)*+"


def open_ifc(path: Path) -> ifcopenshell.file:
    """Reads `.ifc` and `.ifczip`, each also gzipped. The packing is told from the content, not the name."""
    text = decoded(_unpacked(path, _bytes(path)))
    _check_text(path, text)
    ifcopenshell.get_log()  # reading the log empties it
    try:
        file = ifcopenshell.file.from_string(_escaped(text))
    except (ifcopenshell.Error, OSError, RuntimeError) as error:
        raise InputError(f"{path}: the IFC data cannot be parsed ({error}). {EXPORT_AGAIN}") from error
    if not file.good():
        raise InputError(f"{path}: the IFC data is damaged: it has a syntax error. {EXPORT_AGAIN}")
    _check_entities(path, file, ifcopenshell.get_log())
    return file


def _bytes(path: Path) -> bytes:
    if path.is_dir():
        raise InputError(f"{path}: this is a folder. Give the path of an IFC file.")
    try:
        return path.read_bytes()
    except FileNotFoundError:
        raise InputError(f"{path}: the file does not exist. Check the path.") from None
    except OSError as error:
        raise InputError(f"{path}: the file cannot be read ({error.strerror}). Check its permissions.") from error


def _unpacked(path: Path, data: bytes) -> bytes:
    if data.startswith(b"\x1f\x8b"):
        try:
            data = gzip.decompress(data)
        except (OSError, EOFError, zlib.error) as error:
            raise InputError(f"{path}: the gzip data is corrupt or truncated ({error}). {COPY_AGAIN}") from error
    return _unzipped(path, data) if data.startswith(b"PK") else data


def _unzipped(path: Path, data: bytes) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            # The macOS archiver adds a "._name" shadow of each file.
            names = [n for n in archive.namelist() if n.lower().endswith(".ifc") and not Path(n).name.startswith("._")]
            if len(names) != 1:
                raise InputError(
                    f"{path}: the zip archive holds {len(names) or 'no'} .ifc files. "
                    "Give an archive with exactly one, or the IFC file itself."
                )
            return archive.read(names[0])
    except (zipfile.BadZipFile, EOFError, OSError, RuntimeError, ValueError, zlib.error) as error:
        raise InputError(f"{path}: the zip archive is corrupt, truncated or locked ({error}). {COPY_AGAIN}") from error


def _check_text(path: Path, text: str) -> None:
    if not text.strip():
        raise InputError(f"{path}: the file is empty. {EXPORT_AGAIN}")
    if not re.match(COMMENTS + r"ISO-10303-21\s*;", text, re.DOTALL):
        raise InputError(
            f"{path}: this is not an IFC file: it does not start with ISO-10303-21. "
            "Export the model as IFC4 or IFC2X3 text (not ifcXML)."
        )
    # The parser accepts a truncated file in silence and returns part of the building.
    if "END-ISO-10303-21" not in text[-4096:]:
        raise InputError(f"{path}: the file is truncated: it does not end with END-ISO-10303-21. {COPY_AGAIN}")
    schema = SCHEMA.search(text)
    if schema is None:
        raise InputError(f"{path}: this is not an IFC file: its header names no schema. {EXPORT_AGAIN}")
    if not SUPPORTED.fullmatch(schema[1]):
        raise InputError(f"{path}: the schema {schema[1]} is not supported. {EXPORT_AGAIN}")


def _check_entities(path: Path, file: ifcopenshell.file, log: str) -> None:
    """Shapes with parts missing can crash the mesher. Flaws elsewhere, in properties say, do no harm."""
    for number in BROKEN.findall(log):
        entity = file.by_id(int(number))
        if any(entity.is_a(name) for name in SHAPING):
            raise InputError(
                f"{path}: the IFC data is damaged: #{number} ({entity.is_a()}) is incomplete. {COPY_AGAIN}"
            )


def _escaped(text: str) -> str:
    """The parser drops raw accented characters, so they are rewritten as STEP escapes."""

    def escape(match: re.Match[str]) -> str:
        if ord(match[0]) > 0xFFFF:
            return f"\\X4\\{ord(match[0]):08X}\\X0\\"
        return f"\\X2\\{ord(match[0]):04X}\\X0\\"

    return text if text.isascii() else re.sub(r"[^\x00-\x7f]", escape, text)
