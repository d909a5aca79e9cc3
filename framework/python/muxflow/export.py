"""Offers the ops of [export.NAME] as functions that return the paths written."""

from collections.abc import Callable
from pathlib import Path

from muxflow._ops import attribute_hooks

_find, __dir__ = attribute_hooks("export")


def __getattr__(name: str) -> Callable[..., list[Path]]:
    function: Callable[..., list[Path]] = _find(name)
    return function
