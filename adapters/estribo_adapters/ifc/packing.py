"""The bytes of an IFC file, from under gzip or zip, within the limits of size. Errors do not name the file."""

import gzip
import io
import zipfile
import zlib
from pathlib import Path
from typing import IO

from estribo.model.errors import InputError
from estribo_adapters.ifc import limits

MB = 2**20
COPY_AGAIN = "Copy or download it again, or export it again."
_SMALL_MB = 20  # may be packed at any ratio
_BROKEN = (EOFError, OSError, zlib.error)


def unpacked(path: Path) -> bytes:
    """The packing is told from the content, not the name."""
    data = _stored(path)
    most = min(limits.FILE_MB * MB, max(_SMALL_MB * MB, limits.PACKING * len(data)))
    if data.startswith(b"\x1f\x8b"):
        try:
            with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
                data = _read(stream, most)
        except _BROKEN as error:
            raise InputError(f"the gzip data is corrupt or truncated ({error}). {COPY_AGAIN}") from error
    return _unzipped(data, most) if data.startswith(b"PK") else data


def _stored(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise InputError("this is a folder. Give the path of an IFC file.")
        size = path.stat().st_size
        limits.require(size / MB, limits.FILE_MB, "MB")
        with path.open("rb") as file:
            return file.read(size)
    except FileNotFoundError:
        raise InputError("the file does not exist. Check the path.") from None
    except OSError as error:
        raise InputError(f"the file cannot be read ({error.strerror}). Check its permissions.") from error


def _unzipped(data: bytes, most: int) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            # The macOS archiver adds a "._name" shadow of each file.
            names = [n for n in archive.namelist() if n.lower().endswith(".ifc") and not Path(n).name.startswith("._")]
            if len(names) != 1:
                raise InputError(
                    f"the zip archive holds {len(names) or 'no'} .ifc files. "
                    "Give an archive with exactly one, or the IFC file itself."
                )
            if archive.getinfo(names[0]).compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                # The others cannot be unpacked a piece at a time.
                raise InputError("the zip archive is not packed by deflate, as is usual. Give the IFC file itself.")
            with archive.open(names[0]) as stream:
                return _read(stream, most)
    except (zipfile.BadZipFile, RuntimeError, ValueError, *_BROKEN) as error:
        raise InputError(f"the zip archive is corrupt, truncated or locked ({error}). {COPY_AGAIN}") from error


def _read(stream: IO[bytes] | gzip.GzipFile, most: int) -> bytes:
    """It is measured first, keeping nothing, so that a refusal costs no memory."""
    size = 0
    while piece := stream.read(MB):
        size += len(piece)
        if size > most:
            raise InputError(
                f"it is too large: it unpacks to more than {most // MB:,} MB. The limit is {limits.FILE_MB:,} MB, "
                f"and {limits.PACKING} times the packed size. {limits.EXPORT_LESS}"
            )
    stream.seek(0)
    return stream.read()
