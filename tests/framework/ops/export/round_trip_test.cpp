#include <set>

#include "base/parallel.hpp"
#include "base/random.hpp"
#include "data/network/builder.hpp"
#include "data/network/snapshot.hpp"
#include "framework/ops/load/loading.hpp"

namespace muxflow::host {
namespace {

/// Made of all that a reader could take for syntax.
Labels awkward_labels(Index count, MersenneTwister& random) {
    const Names pieces{
        "a",    "NA", "7", ",", ";", "\t", " ",        "\"",           "'",         "\n", "\r",
        "\r\n", "#",  "%", "=", "-", "é",  "\xc2\xa0", "\xef\xbb\xbf", "node.from", "<"};
    LabelCollector labels;
    labels.add("text");
    while (labels.names().size() < count) {
        std::string label;
        for (std::uint64_t length = 1 + random.below(4); length > 0; --length)
            label += pieces[random.below(pieces.size())];
        labels.add(label);
    }
    return make_labels(labels.names());
}

Network awkward_network(std::uint64_t seed) {
    const Sketch sketch = random_sketch(seed);
    MersenneTwister random(seed, 2);
    std::vector<EdgeBatch> batches(1);
    for (const Arc& arc : sketch.arcs)
        batches[0].add({arc.from % sketch.nodes, arc.to % sketch.nodes, arc.from / sketch.nodes,
                        arc.to / sketch.nodes},
                       arc.weight);
    const NetworkMetadata metadata =
        NetworkMetadata::uniform(awkward_labels(sketch.nodes, random),
                                 awkward_labels(sketch.layers, random), sketch.directed);
    return build_network(metadata, batches, Duplicates::sum).network.with_coupling(sketch.coupling);
}

/// All that makes a network what it is, in order.
Names full_description(const Network& network) {
    Names facts = list_entries(network);
    for (const Labels& labels : {network.metadata().nodes, network.metadata().layers})
        facts.insert(facts.end(), labels->begin(), labels->end());
    return facts;
}

Names sorted_description(const Network& network) {
    Names facts = full_description(network);
    std::ranges::sort(facts);
    return facts;
}

TEST_CASE("an edge list reads back as the network that was written") {
    const Network network = awkward_network(GENERATE(range(0, 2 * sketch_variety)));
    const Network listed = network.with_listed_coupling();
    const Scratch folder;
    const auto round_trip = [&](const std::string& params, const std::string& ids) {
        const Outcome written =
            run_op(*test_catalogue().find("edgelist", StepKind::output),
                   "path = 'e.csv'" + params + ids, {.network = network, .folder = folder.path()});
        const std::string direction =
            written.log.notes.back().substr(std::string("read it with ").size());
        return run_op("edgelist", "path = 'e.csv', " + direction + params,
                      {.folder = folder.path()})
            .network();
    };
    const Network alone = round_trip("", "");
    CHECK(sorted_description(alone) == sorted_description(listed));
    CHECK(*alone.metadata().layers == *network.metadata().layers);
    for (const char* ids : {"", ", ids = 0", ", ids = 1"})
        CHECK(full_description(round_trip(", nodes = 'n.csv', layers = 'l.csv'", ids)) ==
              full_description(listed));
}

TEST_CASE("listing the coupling gives the naive list of arcs") {
    const Sketch sketch = random_sketch(GENERATE(range(0, sketch_variety)));
    CHECK(list_entries(sketch.network().with_listed_coupling()) ==
          list_entries(sketch.with_listed_coupling().network()));
}

TEST_CASE("the order of rows and the number of threads change nothing") {
    const std::uint64_t seed = GENERATE(range(0, 8));
    MersenneTwister random(seed, 0);
    Names rows;
    for (int row = 0; row < 300; ++row)
        rows.push_back(fmt::format("\"n\n{}\",\"n\n{}\",{},{}\n", random.below(9), random.below(9),
                                   random.below(3), random.real()));
    const auto load = [&](std::size_t threads) {
        Names facts;
        with_threads(threads, [&] {
            facts = full_description(load_edges("from,to,layer,weight\n" + join(rows, ""),
                                                fmt::format("directed = {}", seed % 2 == 0))
                                         .network());
        });
        return facts;
    };
    const Names before = load(1);
    random.shuffle(rows);
    CHECK(load(3) == before);
}

std::string snapshot_bytes(const Network& network) {
    std::string bytes;
    write_snapshot(network, [&](std::string_view piece) { bytes += piece; });
    return bytes;
}

TEST_CASE("a snapshot reads back with its labels, directions and coupling") {
    const Network network = awkward_network(GENERATE(range(0, sketch_variety)));
    const Network again =
        load_files("snapshot", {{"s", snapshot_bytes(network)}}, "path = 's'").network();
    CHECK(full_description(again) == full_description(network));
    CHECK(full_description(again.with_listed_coupling()) ==
          full_description(network.with_listed_coupling()));
    CHECK(again.metadata().layer_directed == network.metadata().layer_directed);
    CHECK(again.metadata().interlayer_directed == network.metadata().interlayer_directed);
}

TEST_CASE("a snapshot that is cut or changed anywhere is refused") {
    const std::string whole =
        snapshot_bytes(Sketch{3, 2, false, {{0, 1, 2}, {2, 4}}, ordered()}.network());
    for (std::size_t at = 0; at < whole.size(); ++at) {
        std::string changed = whole;
        changed[at] ^= 0x10;
        for (const std::string& bytes : {whole.substr(0, at), changed})
            CHECK_THROWS_WITH(read_snapshot(Bytes(bytes), "s"),
                              Contains("damaged") || Contains("not a muxflow snapshot"));
    }
}

}  // namespace
}  // namespace muxflow::host
