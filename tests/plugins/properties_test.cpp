// What must hold for many ops at once.
#include "plugins/dense.hpp"
#include "support/parallel.hpp"

namespace muxflow::host {
namespace {

struct NodeScore {
    std::string op;
    std::string params;
    std::string column;
};

/// Each depends on the supra-adjacency matrix alone.
const std::vector<NodeScore> matrix_scores{
    {"versatility.degree", "edges = 'all'", "nodes.in_strength"},
    {"versatility.degree", "edges = 'inter'", "nodes.out_degree"},
    {"versatility.eigenvector", "", "nodes.eigenvector"},
    {"versatility.katz", "epsilon = 0.01", "nodes.katz"},
    {"versatility.pagerank", "", "nodes.pagerank"},
    {"versatility.random_walk", "", "nodes.random_walk"},
    {"versatility.hits", "", "nodes.hub"},
    {"versatility.kcore", "", "nodes.kcore"},
    {"versatility.multiplexity", "", "nodes.multiplexity"},
};

Numbers score_of(const NodeScore& score, const Sketch& sketch) {
    return measure(score.op, sketch.network(), score.params).numbers(score.column);
}

TEST_CASE("relabelling nodes permutes their scores") {
    const int seed = GENERATE(range(0, 32));
    const Sketch sketch = random_sketch(seed);
    const std::vector<Index> order = random_order(sketch.nodes, seed);
    for (const NodeScore& score : matrix_scores) {
        CAPTURE(seed, score.op);
        const Numbers moved = score_of(score, sketch.relabelled(order));
        Numbers moved_back;
        for (const Index place : order) moved_back.push_back(moved[place]);
        CHECK(distance(moved_back, score_of(score, sketch)) < 1e-8);
    }
}

TEST_CASE("implicit coupling equals listed coupling") {
    const int seed = GENERATE(range(0, 32));
    const Sketch sketch = random_sketch(seed);
    for (const NodeScore& score : matrix_scores) {
        CAPTURE(seed, score.op);
        CHECK(distance(score_of(score, sketch), score_of(score, sketch.with_listed_coupling())) <
              1e-8);
    }
}

TEST_CASE("scores have the same bits for any number of threads") {
    const auto scores_with = [](std::size_t threads) {
        std::vector<Numbers> scores;
        with_threads(threads, [&] {
            const Network network =
                run_op("generate",
                       "model = 'ba', nodes = 6000, layers = 3, degree = 2, directed = true")
                    .network()
                    .with_coupling(categorical(0.5));
            for (const NodeScore& score : matrix_scores)
                scores.push_back(measure(score.op, network, score.params).numbers(score.column));
        });
        return scores;
    };
    CHECK((scores_with(1) == scores_with(5)));
}

}  // namespace
}  // namespace muxflow::host
