// Path similarity of two layers: 1 − ‖Dₐ − Dᵦ‖_F over the largest such norm, where D holds the
// distances within a layer, and 1e8 where there is no path. It is 1 if no two layers differ.
//
// Source: De Domenico, Porter and Arenas (2015), "MuxViz".
// Cost: a search in each layer for each 64 nodes, and O(N²·L²) additions. Only those 64 rows of
// each D are held at a time.
#include <algorithm>
#include <numeric>

#include <muxflow/plugin.hpp>
#include <muxflow/toolkit/batches.hpp>
#include <muxflow/toolkit/vectors.hpp>

#include "topology/search.hpp"

namespace muxflow::topology {
namespace {

constexpr double unreachable = 1e8;

/// Keeps four running sums, so that the additions need not wait for each other.
double squared_distance(const Vector& a, const Vector& b) {
    std::array<double, 4> sums{};
    for (std::size_t i = 0; i < a.size(); i += sums.size()) {
        for (std::size_t k = 0; k < sums.size(); ++k)
            sums[k] += (a[i + k] - b[i + k]) * (a[i + k] - b[i + k]);
    }
    return sums[0] + sums[1] + sums[2] + sums[3];
}

void layer_similarity(const Call& call) {
    const Network& network = call.network();
    const std::size_t layers = network.layers();
    const bool weighted = call.get<bool>("weighted");
    constexpr std::size_t batch = 64;
    call.require_memory(8.0 * batch * network.replicas() * static_cast<double>(call.workers()),
                        "the search", "use fewer --threads, or fewer layers");

    PerWorker<std::vector<Vector>> scratch(call);
    const auto compare_rows = [&](std::size_t number) {
        std::vector<Index> starts(std::min(batch, network.nodes() - number * batch));
        std::iota(starts.begin(), starts.end(), number * batch);
        // A node's distance to itself is left as it is: equal in all layers.
        std::vector<Vector>& distances = scratch.local(layers);
        for (Index layer = 0; layer < layers; ++layer) {
            distances[layer].assign(batch * network.nodes(), unreachable);
            search_paths(call, {network, weighted, layer}, starts,
                         [&](Index node, const SearchSet& searches, double distance) {
                             searches.for_each([&](std::size_t search) {
                                 distances[layer][node * batch + search] = distance;
                             });
                         });
        }
        Vector squares(layers * layers);
        call.for_each(layers, 1, [&](std::size_t a) {
            for (std::size_t b = 0; b < a; ++b)
                squares[a * layers + b] = squares[b * layers + a] =
                    squared_distance(distances[a], distances[b]);
        });
        return squares;
    };
    Vector squares(layers * layers);
    if (layers > 1)
        for_each_batch(call, (network.nodes() + batch - 1) / batch, compare_rows,
                       [&](const Vector& part) { add_scaled(call, squares, 1, part); });

    const double largest = std::ranges::max(squares);
    assign(call, call.table("pairs").reals("path_similarity"), [&](std::size_t pair) {
        return largest > 0 ? 1 - std::sqrt(squares[pair] / largest) : 1;
    });
}

}  // namespace

Op layer_similarity_op() {
    return {.name = "layer_similarity",
            .help = "How alike the distances within each two layers are.",
            .run = layer_similarity,
            .params = {Param::boolean("weighted", "Whether weights are lengths.", false)},
            .tables = {Table("pairs", Rows::layer_pairs, "All ordered pairs of layers.")
                           .real("path_similarity",
                                 "1 for equal distances, 0 for the two layers that differ most.")},
            .takes_pair_coupling = true};
}

}  // namespace muxflow::topology
