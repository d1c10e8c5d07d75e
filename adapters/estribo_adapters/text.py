"""Read a text file as any editor may have saved it."""

import codecs
from pathlib import Path

from estribo.model.errors import InputError

LARGEST_MB = 100
_CP1252 = {0xDC00 + byte: bytes([byte]).decode("cp1252", errors="replace") for byte in range(0x80, 0x100)}


def exists(path: Path) -> bool:
    try:
        return path.exists()
    except OSError:
        return False


def read_text(path: Path) -> str:
    return decoded(read_bytes(path))


def read_bytes(path: Path) -> bytes:
    if path.is_dir():
        raise InputError(f"{path}: this is a folder. Give the path of a file.")
    try:
        with path.open("rb") as file:
            data = file.read(LARGEST_MB * 2**20 + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: the file does not exist. Check the path.") from None
    except OSError as error:
        raise InputError(f"{path}: the file cannot be read ({error.strerror}). Check its permissions.") from error
    if len(data) > LARGEST_MB * 2**20:
        raise InputError(f"{path}: the file is over the limit of {LARGEST_MB} MB. Check that it is the right file.")
    return data


def decoded(data: bytes) -> str:
    """UTF-8 or UTF-16. Bytes that are not UTF-8 are in Windows' code page for Portuguese. Lines end in LF."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = data.decode("utf-16", errors="replace")
    elif data[:2].count(0) == 1:  # UTF-16 with no mark
        text = data.decode("utf-16-le" if data[0] else "utf-16-be", errors="replace")
    else:
        text = data.decode("utf-8-sig", errors="surrogateescape").translate(_CP1252)
    return text.replace("\r\n", "\n").replace("\r", "\n")
