// Shortest paths. d(i,j) is the least distance from any replica of i to any replica of j, along
// arcs; a change of layer is a step. Closeness is the mean of 1/d(i,·), and efficiency its mean.
// The mean path length and the diameter leave out unreachable pairs.
//
// Searches run backwards from each j. So a sample of them gives every node an estimate of its
// closeness (Eppstein and Wang, 2004), with the error of sampling without replacement.
//
// Source: De Domenico, Solé-Ribalta, Gómez and Arenas (2014); Latora and Marchiori (2001).
// Cost: a few passes over the edges for each 256 sources; weighted, O(edges·log) for each one.
#include <algorithm>
#include <numeric>

#include <muxflow/plugin.hpp>
#include <muxflow/toolkit/batches.hpp>
#include <muxflow/toolkit/random.hpp>
#include <muxflow/toolkit/running_variance.hpp>
#include <muxflow/toolkit/vectors.hpp>

#include "topology/search.hpp"

namespace muxflow::topology {
namespace {

/// These sums run over the pairs that a path joins.
struct PathSums {
    double pairs = 0;
    double length = 0;
    double inverse = 0;

    void add(double count, double distance) {
        *this = {pairs + count, length + count * distance, inverse + count / distance};
    }
};

struct PathTotals {
    Vector inverse;                   ///< Each node has its Σ 1/d.
    Vector squares;                   ///< In a sample, each node has its Σ 1/d².
    std::vector<PathSums> by_source;  ///< Only a sample needs these.
    PathSums all;
    double longest = 0;
};

std::vector<Index> choose_sources(const Call& call) {
    const Index nodes = call.network().nodes();
    const auto wanted = call.find<std::int64_t>("sources").value_or(nodes);
    std::vector<Index> sources(nodes);
    std::iota(sources.begin(), sources.end(), 0);
    if (wanted >= nodes) return sources;
    sources = RandomStream(call.seed(), 0).permutation(nodes);
    sources.resize(wanted);
    std::ranges::sort(sources);
    return sources;
}

/// These columns of the table of pairs are empty unless it is asked for. A pair's row is node ·
/// sources + source.
struct PairCells {
    Out distance;
    Out similarity;
};

PairCells open_pairs(const Call& call, const std::vector<Index>& sources) {
    if (!call.get<bool>("pairs")) return {};
    const std::size_t rows = sources.size() * call.network().nodes();
    call.require_memory(24.0 * static_cast<double>(rows), "the table of all pairs",
                        "set pairs = false, or sample with 'sources'");
    const ResultTable table = call.table("pairs", rows);
    const auto from = table.nodes("node_a");
    const auto to = table.nodes("node_b");
    const PairCells cells{table.reals("distance"), table.reals("similarity")};
    call.for_each(rows, vector_grain, [&](std::size_t row) {
        from[row] = static_cast<Index>(row / sources.size());
        to[row] = sources[row % sources.size()];
        cells.similarity[row] = from[row] == to[row] ? 1 : 0;
        if (from[row] == to[row]) cells.distance[row] = 0;
    });
    return cells;
}

PathTotals search_all(const Call& call, const std::vector<Index>& sources) {
    const Index nodes = call.network().nodes();
    const bool sampled = sources.size() < nodes;
    const SearchScope scope{call.transposed(), call.get<bool>("weighted"), std::nullopt};
    const std::size_t batch = scope.weighted ? 16 : SearchSet::capacity;
    const std::size_t batches = (sources.size() + batch - 1) / batch;
    call.require_memory(
        search_bytes(scope) * static_cast<double>(std::min(batches, call.workers())), "the search",
        "use fewer --threads");
    const PairCells pairs = open_pairs(call, sources);

    const auto search_batch = [&](std::size_t number) {
        const auto starts = std::span(sources).subspan(
            number * batch, std::min(batch, sources.size() - number * batch));
        PathTotals tally{Vector(nodes), Vector(sampled ? nodes : 0),
                         std::vector<PathSums>(sampled ? starts.size() : 0)};
        search_paths(
            call, scope, starts, [&](Index node, const SearchSet& searches, double distance) {
                const double count = searches.size();
                tally.inverse[node] += count / distance;
                tally.all.add(count, distance);
                tally.longest = std::max(tally.longest, distance);
                if (sampled) {
                    tally.squares[node] += count / distance / distance;
                    searches.for_each(
                        [&](std::size_t search) { tally.by_source[search].add(1, distance); });
                }
                if (pairs.distance.empty()) return;
                searches.for_each([&](std::size_t search) {
                    const std::size_t row = node * sources.size() + number * batch + search;
                    pairs.distance[row] = distance;
                    pairs.similarity[row] = 1 / (1 + distance);
                });
            });
        return tally;
    };
    PathTotals sum{Vector(nodes), Vector(sampled ? nodes : 0)};
    for_each_batch(call, batches, search_batch, [&](const PathTotals& part) {
        add_scaled(call, sum.inverse, 1, part.inverse);
        add_scaled(call, sum.squares, 1, part.squares);
        sum.by_source.insert(sum.by_source.end(), part.by_source.begin(), part.by_source.end());
        sum.all = {sum.all.pairs + part.all.pairs, sum.all.length + part.all.length,
                   sum.all.inverse + part.all.inverse};
        sum.longest = std::max(sum.longest, part.longest);
    });
    return sum;
}

void write_closeness(const Call& call, const std::vector<Index>& sources, const PathTotals& tally) {
    const Index nodes = call.network().nodes();
    const Out closeness = call.table("nodes").reals("closeness");
    const Out error = call.table("nodes").reals("standard_error");
    call.for_each(nodes, row_grain, [&](Index node) {
        const double others = static_cast<double>(sources.size()) -
                              (std::ranges::binary_search(sources, node) ? 1 : 0);
        closeness[node] = tally.inverse[node] / others;
        error[node] = 0;
        if (tally.squares.empty()) return;
        const double variance =
            others > 1
                ? std::max(0.0, tally.squares[node] - closeness[node] * tally.inverse[node]) /
                      (others - 1)
                : no_real;
        error[node] = std::sqrt(variance / others * (1 - others / (nodes - 1)));
    });
}

void write_path_summary(const Call& call, double sources, const PathTotals& tally) {
    const double nodes = call.network().nodes();
    const double mean = tally.all.length / tally.all.pairs;
    RunningVariance efficiencies;
    RunningVariance misses;  // The mean is a ratio of two sums, so its error comes from these.
    for (const PathSums& source : tally.by_source) {
        efficiencies.add(source.inverse / (nodes - 1));
        misses.add((source.length - mean * source.pairs) * sources / tally.all.pairs);
    }
    const auto error_of = [&](const RunningVariance& values) {
        return sources < nodes ? values.standard_error() * std::sqrt(1 - sources / nodes) : 0;
    };
    const ResultTable summary = call.table("summary");
    summary.set_real("mean_path_length", mean);
    summary.set_real("efficiency", tally.all.inverse / sources / (nodes - 1));
    summary.set_real("diameter", tally.all.pairs > 0 ? tally.longest : no_real);
    summary.set_integer("sources", sources);
    summary.set_real("standard_error", error_of(misses));
    summary.set_real("efficiency_standard_error", error_of(efficiencies));
}

void paths(const Call& call) {
    const std::vector<Index> sources = choose_sources(call);
    const PathTotals tally = search_all(call, sources);
    write_closeness(call, sources, tally);
    write_path_summary(call, static_cast<double>(sources.size()), tally);
}

}  // namespace

Op paths_op() {
    return {
        .name = "paths",
        .help = "Shortest paths between nodes, where a change of layer is a step.",
        .run = paths,
        .params =
            {Param::boolean("weighted", "Whether weights, omega included, are lengths.", false),
             Param::integer("sources",
                            "Estimate from the paths to this many random nodes. Left out: all.")
                 .at_least(1),
             Param::boolean("pairs", "Whether to give the distance of each pair too.", false)},
        .tables = {Table("nodes", Rows::nodes, "One row a node.")
                       .real("closeness",
                             "The mean of 1/d to the other nodes; an unreachable one adds 0.")
                       .real("standard_error", "The error of a sample; 0 if exact.")
                       .hint(Hint::spread),
                   Table("summary", Rows::one, "The whole network.")
                       .real("mean_path_length", "The mean of d over pairs that a path joins.")
                       .real("efficiency", "The mean of 1/d over all pairs.")
                       .real("diameter", "The largest d; from a sample, a lower bound.")
                       .integer("sources", "The nodes searched from.")
                       .hint(Hint::detail)
                       .real("standard_error", "The error of mean_path_length; 0 if exact.")
                       .hint(Hint::detail)
                       .real("efficiency_standard_error", "The error of efficiency; 0 if exact.")
                       .hint(Hint::detail),
                   Table(
                       "pairs", Rows::custom,
                       "All ordered pairs of nodes; in a sample, those that end at a sampled node.")
                       .only_if("pairs")
                       .node("node_a", "Where the path starts.")
                       .key()
                       .node("node_b", "Where it ends.")
                       .key()
                       .real("distance", "Its length; empty if there is none.")
                       .real("similarity", "1/(1 + d); 0 if there is no path.")},
        .random = true,
        .takes_pair_coupling = true};
}

}  // namespace muxflow::topology
