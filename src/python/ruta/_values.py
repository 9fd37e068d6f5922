"""Python's values as the core takes them."""

import datetime
import json
import math
import numbers
import os
from collections.abc import Iterable, Mapping
from typing import Any

from ruta._keywords import Routes
from ruta.errors import InputError

Scalar = bool | int | float | str


def is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike)


def plain(value: Any) -> Any:  # noqa: ANN401
    """NumPy's times and its missing values as Python's."""
    kind = type(value).__name__
    if kind in ("timedelta64", "datetime64"):
        return value.astype(f"{kind}[us]").item()
    return None if kind == "MaskedConstant" else value


def text_of(value: object) -> str:
    """One value as it would be typed."""
    value = plain(value)
    if isinstance(value, os.PathLike | bytes):
        return os.fsdecode(value)
    if isinstance(value, bool) or type(value).__name__ == "bool":
        return "yes" if value else "no"
    if isinstance(value, numbers.Real) and math.isfinite(value) and value == math.floor(value):
        return str(math.floor(value))
    if isinstance(value, datetime.timedelta):
        return f"{text_of(value.total_seconds())}s"
    if isinstance(value, datetime.datetime):
        return value.strftime("%Y-%m-%d %H:%M:%S")
    return str(value)


def scalar_of(value: object) -> Scalar:
    """Numbers and truth stay so. Anything else is text, such as a time with its unit."""
    value = plain(value)
    if isinstance(value, bool) or type(value).__name__ == "bool":
        return bool(value)
    if isinstance(value, numbers.Integral) and abs(int(value)) < 2**63:
        return int(value)
    # A narrower float is meant as it prints, and not as the double that is nearest.
    return value if isinstance(value, float) else text_of(value)


def json_of(value: object, name: str) -> str:
    def simplified(it: Any) -> object:  # noqa: ANN401
        if isinstance(it, Mapping):
            return dict(it)
        return list(it) if isinstance(it, Iterable) else scalar_of(it)

    try:
        return json.dumps(value, default=simplified, allow_nan=False)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} cannot be put in JSON: {error}") from None


def plan_json(plan: Routes, name: str) -> str:
    if hasattr(plan, "record"):
        return json.dumps({"routes": plan.record["routes"]})
    by_vehicle = isinstance(plan, Mapping)
    try:
        pairs = list(plan.items() if by_vehicle else enumerate(plan, start=1))
        if any(is_path(stops) for _, stops in pairs):
            raise TypeError
        routes = [
            ({"vehicle": text_of(key)} if by_vehicle else {"number": key})
            | {"stops": [text_of(stop) for stop in stops]}
            for key, stops in pairs
        ]
    except TypeError:
        raise InputError(f"{name} must be a file, a Plan, or lists of stops' ids") from None
    return json.dumps({"routes": routes})
