// Solves x = base + αMx one class at a time, in their order.
#pragma once

#include "versatility/solve/classes.hpp"
#include "versatility/solve/effort.hpp"

namespace muxflow::versatility {

class Substitution {
public:
    /// `settings.solver` is auto, direct, neumann, gmres or bicgstab.
    Substitution(const Classes& classes, double alpha, double base, const SolverSettings& settings);

    /// For each member: base, and what comes in from the classes solved so far.
    In inflow(Index group);
    /// α times the spectral radius of the class must be below 1.
    void solve(Index group);
    /// Gives a class factor · values instead.
    void set(Index group, In values, double factor);

    /// One value a replica; 0 in classes that were passed over.
    Vector& x() { return x_; }
    const Effort& effort() const { return effort_; }

private:
    const Classes& classes_;
    double alpha_;
    double base_;
    SolverSettings settings_;
    Vector x_;
    Vector inflow_;
    Effort effort_;
};

}  // namespace muxflow::versatility
