"""Converts the host's tables to DataFrames, and back."""

from __future__ import annotations

import re
from collections import UserDict
from collections.abc import Hashable, Iterable, Sequence
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from muxflow import _host
from muxflow._errors import UsageError
from muxflow._values import label

NO_INTEGER = np.iinfo(np.int64).min


class Tables(UserDict[str, pd.DataFrame]):
    """Holds DataFrames by name. As in a pipeline, a step's bare name means its first table."""

    __module__ = "muxflow"

    def __missing__(self, name: str) -> pd.DataFrame:
        for full_name, table in self.data.items():
            if full_name.startswith(f"{name}."):
                return table
        raise KeyError(f"there is no table '{name}'{_host.suggestion(str(name), list(self))}")

    def __contains__(self, name: object) -> bool:
        return any(name in (full_name, full_name.partition(".")[0]) for full_name in self)

    def __repr__(self) -> str:
        lines = (
            f"{name}: {len(table):,} × ({', '.join(map(str, table.columns))})"
            for name, table in self.items()
        )
        return "\n  ".join(["Tables", *lines])


def _stacked(parts: Sequence[_host.Cells]) -> _host.Cells | pd.Series[Any] | pd.arrays.IntegerArray:
    arrays = [part for part in parts if isinstance(part, np.ndarray)]
    if not arrays:
        return list(chain.from_iterable(parts))
    if len({array.dtype for array in arrays}) > 1 or len(arrays) < len(parts):
        return pd.concat([pd.Series(_stacked([part])) for part in parts], ignore_index=True)
    cells: NDArray[Any] = np.concatenate(arrays)
    if cells.dtype == np.int64 and (empty := cells == NO_INTEGER).any():
        return pd.arrays.IntegerArray(cells, empty)
    return cells


def to_frame(runs: _host.Runs, op: str, table: str) -> pd.DataFrame:
    """Stacks the runs, with their settings as leading columns."""
    first_settings, first_columns = runs[0]
    lengths = [len(columns[0][2]) for _, columns in runs]
    data: dict[str, object] = {
        name: pd.Series([settings[name] for settings, _ in runs]).repeat(lengths).array
        for name in first_settings
    }
    roles = dict.fromkeys(first_settings, "key")
    for position, (name, role, _) in enumerate(first_columns):
        data[name] = _stacked([columns[position][2] for _, columns in runs])
        roles[name] = role
    frame = pd.DataFrame(data, copy=False)
    # With these, an export knows the keys and the declaration again.
    frame.attrs["muxflow"] = {"op": op, "table": table, "roles": roles}
    return frame


def with_index_columns(frame: pd.DataFrame, levels: Iterable[Hashable]) -> pd.DataFrame:
    frame = frame.copy(deep=False)
    for level in levels:
        if level not in frame.columns:
            frame[level] = frame.index.get_level_values(frame.index.names.index(level)).array
    return frame


def _cells(column: pd.Series[Any]) -> _host.Cells:
    column = column.infer_objects()
    if isinstance(column.dtype, pd.CategoricalDtype):
        column = column.astype(object).infer_objects()
    if pd.api.types.is_float_dtype(column):
        return np.ascontiguousarray(column.to_numpy(np.float64, na_value=np.nan))
    whole = pd.api.types.is_integer_dtype(column) or pd.api.types.is_bool_dtype(column)
    if whole and not (column >= 2**63).any():
        return np.array(column.astype("Int64").fillna(NO_INTEGER), np.int64)
    cells = zip(column, column.isna(), strict=True)
    return [None if empty else label(cell) or None for cell, empty in cells]


def given_table(param: str, step: str, name: str, frame: pd.DataFrame) -> _host.GivenTable:
    """A named index counts as columns. Row numbers go last, lest an op take them for its score."""
    origin = frame.attrs.get("muxflow", {})
    frame = with_index_columns(frame, [level for level in frame.index.names if level is not None])
    numbering = [bool(re.fullmatch(r"index|level_\d+|Unnamed: 0", str(c))) for c in frame.columns]
    frame = frame.iloc[:, np.argsort(numbering, kind="stable")]
    names = [label(column) for column in frame.columns]
    if not names or len(set(names)) < len(names):
        raise UsageError(f"the DataFrame in '{param}' needs columns with distinct names")
    columns = [
        (title, origin.get("roles", {}).get(title, ""), _cells(column))
        for title, (_, column) in zip(names, frame.items(), strict=True)
    ]
    return param, step, name, origin.get("op", ""), origin.get("table", ""), columns
