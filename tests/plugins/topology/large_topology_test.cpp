// These networks are larger than a batch of searches, and have cliques of five replicas.
#include <map>
#include <numeric>
#include <queue>
#include <set>

#include <muxflow/toolkit/random.hpp>

#include "base/parallel.hpp"
#include "helpers/testing.hpp"

namespace muxflow::host {
namespace {

constexpr double no_way = std::numeric_limits<double>::infinity();
constexpr int band_variety = 12;

/// Edges mostly join near nodes, so the diameter is long, and some replicas are absent. Weights
/// span twelve orders of magnitude. Some networks have interlayer edges, half of them along the
/// coupling.
Sketch band_sketch(int seed, Index layers, Index edges_per_node = 1) {
    constexpr Index nodes = 270;
    muxflow::RandomStream random(seed, 0);
    Sketch sketch{nodes, layers, seed % 2 == 1};
    sketch.coupling = std::array{categorical(0.3), ordered(0.3), temporal(0.3)}.at(seed % 3);
    sketch.coupling.present_only = seed / 2 % 2 == 1;
    std::set<std::pair<Index, Index>> taken;
    const auto add = [&](Index from, Index to) {
        if (taken.insert(std::minmax(from, to)).second)
            sketch.arcs.push_back({from, to, std::pow(10, 12 * random.real() - 6)});
    };
    for (Index edge = 0; edge < edges_per_node * sketch.replicas(); ++edge) {
        const Index first = random.below(layers) * nodes;
        const Index node = random.below(nodes);
        add(first + node, first + (node + nodes - 6 + random.below(13)) % nodes);
        if (seed < band_variety / 2 || edge % 4 != 0) continue;
        const Index other = (first / nodes + 1 + random.below(layers - 1)) % layers * nodes;
        add(first + node, other + (node + random.below(2)) % nodes);
    }
    return sketch;
}

using Adjacency = std::vector<std::map<Index, double>>;

Adjacency lengths_of(const Sketch& sketch, const std::string& params) {
    Adjacency rows(sketch.replicas());
    for (const Arc& arc : sketch.with_listed_coupling().arcs) rows[arc.from][arc.to] += arc.weight;
    for (auto& row : rows) {
        for (auto& [to, length] : row) {
            if (params.find("false") != std::string::npos) length = 1;
            if (params.find("inverse") != std::string::npos) length = 1 / length;
        }
    }
    return rows;
}

/// Dijkstra's algorithm, from all replicas of a node.
Numbers replica_distances(const Adjacency& rows, Index nodes, Index source) {
    Numbers distances(rows.size(), no_way);
    std::priority_queue<std::pair<double, Index>> queue;
    for (Index replica = source; replica < rows.size(); replica += nodes) queue.emplace(0, replica);
    while (!queue.empty()) {
        const auto [negated, from] = queue.top();
        queue.pop();
        if (distances[from] < no_way) continue;
        distances[from] = -negated;
        for (const auto& [to, length] : rows[from]) {
            if (distances[to] == no_way) queue.emplace(negated - length, to);
        }
    }
    return distances;
}

const std::vector<std::string> length_rules{"weighted = false", "weighted = true",
                                            "weighted = true, lengths = 'inverse'"};

TEST_CASE("paths of many batches equal Dijkstra's, in full and in a sample") {
    const int seed = GENERATE(range(0, band_variety));
    const Sketch sketch = band_sketch(seed, 5);
    const std::string& params = length_rules[GENERATE(0, 1, 2)];
    CAPTURE(seed, params);
    const Adjacency rows = lengths_of(sketch, params);
    const Index sources = seed % 5 == 0 ? 260 : sketch.nodes;
    const Outcome outcome = measure("topology.paths", sketch.network(),
                                    fmt::format("{}, pairs = true, sources = {}", params, sources));
    const Numbers found = outcome.numbers("pairs.distance");
    const Names ends = outcome.texts("pairs.node_b");
    const Numbers closeness = outcome.numbers("nodes.closeness");
    for (Index node = seed; node < sketch.nodes; node += 29) {
        const Numbers distances = replica_distances(rows, sketch.nodes, node);
        Numbers expected;
        double inverses = 0;
        double others = 0;
        for (Index column = 0; column < sources; ++column) {
            const auto end = static_cast<Index>(std::stoul(ends[column]));
            double least = no_way;
            for (Index at = end; at < sketch.replicas(); at += sketch.nodes)
                least = std::min(least, distances[at]);
            expected.push_back(least < no_way ? least : no_real);
            inverses += end != node ? 1 / least : 0;
            others += end != node ? 1 : 0;
        }
        const auto row = found.begin() + std::ptrdiff_t{node} * sources;
        CHECK(distance(Numbers(row, row + sources), expected) < 1e-13);
        CHECK(distance({closeness[node]}, {inverses / others}) < 1e-13);
    }
}

TEST_CASE("layer similarity of many batches equals that of Dijkstra's distances") {
    const int seed = GENERATE(0, 7);
    const Sketch sketch = band_sketch(seed, 3);
    const std::string& params = length_rules[GENERATE(0, 1, 2)];
    Sketch layers{sketch.nodes, 3, sketch.directed, sketch.arcs};
    std::erase_if(layers.arcs,
                  [&](const Arc& arc) { return arc.from / sketch.nodes != arc.to / sketch.nodes; });
    const Adjacency rows = lengths_of(layers, params);
    Numbers squares(9);
    for (Index source = 0; source < sketch.nodes; ++source) {
        Numbers distances = replica_distances(rows, sketch.nodes, source);
        std::ranges::replace(distances, no_way, 1e8);
        for (Index pair = 0; pair < 9; ++pair) {
            for (Index node = 0; node < sketch.nodes; ++node)
                squares[pair] += std::pow(distances[pair / 3 * sketch.nodes + node] -
                                              distances[pair % 3 * sketch.nodes + node],
                                          2);
        }
    }
    const double largest = std::ranges::max(squares);
    for (double& value : squares) value = 1 - std::sqrt(value / largest);
    CHECK(distance(measure("topology.layer_similarity", sketch.network(), params)
                       .numbers("pairs.path_similarity"),
                   squares) < 1e-11);
}

TEST_CASE("layer similarity of long rings has its closed form") {
    // One ring runs forth, one back and one both ways, so every pair has a path in each.
    constexpr Index nodes = 601;
    Sketch rings{nodes, 3, true};
    for (Index node = 0; node < nodes; ++node) {
        const Index next = (node + 1) % nodes;
        rings.arcs.insert(rings.arcs.end(), {{node, next},
                                             {nodes + next, nodes + node},
                                             {2 * nodes + node, 2 * nodes + next},
                                             {2 * nodes + next, 2 * nodes + node}});
    }
    // Opposite rings differ by |N − 2k| at k steps; each differs so from the third for half the k.
    const double half = 1 - std::sqrt(0.5);
    CHECK(
        distance(
            measure("topology.layer_similarity", rings.network()).numbers("pairs.path_similarity"),
            {1, 0, half, 0, 1, half, half, half, 1}) < 1e-14);
}

TEST_CASE("paths and layer similarity do not depend on the number of threads") {
    const Network network = band_sketch(6, 5).network();
    const std::string& params = length_rules[GENERATE(0, 1)];
    std::map<std::size_t, std::vector<Numbers>> results;
    for (const std::size_t threads : {1, 3}) {
        with_threads(threads, [&] {
            const Outcome paths = measure("topology.paths", network, params);
            results[threads] = {paths.numbers("nodes.closeness"),
                                paths.numbers("summary.efficiency"),
                                measure("topology.layer_similarity", network, params)
                                    .numbers("pairs.path_similarity")};
        });
    }
    CHECK(results[1] == results[3]);
}

TEST_CASE("inverse lengths are refused without weights, and if they overflow") {
    const std::string op = GENERATE("topology.paths", "topology.layer_similarity");
    const Network network = Sketch{2, 2, false, {{0, 1, 1e-320}}}.network();
    CHECK_THROWS_WITH(measure(op, network, "lengths = 'inverse'"), Contains("set weighted = true"));
    CHECK_THROWS_WITH(measure(op, network, length_rules[2]), Contains("rescale the weights"));
}

/// Lowers both ends' labels to the lesser, along the arcs that count, until nothing changes.
template <class Counts>
std::vector<Index> spread_labels(Index vertices, const std::vector<Arc>& arcs, Counts counts) {
    std::vector<Index> labels(vertices);
    std::iota(labels.begin(), labels.end(), 0);
    for (bool changed = true; std::exchange(changed, false);) {
        for (const Arc& arc : arcs) {
            if (labels[arc.from] == labels[arc.to] || !counts(arc)) continue;
            labels[arc.from] = labels[arc.to] = std::min(labels[arc.from], labels[arc.to]);
            changed = true;
        }
    }
    return labels;
}

double commonest(const std::vector<Index>& labels) {
    Numbers counts(labels.size());
    for (const Index label : labels) ++counts[label];
    return std::ranges::max(counts);
}

TEST_CASE("components of many nodes equal those found by spreading labels") {
    const Sketch sketch = band_sketch(GENERATE(range(0, band_variety)), 2, GENERATE(1, 2, 3));
    const Index nodes = sketch.nodes;
    const Outcome outcome = measure("topology.components", sketch.network());
    CHECK(outcome.number("summary.lcc_replicas") ==
          commonest(spread_labels(2 * nodes, sketch.with_listed_coupling().arcs,
                                  [](const Arc&) { return true; })));

    std::array<std::vector<Arc>, 2> layers;
    for (const Arc& arc : sketch.arcs) {
        if (arc.from / nodes == arc.to / nodes)
            layers.at(arc.from / nodes).push_back({arc.from % nodes, arc.to % nodes});
    }
    std::vector<Index> classes(nodes);
    for (std::vector<Index> before; std::exchange(before, classes) != classes;) {
        for (const std::vector<Arc>& arcs : layers)
            classes = spread_labels(
                nodes, arcs, [&](const Arc& arc) { return classes[arc.from] == classes[arc.to]; });
    }
    CHECK(std::max(1.0, outcome.number("summary.lvc")) == commonest(classes));
}

}  // namespace
}  // namespace muxflow::host
