// This header counts intralayer triangles, as closed walks of three edges, in O(edges^1.5).
//
// Each edge is listed at its end of lower degree, so no list is longer than √(2·edges) (Chiba and
// Nishizeki, 1985).
#pragma once

#include <array>
#include <atomic>

#include <muxflow/algorithms/plain_triangles.hpp>
#include <muxflow/algorithms/walk_matrix.hpp>
#include <muxflow/toolkit/bitmap.hpp>
#include <muxflow/toolkit/ragged_array.hpp>
#include <muxflow/toolkit/vectors.hpp>

namespace muxflow {
namespace detail {

/// An OrientedLayer holds a layer with weights or directions.
struct OrientedLayer {
    OrientedLayer(const WalkMatrix& out, const WalkMatrix& in, Index first) {
        const DegreeOrder order(out.network(), in.network(), first);
        for (Index node = 0; node < out.network().nodes(); ++node) {
            for_each_edge_pair(out, in, first + node, [&](Index other, EdgeSteps pair) {
                if (order.rank(other) < order.rank(node)) return;
                higher.add(other);
                steps.add(pair);
            });
            higher.close();
            steps.close();
        }
    }

    RaggedArray<Index> higher;
    /// The weights are kept apart, since only an edge that closes a triangle needs them.
    RaggedArray<EdgeSteps> steps;
};

class TriangleCounter {
public:
    explicit TriangleCounter(Index nodes) : is_neighbour_(nodes), places_(nodes) {}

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
        const bool dense = 2 * neighbours_.size() > places_.size();
        const double walks = dense ? dense_walks(layer) : sparse_walks(layer);
        for (const Neighbour& neighbour : neighbours_) is_neighbour_.clear(neighbour.node);
        return walks;
    }

private:
    struct Neighbour {
        Index node;
        EdgeSteps steps;
        std::span<const Index> higher;
    };

    /// Where most nodes are neighbours, multiplying by 0 is cheaper than asking.
    double dense_walks(const OrientedLayer& layer) {
        steps_.assign(places_.size(), {0, 0});
        for (const Neighbour& neighbour : neighbours_)
            steps_[neighbour.node] = {neighbour.steps.back, neighbour.steps.there};
        double walks = 0;
        for (const Neighbour& first : neighbours_) {
            const std::span<const EdgeSteps> across = layer.steps[first.node];
            // Two sums of each kind let the additions overlap.
            std::array<EdgeSteps, 2> sums{{{0, 0}, {0, 0}}};
            const auto add = [&](EdgeSteps& sum, std::size_t k) {
                sum.there += across[k].there * steps_[first.higher[k]].there;
                sum.back += across[k].back * steps_[first.higher[k]].back;
            };
            for (std::size_t k = 1; k < across.size(); k += 2) {
                add(sums[0], k - 1);
                add(sums[1], k);
            }
            if (across.size() % 2 == 1) add(sums[0], across.size() - 1);
            walks += first.steps.there * (sums[0].there + sums[1].there) +
                     first.steps.back * (sums[0].back + sums[1].back);
        }
        return walks;
    }

    double sparse_walks(const OrientedLayer& layer) {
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
    std::vector<EdgeSteps> steps_;  ///< These lead from each node to the corner, and back.
};

}  // namespace detail

/// Returns (E³)[r,r] for each replica r, in O(edges^1.5). E is the intralayer part of `out`, and
/// `in` is the transpose of `out`. The step's progress rises from 0 to `share_of_step`.
inline Vector count_triangles(const Call& call, const WalkMatrix& out, const WalkMatrix& in,
                              double share_of_step = 0) {
    const Index nodes = out.network().nodes();
    Vector walks(out.network().replicas());
    PerWorker<detail::PlainTriangleCounter> plain_counters(call);
    PerWorker<detail::TriangleCounter> counters(call);
    std::atomic<std::size_t> done = 0;
    const auto report = [&](std::size_t replicas) {
        if (share_of_step > 0)
            call.progress(share_of_step * static_cast<double>(done += replicas) /
                          out.network().replicas());
    };
    const auto count_plain = [&](Index first) {
        const detail::PlainLayer layer(out.network(), first);
        std::vector<std::uint64_t> counts(nodes);
        call.for_blocks(nodes, 256, [&](std::size_t begin, std::size_t end) {
            detail::PlainTriangleCounter& counter = plain_counters.local(nodes);
            for (auto node = static_cast<Index>(begin); node < end; ++node)
                counter.count_from(layer, node, counts.data());
            report(end - begin);
        });
        for (Index node = 0; node < nodes; ++node)
            walks[first + node] = static_cast<double>(counts[node]);
    };
    const auto count_weighted = [&](Index first) {
        const detail::OrientedLayer layer(out, in, first);
        call.for_blocks(nodes, 256, [&](std::size_t begin, std::size_t end) {
            detail::TriangleCounter& counter = counters.local(nodes);
            for (auto node = static_cast<Index>(begin); node < end; ++node)
                walks[first + node] = counter.walks_from(out, in, layer, first + node);
            report(end - begin);
        });
    };
    call.for_each(out.network().layers(), 1, [&](Index layer) {
        out.is_plain() ? count_plain(layer * nodes) : count_weighted(layer * nodes);
    });
    return walks;
}

}  // namespace muxflow
