"""Runs the jobs with NetworKit.

Its eigenvector stops on the eigenvalue alone, so it cannot run at our tolerance.
"""

import networkit as nk
import numpy as np

from bench.peers import DAMPING, PAGERANK_TOLERANCE, Array, Shared


class Peer:
    def __init__(self, shared: Shared) -> None:
        self.shared = shared
        size, edges = shared.edges()
        self.graph = nk.Graph(size, directed=shared.directed)
        self.graph.addEdges(tuple(np.ascontiguousarray(edges.T, dtype=np.uint64)))

    def pagerank(self) -> Array:
        rank = nk.centrality.PageRank(self.graph, DAMPING, PAGERANK_TOLERANCE)
        rank.norm = nk.centrality.Norm.L1_NORM
        return self.shared.versatility(rank.run().scores())

    def kcore(self) -> Array:
        return self.shared.largest_of_replicas(
            nk.centrality.CoreDecomposition(self.graph).run().scores()
        )

    def components(self) -> Array:
        return max(nk.components.ConnectedComponents(self.graph).run().getComponentSizes().values())

    def clustering(self) -> Array:
        """Uses the ordered triangle count, which is several times as fast as exactGlobal."""
        local = nk.centrality.LocalClusteringCoefficient(self.graph, turbo=True).run().scores()
        degrees = np.array(
            nk.centrality.DegreeCentrality(self.graph, ignoreSelfLoops=False).run().scores()
        )
        return np.average(local, weights=degrees * (degrees - 1))
