// This header walks two sparse rows together.
#pragma once

#include <algorithm>

#include <muxflow/network.hpp>

namespace muxflow {

/// Calls visit(target, weight in a, weight in b) for each target of either row, in rising order. A
/// missing entry comes as 0. With a row and its transpose, that is the undirected neighbourhood.
/// The cost is linear in the two rows.
template <class Visit>
void for_each_in_either(const Row& a, const Row& b, Visit visit) {
    if (a.targets.data() == b.targets.data() && a.size() == b.size()) {
        for (std::size_t k = 0; k < a.size(); ++k) visit(a.targets[k], a.weight(k), a.weight(k));
        return;
    }
    for (std::size_t i = 0, j = 0; i < a.size() || j < b.size();) {
        const Index from_a = i < a.size() ? a.targets[i] : no_index;
        const Index from_b = j < b.size() ? b.targets[j] : no_index;
        const double in_a = from_a <= from_b ? a.weight(i++) : 0;
        const double in_b = from_b <= from_a ? b.weight(j++) : 0;
        visit(std::min(from_a, from_b), in_a, in_b);
    }
}

}  // namespace muxflow
