// The summary gives the size of a network and of each layer. It counts intralayer edges, an
// undirected one once; a layer's nodes are the present ones. Density is the share of pairs of the N
// nodes that an edge joins, loops aside.
//
// Cost: O(edges + replicas).
#include <muxflow/plugin.hpp>
#include <muxflow/toolkit/vectors.hpp>

namespace muxflow::global {
namespace {

struct LayerSize {
    std::int64_t nodes = 0;
    std::int64_t edges = 0;
    std::int64_t loops = 0;
    double weight = 0;
    double density = 0;
};

LayerSize size_of_layer(const Network& network, Index layer) {
    LayerSize size;
    for (Index node = 0; node < network.nodes(); ++node) {
        const Row row = network.intralayer()[network.replica(layer, node)];
        size.nodes += network.present(network.replica(layer, node)) ? 1 : 0;
        for (std::size_t k = 0;
             k < row.size() && (network.directed(layer) || row.targets[k] <= node); ++k) {
            ++size.edges;
            size.loops += row.targets[k] == node ? 1 : 0;
            size.weight += row.weight(k);
        }
    }
    const double pairs =
        network.nodes() * (network.nodes() - 1.0) / (network.directed(layer) ? 1 : 2);
    size.density = static_cast<double>(size.edges - size.loops) / pairs;
    return size;
}

void summary(const Call& call) {
    const Network& network = call.network();
    const std::vector<LayerSize> sizes =
        call.map_blocks(network.layers(), 1, [&](std::size_t layer, std::size_t /*end*/) {
            return size_of_layer(network, static_cast<Index>(layer));
        });
    const ResultTable layers = call.table("layers");
    LayerSize all;
    for (Index layer = 0; layer < network.layers(); ++layer) {
        const LayerSize& size = sizes[layer];
        layers.integers("nodes")[layer] = size.nodes;
        layers.integers("edges")[layer] = size.edges;
        layers.integers("loops")[layer] = size.loops;
        layers.reals("weight")[layer] = size.weight;
        layers.reals("density")[layer] = size.density;
        layers.integers("directed")[layer] = network.directed(layer) ? 1 : 0;
        all = {0, all.edges + size.edges, all.loops + size.loops, 0, all.density + size.density};
    }
    const double isolated = call.sum(network.nodes(), row_grain, [&](Index node) {
        for (Index layer = 0; layer < network.layers(); ++layer) {
            if (network.present(network.replica(layer, node))) return 0.0;
        }
        return 1.0;
    });
    const ResultTable whole = call.table("summary");
    whole.set_integer("nodes", network.nodes());
    whole.set_integer("layers", network.layers());
    whole.set_integer("edges", all.edges);
    whole.set_integer("interlayer_edges",
                      network.interlayer().entries() / (network.interlayer_directed() ? 1 : 2));
    whole.set_integer("loops", all.loops);
    whole.set_integer("isolated_nodes", isolated);
    whole.set_real("density", all.density / network.layers());
}

}  // namespace

Op summary_op() {
    return {
        .name = "summary",
        .help = "The size of the network and of each layer.",
        .run = summary,
        .tables = {Table("summary", Rows::one, "The whole network.")
                       .integer("nodes", "N, isolated nodes included.")
                       .integer("layers", "L.")
                       .integer("edges", "Intralayer edges; an undirected one counts once.")
                       .integer("interlayer_edges", "Listed interlayer edges, without coupling.")
                       .integer("loops", "Edges from a node to itself.")
                       .hint(Hint::detail)
                       .integer("isolated_nodes", "Nodes without an edge in any layer.")
                       .real("density", "The mean density of the layers."),
                   Table("layers", Rows::layers, "One row a layer.")
                       .integer("nodes", "Those with an edge in the layer.")
                       .integer("edges", "Those in the layer, loops included.")
                       .integer("loops", "Its loops.")
                       .hint(Hint::detail)
                       .real("weight", "The sum over the layer's edges.")
                       .real("density", "The share of pairs of all N nodes that it joins.")
                       .hint(Hint::detail)
                       .integer("directed", "1 if its edges are directed, else 0.")
                       .hint(Hint::detail)},
        .takes_pair_coupling = true};
}

}  // namespace muxflow::global
