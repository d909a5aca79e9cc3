// The builder makes a network from listed edges, which may come in any order and repeat.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <vector>

#include "data/network/network.hpp"

namespace muxflow::host {

struct ListedEdge {
    Index source = 0;
    Index target = 0;
    Index source_layer = 0;
    Index target_layer = 0;

    bool operator==(const ListedEdge&) const = default;
};

/// A batch is a run of edges that one thread collected.
class EdgeBatch {
public:
    void add(const ListedEdge& edge, double weight = 1) {
        if (weight != 1 || !weights_.empty()) {
            weights_.resize(edges_.size(), 1.0);
            weights_.push_back(weight);
        }
        edges_.push_back(edge);
    }

    void clear() {
        edges_.clear();
        weights_.clear();
    }

    std::vector<ListedEdge>& edges() { return edges_; }
    const std::vector<ListedEdge>& edges() const { return edges_; }
    std::vector<double>& weights() { return weights_; }
    bool weighted() const { return !weights_.empty(); }
    double weight(std::size_t edge) const { return weighted() ? weights_[edge] : 1.0; }

private:
    std::vector<ListedEdge> edges_;
    std::vector<double> weights_;
};

/// This rule says how the weights of a repeated edge combine.
enum class Duplicates { sum, max, first, last, error };

/// This says how the two directions of an undirected pair combine. With `repeat`, they are
/// duplicates.
enum class BothWays { mean, sum, max, repeat };

/// This is thrown under Duplicates::error. The caller knows where the edge came from.
struct RepeatedEdge : std::runtime_error {
    explicit RepeatedEdge(const ListedEdge& repeated)
        : std::runtime_error("an edge is listed twice"), edge(repeated) {}
    ListedEdge edge;
};

/// The counts tell what became of rows that are not an edge of their own.
struct MergeCounts {
    std::uint64_t zero_weights = 0;
    std::uint64_t repeats = 0;
    std::uint64_t both_ways = 0;     ///< This many undirected pairs are listed in both directions.
    std::uint64_t unequal_ways = 0;  ///< This many of those pairs have two different weights.
};

struct BuiltNetwork {
    Network network;
    MergeCounts counts;
};

/// A weight of 0 is no edge. Only Duplicates::first and last depend on the order of the edges. Time
/// and memory are linear.
BuiltNetwork build_network(NetworkMetadata metadata, std::vector<EdgeBatch> batches,
                           Duplicates duplicates, BothWays both_ways = BothWays::mean);

}  // namespace muxflow::host
