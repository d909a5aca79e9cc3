"""Scores muxflow's partitions and its peers' by one formula for each objective."""

from dataclasses import dataclass
from math import lgamma, log
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.special import gammaln

from bench.peers import Shared

Integers = NDArray[np.int64]


@dataclass(frozen=True)
class Multiplex:
    """The multiplex is undirected, unweighted and without loops."""

    nodes: int
    layers: int
    edges: Integers  # Each row is (layer, node, node), all counted from 0.

    @staticmethod
    def shared_in(folder: Path) -> "Multiplex":
        shared = Shared(folder)
        size, edges = shared.edges()
        layer, node = np.divmod(edges, size // shared.layers)
        rows = np.column_stack([layer[:, 0], node])[layer[:, 0] == layer[:, 1]]
        return Multiplex(size // shared.layers, shared.layers, rows)

    def layer(self, layer: int) -> Integers:
        return self.edges[self.edges[:, 0] == layer, 1:]


def modularity(network: Multiplex, community: Integers) -> float:
    """Assumes categorical coupling of weight 1. `community` has an entry for each replica."""
    community = community.reshape(network.layers, network.nodes)
    gained = float((community[:, None] == community[None, :]).sum() - community.size)
    for layer in range(network.layers):
        ends = community[layer][network.layer(layer)]
        gained += 2 * (ends[:, 0] == ends[:, 1]).sum()
        gained -= (np.bincount(ends.ravel()) ** 2).sum() / ends.size
    return gained / (2 * len(network.edges) + community.size * (network.layers - 1))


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
