"""Sorts the arguments of a call by what the op has declared."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass, field

import pandas as pd

from muxflow import _host
from muxflow._errors import UsageError
from muxflow._network import Network
from muxflow._tables import Tables, given_table
from muxflow._values import labels, plain


def _frames(param: str, value: object, whole_steps: bool) -> list[pd.DataFrame]:
    """Like a step's name in a pipeline, Tables mean all of them or the first."""
    if isinstance(value, Tables) and value:
        return list(value.values())[: None if whole_steps else 1]
    if isinstance(value, pd.DataFrame):
        return [value]
    raise UsageError(
        f"'{param}' holds a {type(value).__name__}, but needs a DataFrame or the result of a metric"
    )


def _named_frames(param: str, value: object, whole_steps: bool) -> list[tuple[str, pd.DataFrame]]:
    """Each with its step's name: a dict's key, or else the last word of its op."""
    if isinstance(value, Tables) and any("." in name for name in value):
        return [(name.partition(".")[0], frame) for name, frame in value.items()]
    if isinstance(value, Mapping) and not isinstance(value, Tables):
        items = value.items()
        return [(str(k), frame) for k, item in items for frame in _frames(param, item, whole_steps)]
    found: list[tuple[str, pd.DataFrame]] = []
    for number, item in enumerate(value if isinstance(value, list | tuple) else [value], 1):
        frames = _frames(param, item, whole_steps)
        step = frames[0].attrs.get("muxflow", {}).get("op", param).rpartition(".")[2]
        if any(step == taken for taken, _ in found):
            step += str(number)
        found += [(step, frame) for frame in frames]
    return found


@dataclass
class Arguments:
    params: dict[str, _host.Plain] = field(default_factory=dict)
    network: _host.Network | None = None
    tables: list[_host.GivenTable] = field(default_factory=list)

    def add(self, name: str, kind: str, value: object) -> None:
        """The host checks what this passes on, and knows the names."""
        if kind == "network":
            if not isinstance(value, Network):
                raise UsageError(f"'{name}' is a {type(value).__name__}, but must be a Network")
            self.network = value._host
        elif kind in ("tables", "steps"):
            named = _named_frames(name, value, whole_steps=kind == "steps")
            self.tables += [given_table(name, step, frame) for step, frame in named]
        elif kind == "table" or (kind and isinstance(value, Tables | pd.DataFrame)):
            if kind not in ("table", "nodes", "layers"):
                raise UsageError(f"'{name}' is a table, but must be a plain value")
            self.tables.append(given_table(name, name, _frames(name, value, False)[0]))
        elif kind in ("nodes", "layers"):
            self.params[name] = [*labels(value)]
        elif kind.startswith("output_") and isinstance(value, str | os.PathLike):
            self.params[name] = os.path.realpath(value)
        else:
            self.params[name] = plain(name, value) if kind else True
