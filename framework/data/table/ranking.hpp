// A ranking picks the highest of many values.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

namespace muxflow::host {

/// Returns the positions of the `count` highest of value(0) to value(size - 1), falling. Among
/// equals the earliest wins, and NaN comes last.
template <class ValueAt>
std::vector<std::size_t> highest(std::size_t size, std::size_t count, ValueAt value) {
    using Entry = std::pair<double, std::size_t>;
    std::vector<Entry> best;
    for (std::size_t position = 0; position < size; ++position) {
        const auto number = static_cast<double>(value(position));
        const Entry entry{std::isnan(number) ? HUGE_VAL : -number, position};
        if (best.size() == count && (count == 0 || best.front() < entry)) continue;
        best.push_back(entry);
        std::ranges::push_heap(best);
        if (best.size() <= count) continue;
        std::ranges::pop_heap(best);
        best.pop_back();
    }
    std::ranges::sort(best);
    std::vector<std::size_t> positions(best.size());
    std::ranges::transform(best, positions.begin(), &Entry::second);
    return positions;
}

}  // namespace muxflow::host
