#include "mesoscale/leiden/leiden.hpp"

#include <algorithm>
#include <deque>

#include <boost/container/small_vector.hpp>

namespace muxflow::mesoscale {
namespace {

/// Keeps each community's strength only in the layers that it reaches, to avoid a table of
/// communities × layers.
class Communities {
public:
    Communities(const LevelGraph& graph, std::vector<Index>& community_of)
        : graph_(graph), community_of_(community_of), totals_(graph.size()), sizes_(graph.size()) {
        for (Index vertex = 0; vertex < graph.size(); ++vertex)
            insert(vertex, community_of[vertex]);
    }

    Index size(Index community) const { return sizes_[community]; }

    /// Returns the weight that chance expects between a vertex and a community.
    double expected(Index vertex, Index community) const {
        const Totals& totals = totals_[community];
        auto total = totals.begin();
        double sum = 0;
        for (const Strength& own : graph_.strengths(vertex)) {
            total = seek(total, totals.end(), own.layer);
            if (total == totals.end()) break;
            if (total->layer == own.layer) sum += own.value * total->value;
        }
        return sum;
    }

    void insert(Index vertex, Index community) {
        community_of_[vertex] = community;
        ++sizes_[community];
        add_strengths(vertex, community, 1);
    }

    void remove(Index vertex) {
        const Index community = community_of_[vertex];
        if (--sizes_[community] == 0) return totals_[community].clear();
        add_strengths(vertex, community, -1);
    }

private:
    using Strength = LevelGraph::Strength;
    using Totals = boost::container::small_vector<Strength, 2>;

    template <class Iterator>
    static Iterator seek(Iterator from, Iterator end, Index layer) {
        if (from == end || from->layer >= layer) return from;
        return std::partition_point(from + 1, end,
                                    [&](const Strength& total) { return total.layer < layer; });
    }

    void add_strengths(Index vertex, Index community, double sign) {
        Totals& totals = totals_[community];
        auto total = totals.begin();
        for (const Strength& own : graph_.strengths(vertex)) {
            total = seek(total, totals.end(), own.layer);
            if (total == totals.end() || total->layer != own.layer)
                total = totals.insert(total, {own.layer, 0});
            total->value += sign * own.value;
        }
    }

    const LevelGraph& graph_;
    std::vector<Index>& community_of_;
    std::vector<Totals> totals_;
    std::vector<Index> sizes_;
};

struct Choice {
    Index community;
    double gain;
};

/// Improves on `best` with the communities in `weights`. Rounding alone must not move a vertex.
Choice best_community(Index vertex, Choice best, SparseAccumulator& weights,
                      const Communities& communities) {
    weights.drain([&](Index community, double weight) {
        const double needed = best.gain + 1e-14 + 1e-12 * std::abs(best.gain);
        if (weight <= needed) return;
        if (const double gain = weight - communities.expected(vertex, community); gain > needed)
            best = {community, gain};
    });
    return best;
}

/// Moves vertices until none can gain, revisiting only those next to a move. Returns the gain.
double move_vertices(const Call& call, const LevelGraph& graph, std::vector<Index>& community_of,
                     RandomStream& random) {
    Communities communities(graph, community_of);
    std::vector<Index> unused;
    for (Index community = 0; community < graph.size(); ++community) {
        if (communities.size(community) == 0) unused.push_back(community);
    }
    const std::vector<Index> order = random.permutation(graph.size());
    std::deque<Index> queue(order.begin(), order.end());
    std::vector<std::uint8_t> queued(graph.size(), 1);
    SparseAccumulator weights(graph.size());
    double gained = 0;
    for (; !queue.empty(); queue.pop_front()) {
        const Index vertex = queue.front();
        const Index old = community_of[vertex];
        if (vertex % row_grain == 0) call.check_interrupt();
        queued[vertex] = 0;
        graph.for_each_neighbour(
            vertex, [&](Index other, double weight) { weights.add(community_of[other], weight); });
        communities.remove(vertex);
        const double staying = weights[old] - communities.expected(vertex, old);
        Choice choice = best_community(vertex, {old, staying}, weights, communities);
        if (choice.gain < -1e-14) {  // The vertex is better off alone.
            choice = {unused.back(), 0};
            unused.pop_back();
        }
        communities.insert(vertex, choice.community);
        if (choice.community == old) continue;
        gained += choice.gain - staying;
        if (communities.size(old) == 0) unused.push_back(old);
        graph.for_each_neighbour(vertex, [&](Index other, double /*weight*/) {
            if (community_of[other] != choice.community && std::exchange(queued[other], 1) == 0)
                queue.push_back(other);
        });
    }
    return gained;
}

std::vector<Index> singletons(Index count) {
    std::vector<Index> own(count);
    std::iota(own.begin(), own.end(), 0);
    return own;
}

/// Splits the communities into connected parts: each vertex that is still alone joins the best part
/// near it.
std::vector<Index> refine(const Call& call, const LevelGraph& graph,
                          const std::vector<Index>& community_of, RandomStream& random) {
    std::vector<Index> part_of = singletons(graph.size());
    Communities parts(graph, part_of);
    SparseAccumulator weights(graph.size());
    for (const Index vertex : random.permutation(graph.size())) {
        if (vertex % row_grain == 0) call.check_interrupt();
        if (parts.size(part_of[vertex]) > 1) continue;
        graph.for_each_neighbour(vertex, [&](Index other, double weight) {
            if (community_of[other] == community_of[vertex]) weights.add(part_of[other], weight);
        });
        parts.remove(vertex);
        parts.insert(vertex,
                     best_community(vertex, {part_of[vertex], 0}, weights, parts).community);
    }
    return part_of;
}

/// Makes one pass through all levels from this one up, and returns the gain.
double improve(const Call& call, const LevelGraph& base, std::vector<Index>& communities,
               RandomStream& random) {
    std::optional<LevelGraph> coarse;
    std::vector<Index> vertex_of = singletons(base.size());
    std::vector<Index> community_of = communities;
    double gained = 0;
    for (const LevelGraph* graph = &base;; graph = &*coarse) {
        gained += move_vertices(call, *graph, community_of, random);
        if (renumber_groups(community_of) == graph->size()) break;
        std::vector<Index> part_of = refine(call, *graph, community_of, random);
        Index parts = renumber_groups(part_of);
        if (parts == graph->size()) parts = renumber_groups(part_of = community_of);

        std::vector<Index> community_of_part(parts);
        for (Index vertex = 0; vertex < graph->size(); ++vertex)
            community_of_part[part_of[vertex]] = community_of[vertex];
        for (Index& vertex : vertex_of) vertex = part_of[vertex];
        community_of = std::move(community_of_part);
        coarse = LevelGraph(*graph, part_of, parts);
    }
    for (Index vertex = 0; vertex < base.size(); ++vertex)
        communities[vertex] = community_of[vertex_of[vertex]];
    return gained;
}

}  // namespace

std::vector<Index> leiden(const Call& call, const LevelGraph& graph, RandomStream random) {
    // A pass is random, so one that gains little is not yet the end.
    constexpr double little = 2e-5;
    constexpr int patience = 2;
    std::vector<Index> community_of = singletons(graph.size());
    for (int idle = 0; idle < patience;)
        idle = improve(call, graph, community_of, random) < little ? idle + 1 : 0;
    return community_of;
}

}  // namespace muxflow::mesoscale
