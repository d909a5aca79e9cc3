#include "helpers/dense.hpp"

namespace muxflow::host {
namespace {

Outcome attack_by(const Sketch& sketch, const std::string& csv, const std::string& params = "") {
    return run_op("percolation.attack", params,
                  {.network = sketch.network(), .tables = {{"order", table_from(csv)}}});
}

TEST_CASE("an attack's curve equals components counted afresh after each removal") {
    const Sketch sketch = random_sketch(GENERATE(range(16, sketch_variety)));
    std::string csv = "node,other,score\n";
    arma::vec scores(sketch.nodes);
    for (const Index node : random_order(sketch.nodes, 3))
        csv += fmt::format("{},0,{}\n", node, scores[node] = node * 7 % 5);
    arma::mat linked = arma::eye(sketch.nodes, sketch.nodes);
    for (Index layer = 0; layer < sketch.layers; ++layer)
        linked += layer_block(sketch, supra(sketch) + supra(sketch).t(), layer);

    Numbers largest;
    Numbers second;
    for (Index removed = 0; removed <= sketch.nodes; ++removed) {
        arma::mat together = pattern(arma::powmat(pattern(linked), static_cast<int>(sketch.nodes)));
        const arma::vec sizes = arma::sum(together, 1);
        largest.push_back(sizes.max());
        second.push_back(arma::max(sizes % (1 - together.col(sizes.index_max()))));
        const arma::uword next = std::ranges::max_element(scores) - scores.begin();
        scores[next] = -1;
        linked.row(next).zeros();
        linked.col(next).zeros();
    }
    const Outcome outcome = attack_by(sketch, csv, "by = 'score'");
    CHECK(outcome.numbers("curve.largest") == largest);
    CHECK(outcome.numbers("curve.second") == second);
    CHECK(outcome.number("summary.critical_fraction") ==
          static_cast<double>(std::ranges::max_element(second) - second.begin()) / sketch.nodes);
}

TEST_CASE("an attack needs one score for every node") {
    const Sketch pair{2, 1, false, {{0, 1}}};
    CHECK_THROWS_WITH(attack_by(pair, "node,score\n0,1\n"), Contains("no score for the node '1'"));
    CHECK_THROWS_WITH(attack_by(pair, "node,score\n0,1\n0,2\n"),
                      Contains("two rows for the node '0'"));
    CHECK_THROWS_WITH(attack_by(pair, "node,score\n0,high\n1,low\n"),
                      Contains("must hold numbers"));
    CHECK_THROWS_WITH(attack_by(pair, "node,score\n0,1\n1,2\n", "by = 'rank'"),
                      Contains("no column 'rank'; it has node, score"));
}

TEST_CASE("random removal gives the exact expectation on a small network") {
    // One layer is the path 0–1–2 and the other 0–2–1. All three are viable, and of the pairs 1–2.
    const Sketch sketch{3, 2, false, {{0, 1}, {1, 2}, {3, 5}, {5, 4}}};
    const Outcome outcome =
        measure("percolation.random", sketch.network(), "points = 5, samples = 2000");
    const arma::vec keep = arma::linspace(0, 1, 5);
    const arma::vec all = arma::pow(keep, 3);
    const arma::vec pair = arma::square(keep) % (1 - keep);
    const arma::vec mean = all + pair * 2 / 3;
    CHECK(outcome.numbers("curve.keep") == to_numbers(keep));
    CHECK(distance(outcome.numbers("curve.lvc_mean"), to_numbers(mean)) < 0.03);
    CHECK(distance(outcome.numbers("curve.lvc_std"),
                   to_numbers(arma::sqrt(all + pair * 4 / 9 - arma::square(mean)))) < 0.03);
    CHECK(outcome.number("summary.threshold") == 0.875);
}

}  // namespace
}  // namespace muxflow::host
