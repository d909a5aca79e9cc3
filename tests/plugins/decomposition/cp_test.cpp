#include "base/random.hpp"
#include "helpers/dense.hpp"

namespace muxflow::host {
namespace {

/// Source nodes, source layers, target nodes and target layers, with a column for each component.
using Factors = std::array<arma::mat, 4>;

Factors factors_of(const Outcome& outcome) {
    const arma::uword rank = outcome.table("weights").rows;
    const auto factor = [&](const char* column) {
        const arma::vec values(outcome.numbers(column));
        return arma::mat(arma::reshape(values, values.size() / rank, rank));
    };
    return {factor("nodes.source"), factor("layers.source"), factor("nodes.target"),
            factor("layers.target")};
}

arma::mat supra_of(const Factors& factors, const arma::vec& weights) {
    const arma::uword replicas = factors[0].n_rows * factors[1].n_rows;
    arma::mat matrix(replicas, replicas, arma::fill::zeros);
    for (arma::uword r = 0; r < weights.size(); ++r)
        matrix += weights[r] * arma::kron(factors[1].col(r), factors[0].col(r)) *
                  arma::kron(factors[3].col(r), factors[2].col(r)).t();
    return matrix;
}

TEST_CASE("CP recovers a planted tensor of rank 4") {
    MersenneTwister random(7, 0);
    Factors planted{arma::mat(80, 4), arma::mat(5, 4), arma::mat(80, 4), arma::mat(5, 4)};
    for (arma::mat& factor : planted)
        factor = arma::normalise(factor.imbue(
            [&] { return factor.n_rows == 5 || random.real() < 0.2 ? random.real() : 0; }));
    const arma::vec weights{40, 30, 20, 10};
    const arma::mat matrix = supra_of(planted, weights);
    Sketch sketch{80, 5, true};
    for (const arma::uword entry : arma::uvec(arma::find(matrix)))
        sketch.arcs.push_back(
            {static_cast<Index>(entry % 400), static_cast<Index>(entry / 400), matrix[entry]});

    const Outcome outcome =
        measure("decomposition.cp", sketch.network(),
                fmt::format("rank = 4, init = '{}'", GENERATE("hosvd", "random")));
    const Factors found = factors_of(outcome);
    arma::rowvec congruence = arma::ones(1, 4);
    for (std::size_t mode = 0; mode < 4; ++mode)
        congruence %= arma::sum(found[mode] % planted[mode]);
    CHECK(congruence.min() > 0.9999);
    CHECK(distance(outcome.numbers("weights.weight"), to_numbers(weights)) < 1e-4);
    CHECK(outcome.number("summary.fit") > 0.9999);
    CHECK(outcome.number("summary.converged") == 1);
}

TEST_CASE("CP does not stop while its whole fit is below the tolerance") {
    // The best single pattern is the heaviest of many separate arcs, and its weight is that arc's.
    Sketch sketch{40'000, 1, true};
    for (Index node = 0; node < sketch.nodes; node += 2)
        sketch.arcs.push_back({node, node + 1, node == 0 ? 1.5 : 1});
    const Outcome outcome =
        measure("decomposition.cp", sketch.network(), "rank = 1, init = 'random'");
    CHECK(outcome.number("summary.converged") == 1);
    CHECK(outcome.number("weights.weight") == Approx(1.5).epsilon(1e-3));
}

TEST_CASE("CP's fit is that of the dense model, and its vectors follow the rules") {
    const Sketch sketch = random_sketch(GENERATE(range(0, sketch_variety)));
    const Outcome outcome =
        measure("decomposition.cp", sketch.network(), "rank = 3, max_sweeps = 4, tolerance = 0");
    const Factors factors = factors_of(outcome);
    const arma::vec weights(outcome.numbers("weights.weight"));
    CHECK(outcome.number("summary.fit") ==
          Approx(1 - arma::norm(supra(sketch) - supra_of(factors, weights), "fro") /
                         arma::norm(supra(sketch), "fro"))
              .margin(1e-7));
    CHECK(weights.is_sorted("descend"));
    for (const arma::mat& factor : factors)
        CHECK(distance(to_numbers(arma::sum(arma::square(factor))), {1, 1, 1}) < 1e-12);
    for (const std::size_t mode : {0, 1, 3})
        CHECK(arma::all(arma::max(factors[mode]) >= -arma::min(factors[mode])));
    CHECK_THAT(outcome.warnings(), Contains("still changing after 4 sweeps"));
}

TEST_CASE("the HOSVD start is the dense unfoldings' leading singular vectors") {
    Sketch sketch =
        random_sketch(2 + 4 * GENERATE(range(0, 24)) + 1);  // weighted, so that none tie
    const arma::mat matrix = supra(sketch);
    // The mode of the columns: each fibre becomes one column of the unfolding.
    const auto leading = [&](const arma::mat& entries, bool nodes) {
        arma::mat gram =
            arma::zeros(nodes ? sketch.nodes : sketch.layers, nodes ? sketch.nodes : sketch.layers);
        for (Index row = 0; row < sketch.replicas(); ++row) {
            const arma::mat fibres = by_node(sketch, entries.row(row).t());
            gram += nodes ? arma::mat(fibres * fibres.t()) : arma::mat(fibres.t() * fibres);
        }
        arma::vec values;
        arma::mat vectors;
        arma::eig_sym(values, vectors, gram);
        return arma::vec(arma::abs(vectors.tail_cols(1)));
    };
    const arma::vec first_update =
        by_node(sketch, matrix * arma::kron(leading(matrix, false), leading(matrix, true))) *
        leading(matrix.t(), false);
    if (arma::norm(first_update) < 1e-6) return;  // such a component starts anew at random
    CHECK(distance(measure("decomposition.cp", sketch.network(), "rank = 1, max_sweeps = 1")
                       .numbers("nodes.source"),
                   to_numbers(arma::normalise(first_update))) < 1e-6);
}

}  // namespace
}  // namespace muxflow::host
