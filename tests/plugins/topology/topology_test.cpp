#include <bit>

#include "helpers/dense.hpp"

namespace muxflow::host {
namespace {

/// Floyd and Warshall. A 0 is no edge.
arma::mat all_distances(arma::mat lengths) {
    lengths.replace(0, arma::datum::inf);
    lengths.diag().zeros();
    for (arma::uword via = 0; via < lengths.n_rows; ++via) {
        lengths = arma::min(lengths, arma::repmat(lengths.col(via), 1, lengths.n_rows) +
                                         arma::repmat(lengths.row(via), lengths.n_rows, 1))
                      .eval();
    }
    return lengths;
}

/// 1 where a path joins two rows, ignoring direction.
arma::mat joined(const arma::mat& matrix) {
    return arma::conv_to<arma::mat>::from(all_distances(matrix + matrix.t()) < arma::datum::inf);
}

/// All zeros if no component has two rows.
arma::vec largest_component(const arma::mat& matrix) {
    const arma::mat together = joined(matrix);
    const arma::vec members = together.col(arma::sum(together).index_max());
    return members * (arma::accu(members) > 1 ? 1 : 0);
}

/// The size of the largest viable set, by trying every set of nodes.
int brute_force_viable(const Sketch& sketch) {
    std::vector<unsigned> neighbours(sketch.replicas());
    for (const Arc& arc : sketch.arcs) {
        if (arc.from / sketch.nodes != arc.to / sketch.nodes) continue;
        neighbours[arc.from] |= 1U << arc.to % sketch.nodes;
        neighbours[arc.to] |= 1U << arc.from % sketch.nodes;
    }
    const auto connected = [&](unsigned set, Index layer) {
        unsigned reached = set & -set;
        for (unsigned done = 0; done != reached;) {
            const int node = std::countr_zero(reached & ~done);
            done |= 1U << node;
            reached |= neighbours[layer * sketch.nodes + node] & set;
        }
        return reached == set;
    };
    int best = 1;
    for (unsigned set = (1U << sketch.nodes) - 1; set > 0; --set) {
        Index layer = 0;
        while (std::popcount(set) > best && layer < sketch.layers && connected(set, layer)) ++layer;
        if (layer == sketch.layers) best = std::popcount(set);
    }
    return best > 1 ? best : 0;
}

TEST_CASE("the four components equal those found by brute force") {
    const Sketch sketch = random_sketch(GENERATE(range(0, sketch_variety)));
    const arma::mat matrix = supra(sketch);
    arma::mat shared = arma::ones(sketch.nodes, sketch.nodes);
    arma::vec in_all = arma::ones(sketch.nodes);
    for (Index layer = 0; layer < sketch.layers; ++layer) {
        shared %= layer_block(sketch, matrix, layer);
        in_all %= largest_component(layer_block(sketch, matrix, layer));
    }
    const Outcome outcome = measure("topology.components", sketch.network());
    CHECK(outcome.number("summary.lcc_replicas") == arma::accu(largest_component(matrix)));
    CHECK(outcome.number("summary.lcc") ==
          arma::accu(arma::max(by_node(sketch, largest_component(matrix)), 1)));
    CHECK(outcome.numbers("nodes.in_lic") == to_numbers(largest_component(shared)));
    CHECK(outcome.numbers("nodes.in_layer_lccs") == to_numbers(in_all));
    CHECK(outcome.number("summary.lvc") == brute_force_viable(sketch));
}

TEST_CASE("the viable component need not lie in the layers' largest ones, and the earliest wins") {
    // Pairs 4–5 and 6–7 are viable; the paths over 0 to 3 and 8 share no viable pair.
    const Sketch sketch{
        9,
        2,
        false,
        {{0, 1}, {1, 2}, {2, 3}, {6, 7}, {4, 5}, {9, 11}, {11, 17}, {17, 10}, {15, 16}, {13, 14}}};
    CHECK(measure("topology.components", sketch.network()).numbers("nodes.in_lvc") ==
          Numbers{0, 0, 0, 0, 1, 1, 0, 0, 0});
}

TEST_CASE("paths equal Floyd and Warshall's") {
    const Sketch sketch = random_sketch(GENERATE(range(0, sketch_variety)));
    const bool weighted = GENERATE(false, true);
    const bool inverse = GENERATE(false, true) && weighted;
    const arma::mat lengths_of_arcs = inverse ? (1 / supra(sketch)).eval() : supra(sketch);
    const arma::mat between_replicas =
        all_distances(weighted ? lengths_of_arcs : pattern(supra(sketch)));
    arma::mat d(sketch.nodes, sketch.nodes, arma::fill::value(arma::datum::inf));
    for (Index a = 0; a < sketch.replicas(); a += sketch.nodes) {
        for (Index b = 0; b < sketch.replicas(); b += sketch.nodes)
            d = arma::min(d, between_replicas.submat(a, b, arma::size(d)));
    }
    const arma::vec closeness = arma::sum(without_loops(1 / d), 1) / (sketch.nodes - 1);
    const arma::vec lengths = d.elem(arma::find(d > 0 && d < arma::datum::inf));
    const Outcome outcome = measure("topology.paths", sketch.network(),
                                    fmt::format("pairs = true, weighted = {}, lengths = '{}'",
                                                weighted, inverse ? "inverse" : "weights"));
    CHECK(distance(outcome.numbers("nodes.closeness"), to_numbers(closeness)) < 1e-12);
    CHECK(
        distance({outcome.number("summary.mean_path_length"), outcome.number("summary.efficiency"),
                  outcome.number("summary.diameter"), outcome.number("summary.standard_error")},
                 {arma::mean(lengths), arma::mean(closeness), lengths.max(), 0}) < 1e-12);
    CHECK(distance(outcome.numbers("pairs.similarity"), to_numbers(1 / (1 + d.t()))) < 1e-12);
    CHECK(distance(outcome.numbers("pairs.distance"),
                   to_numbers(d.replace(arma::datum::inf, no_real).t())) < 1e-12);
}

TEST_CASE("a ring longer than a batch of searches has its closed forms") {
    Sketch ring{301, 2, true};
    for (Index node = 0; node < 301; ++node) ring.arcs.push_back({node, (node + 1) % 301});
    const Outcome outcome = measure("topology.paths", ring.network());
    CHECK(outcome.number("summary.mean_path_length") == 150.5);
    CHECK(outcome.number("summary.diameter") == 300);
    CHECK(distance(outcome.numbers("nodes.closeness"),
                   Numbers(301, arma::mean(1 / arma::regspace(1, 300)))) < 1e-14);
}

TEST_CASE("a sample's standard errors are as large as its real errors") {
    const Network network =
        run_op("generate", "nodes = 300, degree = 2, directed = true").network();
    const Outcome exact = measure("topology.paths", network);
    constexpr int samples = 60;
    arma::mat errors(3, samples);
    arma::mat reported(3, samples);
    for (std::uint64_t seed = 0; seed < samples; ++seed) {
        const Outcome sample =
            run_op("topology.paths", "sources = 100", {.network = network, .seed = seed});
        const auto error = [&](const char* column) {
            return sample.number(column) - exact.number(column);
        };
        errors.col(seed) = {error("summary.mean_path_length"), error("summary.efficiency"),
                            error("nodes.closeness")};
        reported.col(seed) = {sample.number("summary.standard_error"),
                              sample.number("summary.efficiency_standard_error"),
                              sample.number("nodes.standard_error")};
    }
    CHECK(distance(to_numbers(arma::sqrt(arma::sum(arma::square(errors), 1) /
                                         arma::sum(arma::square(reported), 1))),
                   {1, 1, 1}) < 0.25);
}

TEST_CASE("layer similarity equals the dense Frobenius norms") {
    const int seed = GENERATE(range(0, 25));
    const bool weighted = GENERATE(false, true);
    Sketch sketch = random_sketch(seed);
    if (seed == 24) {  // more nodes than one batch holds
        sketch = {70, 3, false};
        for (Index from = 0; from < 210; ++from)
            sketch.arcs.push_back({from, from / 70 * 70 + (from + 1 + from / 70 * 2) % 70});
    }
    std::vector<arma::mat> distances;
    for (Index layer = 0; layer < sketch.layers; ++layer) {
        distances.push_back(all_distances(
            layer_block(sketch, weighted ? supra(sketch) : pattern(supra(sketch)), layer)));
        distances.back().replace(arma::datum::inf, 1e8);
    }
    arma::vec norms(sketch.layers * sketch.layers);
    for (Index pair = 0; pair < norms.size(); ++pair)
        norms[pair] =
            arma::norm(distances[pair / sketch.layers] - distances[pair % sketch.layers], "fro");
    CHECK(distance(measure("topology.layer_similarity", sketch.network(),
                           fmt::format("weighted = {}", weighted))
                       .numbers("pairs.path_similarity"),
                   to_numbers(1 - norms / std::max(norms.max(), 1e-300))) < 1e-12);
}

}  // namespace
}  // namespace muxflow::host
