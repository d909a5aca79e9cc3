// These solvers find the leading eigenpair of a non-negative operator.
#pragma once

#include "versatility/solve/solver_stats.hpp"

namespace muxflow::versatility {

struct Operator {
    std::size_t size = 0;
    bool symmetric = false;
    Apply apply;
};

struct Eigenpair {
    double value = 0;
    Vector vector;      ///< The vector is non-negative and has unit length.
    Vector image;       ///< This is the operator applied to the vector.
    SolverStats stats;  ///< The residual is ‖image − value · vector‖ / value.

    /// Takes the absolute values of `vector`, and finds the other members with one product.
    void evaluate(const Call& call, const Operator& matrix);
};

/// Leading eigenvalues closer than this, relatively, count as one repeated value.
inline constexpr double eigenvalue_tie = 1e-9;

/// Starts from a uniform vector, and uses the method in `settings.solver`; auto is krylov.hpp's,
/// and then ARPACK. The caller checks the residual against the tolerance.
Eigenpair dominant_eigenpair(const Call& call, const Operator& matrix,
                             const SolverSettings& settings);

/// Where the two largest eigenvalues agree to rounding, any mix of their vectors has a small
/// residual. That shows in a second solve from another start, which is made up to this size.
inline constexpr std::size_t largest_checked_twice = 100'000;
void warn_if_start_matters(const Call& call, const Operator& matrix, In vector,
                           const SolverSettings& settings);

}  // namespace muxflow::versatility
