// Solves x = base + αMx one class at a time, in their order.
#pragma once

#include "versatility/solve/solver_stats.hpp"
#include "versatility/solve/strong_components.hpp"

namespace muxflow::versatility {

class BlockSubstitution {
public:
    /// `settings.solver` is auto, direct, neumann, gmres or bicgstab.
    BlockSubstitution(const StrongComponents& components, double alpha, double base,
                      const SolverSettings& settings);

    /// For each member: base, and what comes in from the classes solved so far.
    In inflow(Index component);
    /// α times the spectral radius of the class must be below 1.
    void solve(Index component);
    /// Gives a class factor · values instead.
    void set(Index component, In values, double factor);

    /// One value a replica; 0 in classes that were passed over.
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
