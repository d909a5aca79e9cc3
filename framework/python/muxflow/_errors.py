"""Reports what goes wrong, in the command's own words."""

import logging
import sys
import warnings
from collections.abc import Iterable
from types import FrameType


class Error(Exception):
    """A step could not do its work."""

    __module__ = "muxflow"


class UsageError(Error, ValueError):
    """The pipeline or the call is wrong, and nothing has run."""

    __module__ = "muxflow"


class StepWarning(UserWarning):
    """A step warns about its input or its result."""

    __module__ = "muxflow"


def tell(warning_texts: Iterable[str], notes: Iterable[str] = ()) -> None:
    """Warnings point to the caller's line, however deep in the package they arise."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for note in notes:
        logging.getLogger("muxflow").info(note)
    for text in warning_texts:
        warnings.warn(text, StepWarning, stacklevel=level)
