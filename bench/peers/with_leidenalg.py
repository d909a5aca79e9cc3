"""Runs leidenalg's multiplex optimiser on the replicas.

Each layer has one partition, and so has the coupling.
"""

import igraph
import leidenalg

from bench.peers import Array, Shared


class Peer:
    def __init__(self, shared: Shared) -> None:
        size, edges = shared.edges()
        source, target = (edges // (size // shared.layers)).T
        inside = [edges[(source == target) & (source == layer)] for layer in range(shared.layers)]
        self.layers = [igraph.Graph(size, layer) for layer in inside]
        self.coupling = igraph.Graph(size, edges[source != target])

    def optimise(self, passes: int) -> Array:
        parts = [leidenalg.RBConfigurationVertexPartition(layer) for layer in self.layers]
        parts.append(leidenalg.CPMVertexPartition(self.coupling, resolution_parameter=0))
        optimiser = leidenalg.Optimiser()
        optimiser.set_rng_seed(1)
        optimiser.optimise_partition_multiplex(parts, n_iterations=passes)
        return parts[0].membership

    def by_default(self) -> Array:
        return self.optimise(2)

    def to_the_end(self) -> Array:
        return self.optimise(-1)
