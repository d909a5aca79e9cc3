"""Turns DataFrames and matrices into listed edges, by the rules of an edge list."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd
import scipy.sparse
from numpy.typing import NDArray

from muxflow import _host
from muxflow._errors import Error, UsageError, tell
from muxflow._tables import with_index_columns
from muxflow._values import label, labels

ROLES = ("source", "target", "layer", "source_layer", "target_layer", "weight")
WEIGHT_CURE = 'for negative ones set negative to "drop", "absolute" or "only"'


@dataclass(frozen=True)
class Edges:
    nodes: list[str]
    layers: list[str]
    ends: list[NDArray[np.uint32]]  # These are sources, targets, and the layers of both.
    weights: NDArray[np.float64]


def _distinct_labels(param: str, values: object) -> list[str]:
    texts = labels(param, values)
    index = pd.Index(texts)
    if index.has_duplicates:
        raise UsageError(f"'{index[index.duplicated()][0]}' stands twice in '{param}'; rename one")
    if not texts or any(not text or "\0" in text for text in texts):
        raise UsageError(f"'{param}' needs labels that are not empty and hold no zero byte")
    return texts


def _first_bad_weight(weights: NDArray[np.float64], signed: bool) -> int | None:
    bad = ~np.isfinite(weights) | ((weights < 0) & (not signed))
    return int(bad.argmax()) if bad.any() else None


def _find_roles(frame: pd.DataFrame, chosen: Mapping[str, Hashable]) -> dict[str, Hashable]:
    names = [str(name) for name in frame.columns]
    for role, name in chosen.items():
        if role not in ROLES:
            raise UsageError(f"unknown role '{role}'{_host.suggestion(role, ROLES)}")
        if name not in frame.columns:
            raise UsageError(f"there is no column '{name}'{_host.suggestion(str(name), names)}")
    found = dict(chosen)
    layers_chosen = any(role.endswith("layer") for role in chosen)
    for name in frame.columns:
        role = _host.role_of_column(str(name))
        if not role or role in chosen or name in chosen.values():
            continue
        if role in found:
            raise UsageError(
                f"both '{found[role]}' and '{name}' could be the {role}; choose, as in "
                f"columns={{'{role}': '{name}'}}"
            )
        if not (layers_chosen and role.endswith("layer")):
            found[role] = name
    two_layers = "source_layer" in found or "target_layer" in found
    if two_layers and "layer" in found:
        raise UsageError("there is a layer and also a source_layer or target_layer; drop one")
    for role in ROLES[:2] + (ROLES[3:5] if two_layers else ()):
        if role not in found:
            raise UsageError(
                f"no column of {', '.join(names)} is the {role}; name it, as in "
                f"columns={{'{role}': '...'}}"
            )
    return found


def _report_unused(frame: pd.DataFrame, roles: Mapping[str, Hashable], chosen: bool) -> None:
    if unused := [f"'{name}'" for name in frame.columns if name not in roles.values()]:
        message = f"ignored the columns {', '.join(unused)}"
        if chosen or ("weight" in roles and any(role.endswith("layer") for role in roles)):
            tell([], [message])
        else:
            tell([f"{message}; if a weight or a layer is among them, name it in 'columns'"])


def _number_ids(
    columns: list[pd.Series[Any]],
    axis: Literal["node", "layer"],
    listed: object,
    date_order: str = "ignore",
) -> tuple[list[str], list[NDArray[np.uint32]]]:
    """Returns the labels in their order, and each cell's position among them."""
    found = [pd.factorize(column) for column in columns]
    texts = [[label(value) for value in values] for _, values in found]
    if listed is None:
        unified = iter(_host.unified_ids([text for own in texts for text in own]))
        texts = [[next(unified) for _ in own] for own in texts]
    for column, (codes, _), own in zip(columns, found, texts, strict=True):
        blanks = [-1, *(code for code, text in enumerate(own) if not text)]
        if (empty := np.isin(codes, blanks)).any():
            raise Error(
                f"row {column.index[int(empty.argmax())]}: '{column.name}' is empty, but must "
                f"name a {axis}; fill it in or remove the row"
            )
    if listed is None:
        # The labels go in the order in which a reader of the rows meets them.
        firsts = [
            (row, side, text)
            for side, ((codes, _), own) in enumerate(zip(found, texts, strict=True))
            for row, text in zip(np.flatnonzero(~pd.Series(codes).duplicated()), own, strict=True)
        ]
        seen = list(dict.fromkeys(text for _, _, text in sorted(firsts)))
        listed = [seen[position] for position in _host.natural_order(seen, axis, date_order)]
    order = pd.Index(_distinct_labels(f"{axis}s", listed))
    positions = [order.get_indexer(pd.Index(own)) for own in texts]
    for own, places in zip(texts, positions, strict=True):
        if (places < 0).any():
            raise Error(f"the {axis} '{own[places.argmin()]}' is not in '{axis}s'; add it there")
    cells = zip(positions, found, strict=True)
    return list(order), [places.astype(np.uint32)[codes] for places, (codes, _) in cells]


