// These functions find the largest Perron root over all strongly connected components.
#pragma once

#include <map>

#include "versatility/components/strong_components.hpp"
#include "versatility/solve/eigenpair.hpp"

namespace muxflow::versatility {

/// Returns each component's largest row sum in A, which is at least its Perron root, and 0 only if
/// it has no cycle.
Vector radius_bounds(const StrongComponents& components);

/// Returns a vector with one value a member, or none if the root is below `least`.
Eigenpair perron_pair_unless_below(const StrongComponents& components, Index component,
                                   double least, const SolverSettings& settings);

struct SpectralRadius {
    double value = 0;                  ///< The value is 0 if the network is acyclic.
    std::map<Index, Vector> dominant;  ///< These components attain it, with these Perron vectors.
    bool tie_is_exact = true;          ///< Their roots differ by no more than the solver's error.
    SolverStats stats;
};

/// Solves only the components that may reach the largest root so far. `settings.solver` is auto,
/// arpack or power. Not converging is an error.
SpectralRadius spectral_radius(const StrongComponents& components, const Vector& bounds,
                               const SolverSettings& settings);

}  // namespace muxflow::versatility
