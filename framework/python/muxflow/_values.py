"""From the many forms that Python has for a value to the few that the host takes."""

from __future__ import annotations

import numbers
import os
from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from muxflow import _host
from muxflow._errors import UsageError


def label(value: object) -> str:
    """As in files, 7, 7.0 and "7" are one id."""
    if isinstance(value, float | np.floating) and float(value).is_integer():
        return str(int(value))
    return value.decode() if isinstance(value, bytes) else str(value)


def labels(values: object) -> list[str]:
    """Of one value or many. A set has no order of its own."""
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        return [label(values)]
    texts = [label(value) for value in values]
    return sorted(texts) if isinstance(values, set | frozenset) else texts


def plain(name: str, value: object) -> _host.Plain:
    match value:
        case bool() | np.bool_():
            return bool(value)
        case numbers.Integral():
            return int(value)
        case numbers.Real():
            return float(value)
        case str() | bytes() | os.PathLike():
            return os.fsdecode(value)
        case Mapping():
            return {label(key): plain(name, item) for key, item in value.items()}
        case set() | frozenset():
            return [plain(name, item) for item in sorted(value, key=label)]
        case Iterable() if not isinstance(value, pd.DataFrame):
            return [plain(name, item) for item in value]
    raise UsageError(
        f"'{name}' holds a {type(value).__name__}; give numbers, text, or a list or dict of them"
    )


def whole_number(name: str, value: object, least: int, most: int) -> int:
    number = plain(name, value)
    if type(number) is not int or not least <= number <= most:
        raise UsageError(f"'{name}' is {value!r}, but must be a whole number, {least} to {most}")
    return number


def thread_count(threads: object = None) -> int:
    return _host.usable_cpus() if threads is None else whole_number("threads", threads, 1, 1024)
