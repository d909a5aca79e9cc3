// Block substitution solves x = base + αMx one strongly connected component at a time, in their
// order. Along a chain of components x can outgrow any double, so each has an exponent of its own.
#pragma once

#include "versatility/components/strong_components.hpp"
#include "versatility/solve/solver_stats.hpp"

namespace muxflow::versatility {

struct ScaledSolution {
    Vector x;               ///< Components that were passed over have 0.
    bool rescaled = false;  ///< The true values pass 1e297, so these are relative to the largest.
};

class BlockSubstitution {
public:
    /// `settings.solver` is auto, direct, neumann, gmres or bicgstab.
    BlockSubstitution(const StrongComponents& components, double alpha, double base,
                      const SolverSettings& settings);

    /// Solves one component. α times its spectral radius must be below 1.
    void solve(Index component);
    /// Gives a component's members factor · 2^exponent · values instead of solving it.
    void set(Index component, In values, double factor, int exponent = 0);

    const SolverStats& stats() const { return stats_; }
    ScaledSolution solution() &&;

private:
    /// Finds, for each member, base plus what comes in from the components solved so far. Returns
    /// the exponent of these values.
    int gather_inflow(Index component);

    const StrongComponents& components_;
    double alpha_;
    double base_;
    SolverSettings settings_;
    Vector x_;
    std::vector<int> exponents_;
    int largest_exponent_ = 0;
    Vector inflow_;
    SolverStats stats_;
};

}  // namespace muxflow::versatility
