// This header counts intralayer triangles, as closed walks of three edges.
#pragma once

#include <atomic>

#include <muxflow/algorithms/walk_matrix.hpp>
#include <muxflow/toolkit/bitmap.hpp>
#include <muxflow/toolkit/ragged_array.hpp>
#include <muxflow/toolkit/vectors.hpp>

namespace muxflow {
namespace detail {

/// Each pair of neighbours is listed at its end of lower degree, so no list is longer than
/// √(2·edges).
struct OrientedLayer {
    OrientedLayer(const WalkMatrix& out, const WalkMatrix& in, Index first) {
        const Index nodes = out.network().nodes();
        std::vector<Index> degrees(nodes);
        for (Index node = 0; node < nodes; ++node)
            degrees[node] =
                static_cast<Index>(std::max(out.network().intralayer()[first + node].size(),
                                            in.network().intralayer()[first + node].size()));
        const auto rank = [&](Index node) { return std::uint64_t{degrees[node]} << 32 | node; };
        const bool plain = out.is_plain();
        for (Index node = 0; node < nodes; ++node) {
            for_each_edge_pair(out, in, first + node, [&](Index other, EdgeSteps pair) {
                if (rank(other) < rank(node)) return;
                higher.add(other);
                if (!plain) steps.add(pair);
            });
            higher.close();
            if (!plain) steps.close();
        }
    }

    RaggedArray<Index> higher;
    /// The weights are kept apart, since only an edge that closes a triangle needs them. The array
    /// is empty if all are 1.
    RaggedArray<EdgeSteps> steps;
};

class TriangleCounter {
public:
    explicit TriangleCounter(Index nodes) : is_neighbour_(nodes), places_(nodes) {}

    /// Finds each triangle of a plain matrix once, from its lowest corner, and counts it for all
    /// three. Whole numbers add up alike in any order.
    void count_from(const OrientedLayer& layer, Index node, std::uint64_t* triangles) {
        const auto credit = [&](Index corner, std::uint64_t count) {
            if (count > 0)
                std::atomic_ref(triangles[corner]).fetch_add(count, std::memory_order_relaxed);
        };
        for (const Index other : layer.higher[node]) is_neighbour_.set(other);
        if (node + 1 < layer.higher.size()) {
            for (const Index other : layer.higher[node + 1])
                __builtin_prefetch(layer.higher[other].data());
        }
        std::uint64_t own = 0;
        for (const Index second : layer.higher[node]) {
            std::uint64_t shared = 0;
            for (const Index third : layer.higher[second]) {
                if (!is_neighbour_[third]) continue;
                ++shared;
                credit(third, 1);
            }
            credit(second, shared);
            own += shared;
        }
        credit(node, own);
        for (const Index other : layer.higher[node]) is_neighbour_.clear(other);
    }

    /// Sums one corner's walks in a fixed order, as a weighted or directed matrix needs.
    double walks_from(const WalkMatrix& out, const WalkMatrix& in, const OrientedLayer& layer,
                      Index replica) {
        neighbours_.clear();
        // The lists lie all over memory, so all are prefetched before the first is read.
        for_each_edge_pair(out, in, replica, [&](Index other, EdgeSteps steps) {
            neighbours_.push_back({other, steps, layer.higher[other]});
            __builtin_prefetch(neighbours_.back().higher.data());
            is_neighbour_.set(other);
        });
        const double walks = weighted_walks(layer);
        for (const Neighbour& neighbour : neighbours_) is_neighbour_.clear(neighbour.node);
        return walks;
    }

private:
    struct Neighbour {
        Index node;
        EdgeSteps steps;
        std::span<const Index> higher;
    };

    double weighted_walks(const OrientedLayer& layer) {
        for (Index place = 0; place < neighbours_.size(); ++place)
            places_[neighbours_[place].node] = place;
        double walks = 0;
        for (const Neighbour& first : neighbours_) {
            for (std::size_t k = 0; k < first.higher.size(); ++k) {
                if (!is_neighbour_[first.higher[k]]) continue;
                const EdgeSteps across = layer.steps[first.node][k];
                const EdgeSteps second = neighbours_[places_[first.higher[k]]].steps;
                walks += first.steps.there * across.there * second.back +
                         second.there * across.back * first.steps.back;
            }
        }
        return walks;
    }

    std::vector<Neighbour> neighbours_;
    Bitmap is_neighbour_;
    std::vector<Index> places_;
};

}  // namespace detail

/// Returns (E³)[r,r] for each replica r, in O(edges^1.5). E is the intralayer part of `out`, and
/// `in` is the transpose of `out`.
inline Vector count_triangles(const Call& call, const WalkMatrix& out, const WalkMatrix& in) {
    const Index nodes = out.network().nodes();
    Vector walks(out.network().replicas());
    PerWorker<detail::TriangleCounter> counters(call);
    call.for_each(out.network().layers(), 1, [&](Index number) {
        const Index first = number * nodes;
        const detail::OrientedLayer layer(out, in, first);
        const bool plain = out.is_plain();
        std::vector<std::uint64_t> triangles(plain ? nodes : 0);
        call.for_blocks(nodes, 256, [&](std::size_t begin, std::size_t end) {
            detail::TriangleCounter& counter = counters.local(nodes);
            for (auto node = static_cast<Index>(begin); node < end; ++node) {
                if (plain) counter.count_from(layer, node, triangles.data());
                if (!plain) walks[first + node] = counter.walks_from(out, in, layer, first + node);
            }
        });
        for (Index node = 0; node < triangles.size(); ++node)
            walks[first + node] = 2 * static_cast<double>(triangles[node]);
    });
    return walks;
}

}  // namespace muxflow
