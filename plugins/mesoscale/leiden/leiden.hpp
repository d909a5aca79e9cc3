// The Leiden algorithm (Traag, Waltman and van Eck, 2019) moves vertices, splits each community
// into connected parts, merges the parts into vertices, and goes on with those.
#pragma once

#include <muxflow/toolkit/random.hpp>

#include "mesoscale/leiden/graph.hpp"

namespace muxflow::mesoscale {

/// Returns a community for each vertex. It repeats the algorithm until that gains next to nothing.
std::vector<Index> leiden(const Call& call, const LevelGraph& graph, RandomStream random);

}  // namespace muxflow::mesoscale
