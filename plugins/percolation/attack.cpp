// A targeted attack: nodes are removed by falling score from the undirected union of the layers,
// and the two largest components are measured after each. The critical fraction is the share
// removed where the second largest first peaks.
//
// Source: Albert, Jeong and Barabási (2000); run backwards with union-find, after Newman and Ziff
// (2000).
// Cost: O(edges + replicas + N log N).
#include <algorithm>
#include <map>
#include <numeric>

#include <fmt/format.h>
#include <muxflow/plugin.hpp>
#include <muxflow/toolkit/disjoint_sets.hpp>
#include <muxflow/toolkit/vectors.hpp>

namespace muxflow::percolation {
namespace {

InputColumn score_column(const Call& call, const InputTable& table) {
    if (const auto by = call.find<std::string_view>("by")) return table[*by];
    for (std::size_t position = 0; position < table.columns(); ++position) {
        if (!table.column(position).key()) return table.column(position);
    }
    throw Error("the table in 'order' has only keys; it needs a column of scores");
}

std::vector<Index> removal_order(const Call& call) {
    const auto table = call.get<InputTable>("order");
    const InputColumn column = score_column(call, table);
    const auto nodes = table["node"].indices();
    Vector scores(call.network().nodes(), no_real);
    for (std::size_t row = 0; row < table.rows(); ++row) {
        if (!std::isnan(scores[nodes[row]]))
            throw Error(fmt::format(
                "the table in 'order' has two rows for the node '{}'; give one score a node, such "
                "as a metric's table 'nodes'",
                call.node_label(nodes[row])));
        scores[nodes[row]] = column.number(row);
    }
    std::vector<Index> order(scores.size());
    std::iota(order.begin(), order.end(), 0);
    for (const Index node : order) {
        if (std::isnan(scores[node]))
            throw Error(fmt::format(
                "the table in 'order' has no {} for the node '{}'; every node needs one",
                column.name(), call.node_label(node)));
    }
    std::ranges::stable_sort(order, std::greater{}, [&](Index node) { return scores[node]; });
    return order;
}

/// Keeps components that only grow, and counts how many there are of each size.
class GrowingComponents {
public:
    explicit GrowingComponents(Index nodes) : sets_(nodes), added_(nodes) {}

    void add(Index node) {
        added_[node] = true;
        ++counts_[1];
    }

    /// Does nothing if `other` has not been added.
    void join(Index node, Index other) {
        if (!added_[other] || sets_.find(node) == sets_.find(other)) return;
        for (const Index size : {sets_.size_of(node), sets_.size_of(other)}) {
            if (--counts_[size] == 0) counts_.erase(size);
        }
        sets_.unite(node, other);
        ++counts_[sets_.size_of(node)];
    }

    Index largest() const { return counts_.rbegin()->first; }

    Index second() const {
        if (counts_.rbegin()->second > 1) return largest();
        return counts_.size() > 1 ? std::next(counts_.rbegin())->first : 0;
    }

private:
    DisjointSets sets_;
    std::vector<bool> added_;
    std::map<Index, Index> counts_;
};

void attack(const Call& call) {
    const Network& out = call.network();
    const Network in = call.transposed();
    const std::vector<Index> order = removal_order(call);
    const ResultTable curve = call.table("curve", order.size() + 1);
    const auto removed = curve.integers("removed");
    const auto largest = curve.integers("largest");
    const auto second = curve.integers("second");
    std::iota(removed.begin(), removed.end(), 0);
    largest.back() = second.back() = 0;

    GrowingComponents components(out.nodes());
    for (std::size_t step = order.size(); step-- > 0;) {
        call.check_interrupt();
        const Index node = order[step];
        components.add(node);
        for (Index layer = 0; layer < out.layers(); ++layer) {
            for (const Index other : out.intralayer()[out.replica(layer, node)].targets)
                components.join(node, other);
            if (!out.directed(layer)) continue;
            for (const Index other : in.intralayer()[out.replica(layer, node)].targets)
                components.join(node, other);
        }
        largest[step] = components.largest();
        second[step] = components.second();
    }
    call.table("summary").set_real(
        "critical_fraction",
        static_cast<double>(std::ranges::max_element(second) - second.begin()) / out.nodes());
}

}  // namespace

Op attack_op() {
    return {
        .name = "attack",
        .help = "How the union of the layers falls apart as the highest-scoring nodes are removed.",
        .run = attack,
        .params = {Param::table(
                       "order",
                       "A score for every node. Among equal scores the earliest node goes first.")
                       .required(),
                   Param::text("by", "The column of scores. Left out: the first that is no key.")},
        .tables = {Table("curve", Rows::custom,
                         "One row for each number of nodes removed, from 0 to N.")
                       .integer("removed", "Nodes removed.")
                       .key()
                       .integer("largest", "Nodes in the largest component.")
                       .integer("second", "Nodes in the second largest."),
                   Table("summary", Rows::one, "The whole curve.")
                       .real("critical_fraction",
                             "The share removed where the second component first peaks.")
                       .hint(Hint::mark_by_share)},
        .takes_pair_coupling = true};
}

}  // namespace muxflow::percolation
