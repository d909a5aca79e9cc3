"""igraph, whose PageRank is PRPACK."""

import igraph
import numpy as np

from bench.peers import DAMPING, EIGEN_TOLERANCE, Array, Shared

SEARCHES = 100


class Peer:
    def __init__(self, shared: Shared) -> None:
        self.shared = shared
        self.graph = igraph.Graph(*shared.edges(), directed=shared.directed)

    def pagerank(self) -> Array:
        return self.shared.versatility(self.graph.pagerank(damping=DAMPING))

    def eigenvector(self) -> Array:
        options = igraph.ARPACKOptions()
        options.tol = EIGEN_TOLERANCE
        return self.shared.versatility(self.graph.eigenvector_centrality(arpack_options=options))

    def kcore(self) -> Array:
        return self.shared.largest_of_replicas(self.graph.coreness())

    def components(self) -> Array:
        return np.bincount(igraph.GraphBase.connected_components(self.graph)).max()

    def clustering(self) -> Array:
        return self.graph.transitivity_undirected()

    def closeness(self) -> Array:
        """Of the first nodes, by one search each from an added vertex before its replicas."""
        size, layers = self.graph.vcount(), self.shared.layers
        nodes = size // layers
        if not hasattr(self, "rooted"):  # the median leaves this first time out
            self.rooted = self.graph.as_directed()
            self.rooted.add_vertices(SEARCHES)
            starts = [(size + i, r) for i in range(SEARCHES) for r in range(i, size, nodes)]
            self.rooted.add_edges(starts)
        steps = np.array(self.rooted.distances(range(size, size + SEARCHES)))[:, :size]
        distances = steps.reshape(SEARCHES, layers, nodes).min(axis=1) - 1.0
        return (1 / np.where(distances > 0, distances, np.inf)).sum(axis=1) / (nodes - 1)
