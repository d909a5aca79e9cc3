#include "data/network/builder.hpp"
#include "helpers/dense.hpp"

namespace muxflow::host {
namespace {

/// A layer's edges, an undirected one once.
arma::mat edges_once(const Sketch& sketch, Index layer) {
    const arma::mat block = layer_block(sketch, supra(sketch), layer);
    return sketch.directed ? block : arma::mat(arma::trimatu(block));
}

arma::vec present_in(const arma::mat& edges) {
    return pattern(arma::sum(edges + edges.t(), 1));
}

TEST_CASE("the summary counts what the dense layers hold") {
    const Sketch sketch = random_sketch(GENERATE(range(0, sketch_variety)));
    arma::mat expected(sketch.layers, 5);
    arma::vec anywhere = arma::zeros(sketch.nodes);
    for (Index layer = 0; layer < sketch.layers; ++layer) {
        const arma::mat edges = edges_once(sketch, layer);
        anywhere += present_in(edges);
        const double density =
            arma::accu(without_loops(pattern(layer_block(sketch, supra(sketch), layer)))) /
            sketch.nodes / (sketch.nodes - 1);
        expected.row(layer) = {arma::accu(present_in(edges)), arma::accu(pattern(edges)),
                               arma::trace(pattern(edges)), arma::accu(edges), density};
    }
    const Outcome outcome = measure("global.summary", sketch.network());
    const Names columns{"nodes", "edges", "loops", "weight", "density"};
    for (std::size_t k = 0; k < columns.size(); ++k)
        CHECK(distance(outcome.numbers("layers." + columns[k]), to_numbers(expected.col(k))) <
              1e-13);
    CHECK(outcome.number("summary.edges") == arma::accu(expected.col(1)));
    CHECK(outcome.number("summary.edges") + outcome.number("summary.interlayer_edges") ==
          static_cast<double>(sketch.arcs.size()));
    CHECK(outcome.number("summary.isolated_nodes") ==
          static_cast<double>(arma::accu(anywhere == 0)));
}

TEST_CASE("overlaps equal the dense minima and maxima") {
    const Sketch sketch = random_sketch(GENERATE(range(0, sketch_variety)));
    const bool weighted = GENERATE(false, true);
    const auto edges = [&](Index layer) {
        return weighted ? edges_once(sketch, layer) : pattern(edges_once(sketch, layer));
    };
    arma::mat expected(sketch.layers * sketch.layers, 4);
    arma::mat least = edges(0);
    double all = 0;
    for (Index a = 0; a < sketch.layers; ++a) {
        least = arma::min(least, edges(a));
        all += arma::accu(edges(a));
        for (Index b = 0; b < sketch.layers; ++b) {
            const double common = arma::accu(arma::min(edges(a), edges(b)));
            const double both = arma::dot(present_in(edges(a)), present_in(edges(b)));
            expected.row(a * sketch.layers + b) = {
                common / arma::accu(arma::max(edges(a), edges(b))),
                2 * common / arma::accu(edges(a) + edges(b)),
                both / arma::accu(present_in(edges(a) + edges(b))), both / sketch.nodes};
        }
    }
    expected.replace(arma::datum::nan, 0);
    const Outcome outcome =
        measure("global.overlap", sketch.network(), fmt::format("weighted = {}", weighted));
    const Names columns{"edge_jaccard", "edge_dice", "node_jaccard", "node_share"};
    for (std::size_t k = 0; k < columns.size(); ++k)
        CHECK(distance(outcome.numbers("pairs." + columns[k]), to_numbers(expected.col(k))) <
              1e-13);
    const double off_diagonal =
        arma::accu(without_loops(arma::reshape(expected.col(0), sketch.layers, sketch.layers)));
    CHECK(distance(
              {outcome.number("summary.mean_edge_jaccard"), outcome.number("summary.all_layers")},
              {sketch.layers > 1 ? off_diagonal / (sketch.layers * (sketch.layers - 1)) : no_real,
               sketch.layers * arma::accu(least) / all}) < 1e-13);
}

TEST_CASE("one layer has no mean overlap with other layers") {
    const Outcome outcome = measure("global.overlap", Sketch{3, 1, false, {{0, 1}}}.network());
    CHECK(std::isnan(outcome.number("summary.mean_edge_jaccard")));
    CHECK(outcome.number("summary.all_layers") == 1);
}

TEST_CASE("beside a directed layer an undirected edge overlaps as two arcs") {
    const Network network = mixed_directions();
    CHECK(measure("global.overlap", network).number("summary.mean_edge_jaccard") == 0.5);
}

}  // namespace
}  // namespace muxflow::host
