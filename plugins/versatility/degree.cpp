// Multi-degree and multi-strength: the entries of a replica's row and column, counted and summed,
// then added over a node's replicas. The total is in + out for directed edges; an undirected edge
// counts once. An interlayer edge between coupled replicas is one entry with both weights.
//
// Source: De Domenico and others (2013), "Mathematical formulation of multilayer networks".
// Cost: O(edges + replicas).
#include <array>

#include <muxflow/plugin.hpp>
#include <muxflow/toolkit/cliques.hpp>

#include "versatility/scores.hpp"

namespace muxflow::versatility {
namespace {

struct Amount {
    std::int64_t count = 0;
    double weight = 0;

    Amount& operator+=(const Amount& other) {
        count += other.count;
        weight += other.weight;
        return *this;
    }
};

Amount amount_of(const Row& row) {
    return {static_cast<std::int64_t>(row.size()), row.strength()};
}

/// Returns the coupling that leaves a replica. Along an interlayer edge it adds weight only.
Amount coupling_from(const Network& network, Index replica, const std::vector<Index>& cliques) {
    Amount coupling;
    if (in_clique(network, replica)) {
        coupling.count = cliques[network.node_of(replica)] - 1;
        coupling.weight = network.coupling().all_pairs * static_cast<double>(coupling.count);
    } else {
        network.for_each_sparse_coupling_arc(replica, [&](Index /*to*/, double weight) {
            coupling += {1, weight};
        });
    }
    for (const Index target : network.interlayer()[replica].targets)
        coupling.count -= network.coupling_weight(replica, target) > 0 ? 1 : 0;
    return coupling;
}

/// The three amounts are in, out and total.
struct Degrees {
    std::array<Amount, 3> amounts;

    void add(const Amount& in, const Amount& out, bool directed) {
        amounts[0] += in;
        amounts[1] += out;
        amounts[2] += out;
        if (directed) amounts[2] += in;
    }
};

void degree(const Call& call) {
    constexpr std::array count_columns{"in_degree", "out_degree", "degree"};
    constexpr std::array weight_columns{"in_strength", "out_strength", "strength"};
    const Network& out = call.network();
    const Network in = call.transposed();
    const auto which = call.get<std::string_view>("edges");
    const bool inside = which != "inter";
    const bool between = which != "intra";
    const bool coupling_directed = out.interlayer_directed() || !out.coupling().symmetric();
    const std::vector<Index> cliques = clique_sizes(out);

    std::array<std::span<std::int64_t>, 3> counts;
    std::array<Out, 3> weights;
    for (std::size_t k = 0; k < 3; ++k) {
        counts[k] = call.table("replicas").integers(count_columns[k]);
        weights[k] = call.table("replicas").reals(weight_columns[k]);
    }
    call.for_each(out.replicas(), row_grain, [&](Index replica) {
        Degrees degrees;
        if (inside)
            degrees.add(amount_of(in.intralayer()[replica]), amount_of(out.intralayer()[replica]),
                        out.directed(out.layer_of(replica)));
        if (between) {
            degrees.add(amount_of(in.interlayer()[replica]), amount_of(out.interlayer()[replica]),
                        out.interlayer_directed());
            degrees.add(coupling_from(in, replica, cliques), coupling_from(out, replica, cliques),
                        coupling_directed);
        }
        for (std::size_t k = 0; k < 3; ++k) {
            counts[k][replica] = degrees.amounts[k].count;
            weights[k][replica] = degrees.amounts[k].weight;
        }
    });
    for (std::size_t k = 0; k < 3; ++k) {
        sum_replicas<std::int64_t>(call, counts[k], call.table("nodes").integers(count_columns[k]));
        sum_replicas<double>(call, weights[k], call.table("nodes").reals(weight_columns[k]));
    }
}

Table degree_table(const char* name, Rows rows, const char* help) {
    return Table(name, rows, help)
        .integer("in_degree", "Edges that arrive.")
        .integer("out_degree", "Edges that leave.")
        .integer("degree", "In plus out for directed edges; an undirected edge counts once.")
        .real("in_strength", "The weight that arrives.")
        .real("out_strength", "The weight that leaves.")
        .real("strength", "The total weight, counted like degree.");
}

}  // namespace

Op degree_op() {
    return {.name = "degree",
            .help = "The number and weight of a node's edges in all layers.",
            .run = degree,
            .params = {Param::choice(
                "edges", "Intralayer edges, interlayer edges (coupling included), or both.",
                {"intra", "inter", "all"})},
            .tables = {degree_table("nodes", Rows::nodes, "Sums over each node's replicas."),
                       degree_table("replicas", Rows::replicas, "The values before summing.")},
            .takes_pair_coupling = true};
}

}  // namespace muxflow::versatility
