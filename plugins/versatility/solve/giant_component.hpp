// The strongly connected class around the busiest replica, found by sweeps in the order of memory.
// Most networks have one class with nearly all edges, on which a depth-first search is many times
// slower. After Fleischer, Hendrickson and Pinar (2000).
#pragma once

#include <cstdint>
#include <vector>

#include <muxflow/call.hpp>

namespace muxflow::versatility {

enum class Reach : std::uint8_t { neither, from_giant, giant };

/// For each replica. All are `neither` if a few sweeps do not settle it.
std::vector<Reach> find_giant_component(const Call& call);

}  // namespace muxflow::versatility
