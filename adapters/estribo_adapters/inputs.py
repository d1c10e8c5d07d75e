"""Tell the kinds of input apart, and read an architect's model."""

import tempfile
from os import PathLike
from pathlib import Path

from estribo.model.architecture import Architecture
from estribo.model.errors import InputError
from estribo_adapters.ifc import read
from estribo_adapters.ifc.file import open_ifc
from estribo_adapters.ifc.write.earlier import drop_earlier_run, is_ours


def is_project(path: Path) -> bool:
    return path.suffix.lower() == ".toml"


def read_ifc(path: str | PathLike[str]) -> Architecture:
    """What the architect drew. What an earlier run added to the file is left out. Bad input raises `InputError`."""
    path = Path(path)
    if path.name.lower().removesuffix(".gz").endswith((".dxf", ".dwg")):
        raise InputError(f"{path}: DXF and DWG drawings are not read yet. Export the model as IFC4 or IFC2X3.")
    file = open_ifc(path)
    if any(map(is_ours, file.by_type("IfcProject"))):
        raise InputError(
            f"{path}: this is a structure that Estribo wrote. Give the architect's model, or project.toml."
        )
    if not drop_earlier_run(file):
        return read.read_ifc(path)
    with tempfile.TemporaryDirectory() as folder:
        bare = Path(folder, path.name)
        bare.write_text(file.to_string(), encoding="utf-8")
        try:
            return read.read_ifc(bare)
        except InputError as error:
            raise InputError(str(error).replace(str(bare), str(path))) from None
