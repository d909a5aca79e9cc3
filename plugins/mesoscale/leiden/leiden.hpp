// The Leiden algorithm (Traag, Waltman and van Eck, 2019): move vertices, split each community into
// connected parts, merge the parts into vertices, and go on with those.
#pragma once

#include <muxflow/toolkit/random.hpp>

#include "mesoscale/leiden/graph.hpp"

namespace muxflow::mesoscale {

/// A community for each vertex. It repeats the algorithm until that gains next to nothing.
std::vector<Index> leiden(const Call& call, const LevelGraph& graph, RandomStream random);

}  // namespace muxflow::mesoscale
