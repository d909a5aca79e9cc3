#include "helpers/dense.hpp"

namespace muxflow::host {
namespace {

/// The long-run shares of a walk from a uniform start, by squaring its lazy matrix.
arma::vec dense_walk(const Sketch& sketch, double damping, const arma::vec& targets) {
    arma::mat step = supra(sketch);
    const arma::rowvec jump = targets.t() / arma::accu(targets);
    for (Index row = 0; row < sketch.replicas(); ++row) {
        const double strength = arma::accu(step.row(row));
        step.row(row) =
            strength > 0 ? arma::rowvec(damping * step.row(row) / strength + (1 - damping) * jump)
                         : jump;
    }
    step = (step + arma::eye(arma::size(step))) / 2;
    for (int doubling = 0; doubling < 40; ++doubling) step = arma::normalise(step * step, 1, 1);
    return arma::mean(step, 0).t();
}

TEST_CASE("PageRank is the dense walk's limit") {
    const Sketch sketch = random_sketch(GENERATE(range(0, sketch_variety)));
    const std::string solver = GENERATE("solver = 'auto'", "solver = 'power'", "solver = 'arpack'");
    const auto check = [&](const std::string& params, double damping, const arma::vec& targets) {
        const Outcome outcome = measure("versatility.pagerank", sketch.network(), solver + params);
        const arma::vec shares = dense_walk(sketch, damping, targets);
        CHECK(distance(outcome.numbers("replicas.pagerank"), to_numbers(shares)) < 1e-9);
        CHECK(distance(outcome.numbers("nodes.pagerank"), versatility_of(sketch, shares)) < 1e-8);
    };
    arma::vec present(sketch.replicas());
    arma::vec seeds(sketch.replicas());
    for (Index replica = 0; replica < sketch.replicas(); ++replica) {
        present[replica] = sketch.present(replica) ? 1 : 0;
        seeds[replica] = replica % sketch.nodes == 1 || replica % sketch.nodes == 4 ? 1 : 0;
    }
    check("", 0.85, arma::ones(sketch.replicas()));
    check(", teleport = 'present', damping = 0.5", 0.5, present);
    check(", seeds = [1, '4', 4]", 0.85, seeds);
    check(", damping = 0", 0, arma::ones(sketch.replicas()));
}

TEST_CASE("seeds come from a list or a table, and must be usable") {
    const Network network = Sketch{4, 1, false, {{0, 1}, {1, 2}}}.network();
    const auto with_table = [&](const std::string& text) {
        return run_op("versatility.pagerank", "",
                      {.network = network, .tables = {{"seeds", table_from(text)}}});
    };
    CHECK(with_table("node,note\n2,x\n0,y\n").numbers("nodes.pagerank") ==
          measure("versatility.pagerank", network, "seeds = [0, 2]").numbers("nodes.pagerank"));
    CHECK_THROWS_WITH(with_table("gene\n2\n"), Contains("needs a column 'node'; it has gene"));
    CHECK_THROWS_WITH(measure("versatility.pagerank", network, "seeds = ['TP53', 1]"),
                      Contains("1 node that the network lacks: TP53"));
    CHECK_THROWS_WITH(measure("versatility.pagerank", network, "seeds = [3], teleport = 'present'"),
                      Contains("no seed has an edge"));
    CHECK_THAT(
        measure("versatility.pagerank", network, "seeds = [0, 3], teleport = 'present'").warnings(),
        Contains("such as '3'"));
}

TEST_CASE("the random walk's shares are the dense limit from a uniform start") {
    const Sketch sketch = random_sketch(GENERATE(range(0, 2 * sketch_variety)));
    const std::string solver = GENERATE("auto", "arpack", "power");
    const Outcome outcome =
        measure("versatility.random_walk", sketch.network(), "solver = '" + solver + "'");
    CHECK(distance(outcome.numbers("replicas.random_walk"),
                   to_numbers(dense_walk(sketch, 1, arma::ones(sketch.replicas())))) < 1e-8);
}

TEST_CASE("the random walk warns where its start or a trap decides") {
    CHECK_THAT(measure("versatility.random_walk", Sketch{4, 1, false, {{0, 1}, {2, 3}}}.network())
                   .warnings(),
               Contains("2 disconnected parts"));
    CHECK_THAT(
        measure("versatility.random_walk", Sketch{3, 1, true, {{0, 1}, {1, 2}, {2, 1}}}.network())
            .warnings(),
        Contains("closed components that hold 2 of the 3"));
}

}  // namespace
}  // namespace muxflow::host
