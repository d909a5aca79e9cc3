"""Starts the command inside the package, without the time that importing pandas takes."""

import os
import signal
import sys
from pathlib import Path


def main() -> None:
    # Python ignores these, and the command would inherit that.
    for number in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(number, signal.SIG_DFL)
    command = Path(__file__).parent.parent / "muxflow" / "bin" / "muxflow"
    os.execv(command, [str(command), *sys.argv[1:]])
