// These functions find the Perron root and vector of one strongly connected component, and the
// largest root over all components.
#pragma once

#include <map>

#include "versatility/solve/eigenpair.hpp"
#include "versatility/solve/strong_components.hpp"

namespace muxflow::versatility {

/// `settings.solver` is auto, arpack or power. Not converging is an error.
Eigenpair perron_pair(const StrongComponents& components, Index component,
                      const SolverSettings& settings);

/// Runs the check of eigenpair.hpp on a component's Perron vector.
void warn_if_start_matters(const StrongComponents& components, Index component, In vector,
                           const SolverSettings& settings);

/// Returns each component's largest row sum in A, which is at least its Perron root, and 0 only if
/// it has no cycle.
Vector radius_bounds(const StrongComponents& components);

struct SpectralRadius {
    double value = 0;                  ///< The value is 0 if the network is acyclic.
    std::map<Index, Vector> dominant;  ///< These components attain it, with these Perron vectors.
    SolverStats stats;
};

/// Solves only the components whose bound reaches the largest root so far.
SpectralRadius spectral_radius(const StrongComponents& components, const Vector& bounds,
                               const SolverSettings& settings);

}  // namespace muxflow::versatility
