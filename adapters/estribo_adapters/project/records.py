"""One description of a table's keys serves both reading and writing, so that the two cannot drift apart."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import MISSING, dataclass, field, fields
from functools import cached_property
from typing import Any

from estribo.model.geometry import Region
from estribo_adapters.project.values import Fault, Items, Kind, Place, table


@dataclass(frozen=True)
class Key:
    name: str
    kind: Kind
    attribute: str  # of the engine's value; those of its region are "outline" and "holes"


@dataclass(frozen=True)
class Record:
    """A table that stands for one of the engine's dataclasses. Keys at their defaults are not written."""

    model: type
    keys: tuple[Key, ...]
    defaults: Mapping[str, object] = field(default_factory=dict)  # where the file's differ from the dataclass's

    def read(self, raw: Any, place: Place) -> Any:
        values = self._values(table(raw, place, [key.name for key in self.keys]), place, self.keys)
        if "outline" in values and self.model is not Region:
            values["region"] = Region(values.pop("outline"), values.pop("holes"))
        return self.model(**values)

    def write(self, value: object) -> str:
        return f"{{ {', '.join(map(' = '.join, self.pairs(value).items()))} }}"

    def pairs(self, value: object) -> dict[str, str]:
        return {key.name: key.kind.write(item) for key, item in self._stated(value)}

    def lines(self, value: object) -> Iterator[str]:
        """As the body of a table under a heading, with a line for each record in a list."""
        for key, item in self._stated(value):
            yield from key_lines(key, item)

    def _values(self, given: Mapping[str, Any], place: Place, keys: Iterable[Key]) -> dict[str, Any]:
        values = {}
        for key in keys:
            if key.name in given:
                values[key.attribute] = key.kind.read(given[key.name], (*place, key.name))
            elif (default := self._defaults[key.attribute]) is not MISSING:
                values[key.attribute] = default
            else:
                raise Fault((*place, key.name), "is missing; add it")
        return values

    def _stated(self, value: Any) -> Iterator[tuple[Key, Any]]:
        defaults = self._defaults
        for key in self.keys:
            owner = getattr(value, "region", value) if key.attribute in ("outline", "holes") else value
            if (item := getattr(owner, key.attribute)) != defaults[key.attribute]:
                yield key, item

    @cached_property
    def _defaults(self) -> dict[str, object]:
        return {spec.name: spec.default for spec in (*fields(Region), *fields(self.model))} | dict(self.defaults)


def row_record(key: Key) -> Record | None:
    """That of each line, if the key holds a list of tables."""
    return key.kind.kind if isinstance(key.kind, Items) and isinstance(key.kind.kind, Record) else None


def key_lines(key: Key, value: Any) -> list[str]:
    if record := row_record(key):
        return [f"{key.name} = [", *(f"  {record.write(item)}," for item in value), "]"]
    return [f"{key.name} = {key.kind.write(value)}"]
