// These iterations find the leading eigenpair of a non-negative operator.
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

/// Uses the method in `settings.solver`; auto is krylov.hpp's. The caller checks the residual
/// against the tolerance.
Eigenpair dominant_eigenpair(const Call& call, const Operator& matrix, Vector start,
                             const SolverSettings& settings, const GiveUp& give_up = {});

}  // namespace muxflow::versatility
