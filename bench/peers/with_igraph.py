"""Runs the jobs with igraph, whose PageRank is PRPACK."""

from functools import cached_property

import igraph
import numpy as np

from bench.peers import DAMPING, EIGEN_TOLERANCE, Array, Shared

SEARCHES = 100


class Peer:
    def __init__(self, shared: Shared) -> None:
        self.shared = shared
        self.graph = igraph.Graph(*shared.edges(), directed=shared.directed)

    # The median leaves out the first time, in which one of these two is built.
    @cached_property
    def with_lone_vertex(self) -> igraph.Graph:
        """igraph remembers that a graph is connected, and would skip the search next time."""
        return self.graph + 1

    @cached_property
    def with_roots(self) -> igraph.Graph:
        """An added vertex points to the replicas of each of the first nodes."""
        size = self.graph.vcount()
        nodes = size // self.shared.layers
        starts = [(size + i, r) for i in range(SEARCHES) for r in range(i, size, nodes)]
        return self.graph.as_directed() + SEARCHES + starts

    def pagerank(self) -> Array:
        return self.shared.versatility(self.graph.pagerank(damping=DAMPING))

    def eigenvector(self) -> Array:
        options = igraph.ARPACKOptions()
        options.tol = EIGEN_TOLERANCE
        return self.shared.versatility(self.graph.eigenvector_centrality(arpack_options=options))

    def kcore(self) -> Array:
        return self.shared.largest_of_replicas(self.graph.coreness())

    def components(self) -> Array:
        return np.bincount(igraph.GraphBase.connected_components(self.with_lone_vertex)).max()

    def clustering(self) -> Array:
        return self.graph.transitivity_undirected()

    def closeness(self) -> Array:
        """Returns the closeness of the first nodes, by one search each."""
        size, layers = self.graph.vcount(), self.shared.layers
        nodes = size // layers
        steps = np.array(self.with_roots.distances(range(size, size + SEARCHES)))[:, :size]
        distances = steps.reshape(SEARCHES, layers, nodes).min(axis=1) - 1.0
        return (1 / np.where(distances > 0, distances, np.inf)).sum(axis=1) / (nodes - 1)
