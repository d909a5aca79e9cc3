#include "topology/path_tally.hpp"

#include <algorithm>

namespace muxflow::topology {
namespace {

/// Returns each source's place in the table of pairs, or nothing if there is no such table.
std::vector<std::size_t> pair_columns(const PairCells& pairs, std::span<const Index> sources) {
    std::vector<std::size_t> columns;
    for (const Index source : pairs.sources.empty() ? pairs.sources : sources)
        columns.push_back(std::ranges::lower_bound(pairs.sources, source) - pairs.sources.begin());
    return columns;
}

void write_pair(const PairCells& pairs, Index node, std::size_t column, double distance) {
    const std::size_t row = node * pairs.sources.size() + column;
    pairs.distance[row] = distance;
    pairs.similarity[row] = 1 / (1 + distance);
}

}  // namespace

StepTally::StepTally(const TallyRequest& request)
    : request_(request),
      search_(request.graph),
      reached_(request.graph),
      sums_(request.graph.nodes()) {}

MUXFLOW_WIDE_VECTORS void StepTally::count_frontier(double distance,
                                                    std::span<const std::size_t> columns,
                                                    BatchTotals& totals) {
    std::array<Index, Search::batch> by_source{};
    std::int64_t pairs = 0;
    for (std::size_t k = 0; k < search_.frontier().size(); ++k) {
        const Index node = request_.graph.node_of(search_.frontier()[k]);
        const SearchSet first = search_.arrivals()[k].without(reached_[node]);
        const int count = first.size();
        if (count == 0) continue;
        reached_.add(node, first);
        pairs += count;
        const double inverse = count / distance;
        sums_[node].inverse += inverse;
        if (request_.sampled) {
            sums_[node].squares += inverse / distance;
            first.for_each([&](std::size_t search) { ++by_source[search]; });
        }
        if (columns.empty()) continue;
        first.for_each([&](std::size_t search) {
            write_pair(request_.pairs, node, columns[search], distance);
        });
    }
    for (std::size_t search = 0; search < totals.by_source.size(); ++search)
        totals.by_source[search].add(PathSums::of(by_source[search], distance));
    totals.all.add(PathSums::of(static_cast<double>(pairs), distance));
    if (pairs > 0) totals.longest = distance;
}

BatchTotals StepTally::run(std::span<const Index> sources) {
    const std::vector<std::size_t> columns = pair_columns(request_.pairs, sources);
    BatchTotals totals{.by_source = std::vector<PathSums>(request_.sampled ? sources.size() : 0)};
    search_.start(sources);
    reached_.start(sources);
    for (Index distance = 1; search_.advance(); ++distance) {
        request_.call.check_interrupt();
        count_frontier(distance, columns, totals);
        if (reached_.worth_checking(search_.arcs_read()))
            search_.keep_only(reached_.find_open_searches());
    }
    for (const Index node : reached_.list())
        totals.by_node.emplace_back(node, std::exchange(sums_[node], {}));
    return totals;
}

LengthTally::LengthTally(const TallyRequest& request)
    : request_(request), search_(request.graph), reached_(request.graph) {}

[[gnu::always_inline]] inline void LengthTally::nearest_replica(Index node,
                                                                Lanes& distances) const {
    distances.fill(no_path);
    for (const Index vertex : request_.graph.replicas_of(node)) {
        if (!search_.has_reached(vertex)) continue;
#pragma GCC unroll 8
        for (std::size_t k = 0; k < Lanes::quads; ++k) {
            const Quad other = search_.distances(vertex).quad(k);
            distances.quad(k) = other < distances.quad(k) ? other : distances.quad(k);
        }
    }
}

std::span<const Index> LengthTally::list_nodes() {
    for (const Index vertex : search_.list_reached())
        reached_.add(request_.graph.node_of(vertex), {});
    return reached_.list();
}

/// Returns the largest distance to a node yet, or no_path while a search may reach further nodes.
MUXFLOW_WIDE_VECTORS double LengthTally::distance_bound() {
    double longest = 0;
    Lanes distances;
    for (const Index node : list_nodes()) {
        nearest_replica(node, distances);
        SearchSet searches{};
        for (std::size_t search = 0; search < Lanes::width; ++search) {
            if (distances[search] == no_path) continue;
            searches.insert(search);
            longest = std::max(longest, distances[search]);
        }
        reached_.add(node, searches);
    }
    return reached_.find_open_searches().empty() ? longest : no_path;
}

MUXFLOW_WIDE_VECTORS void LengthTally::sum_distances(std::span<const Index> nodes,
                                                     std::span<const std::size_t> columns,
                                                     BatchTotals& totals) const {
    constexpr Quad zero{};
    Lanes pairs{};
    Lanes lengths{};
    Lanes inverses{};
    Quad longest{};
    Lanes distances;
    for (std::size_t place = 0; place < nodes.size(); ++place) {
        const Index node = nodes[place];
        nearest_replica(node, distances);
        Quad sum{};
        Quad squares{};
        for (std::size_t k = 0; k < Lanes::quads; ++k) {
            const Quad length = distances.quad(k) < no_path ? distances.quad(k) : zero;
            const Quad inverse = length > 0 ? 1 / length : zero;
            pairs.quad(k) += length > 0 ? zero + 1 : zero;
            lengths.quad(k) += length;
            inverses.quad(k) += inverse;
            longest = length > longest ? length : longest;
            sum += inverse;
            squares += inverse * inverse;
        }
        totals.by_node[place] = {node, {sum_of(sum), sum_of(squares)}};
        for (std::size_t search = 0; search < columns.size(); ++search) {
            if (distances[search] < no_path)
                write_pair(request_.pairs, node, columns[search], distances[search]);
        }
    }
    for (std::size_t search = 0; search < Lanes::width; ++search) {
        const PathSums sums{pairs[search], lengths[search], inverses[search]};
        totals.all.add(sums);
        if (search < totals.by_source.size()) totals.by_source[search] = sums;
    }
    totals.longest = std::max({longest[0], longest[1], longest[2], longest[3]});
}

BatchTotals LengthTally::run(std::span<const Index> sources) {
    search_.start(sources);
    reached_.start(sources);
    while (search_.advance()) {
        request_.call.check_interrupt();
        if (reached_.worth_checking(search_.arcs_read())) search_.limit(distance_bound());
    }
    const std::span<const Index> nodes = list_nodes();
    BatchTotals totals;
    totals.by_node.resize(nodes.size());
    totals.by_source.resize(request_.sampled ? sources.size() : 0);
    sum_distances(nodes, pair_columns(request_.pairs, sources), totals);
    return totals;
}

}  // namespace muxflow::topology
