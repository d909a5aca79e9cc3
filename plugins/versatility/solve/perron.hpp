// Perron roots and vectors: of one class, and the largest over all classes.
#pragma once

#include <map>

#include "versatility/solve/eigenpair.hpp"
#include "versatility/solve/strong_components.hpp"

namespace muxflow::versatility {

/// `settings.solver` is auto, arpack or power. Not converging is an error.
Eigenpair perron_pair(const StrongComponents& components, Index component,
                      const SolverSettings& settings);

/// For a class's Perron vector.
void warn_if_start_matters(const StrongComponents& components, Index component, In vector,
                           const SolverSettings& settings);

/// For each class, its largest row sum in A: at least its Perron root, and 0 only if it has no
/// cycle.
Vector radius_bounds(const StrongComponents& components);

struct SpectralRadius {
    double value = 0;                  ///< 0 if the network is acyclic.
    std::map<Index, Vector> dominant;  ///< The classes that attain it, with their Perron vectors.
    SolverStats stats;
};

/// Solves only the classes whose bound reaches the largest root so far.
SpectralRadius spectral_radius(const StrongComponents& components, const Vector& bounds,
                               const SolverSettings& settings);

}  // namespace muxflow::versatility
