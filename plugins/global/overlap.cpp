// How much two layers share. Over edges: Jaccard = Σmin/Σmax and Dice = 2Σmin/(Σ + Σ). Over present
// nodes: those in both, over their union and over N. all_layers = L·Σ(min over all layers)/Σ(all
// edges). 0/0 is 0. Beside a directed layer, an undirected edge counts as two arcs.
//
// Source: De Domenico, Porter and Arenas (2015), "MuxViz".
// Cost: O(Σ m² + N·L²/64), where a pair of nodes is joined in m layers. Layers that share nothing
// cost nothing.
#include <algorithm>
#include <bit>

#include <muxflow/plugin.hpp>
#include <muxflow/toolkit/batches.hpp>
#include <muxflow/toolkit/vectors.hpp>

namespace muxflow::global {
namespace {

/// Returns part/whole, or 0 if the whole is 0.
double share(double part, double whole) {
    return whole > 0 ? part / whole : 0;
}

struct SharedWeight {
    /// This holds Σmin for a ≤ b at a·L + b, so its diagonal has each layer's own weight.
    Vector pairs;
    double everywhere = 0;
};

struct EdgeInLayer {
    Index target;
    Index layer;
    double weight;
};

/// Adds the overlap of the edges that leave one node, sorted by target and then by layer.
void add_shared(std::span<const EdgeInLayer> edges, std::size_t layers, SharedWeight& shared) {
    for (std::size_t first = 0; first < edges.size(); ++first) {
        double least = edges[first].weight;
        std::size_t other = first;
        for (; other < edges.size() && edges[other].target == edges[first].target; ++other) {
            shared.pairs[edges[first].layer * layers + edges[other].layer] +=
                std::min(edges[first].weight, edges[other].weight);
            least = std::min(least, edges[other].weight);
        }
        if (other - first == layers) shared.everywhere += least;
    }
}

SharedWeight shared_edge_weight(const Call& call) {
    const Network& network = call.network();
    const bool weighted = call.get<bool>("weighted");
    const std::size_t layers = network.layers();
    bool any_directed = false;
    for (Index layer = 0; layer < layers; ++layer)
        any_directed = any_directed || network.directed(layer);

    const std::size_t grain = network.nodes() / 64 + 1;
    const auto count_block = [&](std::size_t block) {
        SharedWeight shared{Vector(layers * layers)};
        std::vector<EdgeInLayer> edges;
        for (auto node = static_cast<Index>(block * grain);
             node < std::min<std::size_t>(network.nodes(), (block + 1) * grain); ++node) {
            call.check_interrupt();
            edges.clear();
            for (Index layer = 0; layer < layers; ++layer) {
                const Row row = network.intralayer()[network.replica(layer, node)];
                for (std::size_t k = 0; k < row.size() && (any_directed || row.targets[k] <= node);
                     ++k)
                    edges.push_back({row.targets[k], layer, weighted ? row.weight(k) : 1});
            }
            std::ranges::sort(edges, {}, [](const EdgeInLayer& edge) {
                return std::uint64_t{edge.target} << 32 | edge.layer;
            });
            add_shared(edges, layers, shared);
        }
        return shared;
    };
    SharedWeight all{Vector(layers * layers)};
    for_each_batch(call, (network.nodes() + grain - 1) / grain, count_block,
                   [&](const SharedWeight& part) {
                       add_scaled(call, all.pairs, 1, part.pairs);
                       all.everywhere += part.everywhere;
                   });
    return all;
}

/// Returns the number of nodes present in both a and b, at a·L + b.
Vector shared_nodes(const Call& call) {
    const Network& network = call.network();
    const std::size_t layers = network.layers();
    std::vector present(layers, std::vector<std::uint64_t>(network.nodes() / 64 + 1));
    call.for_each(network.layers(), 1, [&](Index layer) {
        for (Index node = 0; node < network.nodes(); ++node) {
            if (network.present(network.replica(layer, node)))
                present[layer][node / 64] |= std::uint64_t{1} << node % 64;
        }
    });
    Vector shared(layers * layers);
    call.for_each(shared.size(), layers, [&](std::size_t pair) {
        for (std::size_t word = 0; word < present[0].size(); ++word)
            shared[pair] +=
                std::popcount(present[pair / layers][word] & present[pair % layers][word]);
    });
    return shared;
}

void overlap(const Call& call) {
    const std::size_t layers = call.network().layers();
    const SharedWeight edges = shared_edge_weight(call);
    const Vector nodes = shared_nodes(call);
    const ResultTable pairs = call.table("pairs");
    const Out edge_jaccard = pairs.reals("edge_jaccard");
    const Out edge_dice = pairs.reals("edge_dice");
    const Out node_jaccard = pairs.reals("node_jaccard");
    const Out node_share = pairs.reals("node_share");
    double all_weight = 0;
    double all_jaccard = 0;
    for (std::size_t a = 0; a < layers; ++a) {
        all_weight += edges.pairs[a * layers + a];
        for (std::size_t b = 0; b < layers; ++b) {
            const std::size_t pair = a * layers + b;
            const double common = edges.pairs[std::min(a, b) * layers + std::max(a, b)];
            const double both = edges.pairs[a * layers + a] + edges.pairs[b * layers + b];
            edge_jaccard[pair] = share(common, both - common);
            edge_dice[pair] = share(2 * common, both);
            node_jaccard[pair] =
                share(nodes[pair], nodes[a * layers + a] + nodes[b * layers + b] - nodes[pair]);
            node_share[pair] = nodes[pair] / call.network().nodes();
            all_jaccard += a != b ? edge_jaccard[pair] : 0;
        }
    }
    call.table("summary").set_real(
        "mean_edge_jaccard",
        layers > 1 ? all_jaccard / static_cast<double>(layers * (layers - 1)) : no_real);
    call.table("summary").set_real(
        "all_layers", share(static_cast<double>(layers) * edges.everywhere, all_weight));
}

}  // namespace

Op overlap_op() {
    return {
        .name = "overlap",
        .help = "How many edges and nodes each two layers share.",
        .run = overlap,
        .params = {Param::boolean("weighted", "Whether edges count by their weights.", false)},
        .tables = {Table("pairs", Rows::layer_pairs, "All ordered pairs of layers.")
                       .real("edge_jaccard", "Edges in both over edges in either.")
                       .real("edge_dice", "Edges in both over the mean number of edges.")
                       .real("node_jaccard", "Nodes present in both over those present in either.")
                       .real("node_share", "Nodes present in both over all nodes."),
                   Table("summary", Rows::one, "The whole network.")
                       .real("mean_edge_jaccard",
                             "The mean over pairs of different layers; empty for one layer.")
                       .real("all_layers", "The share of edges that every layer has.")},
        .takes_pair_coupling = true};
}

}  // namespace muxflow::global
