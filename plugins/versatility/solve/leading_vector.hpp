// This finds a non-negative eigenvector for the largest eigenvalue of a whole supra-adjacency
// matrix.
#pragma once

#include "versatility/components/strong_components.hpp"
#include "versatility/solve/bottleneck.hpp"

namespace muxflow::versatility {

/// Returns the Perron vector of the strongly connected component with the largest root, carried on
/// to the components that it feeds. If several tie, those that feed no other tied one share the
/// score.
LeadingVector leading_vector(const Call& call, Orientation orientation,
                             const SolverSettings& settings);

}  // namespace muxflow::versatility
