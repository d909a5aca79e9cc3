"""Offers the ops of [metric.NAME] as functions in a module for each plugin."""

from collections.abc import Callable
from typing import Protocol

from muxflow._ops import attribute_hooks
from muxflow._tables import Tables

_find, __dir__ = attribute_hooks("metric")


class _Plugin(Protocol):
    def __getattr__(self, name: str) -> Callable[..., Tables]: ...


def __getattr__(name: str) -> _Plugin:
    plugin: _Plugin = _find(name)
    return plugin
