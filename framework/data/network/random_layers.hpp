// These functions make random layers without loops or repeated edges, in time linear in their size.
// The result depends on the seed, and not on the number of threads.
#pragma once

#include <cstdint>

#include "data/network/network.hpp"

namespace muxflow::host {

/// The blocks hold consecutive nodes, and their sizes differ by one at most.
struct EqualBlocks {
    Index nodes;
    Index count;

    Index block_of(Index node) const {
        return static_cast<Index>(std::uint64_t{node} * count / nodes);
    }
    Index first_of(Index block) const {
        return static_cast<Index>((std::uint64_t{block} * nodes + count - 1) / count);
    }
    /// Counts the ordered pairs of two nodes in one block.
    double pairs_inside() const;
};

/// Each pair is an edge with one probability inside blocks and another between them. With one block
/// that is the Erdős–Rényi model.
Network planted_layers(const NetworkMetadata& metadata, EqualBlocks blocks, double inside,
                       double between, std::uint64_t seed);

/// In the Barabási–Albert model, nodes arrive, in another order in each layer, and each attaches to
/// `per_node` earlier ones on average, chosen by degree. Arcs point from the newcomer.
Network preferential_layers(NetworkMetadata metadata, double per_node, std::uint64_t seed);

/// Adding the reverse of each edge doubles the memory, so undirected layers are made in groups.
inline Index layers_at_a_time(Index layers) {
    return (layers - 1) / 8 + 1;
}

}  // namespace muxflow::host
