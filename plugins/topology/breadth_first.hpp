// Breadth-first searches from a batch of nodes share each pass over the arcs, a bit each. A search
// starts on all replicas of its node.
//
// Source: Then and others (2014), "The more the merrier".
// Cost: a vertex's arcs are read once for each distinct distance that it has from the sources.
#pragma once

#include <span>

#include "topology/index_set.hpp"
#include "topology/search_graph.hpp"
#include "topology/search_set.hpp"

namespace muxflow::topology {

class BreadthFirstSearch {
public:
    static constexpr std::size_t batch = SearchSet::capacity;
    static constexpr double bytes_per_vertex = 110;

    explicit BreadthFirstSearch(const SearchGraph& graph);

    /// Forgets the last batch, and puts the sources' replicas into the frontier.
    void start(std::span<const Index> sources);
    /// Moves the frontier one step on, and tells whether it still has a vertex.
    bool advance();
    /// Ends all searches but these.
    void keep_only(const SearchSet& searches);

    /// These replicas have just been reached, each by the searches at the same place of arrivals().
    std::span<const Index> frontier() const { return {frontier_.data(), frontier_size_}; }
    std::span<const SearchSet> arrivals() const { return {arrivals_.data(), frontier_size_}; }

    std::span<const Index> list_reached() { return reached_.list(); }
    const SearchSet& seen(Index vertex) const { return seen_[vertex]; }
    std::size_t arcs_read() const { return arcs_read_; }

private:
    void offer(Index vertex, const SearchSet& searches);
    void expand_frontier();
    void collect_frontier();

    const SearchGraph& graph_;
    LargeVector<SearchSet> seen_;
    LargeVector<SearchSet> offered_;
    IndexSet touched_;  ///< These vertices have offers.
    IndexSet reached_;
    UninitialisedVector<Index> frontier_;
    UninitialisedVector<SearchSet> arrivals_;
    std::size_t frontier_size_ = 0;
    std::size_t arcs_read_ = 0;
};

}  // namespace muxflow::topology
