#include "helpers/dense.hpp"

namespace muxflow::host {
namespace {

/// Removes, for k = 1, 2, ..., all that have fewer than k neighbours left.
arma::vec naive_coreness(const arma::mat& matrix) {
    const arma::mat support = without_loops(pattern(matrix + matrix.t()));
    arma::vec coreness(matrix.n_rows, arma::fill::zeros);
    arma::vec alive(matrix.n_rows, arma::fill::ones);
    for (double k = 1; arma::accu(alive) > 0; ++k) {
        for (double before = -1; before != arma::accu(alive);) {
            before = arma::accu(alive);
            alive %= arma::conv_to<arma::vec>::from(support * alive >= k);
        }
        coreness += alive;
    }
    return coreness;
}

TEST_CASE("degrees are the dense matrix's row and column sums") {
    const Sketch sketch = random_sketch(GENERATE(range(0, sketch_variety)));
    const std::string edges = GENERATE("intra", "inter", "all");
    arma::mat matrix = edges == "intra" ? intra(sketch) : supra(sketch);
    if (edges == "inter") matrix -= intra(sketch);
    const Outcome outcome =
        measure("versatility.degree", sketch.network(), "edges = '" + edges + "'");
    Sketch uncoupled = sketch;
    uncoupled.coupling = {};
    arma::mat listed = edges == "intra" ? intra(uncoupled) : supra(uncoupled);
    if (edges == "inter") listed -= intra(uncoupled);
    const bool coupling_directed = !sketch.coupling.is_symmetric();
    const auto check = [&](const std::string& name, const arma::mat& entries,
                           const arma::mat& listed_entries) {
        const arma::vec in = arma::sum(entries, 0).t();
        const arma::vec out = arma::sum(entries, 1);
        CHECK(distance(outcome.numbers("replicas.in_" + name), to_numbers(in)) < 1e-12);
        CHECK(distance(outcome.numbers("nodes.out_" + name),
                       to_numbers(arma::sum(by_node(sketch, out), 1))) < 1e-12);
        arma::vec total = out;
        if (sketch.directed || coupling_directed) total += in;
        if (!sketch.directed && coupling_directed) total -= arma::sum(listed_entries, 0).t();
        CHECK(distance(outcome.numbers("replicas." + name), to_numbers(total)) < 1e-12);
    };
    check("degree", pattern(matrix), pattern(listed));
    check("strength", matrix, listed);
}

TEST_CASE("temporal coupling is directed even between undirected layers") {
    const Sketch sketch{2, 3, false, {{0, 1}, {2, 3}}, temporal(0.5)};
    const Outcome outcome = measure("versatility.degree", sketch.network(), "edges = 'all'");
    CHECK(outcome.numbers("replicas.degree") == Numbers{2, 2, 3, 3, 1, 1});
    CHECK(outcome.numbers("nodes.strength") == Numbers{4, 4});
}

TEST_CASE("coreness equals naive peeling") {
    const Sketch sketch = random_sketch(GENERATE(range(0, 2 * sketch_variety)));
    const Outcome whole = measure("versatility.kcore", sketch.network());
    const arma::vec cores = naive_coreness(supra(sketch));
    CHECK(whole.numbers("replicas.kcore") == to_numbers(cores));
    CHECK(whole.numbers("nodes.kcore") == to_numbers(arma::max(by_node(sketch, cores), 1)));
    CHECK(measure("versatility.kcore", sketch.network(), "method = 'layer_min'")
              .numbers("nodes.kcore") ==
          to_numbers(arma::min(by_node(sketch, naive_coreness(intra(sketch))), 1)));
}

TEST_CASE("multiplexity and participation follow their formulas") {
    const Sketch sketch = random_sketch(GENERATE(range(0, sketch_variety)));
    const arma::mat support = pattern(intra(sketch));
    const arma::mat degrees =
        by_node(sketch, arma::sum(sketch.directed ? arma::mat(support + support.t()) : support, 1));
    Numbers participation;
    for (Index node = 0; node < sketch.nodes; ++node) {
        const double all = arma::accu(degrees.row(node));
        participation.push_back(all == 0 || sketch.layers == 1
                                    ? 0
                                    : sketch.layers / (sketch.layers - 1.0) *
                                          (1 - arma::accu(arma::square(degrees.row(node) / all))));
    }
    const Outcome outcome = measure("versatility.multiplexity", sketch.network());
    CHECK(distance(outcome.numbers("nodes.multiplexity"),
                   to_numbers(arma::mean(pattern(degrees), 1))) < 1e-14);
    CHECK(distance(outcome.numbers("nodes.participation"), participation) < 1e-14);
}

}  // namespace
}  // namespace muxflow::host
