"""The installed version, which every output records."""

from functools import cache
from importlib import metadata


@cache
def version() -> str:
    return metadata.version("estribo")
