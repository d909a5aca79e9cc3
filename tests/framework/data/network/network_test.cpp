#include "data/network/builder.hpp"
#include "helpers/testing.hpp"

namespace muxflow::host {
namespace {

TEST_CASE("a network holds each listed arc once, in sorted rows") {
    const Sketch sketch = random_sketch(GENERATE(range(0, sketch_variety)));
    std::vector<Arc> arcs = sketch.both_directions();
    const Index nodes = sketch.nodes;
    std::ranges::sort(arcs, {}, [&](const Arc& arc) {
        return std::tuple(arc.from / nodes != arc.to / nodes, arc.from, arc.to);
    });
    Names expected;
    for (const Arc& arc : arcs)
        expected.push_back(fmt::format("{}@{}>{}@{}:{}", arc.from % nodes, arc.from / nodes,
                                       arc.to % nodes, arc.to / nodes, arc.weight));
    const Network network = sketch.network();
    CHECK(list_entries(network) == expected);
    CHECK(network.intralayer_count() + network.interlayer_count() == sketch.arcs.size());
    for (Index replica = 0; replica < sketch.replicas(); ++replica)
        CHECK((network.present()[replica] == 1) == sketch.present(replica));
}

TEST_CASE("arrays are shared, and weights of 1 are not stored") {
    const Network directed = Sketch{3, 2, true, {{0, 1}, {4, 5}}}.network();
    const Network coupled = measure("couple", directed).network();
    CHECK(&coupled.intralayer() == &directed.intralayer());
    CHECK(&coupled.transposed().intralayer() == &directed.transposed().intralayer());
    CHECK(&directed.transposed().transposed().intralayer() == &directed.intralayer());
    CHECK_FALSE(directed.intralayer().weighted());
    const Network undirected = Sketch{3, 1, false, {{0, 1}}}.network();
    CHECK(&undirected.transposed().intralayer() == &undirected.intralayer());
}

TEST_CASE("each layer keeps its own direction") {
    const Network network = mixed_directions();
    CHECK(list_entries(network) == Names{"0@0>1@0:1", "0@1>1@1:1", "1@1>0@1:1"});
    CHECK(network.intralayer_count() == 2);
}

TEST_CASE("too many replicas are refused") {
    CHECK_THROWS_WITH(check_replica_limit(1 << 20, 1 << 12), Contains("below 2^32"));
}

}  // namespace
}  // namespace muxflow::host
