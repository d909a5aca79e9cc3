// This finds the stationary vector of an irreducible Markov chain, with every value right to its
// own size. Where weights differ by many orders of magnitude the chain is nearly decomposable, and
// a small residual proves nothing. So the iteration stops on a bound of the error.
#pragma once

#include "versatility/solve/solver_stats.hpp"
#include "versatility/solve/sparse_matrix.hpp"

namespace muxflow::versatility {

/// The flow of an arc is its rate times the value of its source. A stationary vector makes each
/// state's inflow equal its outflow.
struct MarkovChain {
    SparseMatrix arrivals;  ///< Row i has the source and rate of each arc into i, and no loop.
    Vector leaving;         ///< The rates out of a state have this sum.

    explicit MarkovChain(SparseMatrix arcs_into);
    std::size_t size() const { return arrivals.size(); }
    /// Brings `leaving` up to date.
    void sum_rates();
};

struct Stationary {
    Vector shares;
    SolverStats stats;
    double error_bound =
        0;  ///< No ratio of two shares is off by a larger fraction, but by rounding.
};

/// Returns the stationary vector up to a factor. `settings.solver` is auto, power or arpack; the
/// last two hand over to auto's method if their result cannot be proven.
Stationary stationary_vector(const Call& call, const MarkovChain& chain,
                             const SolverSettings& settings);

}  // namespace muxflow::versatility
