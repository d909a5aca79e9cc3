#include "helpers/dense.hpp"

namespace muxflow::host {
namespace {

double dense_radius(const arma::mat& matrix) {
    return arma::abs(arma::eig_gen(matrix)).max();
}

Sketch path_sketch(Index nodes, bool directed) {
    Sketch sketch{nodes, 1, directed};
    for (Index node = 0; node + 1 < nodes; ++node) sketch.arcs.push_back({node, node + 1});
    return sketch;
}

/// Identical triangles with a tail, one in each layer.
Sketch repeated_layers(Index layers, const Coupling& coupling) {
    Sketch sketch{4, layers, false, {}, coupling};
    for (Index first = 0; first < sketch.replicas(); first += 4) {
        for (const auto& [a, b] : {std::pair{0U, 1U}, {1, 2}, {0, 2}, {2, 3}})
            sketch.arcs.push_back({first + a, first + b});
    }
    return sketch;
}

TEST_CASE("the eigenvector is the dense Perron vector") {
    const Sketch sketch = random_sketch(GENERATE(range(0, sketch_variety)));
    const std::string solver = GENERATE("auto", "arpack", "power");
    const bool in = GENERATE(true, false);
    const arma::mat matrix = in ? supra(sketch).t() : supra(sketch);
    const std::string params =
        fmt::format("solver = '{}', direction = '{}'", solver, in ? "in" : "out");
    if (arma::powmat(matrix, static_cast<int>(sketch.replicas())).is_zero()) {
        CHECK_THROWS_WITH(measure("versatility.eigenvector", sketch.network(), params),
                          Contains("acyclic"));
        return;
    }
    const Outcome outcome = measure("versatility.eigenvector", sketch.network(), params);
    const arma::vec x(outcome.numbers("replicas.eigenvector"));
    const double value = outcome.number("summary.eigenvalue");
    CHECK(x.min() >= 0);
    CHECK(arma::norm(matrix * x - value * x) < 1e-9);
    CHECK(distance(outcome.numbers("nodes.eigenvector"), versatility_of(sketch, x)) < 1e-14);
    if (outcome.warnings().find("share the leading") != std::string::npos)
        return;  // LAPACK is inexact there
    arma::cx_vec values;
    arma::cx_mat vectors;
    REQUIRE(arma::eig_gen(values, vectors, matrix));
    CHECK(value == Approx(arma::real(values).max()).epsilon(1e-9));
    CHECK(distance(to_numbers(x),
                   to_numbers(arma::abs(vectors.col(arma::real(values).index_max())))) < 1e-7);
}

TEST_CASE("tied components share the eigenvector, with a warning") {
    // A triangle and a star with four leaves both have the eigenvalue 2; the last edge has 1.
    const Sketch sketch{
        10, 1, false, {{0, 1}, {1, 2}, {0, 2}, {3, 4}, {3, 5}, {3, 6}, {3, 7}, {8, 9}}};
    const Outcome outcome = measure("versatility.eigenvector", sketch.network());
    CHECK_THAT(outcome.warnings(), Contains("2 parts of the network share"));
    CHECK(distance(outcome.numbers("nodes.eigenvector"),
                   {2. / 3, 2. / 3, 2. / 3, 1, .5, .5, .5, .5, 0, 0}) < 1e-10);
}

TEST_CASE("identical layers in time, whose eigenvalue is defective, stay exact") {
    const Sketch sketch = repeated_layers(8, temporal());
    const Outcome alone = measure("versatility.eigenvector", repeated_layers(1, {}).network());
    const Outcome outcome = measure("versatility.eigenvector", sketch.network());
    CHECK(outcome.number("summary.eigenvalue") ==
          Approx(alone.number("summary.eigenvalue")).epsilon(1e-12));
    CHECK(distance(outcome.numbers("nodes.eigenvector"), alone.numbers("nodes.eigenvector")) <
          1e-10);
    CHECK(arma::accu(arma::vec(outcome.numbers("replicas.eigenvector")).head(28)) == 0);
    CHECK(distance(measure("versatility.katz", sketch.network()).numbers("nodes.katz"),
                   alone.numbers("nodes.eigenvector")) < 1e-4);
    const Outcome long_chain =
        measure("versatility.katz", repeated_layers(100, temporal()).network());
    CHECK(distance(long_chain.numbers("nodes.katz"), alone.numbers("nodes.eigenvector")) < 1e-4);
    CHECK_THAT(long_chain.warnings(),
               Contains("relative to the largest") && !Contains("a few nodes"));
}

TEST_CASE("a long path has its closed-form eigenvector") {
    constexpr Index nodes = 1500;
    const Outcome outcome = measure("versatility.eigenvector", path_sketch(nodes, false).network());
    const arma::vec sines = arma::sin(arma::regspace(1, nodes) * arma::datum::pi / (nodes + 1));
    CHECK(outcome.number("summary.eigenvalue") ==
          Approx(2 * std::cos(arma::datum::pi / (nodes + 1))).epsilon(1e-12));
    CHECK(distance(outcome.numbers("nodes.eigenvector"), to_numbers(sines / sines.max())) < 1e-6);
}

TEST_CASE("a ring's eigenvalue is the geometric mean of its weights") {
    // In the second ring the scores span 30 orders of magnitude, and ARPACK alone is far off.
    const auto [nodes, heavy] = GENERATE(std::pair{600U, 1U}, std::pair{200U, 100U});
    Sketch ring = path_sketch(nodes, true);
    ring.arcs.push_back({nodes - 1, 0});
    for (Index arc = 0; arc < heavy; ++arc) ring.arcs[arc].weight = 4;
    const Outcome outcome = measure("versatility.eigenvector", ring.network());
    CHECK(outcome.number("summary.eigenvalue") ==
          Approx(std::pow(4, 1.0 * heavy / nodes)).epsilon(1e-9));
    CHECK(outcome.warnings().empty());
}

TEST_CASE("the peaks of a directed ring's eigenvector are no bottleneck") {
    Sketch ring = path_sketch(120, true);
    ring.arcs.push_back({119, 0});
    for (Index arc = 0; arc < 120; ++arc) ring.arcs[arc].weight = arc % 60 < 30 ? 4 : 0.25;
    const Outcome outcome = measure("versatility.eigenvector", ring.network());
    CHECK(outcome.warnings().empty());
    for (const Index peak : {30U, 90U})
        CHECK(outcome.numbers("nodes.eigenvector")[peak] == Approx(1).epsilon(1e-10));
}

TEST_CASE("the unit of the weights changes no ranking") {
    const std::string op = GENERATE("eigenvector", "katz", "pagerank", "random_walk", "hits");
    const double unit = GENERATE(1e-100, 1e100);
    const Sketch sketch = random_sketch(3);
    Sketch scaled = sketch;
    for (Arc& arc : scaled.arcs) arc.weight *= unit;
    scaled.coupling.forward = scaled.coupling.backward = sketch.coupling.forward * unit;
    const std::string column = "nodes." + (op == "hits" ? "hub" : op);
    CHECK(distance(measure("versatility." + op, scaled.network()).numbers(column),
                   measure("versatility." + op, sketch.network()).numbers(column)) < 1e-8);
}

TEST_CASE("every Katz solver gives the dense solution") {
    const Sketch sketch = random_sketch(GENERATE(range(0, sketch_variety)));
    const std::string solver =
        GENERATE("'auto'", "'direct'", "'neumann'", "'gmres', preconditioner = 'none'",
                 "'gmres', preconditioner = 'ilu'", "'bicgstab', preconditioner = 'none'",
                 "'bicgstab', preconditioner = 'ilu'");
    const arma::mat matrix = supra(sketch);
    const double alpha = 0.95 / std::max(1.0, dense_radius(matrix));
    const arma::vec x = arma::solve(arma::eye(arma::size(matrix)) - alpha * matrix.t(),
                                    arma::vec(matrix.n_rows, arma::fill::ones));
    const Outcome outcome = measure("versatility.katz", sketch.network(),
                                    fmt::format("alpha = {}, solver = {}", alpha, solver));
    CHECK(distance(outcome.numbers("replicas.katz"), to_numbers(x)) < 1e-8);
    CHECK(outcome.number("summary.residual") <= 1e-12);
}

TEST_CASE("Katz takes alpha from the largest eigenvalue") {
    const Sketch sketch = random_sketch(GENERATE(range(0, 16)));
    const arma::mat matrix = supra(sketch);
    const double alpha = (1 - 1e-5) / dense_radius(matrix);
    const Outcome outcome = measure("versatility.katz", sketch.network(), "direction = 'out'");
    CHECK(outcome.number("summary.alpha") == Approx(alpha).epsilon(1e-10));
    CHECK(distance(outcome.numbers("nodes.katz"),
                   versatility_of(sketch,
                                  arma::solve(arma::eye(arma::size(matrix)) - alpha * matrix,
                                              arma::vec(matrix.n_rows, arma::fill::ones)))) < 1e-7);
}

TEST_CASE("Katz eliminates where iterations are slow") {
    const Network path = path_sketch(3000, false).network();
    const Outcome outcome = measure("versatility.katz", path, "alpha = 0.4999999");
    CHECK(outcome.texts("summary.solver") == Names{"direct"});
    CHECK(distance(outcome.numbers("nodes.katz"),
                   measure("versatility.katz", path, "alpha = 0.4999999, solver = 'bicgstab'")
                       .numbers("nodes.katz")) < 1e-7);
}

TEST_CASE("Katz refuses what has no answer") {
    const Network pair = path_sketch(2, false).network();
    CHECK_THROWS_WITH(measure("versatility.katz", pair, "alpha = 1"),
                      Contains("below 1/λmax = 1;"));
    CHECK_THROWS_WITH(measure("versatility.katz", pair, "solver = 'neumann'"),
                      Contains("larger epsilon"));
    const Network chain = path_sketch(3, true).network();
    CHECK_THROWS_WITH(measure("versatility.katz", chain), Contains("acyclic") && Contains("alpha"));
    CHECK(measure("versatility.katz", chain, "alpha = 2").numbers("replicas.katz") ==
          Numbers{1, 3, 7});
}

TEST_CASE("hubs and authorities are the all-ones vector's part in the leading singular space") {
    const Sketch sketch = random_sketch(GENERATE(range(0, sketch_variety)));
    const std::string solver = GENERATE("auto", "power");
    const arma::mat matrix = supra(sketch);
    arma::vec values;
    arma::mat vectors;
    REQUIRE(arma::eig_sym(values, vectors, matrix.t() * matrix));
    const arma::mat leading = vectors.cols(arma::find(values > values.max() * (1 - 1e-10)));
    arma::vec authorities = leading * arma::sum(leading, 0).t();
    if (matrix.is_symmetric())
        authorities += matrix * authorities / std::sqrt(values.max());  // drops −λ
    const Outcome outcome =
        measure("versatility.hits", sketch.network(), "solver = '" + solver + "'");
    CHECK(distance(outcome.numbers("nodes.authority"), versatility_of(sketch, authorities)) < 1e-7);
    CHECK(distance(outcome.numbers("nodes.hub"), versatility_of(sketch, matrix * authorities)) <
          1e-7);
    CHECK(outcome.number("summary.singular_value") ==
          Approx(std::sqrt(values.max())).epsilon(1e-10));
    for (const char* column : {"replicas.hub", "replicas.authority"})
        CHECK(arma::norm(arma::vec(outcome.numbers(column))) == Approx(1));
    CHECK((outcome.warnings().find("share the leading") != std::string::npos) ==
          (leading.n_cols > 1));
}

TEST_CASE("conjugate gradients end within as many products as there are nodes") {
    const Network path = path_sketch(70, false).network();
    for (const Outcome& outcome : {measure("versatility.katz", path, "alpha = 0.49"),
                                   measure("versatility.pagerank", path, "damping = 0.99")}) {
        CHECK(outcome.texts("summary.solver") == Names{"cg"});
        CHECK(outcome.number("summary.iterations") <= 70);
    }
}

TEST_CASE("both sides of a bipartite network are hubs") {
    const Outcome outcome = measure("versatility.hits", path_sketch(4, false).network());
    CHECK(distance(outcome.numbers("nodes.hub"), {0.6180339887, 1, 1, 0.6180339887}) < 1e-9);
    CHECK_THAT(outcome.warnings(), Contains("2 parts"));
}

TEST_CASE("hubs equal authorities on a nearly bipartite undirected network") {
    Sketch sketch = path_sketch(12, false);  // a tail from a star to a triangle
    sketch.arcs.push_back({9, 11});
    for (; sketch.nodes < 112; ++sketch.nodes) sketch.arcs.push_back({0, sketch.nodes});
    const Outcome outcome =
        measure("versatility.hits",
                (GENERATE(true, false) ? sketch : sketch.with_listed_coupling()).network());
    CHECK(outcome.numbers("nodes.hub").back() == Approx(1 / std::sqrt(101.01)).epsilon(1e-4));
    CHECK(distance(outcome.numbers("nodes.hub"), outcome.numbers("nodes.authority")) < 1e-10);
}

TEST_CASE("an eigenvector that rounding decides comes with a warning") {
    const Sketch rings{
        6, 1, true, {{0, 1}, {1, 2}, {2, 0}, {3, 4}, {4, 5}, {5, 3}, {0, 3, 1e-15}, {3, 0, 9e-15}}};
    CHECK_THAT(measure("versatility.eigenvector", rings.network()).warnings(),
               Contains("rounding decides"));

    // Two equal stars have a gap that falls with the length of the path between them.
    const Index length = GENERATE(3U, 40U);
    Sketch stars = path_sketch(length, false);
    for (; stars.nodes < length + 200; ++stars.nodes)
        stars.arcs.push_back({(stars.nodes - length) % 2 * (length - 1), stars.nodes});
    const Outcome outcome = measure("versatility.eigenvector", stars.network());
    CHECK(outcome.numbers("nodes.eigenvector").front() == Approx(1));
    CHECK((outcome.warnings().find("rounding decides") != std::string::npos) == (length == 40));
}

TEST_CASE("a localised eigenvector is confirmed without a warning, and a drifting one is exact") {
    // With weights a forwards and b back, the eigenvalues are those of √(ab) both ways.
    Sketch drift = path_sketch(300, true);
    for (Index node = 0; node < 299; ++node) {
        drift.arcs[node].weight = 2;
        drift.arcs.push_back({node + 1, node});
    }
    Outcome outcome = measure("versatility.eigenvector", drift.network());
    CHECK(outcome.number("summary.eigenvalue") ==
          Approx(std::sqrt(8) * std::cos(arma::datum::pi / 301)).epsilon(1e-12));
    CHECK(outcome.warnings().empty());

    drift.arcs.push_back({150, 150, 10});
    outcome = measure("versatility.eigenvector", drift.network());
    CHECK(outcome.number("summary.eigenvalue") == Approx(std::sqrt(108)).epsilon(1e-12));
    CHECK(outcome.texts("summary.solver") == Names{"arnoldi"});
    CHECK(outcome.warnings().empty());
}

TEST_CASE("coupled citations have one eigenvector, and Katz scores past the range of a double") {
    // Each paper cites the one before it in both layers, which multiplies its walks by 1/ε.
    Sketch papers{100, 2, true, {}, categorical()};
    for (Index replica = 0; replica < 200; ++replica) {
        if (replica % 100 > 0) papers.arcs.push_back({replica, replica - 1});
    }
    const Outcome leading = measure("versatility.eigenvector", papers.network());
    CHECK(leading.warnings().empty());
    CHECK(arma::accu(arma::vec(leading.numbers("nodes.eigenvector"))) == 1);
    const Outcome katz = measure("versatility.katz", papers.network());
    for (const Index paper : {0U, 1U, 40U})
        CHECK(katz.numbers("nodes.katz")[paper] ==
              Approx(std::pow(1e-5 / (1 - 1e-5), paper)).epsilon(1e-8));
    CHECK_THAT(katz.warnings(),
               Contains("a few nodes take nearly all") && Contains("1 of the 100"));
    CHECK(measure("versatility.katz", papers.network(), "alpha = 0.3").warnings().empty());
}

TEST_CASE("Katz scores that span many orders of magnitude are right or refused") {
    Sketch drift = path_sketch(300, true);
    for (Index node = 0; node < 299; ++node) {
        drift.arcs[node].weight = 2;
        drift.arcs.push_back({node + 1, node});
    }
    const Outcome outcome = measure("versatility.katz", drift.network(), "alpha = 0.35");
    const arma::vec x(outcome.numbers("replicas.katz"));
    CHECK(x.max() > 1e20);
    CHECK(distance(to_numbers(1 + 0.35 * supra(drift).t() * x), to_numbers(x)) < 1e-10);
    CHECK_THROWS_WITH(
        measure("versatility.katz", drift.network(),
                "alpha = 0.35, solver = 'gmres', preconditioner = 'none', max_iterations = 600"),
        Contains("solver = "));
}

TEST_CASE("missing the tolerance is an error that says what to try") {
    const std::string op = GENERATE("eigenvector", "katz", "pagerank", "random_walk", "hits");
    const std::string solver = op == "katz" ? "'gmres'" : GENERATE("'power'", "'arpack'");
    CHECK_THROWS_WITH(measure("versatility." + op, random_sketch(1).network(),
                              "max_iterations = 2, solver = " + solver),
                      Contains("did not reach the tolerance") && Contains("max_iterations"));
}

TEST_CASE("a spectral metric on layers with nothing between them warns") {
    const std::string op = GENERATE("eigenvector", "katz", "pagerank", "random_walk", "hits");
    CHECK_THAT(measure("versatility." + op, repeated_layers(2, {}).network()).warnings(),
               Contains("'couple' step may be missing"));
    CHECK(measure("versatility." + op, repeated_layers(2, ordered()).network()).warnings().empty());
}

}  // namespace
}  // namespace muxflow::host
