"""Opens the host with its plugins when it is first needed."""

import atexit
import json
import os
from pathlib import Path
from typing import Any

from muxflow import _host
from muxflow._errors import UsageError, tell
from muxflow._values import path_of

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
    path = path_of(folder).resolve()
    if not any(path.glob("*.so")):
        raise UsageError(f"there is no .so file in {path}; name the folder that holds the plugin")
    earlier = _opened[0].folders if _opened else []
    _opened[:] = [Catalogue([*earlier, path])]
