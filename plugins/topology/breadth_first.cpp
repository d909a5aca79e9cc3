#include "topology/breadth_first.hpp"

#include <muxflow/toolkit/vectors.hpp>

namespace muxflow::topology {

BreadthFirstSearch::BreadthFirstSearch(const SearchGraph& graph)
    : graph_(graph),
      seen_(graph.vertices()),
      offered_(graph.vertices()),
      touched_(graph.vertices()),
      reached_(graph.vertices()),
      frontier_(graph.vertices()),
      arrivals_(graph.vertices()) {}

[[gnu::always_inline]] inline void BreadthFirstSearch::offer(Index vertex,
                                                             const SearchSet& searches) {
    const SearchSet copy = searches;  // The compiler can keep a copy in a register.
    const std::span<const Index> targets = graph_.targets(vertex);
    for (const Index target : targets) {
        offered_[target].add(copy);
        touched_.add(target);
    }
    arcs_read_ += targets.size();
}

MUXFLOW_WIDE_VECTORS void BreadthFirstSearch::expand_frontier() {
    for (std::size_t k = 0; k < frontier_size_; ++k) offer(frontier_[k], arrivals_[k]);
    if (graph_.vertices() == graph_.replicas()) return;
    // The way through a junction is one step, so it passes its offers on at once.
    for (const Index vertex : touched_.list()) {
        if (vertex < graph_.replicas()) continue;
        const SearchSet fresh = offered_[vertex].without(seen_[vertex]);
        if (!fresh.empty()) offer(vertex, fresh);
    }
}

MUXFLOW_WIDE_VECTORS void BreadthFirstSearch::collect_frontier() {
    const Index replicas = graph_.replicas();
    std::size_t size = 0;
    for (const Index vertex : touched_.take()) {
        const SearchSet fresh = offered_[vertex].without(seen_[vertex]);
        offered_[vertex] = {};
        seen_[vertex].add(fresh);
        reached_.add(vertex);
        frontier_[size] = vertex;
        arrivals_[size] = fresh;
        size +=
            static_cast<std::size_t>(!fresh.empty()) & static_cast<std::size_t>(vertex < replicas);
    }
    frontier_size_ = size;
}

void BreadthFirstSearch::start(std::span<const Index> sources) {
    for (const Index vertex : reached_.take()) seen_[vertex] = {};
    arcs_read_ = 0;
    for (std::size_t search = 0; search < sources.size(); ++search) {
        for (const Index vertex : graph_.replicas_of(sources[search])) {
            offered_[vertex].insert(search);
            touched_.add(vertex);
        }
    }
    collect_frontier();
}

bool BreadthFirstSearch::advance() {
    expand_frontier();
    collect_frontier();
    return frontier_size_ > 0;
}

void BreadthFirstSearch::keep_only(const SearchSet& searches) {
    std::size_t size = 0;
    for (std::size_t k = 0; k < frontier_size_; ++k) {
        frontier_[size] = frontier_[k];
        arrivals_[size] = arrivals_[k];
        arrivals_[size].keep_only(searches);
        size += arrivals_[size].empty() ? 0 : 1;
    }
    frontier_size_ = size;
}

}  // namespace muxflow::topology
