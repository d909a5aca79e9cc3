"""Times each loader of matrices, graphs and workbooks at two sizes, to show how it grows."""

from collections.abc import Callable, Iterator
from pathlib import Path

import networkx as nx
import numpy as np
import openpyxl
import scipy.io
from numpy.typing import NDArray

from bench.harness import Finding, Setup, duration


def dense(edges: int) -> NDArray[np.float64]:
    """Returns correlations, whose matrix has twice that many cells."""
    return np.abs(np.corrcoef(np.random.default_rng(1).random((int((2 * edges) ** 0.5), 50))))


def contacts(edges: int) -> NDArray[np.int64]:
    """Returns rows of source, target and Unix time within 50 days."""
    low, high = [0, 0, 1_600_000_000], [edges // 10, edges // 10, 1_604_320_000]
    return np.random.default_rng(1).integers(low, high, (edges, 3))


def graph(edges: int) -> nx.Graph:
    rows = contacts(edges).tolist()
    return nx.Graph((f"n{a}", f"n{b}", {"layer": f"l{t % 5}", "weight": 0.5}) for a, b, t in rows)


def write_workbook(edges: int, path: Path) -> None:
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    sheet.append(["source", "target", "layer"])
    for source, target, time in contacts(edges).tolist():
        sheet.append([f"n{source}", f"n{target}", time % 5])
    book.save(path)


WINDOWS = (
    'directed = false\nboth_ways = "sum"\ncolumns = ["source", "target", "time"]\nwindow = "1d"'
)
FORMATS: dict[str, tuple[str, str, Callable[[int, Path], object]]] = {
    "matrix.csv": ("matrix", "", lambda n, path: np.savetxt(path, dense(n), "%.6f", ",")),
    "matrix.npy": ("matrix", "", lambda n, path: np.save(path, dense(n))),
    "matrix.mat": ("matrix", "", lambda n, path: scipy.io.savemat(path, {"A": dense(n)})),
    "matrix.mtx": ("matrix", "", lambda n, path: scipy.io.mmwrite(path, dense(n))),
    "times.txt": ("edgelist", WINDOWS, lambda n, path: np.savetxt(path, contacts(n), "%d")),
    "edges.xlsx": ("edgelist", "directed = true", write_workbook),
    "graph.graphml": ("graphml", "", lambda n, path: nx.write_graphml(graph(n), path)),
    "graph.gexf": ("gexf", "", lambda n, path: nx.write_gexf(graph(n), path)),
    "graph.gml": ("gml", "", lambda n, path: nx.write_gml(graph(n), path)),
    "graph.net": ("pajek", 'layer = ""', lambda n, path: nx.write_pajek(graph(n), path)),
}


def run(setup: Setup) -> Iterator[Finding]:
    edges = setup.size(1e6)
    for name, (op, params, write) in FORMATS.items():
        pipeline = f'[load.net]\nop = "{op}"\npath = "{name}"\n{params}\n'
        pipeline += '[metric.size]\nop = "global.summary"\ninput = "net"\n'
        timings = []
        for size in (edges // 10, edges):
            write(size, setup.scratch / name)
            timings.append(setup.time_step(pipeline, "net")[0])
        small, large = timings
        growth = (large.seconds / small.seconds, large.peak_bytes / small.peak_bytes)
        yield Finding(
            f"{name} to network: {edges:,} edges, and its growth from a tenth",
            f"{duration(large.seconds)}, {large.peak_bytes / 1e6:.0f} MB",
            outcome=f"{growth[0]:.1f} in time, {growth[1]:.1f} in memory",
            target="about 10",
            met=max(growth) < 15,
        )
