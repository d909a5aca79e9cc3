"""Times a whole run on the shipped sample, beside Python's import of SciPy's sparse solvers."""

import subprocess
import sys
from collections.abc import Iterator

import numpy as np

from bench.harness import BIN, ROOT, Finding, Setup, Timing, race, timed


def run(setup: Setup) -> Iterator[Finding]:
    def seconds(*command: object) -> float:
        words = [str(word) for word in command]
        return timed(lambda: subprocess.run(words, capture_output=True, check=True), 15)[0]

    sample = ROOT / "pipelines" / "aucs.toml"
    ours = seconds(BIN / "muxflow", "run", sample, "--out", setup.scratch, "--no-cache")
    theirs = seconds(sys.executable, "-c", "import scipy.sparse.linalg")
    peer = Timing("importing SciPy", theirs, answer=np.empty(0))
    yield race("the whole run of aucs.toml", Timing("", ours), [peer], 5)
