#include "topology/search.hpp"

#include <limits>
#include <queue>

#include <muxflow/toolkit/cliques.hpp>

namespace muxflow::topology {
namespace {

/// Numbers the replicas in scope from 0, as `layer * N + node`.
class ScopedGraph {
public:
    explicit ScopedGraph(const SearchScope& scope)
        : network_(scope.network),
          whole_(!scope.layer),
          first_(scope.layer.value_or(0) * network_.nodes()) {}

    const Network& network() const { return network_; }
    Index nodes() const { return network_.nodes(); }
    Index size() const { return whole_ ? network_.replicas() : nodes(); }
    bool has_clique(Index vertex) const { return whole_ && in_clique(network_, vertex); }

    template <class Visit>
    void for_each_sparse_arc(Index vertex, Visit visit) const {
        if (whole_) return network_.for_each_sparse_arc(vertex, visit);
        const Row row = network_.intralayer()[first_ + vertex];
        for (std::size_t k = 0; k < row.size(); ++k) visit(row.targets[k], row.weight(k));
    }

    template <class Visit>
    void for_each_replica(Index node, Visit visit) const {
        for (std::size_t vertex = node; vertex < size(); vertex += nodes())
            visit(static_cast<Index>(vertex));
    }

private:
    const Network& network_;
    bool whole_;
    Index first_;
};

/// Records which searches have got to each item, and which of them did so in the current round.
class SearchFrontier {
public:
    explicit SearchFrontier(Index items) : items_(items) {}

    void arrive(Index item, const SearchSet& searches) {
        Item& state = items_[item];
        const SearchSet first_time = searches.without(state.seen);
        if (first_time.empty()) return;
        if (state.fresh.empty()) round_.push_back(item);
        state.seen.add(first_time);
        state.fresh.add(first_time);
    }

    /// Calls visit(item, searches) for the round's arrivals, and starts a new round.
    template <class Visit>
    void end_round(Visit visit) {
        // In a busy round, the order of memory beats the order of arrival.
        if (round_.size() > items_.size() / 8) {
            round_.clear();
            for (Index item = 0; item < items_.size(); ++item) {
                if (!items_[item].fresh.empty()) round_.push_back(item);
            }
        }
        for (const Index item : round_) visit(item, std::exchange(items_[item].fresh, {}));
        round_.clear();
    }

private:
    struct alignas(64) Item {
        SearchSet seen;
        SearchSet fresh;
    };
    std::vector<Item> items_;
    std::vector<Index> round_;
};

void breadth_first_search(const Call& call, const ScopedGraph& graph, std::span<const Index> starts,
                          const Reached& reached) {
    SearchFrontier vertices(graph.size());
    SearchFrontier nodes(graph.nodes());
    SearchFrontier cliques(graph.network().coupling().all_pairs > 0 ? graph.nodes() : 0);
    for (std::size_t search = 0; search < starts.size(); ++search) {
        graph.for_each_replica(starts[search], [&](Index vertex) {
            vertices.arrive(vertex, SearchSet::only(search));
        });
    }
    std::vector<std::pair<Index, SearchSet>> frontier;
    for (Index distance = 0; distance == 0 || !frontier.empty(); ++distance) {
        call.check_interrupt();
        frontier.clear();
        vertices.end_round([&](Index vertex, const SearchSet& searches) {
            frontier.emplace_back(vertex, searches);
            nodes.arrive(vertex % graph.nodes(), searches);
            if (graph.has_clique(vertex)) cliques.arrive(vertex % graph.nodes(), searches);
        });
        nodes.end_round([&](Index node, const SearchSet& searches) {
            if (distance > 0) reached(node, searches, distance);
        });
        for (const auto& arrival : frontier) {
            graph.for_each_sparse_arc(arrival.first, [&](Index target, double /*weight*/) {
                vertices.arrive(target, arrival.second);
            });
        }
        cliques.end_round([&](Index node, const SearchSet& searches) {
            graph.for_each_replica(node, [&](Index vertex) {
                if (graph.has_clique(vertex)) vertices.arrive(vertex, searches);
            });
        });
    }
}

class Dijkstra {
public:
    explicit Dijkstra(const ScopedGraph& graph) : graph_(graph) {}

    template <class Visit>
    void run(Index start, Visit reached) {
        distances_.assign(graph_.size(), std::numeric_limits<double>::infinity());
        node_reached_.assign(graph_.nodes(), false);
        clique_done_.assign(graph_.nodes(), false);
        node_reached_[start] = true;
        graph_.for_each_replica(start, [&](Index vertex) { offer(vertex, 0); });
        while (!queue_.empty()) {
            const auto [distance, vertex] = queue_.top();
            queue_.pop();
            if (distance > distances_[vertex]) continue;
            if (const Index node = vertex % graph_.nodes(); !node_reached_[node]) {
                node_reached_[node] = true;
                reached(node, distance);
            }
            leave(vertex, distance);
        }
    }

private:
    void offer(Index vertex, double distance) {
        if (distance >= distances_[vertex]) return;
        distances_[vertex] = distance;
        queue_.emplace(distance, vertex);
    }

    void leave(Index vertex, double distance) {
        const Network& network = graph_.network();
        // An interlayer edge between coupled replicas is one entry of A, as long as both together.
        const bool listed_in_clique =
            graph_.has_clique(vertex) && network.interlayer()[vertex].size() > 0;
        graph_.for_each_sparse_arc(vertex, [&](Index target, double length) {
            offer(target, distance + length +
                              (listed_in_clique ? network.coupling_weight(vertex, target) : 0));
        });
        const Index node = vertex % graph_.nodes();
        if (!graph_.has_clique(vertex) || clique_done_[node]) return;
        // No later replica can offer the others less, unless an interlayer edge makes this one's
        // way there longer than the coupling.
        clique_done_[node] = true;
        graph_.for_each_replica(node, [&](Index other) {
            if (listed_in_clique && network.interlayer()[vertex].contains(other)) {
                clique_done_[node] = false;
            } else if (graph_.has_clique(other)) {
                offer(other, distance + network.coupling().all_pairs);
            }
        });
    }

    using Offer = std::pair<double, Index>;
    const ScopedGraph& graph_;
    std::vector<double> distances_;
    std::vector<bool> node_reached_;
    std::vector<bool> clique_done_;
    std::priority_queue<Offer, std::vector<Offer>, std::greater<>> queue_;
};

}  // namespace

double search_bytes(const SearchScope& scope) {
    return 110.0 * ScopedGraph(scope).size() + 130.0 * scope.network.nodes();
}

void search_paths(const Call& call, const SearchScope& scope, std::span<const Index> starts,
                  const Reached& reached) {
    const ScopedGraph graph(scope);
    if (!scope.weighted) return breadth_first_search(call, graph, starts, reached);
    Dijkstra dijkstra(graph);
    for (std::size_t search = 0; search < starts.size(); ++search) {
        call.check_interrupt();
        dijkstra.run(starts[search], [&](Index node, double distance) {
            reached(node, SearchSet::only(search), distance);
        });
    }
}

}  // namespace muxflow::topology
