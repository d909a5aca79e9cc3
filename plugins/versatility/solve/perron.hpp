// Perron roots and vectors: of one class, and the largest over all classes.
#pragma once

#include <map>

#include "versatility/solve/classes.hpp"
#include "versatility/solve/dominant.hpp"

namespace muxflow::versatility {

/// `settings.solver` is auto, arpack or power. Not converging is an error.
Dominant perron_pair(const Classes& classes, Index group, const SolverSettings& settings);

/// For a class's Perron vector.
void warn_if_start_matters(const Classes& classes, Index group, In vector,
                           const SolverSettings& settings);

/// For each class, its largest row sum in A: at least its Perron root, and 0 only if it has no
/// cycle.
Vector radius_bounds(const Classes& classes);

struct SpectralRadius {
    double value = 0;                 ///< 0 if the network is acyclic.
    std::map<Index, Vector> leaders;  ///< The classes that attain it, with their Perron vectors.
    Effort effort;
};

/// Solves only the classes whose bound reaches the largest root so far.
SpectralRadius spectral_radius(const Classes& classes, const Vector& bounds,
                               const SolverSettings& settings);

}  // namespace muxflow::versatility
