#include <map>
#include <random>

#include "helpers/dense.hpp"

namespace muxflow::host {
namespace {

/// Not a number for a network without edges.
arma::mat density_of(const arma::mat& matrix) {
    const arma::mat weights = without_loops(matrix + matrix.t());
    return (arma::diagmat(arma::sum(weights)) - weights) / arma::accu(weights);
}

double dense_entropy(const arma::mat& density, double order = 1) {
    if (density.has_nan()) return 0;
    const arma::vec all = arma::eig_sym(density);
    const arma::vec values = all.elem(arma::find(all > 1e-13));
    return order == 1 ? -arma::dot(values, arma::log(values))
                      : std::log(arma::accu(arma::pow(values, order))) / (1 - order);
}

TEST_CASE("exact entropies are those of the dense spectrum, and estimates lie near them") {
    const Sketch sketch = random_sketch(GENERATE(range(0, sketch_variety)));
    const double order = GENERATE(1.0, 0.5, 2.0);
    Numbers layers;
    arma::mat sum(sketch.nodes, sketch.nodes, arma::fill::zeros);
    for (Index layer = 0; layer < sketch.layers; ++layer) {
        sum += layer_block(sketch, supra(sketch), layer);
        layers.push_back(
            dense_entropy(density_of(layer_block(sketch, supra(sketch), layer)), order));
    }
    const double whole = dense_entropy(density_of(supra(sketch)), order);
    const Outcome exact =
        measure("information.entropy", sketch.network(), fmt::format("order = {}", order));
    CHECK(distance(exact.numbers("layers.entropy"), layers) < 1e-10);
    CHECK(exact.numbers("layers.standard_error") == Numbers(sketch.layers));
    CHECK(
        distance({exact.number("summary.aggregate_entropy"), exact.number("summary.supra_entropy")},
                 {dense_entropy(density_of(sum), order), whole}) < 1e-10);

    const Outcome estimate =
        measure("information.entropy", sketch.network(),
                fmt::format("order = {}, method = 'estimate', probes = 64", order));
    CHECK(std::abs(estimate.number("summary.supra_entropy") - whole) <=
          5 * estimate.number("summary.supra_standard_error") + 1e-7);
    CHECK(estimate.number("summary.supra_standard_error") < (order == 2 ? 1e-9 : 0.01));
}

TEST_CASE("divergences are those of the dense mixtures") {
    const Sketch sketch = random_sketch(GENERATE(range(0, sketch_variety)));
    Numbers expected;
    for (Index pair = 0; pair < sketch.layers * sketch.layers; ++pair) {
        const arma::mat a = density_of(layer_block(sketch, supra(sketch), pair / sketch.layers));
        const arma::mat b = density_of(layer_block(sketch, supra(sketch), pair % sketch.layers));
        expected.push_back(a.has_nan() || b.has_nan()
                               ? no_real
                               : dense_entropy((a + b) / 2) -
                                     (dense_entropy(a) + dense_entropy(b)) / 2);
    }
    CHECK(distance(measure("information.divergence", sketch.network()).numbers("pairs.divergence"),
                   expected) < 1e-10);
    const Outcome estimate =
        measure("information.divergence", sketch.network(), "method = 'estimate', probes = 64");
    const Numbers values = estimate.numbers("pairs.divergence");
    const Numbers errors = estimate.numbers("pairs.standard_error");
    CHECK(distance(values, expected) < 0.02);
    for (std::size_t pair = 0; pair < values.size(); ++pair) {
        if (!std::isnan(expected[pair]))
            CHECK(std::abs(values[pair] - expected[pair]) <= 6 * errors[pair] + 1e-9);
    }
}

/// Returns undirected layers of `edges` draws each, with hubs and weights over `decades`.
Sketch heavy_tailed(Index nodes, Index layers, std::size_t edges, double decades, unsigned seed) {
    std::mt19937 random(seed);
    const auto real = [&] { return static_cast<double>(random()) * 0x1p-32; };
    const auto node = [&] { return static_cast<Index>(nodes * std::pow(real(), 2)); };
    Sketch sketch{nodes, layers, false};
    for (Index first = 0; first < nodes * layers; first += nodes) {
        std::map<std::pair<Index, Index>, double> weights;
        for (std::size_t edge = 0; edge < edges; ++edge) {
            const Index a = node();
            const Index b = node();
            weights[std::minmax(a, b)] = std::pow(10, decades * real());
        }
        for (const auto& [ends, weight] : weights)
            sketch.arcs.push_back({first + ends.first, first + ends.second, weight});
    }
    return sketch;
}

TEST_CASE("divergences by elimination lie within their bound, for any range of weights") {
    const Sketch sketch = heavy_tailed(150, 3, GENERATE(20, 80, 200), GENERATE(0.0, 12.0), 1);
    const auto layer = [&](Index number) {
        return density_of(layer_block(sketch, supra(sketch), number));
    };
    const Outcome outcome =
        measure("information.divergence", sketch.network(), "method = 'estimate'");
    for (const Index other : {1, 2}) {
        const double expected = dense_entropy((layer(0) + layer(other)) / 2) -
                                (dense_entropy(layer(0)) + dense_entropy(layer(other))) / 2;
        const double bound = outcome.numbers("pairs.standard_error")[other];
        CHECK(std::abs(outcome.numbers("pairs.divergence")[other] - expected) <= bound);
        CHECK(bound < 3e-5);
    }
}

TEST_CASE("divergences of dense layers, and of those with too much fill, lie near the true ones") {
    const std::size_t edges = GENERATE(1500, 12'000, 400'000);
    const Sketch sketch = heavy_tailed(131, 2, edges, 1, 2);
    const arma::mat a = density_of(layer_block(sketch, supra(sketch), 0));
    const arma::mat b = density_of(layer_block(sketch, supra(sketch), 1));
    const double expected = dense_entropy((a + b) / 2) - (dense_entropy(a) + dense_entropy(b)) / 2;
    CHECK(measure("information.divergence", sketch.network()).numbers("pairs.divergence")[1] ==
          Approx(expected).epsilon(1e-9));
    const Outcome outcome =
        measure("information.divergence", sketch.network(), "method = 'estimate'");
    const double error = outcome.numbers("pairs.standard_error")[1];
    CHECK(std::abs(outcome.numbers("pairs.divergence")[1] - expected) <= 4 * error);
    CHECK(error < expected / 100);
}

TEST_CASE("standard errors hold with hubs, small components, wide weights and any order") {
    const Sketch sketch = heavy_tailed(120, 1, GENERATE(40, 400), GENERATE(0.0, 12.0), 3);
    const double order = GENERATE(0.5, 1.0, 3.0, 7.5, 60.0);
    const Outcome outcome =
        measure("information.entropy", sketch.network(),
                fmt::format("order = {}, method = 'estimate', probes = 128", order));
    const double exact = measure("information.entropy", sketch.network(),
                                 fmt::format("order = {}, method = 'exact'", order))
                             .number("summary.supra_entropy");
    CHECK(std::abs(outcome.number("summary.supra_entropy") - exact) <=
          4 * outcome.number("summary.supra_standard_error") + 1e-9);
}

TEST_CASE("light edges beside a heavy one still count in an estimate of a low order") {
    // An edge has the eigenvalue 2w, and a ring of n has 4w sin²(πk/n).
    constexpr Index ring = 200;
    constexpr double order = 0.25;
    constexpr double heavy = 1e12;
    const double trace = 2 * heavy + 2 * ring;
    Sketch sketch{ring + 2, 1, false, {{ring, ring + 1, heavy}}};
    double sum = std::pow(2 * heavy / trace, order);
    for (Index k = 0; k < ring; ++k) {
        sketch.arcs.push_back({std::min(k, (k + 1) % ring), std::max(k, (k + 1) % ring)});
        sum += std::pow(4 * std::pow(std::sin(arma::datum::pi * k / ring), 2) / trace, order);
    }
    const Outcome outcome =
        measure("information.entropy", sketch.network(),
                fmt::format("order = {}, method = 'estimate', probes = 64", order));
    CHECK(std::abs(outcome.number("summary.supra_entropy") - std::log(sum) / (1 - order)) <=
          4 * outcome.number("summary.supra_standard_error"));
}

TEST_CASE("an exact entropy states its error where rounding hides an eigenvalue that counts") {
    // The path's eigenvalues are 2 and 1.5e-18, to 18 digits.
    const Sketch sketch{3, 1, false, {{0, 1, 1}, {1, 2, 1e-18}}};
    const Outcome outcome = measure("information.entropy", sketch.network(), "order = 0.1");
    const double expected = std::log1p(std::pow(0.75e-18, 0.1)) / 0.9;
    CHECK(std::abs(outcome.number("summary.supra_entropy") - expected) <=
          2 * outcome.number("summary.supra_standard_error"));
}

/// Layers 0 and 3 are one ring, layer 1 is empty, and layers 2 and 4 are stars.
Sketch rings_and_stars() {
    Sketch sketch{8, 5, false};
    for (Index node = 0; node < 8; ++node) {
        for (const Index first : {0, 24})
            sketch.arcs.push_back({first + node, first + (node + 1) % 8});
        if (node > 0) sketch.arcs.push_back({16, 16 + node});
        if (node > 1) sketch.arcs.push_back({32, 32 + node});
    }
    return sketch;
}

TEST_CASE("the same probes make the divergence of equal layers exactly 0") {
    const Outcome outcome =
        measure("information.divergence", rings_and_stars().network(), "method = 'estimate'");
    CHECK(outcome.numbers("pairs.divergence")[3] == 0);
    CHECK(outcome.numbers("pairs.standard_error")[3] < 1e-9);
}

TEST_CASE("reducibility merges alike layers first, and scores each stage") {
    const Sketch sketch = rings_and_stars();
    const std::string linkage = GENERATE("ward", "average", "complete", "single");
    const Outcome outcome =
        measure("information.reducibility", sketch.network(), "linkage = '" + linkage + "'");
    CHECK_THAT(outcome.warnings(), Contains("1 of the 5 layers"));
    CHECK(outcome.texts("merges.group_a") == Names{"", "0", "2", "0 + 3"});
    CHECK(outcome.texts("merges.group_b") == Names{"", "3", "4", "2 + 4"});

    const auto layer = [&](Index number) { return layer_block(sketch, supra(sketch), number); };
    const auto entropy = [](const arma::mat& matrix) { return dense_entropy(density_of(matrix)); };
    const double ring = entropy(layer(0));
    const double stars = entropy(layer(2)) + entropy(layer(4));
    const arma::vec means{(2 * ring + stars) / 4, (ring + stars) / 3,
                          (ring + entropy(layer(2) + layer(4))) / 2,
                          entropy(2 * layer(0) + layer(2) + layer(4))};
    CHECK(distance(outcome.numbers("merges.quality"), to_numbers(1 - means / means[3])) < 1e-12);
    CHECK(outcome.number("summary.merge") == static_cast<double>(means.index_min()));

    const Numbers squares =
        measure("information.divergence", sketch.network()).numbers("pairs.divergence");
    const arma::vec across = arma::sqrt(arma::vec{squares[2], squares[4]});
    // Ward's distance is √(2·n·m/(n + m)) times that of the centroids.
    const std::map<std::string, double> last{
        {"ward", std::sqrt(squares[2] + squares[4] - squares[14] / 2)},
        {"average", arma::mean(across)},
        {"complete", across.max()},
        {"single", across.min()}};
    CHECK(outcome.numbers("merges.distance")[3] == Approx(last.at(linkage)).epsilon(1e-12));
}

}  // namespace
}  // namespace muxflow::host
