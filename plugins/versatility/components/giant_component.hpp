// Sweeps in the order of memory find the strongly connected component around the busiest replica,
// after Fleischer, Hendrickson and Pinar (2000). Most networks have one component with nearly all
// edges, on which a depth-first search is many times slower.
#pragma once

#include <cstdint>
#include <vector>

#include <muxflow/call.hpp>

namespace muxflow::versatility {

enum class Reach : std::uint8_t { neither, from_giant, giant };

/// Returns how each replica relates to the giant. All are `neither` if a few sweeps do not settle
/// it.
std::vector<Reach> find_giant_component(const Call& call);

}  // namespace muxflow::versatility
