// Block substitution solves x = base + αMx one strongly connected component at a time, in their
// order.
#pragma once

#include "versatility/solve/solver_stats.hpp"
#include "versatility/solve/strong_components.hpp"

namespace muxflow::versatility {

class BlockSubstitution {
public:
    /// `settings.solver` is auto, direct, neumann, gmres or bicgstab.
    BlockSubstitution(const StrongComponents& components, double alpha, double base,
                      const SolverSettings& settings);

    /// Returns, for each member, base plus what comes in from the components solved so far.
    In inflow(Index component);
    /// Solves one component. α times its spectral radius must be below 1.
    void solve(Index component);
    /// Gives a component factor · values instead of solving it.
    void set(Index component, In values, double factor);

    /// Returns one value a replica, which is 0 in components that were passed over.
    Vector& x() { return x_; }
    const SolverStats& stats() const { return stats_; }

private:
    const StrongComponents& components_;
    double alpha_;
    double base_;
    SolverSettings settings_;
    Vector x_;
    Vector inflow_;
    SolverStats stats_;
};

}  // namespace muxflow::versatility
