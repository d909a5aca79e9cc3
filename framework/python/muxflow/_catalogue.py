"""The host with its plugins, which is opened when first needed."""

import atexit
import json
import os
from pathlib import Path
from typing import Any

from muxflow import _host
from muxflow._errors import UsageError, tell

_host.set_command((Path(__file__).parent / "bin" / "muxflow").resolve())
atexit.register(_host.wait_for_stragglers)


class Catalogue:
    def __init__(self, folders: list[Path]) -> None:
        self.folders = folders
        self.host = _host.Host(folders)
        self.ops: list[dict[str, Any]] = json.loads(self.host.declarations())["ops"]
        tell(self.host.problems())


_opened: list[Catalogue] = []


def catalogue() -> Catalogue:
    if not _opened:
        _opened.append(Catalogue([]))
    return _opened[0]


def add_plugins(folder: str | os.PathLike[str]) -> None:
    """Loads the plugins in a folder, as --plugin-path does.

    A plugin stays as it was loaded: after building it again, restart Python.
    """
    if not Path(folder).is_dir():
        raise UsageError(f"there is no folder {folder}; name the one that holds the .so file")
    earlier = _opened[0].folders if _opened else []
    _opened[:] = [Catalogue([*earlier, Path(folder).resolve()])]
