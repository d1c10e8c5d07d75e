"""What every calculation's input has in common. Keys carry their units; ranges catch a value in the wrong one."""

import math
from collections.abc import Mapping
from difflib import get_close_matches
from typing import Annotated, Any, ClassVar, Literal

import numpy as np
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from estribo.model.errors import InputError
from estribo.nbr.concrete import Concrete

Result = dict[str, Any]

CM, CM2, CM4 = 1e-2, 1e-4, 1e-8  # in metres

AsText = BeforeValidator(lambda value: str(value) if type(value) is int else value)  # a year needs no quotes
Edition = Annotated[Literal["2014", "2023", "2026"], AsText]
Aggregate = Literal["basalt", "granite", "limestone", "sandstone"]
Signed = Annotated[float, Field(ge=-1e9, le=1e9)]
Magnitude = Annotated[float, Field(ge=0, le=1e9)]
Positive = Annotated[float, Field(ge=1e-3, le=1e9)]
Centimetres = Annotated[float, Field(ge=1, le=5000)]
Metres = Annotated[float, Field(ge=0.05, le=50)]
Diameter = Annotated[float, Field(ge=3.4, le=40)]
Yield = Annotated[float, Field(ge=250, le=600)]
StrutAngle = Annotated[float, Field(ge=30, le=45)]
Coordinate = Annotated[float, Field(ge=-1e4, le=1e4)]
Bond = Annotated[float, Field(ge=1, le=2.25)]


class Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False, frozen=True)


class Calculation(Strict):
    example: ClassVar[Mapping[str, object]]

    def run(self) -> Result:
        raise NotImplementedError

    @classmethod
    def calculate(cls, data: Mapping[str, object]) -> Result:
        """Plain values; a result that is unbounded or does not exist is None."""
        try:
            given = cls.model_validate(data)
        except ValidationError as error:
            faults = sorted(error.errors(), key=lambda fault: fault["type"] != "extra_forbidden")
            raise InputError("; ".join(_message(fault, list(cls.model_fields)) for fault in faults[:5])) from None
        return {key: _plain(value) for key, value in given.run().items()}

    def require(self, holds: object, key: str, remedy: str) -> None:
        """For a fault that takes several keys to see."""
        if not holds:
            value = getattr(self, key)
            shown = " is missing" if value is None else "" if isinstance(value, list) else f" is {_shown(value)}"
            raise InputError(f"'{key}'{shown}: {remedy}")

    def require_less(self, key: str, other: str) -> None:
        self.require(getattr(self, key) < getattr(self, other), key, f"it must be less than {other}")


class OfWall(Calculation):
    edition: Annotated[Literal["2012"], AsText] = "2012"  # of NBR 16055


class OfConcrete(Calculation):
    edition: Edition = "2026"
    fck_mpa: Annotated[float, Field(ge=20, le=90)]

    @property
    def concrete(self) -> Concrete:
        return Concrete(self.fck_mpa, self.edition)


def _message(fault: Mapping[str, Any], keys: list[str]) -> str:
    place = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in fault["loc"]).lstrip(".")
    if fault["type"] == "extra_forbidden":
        nearest = get_close_matches(place.lower(), keys, 1, 0) if len(fault["loc"]) == 1 else []
        return f"there is no key '{place}'" + (f" (the nearest is '{nearest[0]}')" if nearest else "")
    if fault["type"] == "missing":
        return f"'{place}' is missing"
    wanted = "should be a table of keys" if fault["type"] == "model_type" else fault["msg"].partition(" ")[2]
    return f"'{place}' is {_shown(fault['input'])}: it {wanted}"


def _shown(value: object) -> str:
    text = f"{value:g}" if isinstance(value, float) else repr(value)
    return text if len(text) <= 40 else text[:37] + "..."


def _plain(value: object) -> object:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, list):
        return [_plain(item) for item in value]
    if isinstance(value, float):
        return value + 0.0 if math.isfinite(value) else None
    return value
