#include "topology/search_graph.hpp"

#include <atomic>
#include <numeric>

#include <muxflow/toolkit/cliques.hpp>
#include <muxflow/toolkit/vectors.hpp>

namespace muxflow::topology {

SearchGraph::SearchGraph(const Call& call, const Network& network, PathScope scope, Lengths lengths)
    : network_(network), scope_(scope), rule_(lengths), sweep_(sweep_nodes(network)) {
    if (scope == PathScope::supra_graph && network.coupling().all_pairs > 0)
        coupling_length_ = length_of(network.coupling().all_pairs, lengths);
    const auto arcs =
        static_cast<double>(network.intralayer().entries() + network.interlayer().entries());
    call.require_memory((lengths == Lengths::steps ? 4 : 12) * (arcs + 2.0 * network.replicas()) +
                            25.0 * network.replicas(),
                        "the search's copy of the edges", "use a smaller network");
    choose_vertices();
    copy_arcs(call);
}

void SearchGraph::choose_vertices() {
    // A path needs an absent replica only along a sparse coupling, or if there are interlayer
    // edges.
    const bool supra = scope_ == PathScope::supra_graph;
    const bool keep_all = supra && network_.interlayer().entries() > 0;
    const bool keep_coupled = supra && network_.coupling().is_sparse();
    std::vector<Index> clique_size(nodes());
    vertex_of_.assign(network_.replicas(), no_index);
    for (Index layer = 0; layer < network_.layers(); ++layer) {
        for (const Index node : sweep_) {
            const Index replica = network_.replica(layer, node);
            const bool coupled = network_.coupled(replica);
            if (!keep_all && !network_.present(replica) && !(keep_coupled && coupled)) continue;
            vertex_of_[replica] = replicas();
            replica_of_.push_back(replica);
            node_of_.push_back(node);
            if (coupling_length_ > 0 && coupled) ++clique_size[node];
        }
    }
    replicas_of_ = members_by_group(node_of_, nodes());

    junction_of_.assign(nodes(), no_index);
    for (Index vertex = 0; vertex < replicas(); ++vertex) {
        const Index node = node_of(vertex);
        kinds_.push_back(clique_arcs(replica_of_[vertex], clique_size[node]));
        if (kinds_.back() != CliqueArcs::junction || junction_of_[node] != no_index) continue;
        if (vertices() == no_index) throw Error("too many replicas to search; use fewer layers");
        junction_of_[node] = vertices();
        node_of_.push_back(node);
    }
    kinds_.resize(vertices(), CliqueArcs::none);
}

SearchGraph::CliqueArcs SearchGraph::clique_arcs(Index replica, Index clique_size) const {
    if (clique_size < 2 || !network_.coupled(replica)) return CliqueArcs::none;
    // Up to this size, a clique has no more arcs than a junction.
    if (clique_size <= 3) return CliqueArcs::listed;
    const auto lengthens = [&](Index other) {
        return network_.coupling_weight(replica, other) > 0;
    };
    return rule_ == Lengths::weights &&
                   std::ranges::any_of(network_.interlayer()[replica].targets, lengthens)
               ? CliqueArcs::implicit
               : CliqueArcs::junction;
}

/// Calls visit(target, weight) for each arc to store. The way into a junction has no weight.
template <class Visit>
[[gnu::flatten]] void SearchGraph::for_each_arc_to_copy(Index vertex, Visit visit) const {
    const Index node = node_of(vertex);
    const auto visit_clique = [&](const Row& except) {
        for (const Index other : replicas_of(node)) {
            const Index replica = replica_of_[other];
            if (other != vertex && network_.coupled(replica) && !except.contains(replica))
                visit(other, network_.coupling().all_pairs);
        }
    };
    if (vertex >= replicas()) return visit_clique({});
    const Index from = replica_of_[vertex];
    const auto visit_replica = [&](Index to, double weight) { visit(vertex_of_[to], weight); };
    network_.for_each_intralayer_arc(from, visit_replica);
    if (scope_ == PathScope::within_layers) return;
    // An interlayer edge along the coupling is one entry of A, with the sum of both weights.
    network_.for_each_sparse_interlayer_arc(from, [&](Index to, double weight) {
        visit_replica(to, weight + (coupling_length_ > 0 ? network_.coupling_weight(from, to) : 0));
    });
    if (kinds_[vertex] == CliqueArcs::listed) visit_clique(network_.interlayer()[from]);
    if (kinds_[vertex] == CliqueArcs::junction) visit(junction_of_[node], 0.0);
}

void SearchGraph::copy_arcs(const Call& call) {
    // The network's own order reads its rows as a stream.
    const auto for_each_vertex = [&](auto visit) {
        call.for_each(vertex_of_.size(), row_grain, [&](std::size_t replica) {
            if (vertex_of_[replica] != no_index) visit(vertex_of_[replica]);
        });
        call.for_each(vertices() - replicas(), row_grain,
                      [&](Index junction) { visit(replicas() + junction); });
    };
    offsets_.resize(std::size_t{vertices()} + 1);
    std::atomic<bool> weighted = false;
    for_each_vertex([&](Index vertex) {
        std::size_t count = 0;
        bool unit = kinds_[vertex] != CliqueArcs::implicit;
        for_each_arc_to_copy(vertex, [&](Index target, double weight) {
            ++count;
            unit = unit && (weight == 1 || target >= replicas());
        });
        offsets_[vertex + 1] = count;
        if (!unit && rule_ != Lengths::steps && !weighted) weighted = true;
    });
    std::partial_sum(offsets_.begin(), offsets_.end(), offsets_.begin());
    targets_.resize(offsets_.back());
    lengths_.resize(weighted ? offsets_.back() : 0);
    for_each_vertex([&](Index vertex) {
        std::size_t arc = offsets_[vertex];
        for_each_arc_to_copy(vertex, [&](Index target, double weight) {
            if (!lengths_.empty())
                lengths_[arc] = target < replicas() ? length_of(weight, rule_) : 0;
            targets_[arc++] = target;
        });
    });
}

}  // namespace muxflow::topology
