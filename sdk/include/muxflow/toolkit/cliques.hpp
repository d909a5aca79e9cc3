// Categorical coupling makes a clique of each node's coupled replicas. These functions let a metric
// take the clique as a whole, without listing its O(L²) arcs.
#pragma once

#include <vector>

#include <muxflow/network.hpp>

namespace muxflow {

/// Returns the size of each node's clique, or 0 if the coupling is of another kind, in O(N·L).
inline std::vector<Index> clique_sizes(const Network& network) {
    std::vector<Index> sizes(network.nodes());
    if (network.coupling().all_pairs == 0) return sizes;
    for (Index layer = 0; layer < network.layers(); ++layer) {
        for (Index node = 0; node < network.nodes(); ++node)
            sizes[node] += network.coupled(network.replica(layer, node)) ? 1 : 0;
    }
    return sizes;
}

/// Returns whether categorical coupling covers the replica.
inline bool in_clique(const Network& network, Index replica) {
    return network.coupling().all_pairs > 0 && network.coupled(replica);
}

/// Returns the next replica of the same clique, going round, or no_index if there is no other. This
/// ring connects what the clique does, and takes O(L) in all.
inline Index next_in_clique(const Network& network, Index replica) {
    if (!in_clique(network, replica)) return no_index;
    const Index last_layer = network.replicas() - network.nodes();
    Index other = replica;
    do {
        other = other >= last_layer ? other - last_layer : other + network.nodes();
    } while (!network.coupled(other));
    return other == replica ? no_index : other;
}

}  // namespace muxflow
