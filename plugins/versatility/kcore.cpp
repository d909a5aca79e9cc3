// Coreness: the largest k such that a replica lies in a subgraph where all have k neighbours or
// more, on the simple undirected support without loops. `supra` takes the supra-graph and a node's
// largest value; `layer_min` takes each layer alone and the smallest.
//
// Source: Seidman (1983), "Network structure and minimum degree"; peeled level by level.
// Cost: O((edges + replicas)·log L). A clique of categorical coupling is never expanded: its
// replicas are kept sorted by their other neighbours, and only the first can be next to go.
#include <algorithm>
#include <numeric>

#include "common/cliques.hpp"
#include "common/rows.hpp"
#include "versatility/ops.hpp"
#include "versatility/scores.hpp"

namespace muxflow::versatility {
namespace {

/// The undirected neighbours of a replica, without its clique.
class Support {
public:
    Support(const Call& call, bool between_layers)
        : out_(call.network()), in_(call.transposed()), between_layers_(between_layers) {}

    const Network& network() const { return out_; }
    bool has_clique(Index replica) const { return between_layers_ && in_clique(out_, replica); }

    template <class Visit>
    void for_each_neighbour(Index replica, Visit visit) const {
        const Index first = replica - out_.node_of(replica);
        for_each_in_either(out_.edges()[replica], in_.edges()[replica],
                           [&](Index node, double /*out*/, double /*in*/) {
                               if (first + node != replica) visit(first + node);
                           });
        if (!between_layers_) return;
        for_each_in_either(out_.links()[replica], in_.links()[replica],
                           [&](Index other, double /*out*/, double /*in*/) {
                               if (!tied(replica, other)) visit(other);
                           });
        if (out_.coupling().next == 0 && out_.coupling().previous == 0) return;
        if (first > 0 && tied(replica, replica - out_.nodes())) visit(replica - out_.nodes());
        if (first < out_.replicas() - out_.nodes() && tied(replica, replica + out_.nodes()))
            visit(replica + out_.nodes());
    }

private:
    bool tied(Index a, Index b) const { return out_.tie(a, b) > 0 || in_.tie(a, b) > 0; }

    Network out_;
    Network in_;
    bool between_layers_;
};

/// Replicas are peeled in groups: a clique, or a replica on its own.
class Peeling {
public:
    Peeling(const Call& call, const Support& support)
        : call_(call), support_(support), replicas_(support.network().replicas()) {
        call.for_each(support.network().replicas(), row_grain, [&](Index replica) {
            support.for_each_neighbour(replica,
                                       [&](Index /*other*/) { ++replicas_[replica].degree; });
        });
        form_groups();
    }

    void run(std::span<std::int64_t> coreness) {
        std::vector<Index> remaining(groups_.size());
        std::iota(remaining.begin(), remaining.end(), 0);
        while (!remaining.empty()) {
            level_ = least_degree(
                std::ranges::min(remaining, {}, [&](Index group) { return least_degree(group); }));
            for (const Index group : remaining) {
                if (least_degree(group) == level_) due_.push_back(group);
            }
            while (!due_.empty()) {
                const Index group = due_.back();
                due_.pop_back();
                while (least_degree(group) <= level_) coreness[remove_first(group)] = level_;
            }
            std::erase_if(remaining, [&](Index group) { return least_degree(group) == no_index; });
        }
    }

private:
    struct Replica {
        Index degree = 0;  ///< Remaining neighbours outside its group.
        Index group = 0;
        Index place = 0;  ///< In `order_`.
    };
    /// Its remaining replicas are order_[begin..end), by rising degree.
    struct Group {
        Index begin;
        Index end;
    };

    void form_groups() {
        const Network& network = support_.network();
        const auto close_group = [&] {
            const Group group{groups_.empty() ? 0 : groups_.back().end,
                              static_cast<Index>(order_.size())};
            if (group.begin == group.end) return;
            std::ranges::sort(std::span(order_).subspan(group.begin), {},
                              [&](Index replica) { return replicas_[replica].degree; });
            for (Index place = group.begin; place < group.end; ++place) {
                replicas_[order_[place]].group = static_cast<Index>(groups_.size());
                replicas_[order_[place]].place = place;
            }
            groups_.push_back(group);
        };
        for (Index node = 0; node < network.nodes(); ++node) {
            for (Index layer = 0; layer < network.layers(); ++layer) {
                if (support_.has_clique(network.replica(layer, node)))
                    order_.push_back(network.replica(layer, node));
            }
            close_group();
        }
        for (Index replica = 0; replica < network.replicas(); ++replica) {
            if (support_.has_clique(replica)) continue;
            order_.push_back(replica);
            close_group();
        }
    }

    /// no_index once the group is gone.
    Index least_degree(Index group) const {
        const auto [begin, end] = groups_[group];
        return begin == end ? no_index : replicas_[order_[begin]].degree + (end - begin - 1);
    }

    Index remove_first(Index group) {
        const Index removed = order_[groups_[group].begin++];
        if (removed % row_grain == 0) call_.keep_going();
        support_.for_each_neighbour(removed, [&](Index other) { lose_neighbour(other); });
        return removed;
    }

    void lose_neighbour(Index loser) {
        Replica& replica = replicas_[loser];
        const Index begin = groups_[replica.group].begin;
        if (replica.place < begin) return;
        // Moving it to the front of those with its degree keeps the group sorted.
        const auto ahead = std::span(order_).subspan(begin, replica.place - begin);
        const auto front = std::ranges::partition_point(
            ahead, [&](Index other) { return replicas_[other].degree < replica.degree; });
        const Index place = begin + static_cast<Index>(front - ahead.begin());
        replicas_[order_[place]].place = replica.place;
        std::swap(order_[place], order_[replica.place]);
        replica.place = place;
        --replica.degree;
        if (place == begin && least_degree(replica.group) == level_) due_.push_back(replica.group);
    }

    const Call& call_;
    const Support& support_;
    std::vector<Replica> replicas_;
    std::vector<Index> order_;
    std::vector<Group> groups_;
    std::vector<Index> due_;
    Index level_ = 0;
};

void kcore(const Call& call) {
    const bool supra = call.get<std::string_view>("method") == "supra";
    const Network& network = call.network();
    const Support support(call, supra);
    const auto replicas = call.table("replicas").integers("kcore");
    Peeling(call, support).run(replicas);

    const auto nodes = call.table("nodes").integers("kcore");
    call.for_each(network.nodes(), row_grain, [&](Index node) {
        nodes[node] = replicas[node];
        for (Index layer = 1; layer < network.layers(); ++layer) {
            const std::int64_t value = replicas[network.replica(layer, node)];
            nodes[node] = supra ? std::max(nodes[node], value) : std::min(nodes[node], value);
        }
    });
}

}  // namespace

Op kcore_op() {
    return {
        .name = "kcore",
        .help =
            "How deep in the network's dense core a node lies. Direction, weights and loops are "
            "ignored.",
        .run = kcore,
        .params = {Param::choice("method",
                                 "supra: in the supra-graph, the largest over replicas. layer_min: "
                                 "in each layer alone, the smallest.",
                                 {"supra", "layer_min"})},
        .tables = {
            Table("nodes", Rows::nodes, "One row a node.").integer("kcore", "The node's coreness."),
            Table("replicas", Rows::replicas, "One row a replica.")
                .integer("kcore", "The replica's coreness.")}};
}

}  // namespace muxflow::versatility
