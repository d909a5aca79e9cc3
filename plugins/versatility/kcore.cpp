// Coreness: the largest k such that a replica lies in a subgraph where all have k neighbours or
// more, on the simple undirected support without loops. `supra` takes the supra-graph and a node's
// largest value; `layer_min` takes each layer alone and the smallest.
//
// Source: Seidman (1983), "Network structure and minimum degree"; peeled level by level.
// Cost: O(edges), and O(L) for each round in which a node loses replicas. A clique of categorical
// coupling is never expanded: it counts as the number of its remaining replicas.
#include <algorithm>
#include <numeric>

#include <muxflow/plugin.hpp>
#include <muxflow/toolkit/bitmap.hpp>
#include <muxflow/toolkit/cliques.hpp>
#include <muxflow/toolkit/merge_rows.hpp>

#include "versatility/scores.hpp"

namespace muxflow::versatility {
namespace {

/// Gives the undirected neighbours of a replica, without its clique.
class Support {
public:
    Support(const Call& call, bool between_layers)
        : out_(call.network()), in_(call.transposed()), between_layers_(between_layers) {}

    const Network& network() const { return out_; }
    bool has_cliques() const { return between_layers_ && out_.coupling().all_pairs > 0; }
    bool has_clique(Index replica) const { return has_cliques() && out_.coupled(replica); }

    bool has_sparse_interlayer() const {
        return between_layers_ && (out_.interlayer().entries() > 0 || out_.coupling().is_sparse());
    }

    void prefetch(Index replica) const {
        __builtin_prefetch(out_.intralayer()[replica].targets.data());
    }

    Index degree_in_layer(Index replica) const {
        const Index node = out_.node_of(replica);
        const Row row = out_.intralayer()[replica];
        if (!out_.directed(out_.layer_of(replica)))
            return static_cast<Index>(row.size() - std::ranges::count(row.targets, node));
        Index degree = 0;
        for_each_in_layer(replica - node, node, [&](Index /*other*/) { ++degree; });
        return degree;
    }

    /// Calls visit(node) for each intralayer neighbour.
    template <class Visit>
    void for_each_in_layer(Index first, Index node, Visit visit) const {
        for_each_in_either(out_.intralayer()[first + node], in_.intralayer()[first + node],
                           [&](Index other, double /*out*/, double /*in*/) {
                               if (other != node) visit(other);
                           });
    }

    /// Calls visit(replica) for each interlayer neighbour outside the clique.
    template <class Visit>
    void for_each_in_other_layers(Index replica, Visit visit) const {
        for_each_in_either(out_.interlayer()[replica], in_.interlayer()[replica],
                           [&](Index other, double /*out*/, double /*in*/) {
                               if (!coupled(replica, other)) visit(other);
                           });
        out_.for_each_sparse_coupling_arc(replica,
                                          [&](Index other, double /*weight*/) { visit(other); });
        if (out_.coupling().symmetric()) return;
        in_.for_each_sparse_coupling_arc(replica, [&](Index other, double /*weight*/) {
            if (out_.coupling_weight(replica, other) == 0) visit(other);
        });
    }

private:
    bool coupled(Index a, Index b) const {
        return out_.coupling_weight(a, b) > 0 || in_.coupling_weight(a, b) > 0;
    }

    Network out_;
    Network in_;
    bool between_layers_;
};

/// Peels in rounds. Each layer's intralayer edges are one task that needs no lock and touches
/// little memory. What a round's removals mean for other layers is settled after it.
class Peeling {
public:
    Peeling(const Call& call, const Support& support, std::span<std::int64_t> coreness)
        : call_(call),
          support_(support),
          nodes_(support.network().nodes()),
          coreness_(coreness),
          degrees_(coreness.size()),
          clique_mates_(nodes_),
          layers_(support.network().layers()),
          has_shrunk_(nodes_) {
        call.for_each(support.network().replicas(), row_grain, [&](Index replica) {
            degrees_[replica] = support.degree_in_layer(replica);
            if (support.has_sparse_interlayer())
                support.for_each_in_other_layers(replica,
                                                 [&](Index /*other*/) { ++degrees_[replica]; });
        });
        if (support.has_cliques()) {
            const std::vector<Index> sizes = clique_sizes(support.network());
            std::ranges::transform(sizes, clique_mates_.begin(),
                                   [](Index size) { return std::max<Index>(size, 1) - 1; });
        }
        for (Layer& layer : layers_) {
            layer.remaining.resize(nodes_);
            std::iota(layer.remaining.begin(), layer.remaining.end(), 0);
        }
    }

    void run() {
        while (next_level()) {
            for_each_layer(coreness_.size(),
                           [&](Index first, Layer& layer) { peel(first, layer, layer.remaining); });
            while (settle_round()) {
                for_each_layer(shrunk_.size() * layers_.size() + due_across_,
                               [&](Index first, Layer& layer) { peel(first, layer, shrunk_); });
            }
        }
    }

private:
    /// A removed replica has this degree: no loss of neighbours brings it back into range.
    static constexpr Index gone = no_index;

