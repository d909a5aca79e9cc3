"""How the time and memory of loading an edge list grow, and how soon a limit is found."""

import gzip
import subprocess
from collections.abc import Iterator

import numpy as np

from bench.harness import BIN, Finding, Setup, duration, timed

LOAD = '[load.net]\nop = "edgelist"\npath = "edges.csv"\ndirected = true\n'


def load_rows(setup: Setup, rows: int) -> tuple[float, int]:
    """The best seconds of three, and the peak bytes: five layers of mean degree 10."""
    random = np.random.default_rng(1)
    with (setup.scratch / "edges.csv").open("w") as file:
        file.write("source,target,layer\n")
        for _ in range(rows // 100_000):
            block = random.integers([rows // 50, rows // 50, 5], size=(100_000, 3))
            file.write("%d,%d,%d\n" * len(block) % tuple(block.ravel().tolist()))
    runs = []
    for _ in range(3):
        result = setup.muxflow(LOAD)
        runs.append((result.seconds("net"), result.peak_bytes))
    return min(runs)


def run(setup: Setup) -> Iterator[Finding]:
    small, large = load_rows(setup, 10**6), load_rows(setup, 10**7)
    yield Finding("load 10^6 rows", f"{duration(small[0])}, {small[1] / 1e6:.0f} MB")
    growth = large[0] / small[0], large[1] / small[1]
    yield Finding(
        "load 10^7 rows",
        f"{duration(large[0])}, {large[1] / 1e6:.0f} MB",
        outcome=f"{growth[0]:.1f}× the time, {growth[1]:.1f}× the memory",
        target="at most 13×",
        met=max(growth) <= 13,
    )
    (setup.scratch / "edges.csv").write_bytes(gzip.compress(b"x" * 2**24) * 1000)
    command = [str(BIN / "muxflow"), "run", "pipeline.toml"]
    seconds, done = timed(lambda: subprocess.run(command, cwd=setup.scratch, capture_output=True))
    refused = b"longer than 1 MiB" in done.stderr and seconds < 1
    yield Finding("refuse a packed line of 17 GB", duration(seconds), target="1 s", met=refused)