def _declared_order(columns: list[pd.Series[Any]]) -> object:
    """Returns the order of layers whose type has one: ordered categories, and times."""
    kind = columns[0].dtype
    if isinstance(kind, pd.CategoricalDtype) and kind.ordered:
        return kind.categories
    values = pd.Index(pd.concat(columns).dropna().unique().tolist())
    is_time = values.inferred_type.startswith(("date", "time", "period"))
    return values.sort_values() if is_time else None


def _frame_weights(column: pd.Series[Any], signed: bool) -> NDArray[np.float64]:
    if column.dtype.kind in "mMc":
        raise Error(f"the weights in '{column.name}' are of type {column.dtype}; give numbers")
    weights = pd.to_numeric(column, errors="coerce").to_numpy(np.float64, na_value=np.nan)
    if (row := _first_bad_weight(weights, signed)) is not None:
        raise Error(
            f"row {column.index[row]}: the weight is {column.iloc[row]}, but must be a finite "
            f"number, at least 0; correct it or remove the row, or {WEIGHT_CURE}"
        )
    return weights


def edges_of_frame(
    frame: pd.DataFrame,
    columns: Mapping[str, Hashable],
    nodes: object,
    layers: object,
    *,
    signed: bool,
    date_order: str,
) -> Edges:
    if not isinstance(frame, pd.DataFrame) or frame.columns.has_duplicates:
        raise UsageError("'edges' must be a pandas DataFrame whose columns have distinct names")
    if not isinstance(columns, Mapping):
        raise UsageError("'columns' must map roles to columns, as in {'source': 'bait'}")
    if date_order not in ("auto", "day_first", "month_first", "ignore"):
        raise UsageError("'date_order' must be auto, day_first, month_first or ignore")
    if len(frame) == 0:
        raise Error("the DataFrame has no rows; it needs one for each edge")
    frame = with_index_columns(frame, [level for level in frame.index.names if level is not None])
    roles = _find_roles(frame, columns)
    if frame.index.nlevels > 1 and not any(role.endswith("layer") for role in roles):
        tell(["all rows were read as one layer; if a level of the index is the layer, name it so"])
    _report_unused(frame, roles, bool(columns))
    given: dict[str, pd.Series[Any]] = {role: frame[name] for role, name in roles.items()}
    node_labels, ends = _number_ids([given["source"], given["target"]], "node", nodes)
    if layer_columns := [given[role] for role in ROLES[2:5] if role in given]:
        layers = _declared_order(layer_columns) if layers is None else layers
        layer_labels, layer_ends = _number_ids(layer_columns, "layer", layers, date_order)
    else:
        layer_labels = _distinct_labels("layers", "1" if layers is None else layers)
        layer_ends = [np.zeros(len(frame), np.uint32)]
        if len(layer_labels) > 1:
            raise UsageError("'layers' lists several, but no column is the layer; use 'columns'")
    weights = _frame_weights(given["weight"], signed) if "weight" in given else np.ones(len(frame))
    return Edges(node_labels, layer_labels, [*ends, layer_ends[0], layer_ends[-1]], weights)


def _entries(layer: str, matrix: object) -> scipy.sparse.coo_array:
    if isinstance(matrix, pd.DataFrame):
        raise UsageError(f"the layer '{layer}' is a DataFrame; give its values, and 'nodes'")
    try:
        entries = scipy.sparse.coo_array(matrix)
    except (TypeError, ValueError) as error:
        raise UsageError(f"the layer '{layer}' is not a matrix of numbers") from error
    if entries.ndim != 2 or entries.dtype.kind not in "biuf":
        raise UsageError(f"the layer '{layer}' is not a matrix of real numbers")
    return entries


def edges_of_matrices(matrices: Mapping[Any, Any], nodes: object, *, signed: bool) -> Edges:
    if not isinstance(matrices, Mapping) or not matrices:
        raise UsageError("'matrices' must map the name of each layer to its matrix")
    layers = _distinct_labels("matrices", list(matrices))
    parts = [_entries(*pair) for pair in zip(layers, matrices.values(), strict=True)]
    node_labels = _distinct_labels("nodes", range(parts[0].shape[0]) if nodes is None else nodes)
    size = len(node_labels)
    for layer, part in zip(layers, parts, strict=True):
        if part.shape != (size, size):
            raise UsageError(
                f"the layer '{layer}' is {part.shape[0]} × {part.shape[1]}, but must have a row "
                f"and a column for each of the {size} nodes"
            )
        if (at := _first_bad_weight(part.data, signed)) is not None:
            raise Error(
                f"the layer '{layer}' has the weight {part.data[at]} at [{part.row[at]}, "
                f"{part.col[at]}], but weights must be finite and at least 0; correct it, or "
                + WEIGHT_CURE
            )
    layer_ends = np.repeat(np.arange(len(parts), dtype=np.uint32), [part.nnz for part in parts])
    sources = np.concatenate([part.row for part in parts], dtype=np.uint32, casting="unsafe")
    targets = np.concatenate([part.col for part in parts], dtype=np.uint32, casting="unsafe")
    weights = np.concatenate([part.data for part in parts], dtype=np.float64, casting="unsafe")
    return Edges(node_labels, layers, [sources, targets, layer_ends, layer_ends], weights)
