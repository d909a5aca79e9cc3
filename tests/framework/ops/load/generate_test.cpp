#include "base/parallel.hpp"
#include "helpers/testing.hpp"

namespace muxflow::host {
namespace {

TEST_CASE("generated layers are simple, have the degree asked for, and follow the seed") {
    const std::string model = GENERATE("'er'", "'ba'", "'planted', blocks = 7, mixing = 0.3");
    const bool directed = GENERATE(false, true);
    const auto generate = [&](std::uint64_t seed, std::size_t threads) {
        std::optional<Network> network;
        with_threads(threads, [&] {
            network = run_op("generate",
                             fmt::format(
                                 "nodes = 3000, layers = 2, degree = 5, directed = {}, model = {}",
                                 directed, model),
                             {.seed = seed})
                          .network();
        });
        return *network;
    };
    const Network network = generate(1, 1);
    CHECK(static_cast<double>(network.intralayer().entries()) / 6000 == Approx(5).margin(0.15));
    CHECK_FALSE(network.intralayer().weighted());
    Index loops = 0;
    for (Index row = 0; row < network.replicas(); ++row)
        loops += network.intralayer().has(row, row % 3000) ? 1 : 0;
    CHECK(loops == 0);
    CHECK(std::ranges::equal(network.intralayer().targets,
                             transpose(network.intralayer()).targets) == !directed);
    CHECK(std::ranges::equal(network.intralayer().targets, generate(1, 3).intralayer().targets));
    CHECK_FALSE(
        std::ranges::equal(network.intralayer().targets, generate(2, 1).intralayer().targets));
}

TEST_CASE("Barabási–Albert degrees have a power-law tail, and Erdős–Rényi ones are Poisson") {
    const auto share_with = [](const std::string& model, double least) {
        const Numbers degrees =
            measure("versatility.degree",
                    run_op("generate", "nodes = 20000, degree = 4, model = " + model).network())
                .numbers("nodes.degree");
        return static_cast<double>(
                   std::ranges::count_if(degrees, [&](double degree) { return degree >= least; })) /
               20000;
    };
    CHECK(share_with("'ba'", 20) == Approx(2.0 * 3 / (20 * 21)).epsilon(0.15));  // m(m+1)/(k(k+1))
    CHECK(1 - share_with("'er'", 1) == Approx(std::exp(-4)).epsilon(0.15));
}

TEST_CASE("planted blocks are equal and have the mixing asked for") {
    const Outcome outcome = run_op(
        "generate", "model = 'planted', nodes = 2001, degree = 10, blocks = 4, mixing = 0.2");
    const Numbers truth = outcome.numbers("truth.community");
    for (const double block : {1, 2, 3}) CHECK(std::ranges::count(truth, block) == 500);
    const Csr& edges = outcome.network().intralayer();
    double between = 0;
    for (Index row = 0; row < edges.rows(); ++row) {
        for (auto entry = edges.offsets[row]; entry < edges.offsets[row + 1]; ++entry)
            between += truth[row] != truth[edges.targets[entry]] ? 1 : 0;
    }
    CHECK(between / static_cast<double>(edges.entries()) == Approx(0.2).margin(0.015));
}

TEST_CASE("generate reaches the complete graph and refuses the impossible") {
    CHECK(run_op("generate", "nodes = 9, degree = 8").network().intralayer_count() == 36);
    CHECK_THROWS_WITH(run_op("generate", "nodes = 9, degree = 9"), Contains("8 at most"));
    CHECK_THROWS_WITH(run_op("generate", "nodes = 9, degree = 2, blocks = 3"),
                      Contains("applies to model"));
    CHECK_THROWS_WITH(
        run_op("generate", "model = 'planted', nodes = 9, degree = 4, blocks = 3, mixing = 0"),
        Contains("too few pairs inside"));
    CHECK_THROWS_WITH(run_op("generate", "nodes = 1e9, layers = 5, degree = 1"),
                      Contains("below 2^32"));
    CHECK_THROWS_WITH(run_op("generate", "nodes = 1e9, degree = 1e6"), Contains("of memory"));
}

}  // namespace
}  // namespace muxflow::host
