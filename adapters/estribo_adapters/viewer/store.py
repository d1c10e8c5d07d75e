"""The page's data, packed. What recurs, such as a typical floor or a bar's shape, is stored once, by number."""

import base64
import json
import zlib
from collections.abc import Hashable
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

_TYPES = {"Int16Array": "<i2", "Uint32Array": "<u4", "Float32Array": "<f4"}
LEVEL = 3  # of compression: the higher ones take thrice the time to save a tenth


class Store:
    def __init__(self) -> None:
        self._numbers: dict[Hashable, int] = {}
        self._arrays: list[tuple[int, str, int, int]] = []
        self._bytes = bytearray()
        self.known: dict[Hashable, int] = {}  # numbers by what they were made from, to spare making it again

    def once(self, value: Hashable) -> int:
        """The number of a text, or of nested tuples of plain values."""
        return self._numbers.setdefault(value, len(self._numbers))

    def array(self, values: NDArray[Any], kind: Literal["Int16Array", "Uint32Array", "Float32Array"]) -> int:
        """Likewise of an array, which the page gets flat."""
        data = values.astype(np.dtype(_TYPES[kind])).tobytes()
        if (key := frozenset({kind, data})) not in self._numbers:
            self._arrays.append((self.once(key), kind, len(self._bytes), values.size))
            self._bytes += data + bytes(-len(data) % 4)
        return self._numbers[key]

    def packed(self, document: dict[str, Any]) -> str:
        """In base 64, so that no name can end the element that holds it. `unpack` in data.js reads it."""
        pool = [None if isinstance(value, frozenset) else value for value in self._numbers]
        whole = document | {"pool": pool, "arrays": self._arrays}
        text = json.dumps(whole, allow_nan=False, check_circular=False, separators=(",", ":")).encode()
        text += b" " * (-len(text) % 4)
        return base64.b64encode(zlib.compress(len(text).to_bytes(4, "little") + text + self._bytes, LEVEL)).decode()
