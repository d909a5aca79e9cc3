"""Communities beside leidenalg and blocks beside graph-tool, each pair scored by one formula."""

import json
import subprocess
from collections.abc import Callable, Iterator
from functools import partial
from math import lgamma, log
from pathlib import Path

import igraph
import leidenalg
import numpy as np
from scipy.special import gammaln

from bench.datasets import Integers, Multiplex
from bench.harness import Finding, Setup, duration, timed

DATASETS = ("aarhus", "connectome", "arabidopsis")
PEER_TRIES = 3

STEPS = """
[transform.coupled]
op = "couple"
input = "layers"

[metric.found]
op = "mesoscale.{}"
input = "coupled"
"""


def modularity(network: Multiplex, community: Integers) -> float:
    """With categorical coupling of weight 1; `community` has a row for each layer."""
    gained = float((community[:, None] == community[None, :]).sum() - community.size)
    for layer in range(network.layers):
        ends = community[layer][network.layer(layer)]
        gained += 2 * (ends[:, 0] == ends[:, 1]).sum()
        gained -= (np.bincount(ends.ravel()) ** 2).sum() / ends.size
    return gained / (2 * len(network.edges) + community.size * (network.layers - 1))


def leidenalg_communities(network: Multiplex, seed: int) -> Integers:
    """Its multiplex optimiser on the replicas, run until it gains nothing."""
    size = network.nodes * network.layers
    parts = [
        leidenalg.RBConfigurationVertexPartition(
            igraph.Graph(size, network.layer(layer) + layer * network.nodes)
        )
        for layer in range(network.layers)
    ]
    ties = [(a, b) for a in range(size) for b in range(a + network.nodes, size, network.nodes)]
    parts.append(leidenalg.CPMVertexPartition(igraph.Graph(size, ties), resolution_parameter=0))
    optimiser = leidenalg.Optimiser()
    optimiser.set_rng_seed(seed)
    optimiser.optimise_partition_multiplex(parts, n_iterations=-1)
    return np.array(parts[0].membership).reshape(network.layers, network.nodes)


def description_length(network: Multiplex, block: Integers) -> float:
    def factorials(counts: Integers) -> float:
        return float(gammaln(counts + 1).sum())

    def choose(n: float, k: float) -> float:
        return lgamma(n + 1) - lgamma(k + 1) - lgamma(n - k + 1)

    nodes, sizes = network.nodes, np.unique(block, return_counts=True)[1]
    length = choose(nodes - 1, len(sizes) - 1) + lgamma(nodes + 1) - factorials(sizes)
    length += log(nodes) + nodes * log(2**network.layers - 1)
    for layer in range(network.layers):
        edges = network.layer(layer)
        present, degrees = np.unique(edges, return_counts=True)
        members = np.unique(block[present], return_counts=True)[1]
        sums = np.unique(block[edges], return_counts=True)[1]
        pairs, counts = np.unique(np.sort(block[edges], axis=1), axis=0, return_counts=True)
        length += factorials(sums) - factorials(counts) - factorials(degrees)
        length -= counts[pairs[:, 0] == pairs[:, 1]].sum() * log(2)
        length += sum(choose(n + e - 1, e) for n, e in zip(members, sums, strict=True))
        length += choose(len(members) * (len(members) + 1) / 2 + len(edges) - 1, len(edges))
    return length


def compare_communities(setup: Setup, name: str, network: Multiplex) -> Finding:
    run = setup.muxflow(network.load_step(setup.scratch) + STEPS.format("communities"))
    found = run.numbers("found.replicas", "community").astype(np.int64)
    ours = modularity(network, found.reshape(network.layers, network.nodes))
    np.testing.assert_allclose(run.numbers("found.summary", "modularity"), ours, rtol=1e-10)
    seconds, theirs = timed(
        lambda: max(
            modularity(network, leidenalg_communities(network, seed)) for seed in range(PEER_TRIES)
        )
    )
    return Finding(
        f"modularity, {name}",
        f"{ours:.5f} in {duration(run.seconds('found'))}",
        f"leidenalg {theirs:.5f} in {duration(seconds)}",
        f"{ours / theirs:.2%}",
        "at least 99.5%",
        ours >= 0.995 * theirs,
    )


def compare_blocks(setup: Setup, name: str, network: Multiplex) -> Finding:
    run = setup.muxflow(network.load_step(setup.scratch) + STEPS.format("sbm"))
    ours = description_length(network, run.numbers("found.nodes", "block").astype(np.int64))
    np.testing.assert_allclose(run.numbers("found.summary", "description_length"), ours, rtol=1e-10)
    script = Path(__file__).with_name("graph_tool_blocks.py")
    command = [
        "/usr/bin/python3",
        "-Wignore",
        str(script),
        str(setup.scratch / "edges.csv"),
        str(PEER_TRIES),
    ]
    answer = json.loads(subprocess.check_output(command))
    theirs = min(description_length(network, np.array(block)) for block in answer["partitions"])
    return Finding(
        f"description length, {name}",
        f"{ours:.1f} in {duration(run.seconds('found'))}",
        f"graph-tool {theirs:.1f} in {duration(answer['seconds'])}",
        f"{ours / theirs:.2%}",
        "at most 101%",
        ours <= 1.01 * theirs,
    )


def on_real_networks(
    compare: Callable[[Setup, str, Multiplex], Finding], setup: Setup
) -> Iterator[Finding]:
    for name in DATASETS:
        if setup.data is None:
            yield Finding(name, "skipped: needs --data")
        else:
            yield compare(setup, name, Multiplex.read(setup.data / name))


communities = partial(on_real_networks, compare_communities)
blocks = partial(on_real_networks, compare_blocks)
