"""Times loading a CSV file beside polars and SciPy, and how soon a limit is found."""

import gzip
import subprocess
from collections.abc import Iterator

import numpy as np

from bench.harness import BIN, Finding, Setup, check_agreement, duration, race, timed

LOAD = """
[load.net]
op = "edgelist"
path = "edges.csv"
directed = true

[metric.size]
op = "global.summary"
input = "net"
"""


def write_rows(setup: Setup, rows: int, prefix: str) -> None:
    """Writes five layers of mean degree 10, in random order."""
    random = np.random.default_rng(1)
    with (setup.scratch / "edges.csv").open("w") as file:
        file.write("source,target,layer\n")
        for _ in range(rows // 100_000):
            block = random.integers([rows // 50, rows // 50, 5], size=(100_000, 3))
            file.write(f"{prefix}%d,{prefix}%d,%d\n" * len(block) % tuple(block.ravel().tolist()))


def run(setup: Setup) -> Iterator[Finding]:
    rows = setup.size(1e7)
    for ids, prefix in (("numbers", ""), ("names", "GENE")):
        write_rows(setup, rows, prefix)
        peer = setup.peer("polars", ids)[ids]
        ours, result = setup.time_step(LOAD, "net")
        title = f"CSV to network: {rows:,} rows of {ids}"
        check_agreement(title, result.numbers("size.layers", "edges"), [peer])
        yield race(title, ours, [peer], setup.target(1.5))
        share = ours.peak_bytes / peer.peak_bytes
        met = setup.quick or share <= 0.5
        yield Finding(f"memory of {title}", "", "", f"{share:.0%}", "50%" * (not setup.quick), met)

    (setup.scratch / "edges.csv").write_bytes(gzip.compress(b"x" * 2**24) * 1000)
    command = [str(BIN / "muxflow"), "run", "pipeline.toml"]
    seconds, done = timed(lambda: subprocess.run(command, cwd=setup.scratch, capture_output=True))
    refused = b"longer than 1 MiB" in done.stderr and seconds < 1
    yield Finding("refuse a packed line of 17 GB", duration(seconds), target="1 s", met=refused)
