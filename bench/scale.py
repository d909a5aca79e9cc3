"""Measures how time and memory grow with edges and layers, and runs a network of 10^9 edges."""

from collections.abc import Iterator, Mapping
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

from bench.harness import Finding, Setup, Timing, duration
from bench.networks import Network, generated

OPS = (
    "versatility.pagerank",
    "versatility.eigenvector",
    "versatility.kcore",
    "topology.components",
)
EDGES, LAYERS = (1e6, 1e7, 1e8), (10, 100, 1000)
Curves = Mapping[str, list[Timing]]


def measure(setup: Setup, networks: list[Network]) -> Curves:
    return {
        op.partition(".")[2]: [
            setup.time_step(net.metric(op), "job", ["job"])[0] for net in networks
        ]
        for op in OPS
    }


def draw(path: Path, by_edges: Curves, by_layers: Curves) -> None:
    plt.rcParams.update({"svg.hashsalt": "muxflow", "svg.fonttype": "none"})
    plt.style.use("tableau-colorblind10")
    figure, axes = plt.subplots(
        2, 2, figsize=(8, 5.5), sharex="col", sharey="row", layout="constrained"
    )
    for column, (sizes, curves) in enumerate(((EDGES, by_edges), (LAYERS, by_layers))):
        for (name, timings), marker in zip(curves.items(), "os^v", strict=True):
            axes[0, column].loglog(sizes, [t.seconds for t in timings], marker=marker, label=name)
            axes[1, column].loglog(sizes, [t.peak_bytes / 1e6 for t in timings], marker=marker)
    for row, first in enumerate((0.01, 10)):
        axes[row, 0].loglog(EDGES, np.array(EDGES) / 1e6 * first, ":", color="grey", label="linear")
    axes[0, 0].set_ylabel("seconds")
    axes[1, 0].set_ylabel("peak memory, MB")
    axes[1, 0].set_xlabel("edges, in 5 layers")
    axes[1, 1].set_xlabel("layers, with 10⁷ edges")
    axes[0, 0].legend(frameon=False)
    figure.savefig(path, metadata={"Date": None, "Creator": None})


def growth(setup: Setup) -> Iterator[Finding]:
    """Linear is a power of 1 in the edges, and of 0 in the layers that share them."""
    by_edges = measure(setup, [generated("directed ER", edges) for edges in EDGES])
    by_layers = measure(setup, [generated("directed ER", 1e7, layers) for layers in LAYERS])
    for what, curves, linear in (
        ("10⁶ to 10⁸ edges", by_edges, 1),
        ("10 to 1,000 layers", by_layers, 0),
    ):
        for name, (first, _, last) in curves.items():
            time = np.log10(last.seconds / first.seconds) / 2
            memory = np.log10(last.peak_bytes / first.peak_bytes) / 2
            yield Finding(
                f"{name}: {what}",
                f"from {first} to {last}",
                outcome=f"time to the power {time:.2f}, memory {memory:.2f}",
                target=f"{linear} within 0.15",
                met=max(time, memory) <= linear + 0.15,
            )
    if setup.plot:
        draw(setup.plot, by_edges, by_layers)


def billion(setup: Setup) -> Iterator[Finding]:
    """The two metrics run side by side."""
    for model in ("directed ER", "ER"):
        network = generated(model, 1e9, nodes=2_000_000)
        second = '[metric.next]\nop = "versatility.eigenvector"\ninput = "net"\n'
        run = setup.muxflow(network.metric("versatility.pagerank") + second, ["job", "next"])
        making, pagerank, eigenvector = (
            duration(run.seconds(s)) for s in ("layers", "job", "next")
        )
        yield Finding(
            network.name,
            f"generate {making}, PageRank {pagerank}, eigenvector {eigenvector}",
            outcome=f"{run.peak_bytes / 2**30:.1f} GiB",
            target="12 GiB",
            met=run.peak_bytes <= 12 * 2**30,
        )
