// Where heavy parts of a network are joined only weakly, each has nearly the leading eigenvalue,
// and any mix of their vectors has a small residual. The error is that residual over the gap, and
// an iteration may never see the gap. But the vector shows it: its large flows fall into pieces.
#pragma once

#include "versatility/solve/solver_stats.hpp"

namespace muxflow::versatility {

struct LeadingVector {
    double value = 0;          ///< If it is 0, the network is acyclic and there is no vector.
    Vector vector;             ///< The vector has unit length.
    std::size_t dominant = 0;  ///< This many parts of the network have such a vector.
    double gap = 1;            ///< The relative gap below the value is no wider than this.
    SolverStats stats;
};

/// A replica has one side for eigenvectors, and two, as a hub and as an authority, for singular
/// ones.
enum class Sides { one, two };

/// Returns the relative gap that the pieces of the leading vectors show, or 1. `left` is the one of
/// the arcs' sources. Singular vectors have unit length, and eigenvectors a product of 1.
double bottleneck_gap(const Call& call, In left, In right, double value, Sides sides);

/// Returns solve(settings). If its gap is too narrow for its residual, this solves again as exactly
/// as rounding allows, and warns if even that is not enough.
LeadingVector solve_within_gap(const Call& call, SolverSettings settings,
                               const std::function<LeadingVector(const SolverSettings&)>& solve);

}  // namespace muxflow::versatility
