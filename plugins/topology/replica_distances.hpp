// These two classes keep the distance of each replica from each source of a batch, one for steps
// and one for weights. `search` returns the vertices that it reached. `read` gives a vertex's
// distances from a run of the sources, or returns false if none has reached it. A source's distance
// to itself reads as no path, so it is equal in all layers, whether the node is present or not.
#pragma once

#include <span>
#include <vector>

#include "topology/breadth_first.hpp"
#include "topology/label_correcting.hpp"

namespace muxflow::topology {

/// This distance is read where there is no path.
inline constexpr std::int32_t unreachable = 100'000'000;

class ReplicaSteps {
public:
    static constexpr std::size_t batch = BreadthFirstSearch::batch;
    /// This allows for distances below 1,024.
    static constexpr double bytes_per_vertex =
        BreadthFirstSearch::bytes_per_vertex + 10 * sizeof(SearchSet);

    explicit ReplicaSteps(const SearchGraph& graph) : vertices_(graph.vertices()), search_(graph) {}

    std::span<const Index> search(const Call& call, std::span<const Index> sources);
    bool read(Index vertex, std::size_t first, Lanes& row) const;

private:
    Index vertices_;
    BreadthFirstSearch search_;
    /// Plane k holds bit k of each distance, which takes far less memory than numbers would.
    std::vector<LargeVector<SearchSet>> planes_;
    std::size_t planes_used_ = 0;
};

class ReplicaLengths {
public:
    static constexpr std::size_t batch = LabelCorrectingSearch::batch;
    static constexpr double bytes_per_vertex = LabelCorrectingSearch::bytes_per_vertex;

    explicit ReplicaLengths(const SearchGraph& graph) : search_(graph) {}

    std::span<const Index> search(const Call& call, std::span<const Index> sources);
    bool read(Index vertex, std::size_t first, Lanes& row) const;

private:
    LabelCorrectingSearch search_;
};

}  // namespace muxflow::topology
