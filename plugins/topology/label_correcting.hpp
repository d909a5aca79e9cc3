// Weighted searches from a batch of nodes share each pass over the arcs, a vector lane each. A
// search starts on all replicas of its node. A vertex waits whenever one of its distances falls,
// and each round scans the nearest part of those that wait. The order does not change the result,
// which is that of Dijkstra's algorithm to the last bit.
//
// Source: Yanagisawa (2010) for the lanes; Dong, Gu, Sun and Zhang (2021) for the rounds.
// Cost: a few passes over the arcs if the sources lie near each other; at worst, Bellman–Ford's.
#pragma once

#include <limits>
#include <span>

#include "topology/index_set.hpp"
#include "topology/lanes.hpp"
#include "topology/search_graph.hpp"

namespace muxflow::topology {

inline constexpr double no_path = std::numeric_limits<double>::infinity();

class LabelCorrectingSearch {
public:
    static constexpr std::size_t batch = Lanes::width;
    static constexpr double bytes_per_vertex = sizeof(Lanes) + 24;

    explicit LabelCorrectingSearch(const SearchGraph& graph);

    /// Forgets the last batch, and lets the sources' replicas wait.
    void start(std::span<const Index> sources);
    /// Runs a round, or returns false if no vertex waits.
    bool advance();
    /// From now on, only distances below this one need be right.
    void limit(double distance) { limit_ = distance; }

    std::span<const Index> list_reached() { return reached_.list(); }
    bool has_reached(Index vertex) const { return reached_.contains(vertex); }
    const Lanes& distances(Index vertex) const { return distances_[vertex]; }
    std::size_t arcs_read() const { return arcs_read_; }

private:
    double round_threshold(std::span<const Index> waiting) const;
    void relax(const Lanes& from, double key, Index target, double length);
    void scan(std::span<const Index> vertices);

    const SearchGraph& graph_;
    LargeVector<Lanes> distances_;
    /// A vertex's key is at most the least of its distances that fell since its last scan.
    LargeVector<double> keys_;
    IndexSet waiting_;  ///< Of these vertices, those with a key wait.
    IndexSet reached_;
    UninitialisedVector<Index> round_;
    double limit_ = no_path;
    std::size_t arcs_read_ = 0;
};

}  // namespace muxflow::topology
