"""Runs the jobs with Debian's graph-tool."""

import graph_tool
import numpy as np
from graph_tool import centrality, clustering, inference, topology

from bench.peers import DAMPING, EIGEN_TOLERANCE, PAGERANK_TOLERANCE, Array, Shared


class Peer:
    def __init__(self, shared: Shared) -> None:
        self.shared = shared
        size, self.edges = shared.edges()
        self.graph = graph_tool.Graph(directed=shared.directed)
        self.graph.add_vertex(size)
        self.graph.add_edge_list(self.edges)
        graph_tool.seed_rng(1)
        np.random.seed(1)

    def pagerank(self) -> Array:
        rank = centrality.pagerank(self.graph, DAMPING, epsilon=PAGERANK_TOLERANCE)
        return self.shared.versatility(rank.a)

    def eigenvector(self) -> Array:
        # It sums the changes of a vector of unit length.
        epsilon = EIGEN_TOLERANCE * self.graph.num_vertices() ** 0.5
        return self.shared.versatility(centrality.eigenvector(self.graph, epsilon=epsilon)[1].a)

    def kcore(self) -> Array:
        return self.shared.largest_of_replicas(topology.kcore_decomposition(self.graph).a)

    def components(self) -> Array:
        return topology.label_components(self.graph)[1].max()

    def clustering(self) -> Array:
        return clustering.global_clustering(self.graph)[0]

    def blocks(self) -> Array:
        nodes = self.graph.num_vertices() // self.shared.layers
        layer, node = np.divmod(self.edges, nodes)
        graph = graph_tool.Graph(directed=False)
        graph.add_vertex(nodes)
        layer_of = graph.new_edge_property("int")
        rows = np.column_stack([node, layer[:, 0]])[layer[:, 0] == layer[:, 1]]
        graph.add_edge_list(rows, eprops=[layer_of])
        state = inference.minimize_blockmodel_dl(
            graph,
            state=inference.LayeredBlockState,
            state_args={"ec": layer_of, "layers": True, "deg_corr": True},
            multilevel_mcmc_args={"entropy_args": {"degree_dl_kind": "uniform"}},
        )
        return state.get_blocks().a.copy()
