"""Read a text file as any editor may have saved it."""

import codecs
from pathlib import Path

from estribo.model.errors import InputError


def read_text(path: Path) -> str:
    if path.is_dir():
        raise InputError(f"{path}: this is a folder. Give the path of a file.")
    try:
        return decoded(path.read_bytes())
    except FileNotFoundError:
        raise InputError(f"{path}: the file does not exist. Check the path.") from None
    except OSError as error:
        raise InputError(f"{path}: the file cannot be read ({error.strerror}). Check its permissions.") from error


def decoded(data: bytes) -> str:
    """UTF-8 or UTF-16, else Windows' code page for Portuguese. Lines end in a line feed."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = data.decode("utf-16", errors="replace")
    elif data[:2].count(0) == 1:  # UTF-16 with no mark
        text = data.decode("utf-16-le" if data[0] else "utf-16-be", errors="replace")
    else:
        data = data.removeprefix(codecs.BOM_UTF8)
        try:
            text = data.decode("utf-8")
        except UnicodeDecodeError:
            text = data.decode("cp1252", errors="replace")
    return text.replace("\r\n", "\n").replace("\r", "\n")
