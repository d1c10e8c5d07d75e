"""Every key of format 1, but for the settings, which describe themselves."""

from estribo.model.structure import Storey
from estribo_adapters.project.keys.architecture import ARCHITECTURE, LEVEL
from estribo_adapters.project.keys.beams import BEAM
from estribo_adapters.project.keys.columns import COLUMN
from estribo_adapters.project.keys.common import ELEVATION, NAME, key_of, rows_key
from estribo_adapters.project.keys.foundations import FOUNDATIONS
from estribo_adapters.project.keys.loads import ADDED_LOADS
from estribo_adapters.project.keys.slabs import SLAB
from estribo_adapters.project.keys.stairs import STAIRCASE
from estribo_adapters.project.keys.walls import WALL
from estribo_adapters.project.provenance import Source
from estribo_adapters.project.records import Record

__all__ = ["ARCHITECTURE", "FORMAT", "FOUNDATIONS", "LEVEL", "NAME", "SOURCE", "STOREY"]

FORMAT = 1


STOREY = Record(
    Storey,
    (
        key_of("name", NAME),
        key_of("elevation_m", ELEVATION),
        rows_key("columns", COLUMN),
        rows_key("walls", WALL),
        rows_key("beams", BEAM),
        rows_key("slabs", SLAB),
        rows_key("stairs", STAIRCASE),
        *ADDED_LOADS,
    ),
)

SOURCE = Record(Source, (key_of("path", NAME), key_of("sha256", NAME)))
