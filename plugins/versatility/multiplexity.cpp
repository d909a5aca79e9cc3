// Multiplexity: the share of layers in which a node is present. Participation: L/(L−1)·(1 − Σ pₐ²),
// where pₐ is the share of the node's total degree that lies in layer a; 0 for an isolated node and
// for a single layer. A replica's values are its terms of these two sums.
//
// Source: Battiston, Nicosia and Latora (2014), "Structural measures for multiplex networks".
// Cost: O(replicas), and the transpose if directed.
#include <muxflow/plugin.hpp>

#include "versatility/scores.hpp"

namespace muxflow::versatility {
namespace {

void multiplexity(const Call& call) {
    const Network& out = call.network();
    const Network in = call.transposed();
    const double layers = out.layers();
    const double evenness = layers > 1 ? layers / (layers - 1) : 0;
    const auto degree_of = [&](Index layer, Index node) {
        const Index replica = out.replica(layer, node);
        return static_cast<double>(out.intralayer()[replica].size() +
                                   (out.directed(layer) ? in.intralayer()[replica].size() : 0));
    };
    const Out presence = call.table("nodes").reals("multiplexity");
    const Out presence_terms = call.table("replicas").reals("multiplexity");
    const Out participation_terms = call.table("replicas").reals("participation");
    call.for_each(out.nodes(), row_grain, [&](Index node) {
        double all = 0;
        double present = 0;
        for (Index layer = 0; layer < out.layers(); ++layer) all += degree_of(layer, node);
        for (Index layer = 0; layer < out.layers(); ++layer) {
            const double share = all > 0 ? degree_of(layer, node) / all : 0;
            present += share > 0 ? 1 : 0;
            presence_terms[out.replica(layer, node)] = share > 0 ? 1 / layers : 0;
            participation_terms[out.replica(layer, node)] = evenness * share * (1 - share);
        }
        presence[node] = present / layers;
    });
    sum_replicas<double>(call, participation_terms, call.table("nodes").reals("participation"));
}

}  // namespace

Op multiplexity_op() {
    return {
        .name = "multiplexity",
        .help = "How widely a node's edges spread over the layers.",
        .run = multiplexity,
        .tables = {Table("nodes", Rows::nodes, "One row a node.")
                       .real("multiplexity", "The share of layers in which the node has an edge.")
                       .real("participation",
                             "0 if all its edges lie in one layer, 1 if they spread evenly."),
                   Table("replicas", Rows::replicas, "The values before summing.")
                       .real("multiplexity", "1/L if the replica has an edge, else 0.")
                       .real("participation",
                             "L/(L−1)·p·(1−p), for its share p of the node's degree.")},
        .takes_pair_coupling = true};
}

}  // namespace muxflow::versatility
