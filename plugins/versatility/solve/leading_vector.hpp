// A non-negative eigenvector for the largest eigenvalue of a whole supra-adjacency matrix.
#pragma once

#include "versatility/solve/solver_stats.hpp"
#include "versatility/solve/strong_components.hpp"

namespace muxflow::versatility {

struct LeadingVector {
    double value = 0;          ///< If it is 0, the network is acyclic and there is no vector.
    Vector vector;             ///< Of unit length.
    std::size_t dominant = 0;  ///< The parts of the network that have this value.
    SolverStats stats;
};

/// The Perron vector of the class with the largest root, carried on to the classes that it feeds.
/// If several classes tie, those that feed no other tied one share the score.
LeadingVector leading_vector(const Call& call, Orientation orientation,
                             const SolverSettings& settings);

}  // namespace muxflow::versatility
