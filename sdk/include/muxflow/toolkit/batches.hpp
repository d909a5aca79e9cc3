// This header gives an ordered reduction for tasks whose results are too large to keep all at once.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include <muxflow/call.hpp>

namespace muxflow {

/// Runs compute(task) for each task, a few at a time on all threads, and passes the results to
/// take(result) in the order of the tasks. It holds two results a worker, and reports progress.
template <class Compute, class Take>
void for_each_batch(const Call& call, std::size_t tasks, Compute compute, Take take) {
    std::vector<std::optional<decltype(compute(tasks))>> results(2 * call.workers());
    for (std::size_t first = 0; first < tasks; first += results.size()) {
        const std::size_t count = std::min(results.size(), tasks - first);
        call.for_each(count, 1, [&](std::size_t i) { results[i].emplace(compute(first + i)); });
        for (std::size_t i = 0; i < count; ++i) take(std::move(*results[i]));
        call.progress(static_cast<double>(first + count) / static_cast<double>(tasks));
    }
}

}  // namespace muxflow
