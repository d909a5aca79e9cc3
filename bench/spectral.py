"""The product and PageRank on 10^7 edges, beside SciPy on the explicit supra-adjacency matrix."""

import statistics
import subprocess
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
from scipy import sparse

from bench.harness import BIN, Finding, Floats, Setup, duration, timed

NODES, LAYERS = 200_000, 5
PRODUCT_REPEATS, PAGERANK_REPEATS = 31, 3

NETWORK = f"""
[load.layers]
op = "generate"
nodes = {NODES}
layers = {LAYERS}
degree = 10
directed = true

[transform.coupled]
op = "couple"
input = "layers"
kind = "categorical"
"""

PAGERANK = """
[metric.rank]
op = "versatility.pagerank"
input = "coupled"
"""


def explicit_matrix(folder: Path) -> sparse.csr_array:
    """With 32-bit indices, which SciPy multiplies fastest."""
    offsets = np.fromfile(folder / "offsets", dtype=np.int64)
    targets = np.fromfile(folder / "targets", dtype=np.int32)
    layer_starts = np.repeat(np.arange(LAYERS) * NODES, np.diff(offsets[::NODES]))
    size = NODES * LAYERS
    edges = sparse.csr_array((np.ones(len(targets)), targets + layer_starts, offsets), (size, size))
    ties = sparse.kron(1 - np.eye(LAYERS), sparse.eye_array(NODES), format="csr")
    matrix = (edges + ties).tocsr()
    arrays = (matrix.data, matrix.indices.astype(np.int32), matrix.indptr.astype(np.int32))
    return sparse.csr_array(arrays, matrix.shape)


def scipy_pagerank(matrix: sparse.csr_array) -> Floats:
    """Power iteration with muxflow's damping and stopping rule. No replica here is dangling."""
    size = matrix.shape[0]
    step = 0.85 / matrix.sum(axis=1)
    sources = matrix.T.tocsr()
    shares = np.full(size, 1 / size)
    while True:
        previous, shares = shares, sources @ (shares * step) + 0.15 / size
        change = np.abs(shares - previous)
        if max(change.sum(), change.max() / shares.max()) <= 1e-10:
            scores = shares.reshape(LAYERS, NODES).sum(axis=0)
            return np.asarray(scores / scores.max())


def compare(job: str, ours: float, theirs: float, at_least: float = 0) -> Finding:
    ratio = theirs / ours
    target = f"{at_least}×" if at_least else ""
    peer = f"SciPy {duration(theirs)}"
    return Finding(job, duration(ours), peer, f"{ratio:.1f}×", target, ratio >= at_least)


def run(setup: Setup) -> Iterator[Finding]:
    folder = setup.scratch
    (folder / "network.toml").write_text(NETWORK)
    command = [BIN / "muxflow-bench-product", folder / "network.toml", folder]
    report = subprocess.check_output([*command, str(PRODUCT_REPEATS)], text=True)
    ours = {name: list(map(float, times)) for name, *times in map(str.split, report.splitlines())}

    matrix = explicit_matrix(folder)
    x = np.fromfile(folder / "x")
    for name, job, operand in [
        ("product", "product", matrix),
        ("transposed", "product with the transpose", matrix.T.tocsr()),
    ]:
        theirs, y = timed(partial(operand.dot, x), PRODUCT_REPEATS)
        np.testing.assert_allclose(np.fromfile(folder / name), y, rtol=1e-13)
        yield compare(job, statistics.median(ours[name]), theirs, at_least=3)

    seconds, peak = [], 0
    for _ in range(PAGERANK_REPEATS):
        result = setup.muxflow(NETWORK + PAGERANK)
        seconds.append(result.seconds("rank"))
        peak = max(peak, result.peak_bytes)
    theirs, scores = timed(lambda: scipy_pagerank(matrix), PAGERANK_REPEATS)
    np.testing.assert_allclose(result.numbers("rank.nodes", "pagerank"), scores, atol=1e-9)
    yield compare("PageRank", statistics.median(seconds), theirs)
    yield Finding(
        "peak memory of the PageRank run", f"{peak / 1e6:.0f} MB", target="400 MB", met=peak < 400e6
    )
