// This finds a non-negative eigenvector for the largest eigenvalue of a whole supra-adjacency
// matrix.
#pragma once

#include "versatility/solve/solver_stats.hpp"
#include "versatility/solve/strong_components.hpp"

namespace muxflow::versatility {

struct LeadingVector {
    double value = 0;          ///< If it is 0, the network is acyclic and there is no vector.
    Vector vector;             ///< The vector has unit length.
    std::size_t dominant = 0;  ///< This many parts of the network have the value.
    SolverStats stats;
};

/// Returns the Perron vector of the strongly connected component with the largest root, carried on
/// to the components that it feeds. If several tie, those that feed no other tied one share the
/// score.
LeadingVector leading_vector(const Call& call, Orientation orientation,
                             const SolverSettings& settings);

}  // namespace muxflow::versatility
