#include "topology/label_correcting.hpp"

#include <algorithm>
#include <utility>

#include <muxflow/toolkit/vectors.hpp>

namespace muxflow::topology {

LabelCorrectingSearch::LabelCorrectingSearch(const SearchGraph& graph)
    : graph_(graph),
      distances_(graph.vertices(), Lanes::all(no_path)),
      keys_(graph.vertices(), no_path),
      waiting_(graph.vertices()),
      reached_(graph.vertices()),
      round_(graph.vertices()) {}

void LabelCorrectingSearch::start(std::span<const Index> sources) {
    for (const Index vertex : reached_.take()) {
        distances_[vertex].fill(no_path);
        keys_[vertex] = no_path;
    }
    limit_ = no_path;
    arcs_read_ = 0;
    for (std::size_t search = 0; search < sources.size(); ++search) {
        for (const Index vertex : graph_.replicas_of(sources[search])) {
            distances_[vertex][search] = keys_[vertex] = 0;
            waiting_.add(vertex);
            reached_.add(vertex);
        }
    }
}

/// Estimates the lower quartile of the waiting keys. Unlike a width of buckets, a quantile suits
/// weights of any scale.
double LabelCorrectingSearch::round_threshold(std::span<const Index> waiting) const {
    std::array<double, 32> sample{};
    const std::size_t size = std::min(sample.size(), waiting.size());
    for (std::size_t k = 0; k < size; ++k) sample[k] = keys_[waiting[k * waiting.size() / size]];
    std::nth_element(sample.begin(), sample.begin() + (size - 1) / 4, sample.begin() + size);
    return sample[(size - 1) / 4];
}

[[gnu::always_inline]] inline void LabelCorrectingSearch::relax(const Lanes& from, double key,
                                                                Index target, double length) {
    if (key + length >= limit_) return;
    Lanes& to = distances_[target];
    decltype(Quad{} < Quad{}) fell{};
#pragma GCC unroll 8
    for (std::size_t k = 0; k < Lanes::quads; ++k) {
        const Quad offer = from.quad(k) + length;
        const Quad old = to.quad(k);
        fell |= offer < old;
        to.quad(k) = old < offer ? old : offer;
    }
    // A lookup avoids a branch that cannot be predicted.
    const std::array<double, 2> new_key{no_path, key + length};
    keys_[target] = std::min(keys_[target], new_key[(fell[0] | fell[1] | fell[2] | fell[3]) & 1]);
    waiting_.add(target);
    reached_.add(target);
}

MUXFLOW_WIDE_VECTORS void LabelCorrectingSearch::scan(std::span<const Index> vertices) {
    for (std::size_t place = 0; place < vertices.size(); ++place) {
        for (const Index target :
             graph_.targets(vertices[std::min(place + 2, vertices.size() - 1)])) {
            if (limit_ < no_path) break;  // A limit leaves most targets unread.
#pragma GCC unroll 4
            for (std::size_t k = 0; k < Lanes::width; k += 8)
                __builtin_prefetch(&distances_[target][k]);
        }
        const Index vertex = vertices[place];
        const double key = std::exchange(keys_[vertex], no_path);
        if (key >= limit_) continue;
        arcs_read_ += graph_.targets(vertex).size();
        graph_.for_each_arc(
            vertex, [&](Index target, double length) __attribute__((always_inline)) {
                relax(distances_[vertex], key, target, length);
            });
    }
}

bool LabelCorrectingSearch::advance() {
    std::size_t waiting = 0;
    for (const Index vertex : waiting_.take()) {
        round_[waiting] = vertex;
        waiting += keys_[vertex] < no_path ? 1 : 0;
    }
    if (waiting == 0) return false;
    const double threshold = round_threshold({round_.data(), waiting});
    std::size_t size = 0;
    for (const Index vertex : std::span(round_.data(), waiting)) {
        waiting_.add(vertex);
        round_[size] = vertex;
        size += keys_[vertex] <= threshold ? 1 : 0;
    }
    scan({round_.data(), size});
    return true;
}

}  // namespace muxflow::topology