    /// A layer's lists hold nodes, not replicas.
    struct alignas(64) Layer {
        std::vector<Index> remaining;
        std::vector<Index> removed;  ///< These were removed in this round.
        std::uint64_t least_degree = 0;
    };

    template <class Work>
    void for_each_layer(std::size_t items, Work work) {
        call_.for_each(layers_.size(), items < 256 ? layers_.size() : 1, [&](std::size_t layer) {
            work(static_cast<Index>(layer * nodes_), layers_[layer]);
        });
    }

    std::uint64_t degree(Index first, Index node) const {
        return std::uint64_t{degrees_[first + node]} +
               (support_.has_clique(first + node) ? clique_mates_[node] : 0);
    }

    bool next_level() {
        for_each_layer(coreness_.size(), [&](Index first, Layer& layer) {
            std::erase_if(layer.remaining,
                          [&](Index node) { return coreness_[first + node] >= 0; });
            layer.least_degree = gone;
            for (const Index node : layer.remaining)
                layer.least_degree = std::min(layer.least_degree, degree(first, node));
        });
        level_ = std::ranges::min_element(layers_, {}, &Layer::least_degree)->least_degree;
        return level_ != gone;
    }

    void remove(Index first, Index node, Layer& layer) {
        degrees_[first + node] = gone;
        layer.removed.push_back(node);
    }

    /// Removes the candidates that are due, and all in the layer that then are.
    void peel(Index first, Layer& layer, const std::vector<Index>& candidates) {
        constexpr std::size_t look_ahead = 6;
        for (const Index node : candidates) {
            if (degree(first, node) <= level_) remove(first, node, layer);
        }
        const std::uint64_t level = level_;
        Index* degrees = &degrees_[first];
        // An edge's end is present, and so in its node's clique if there is one.
        const Index* mates = clique_mates_.data();
        for (std::size_t k = 0; k < layer.removed.size(); ++k) {
            if (k + look_ahead < layer.removed.size())
                support_.prefetch(first + layer.removed[k + look_ahead]);
            if (k % row_grain == row_grain - 1) call_.check_interrupt();
            coreness_[first + layer.removed[k]] = static_cast<std::int64_t>(level_);
            support_.for_each_in_layer(first, layer.removed[k], [&](Index other) {
                if (std::uint64_t{--degrees[other]} + mates[other] <= level)
                    remove(first, other, layer);
            });
        }
    }

    /// Shrinks cliques and follows interlayer edges. Returns whether another round may remove more.
    bool settle_round() {
        for (const Index node : std::exchange(shrunk_, {})) has_shrunk_.clear(node);
        std::vector<Index> losers;
        for (Index layer = 0; layer < layers_.size(); ++layer) {
            for (const Index node : layers_[layer].removed) {
                const Index replica = layer * nodes_ + node;
                if (support_.has_sparse_interlayer())
                    support_.for_each_in_other_layers(
                        replica, [&](Index other) { losers.push_back(other); });
                if (!support_.has_clique(replica) || clique_mates_[node] == 0) continue;
                --clique_mates_[node];
                if (!has_shrunk_[node]) shrunk_.push_back(node);
                has_shrunk_.set(node);
            }
            layers_[layer].removed.clear();
        }
        due_across_ = 0;
        for (const Index replica : losers) {
            const Index node = replica % nodes_;
            --degrees_[replica];
            if (degree(replica - node, node) > level_) continue;
            remove(replica - node, node, layers_[replica / nodes_]);
            ++due_across_;
        }
        return !shrunk_.empty() || due_across_ > 0;
    }

    const Call& call_;
    const Support& support_;
    Index nodes_;
    std::span<std::int64_t> coreness_;  ///< Each cell starts empty, which is negative.
    LargeVector<Index> degrees_;  ///< A degree counts the remaining neighbours outside the clique.
    LargeVector<Index> clique_mates_;
    std::vector<Layer> layers_;
    std::vector<Index> shrunk_;  ///< The cliques of these nodes lost a replica in the last round.
    Bitmap has_shrunk_;
    std::size_t due_across_ = 0;
    std::uint64_t level_ = 0;
};

void kcore(const Call& call) {
    const bool supra = call.get<std::string_view>("method") == "supra";
    const Network& network = call.network();
    const Support support(call, supra);
    const auto replicas = call.table("replicas").integers("kcore");
    Peeling(call, support, replicas).run();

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
        .tables = {Table("nodes", Rows::nodes, "One row a node.")
                       .integer("kcore", "The node's coreness."),
                   Table("replicas", Rows::replicas, "One row a replica.")
                       .integer("kcore", "The replica's coreness.")},
        .takes_pair_coupling = true};
}

}  // namespace muxflow::versatility
