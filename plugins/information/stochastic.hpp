// tr f(ρ) is estimated as the mean of zᵀf(ρ)z over random signs z, each by Lanczos quadrature
// (Ubaru, Chen and Saad, 2017). The traces of ρ⁰, ρ and ρ² are known, so regressing on zᵀρᵏz
// removes the noise of the part of f that a parabola can follow, and a
// LocalExpansion removes most of the rest.
#pragma once

#include <cstdint>

#include "information/density_matrix.hpp"
#include "information/entropy_function.hpp"
#include "information/estimate.hpp"
#include "information/progress.hpp"

namespace muxflow::information {

struct Sampling {
    std::size_t probes;  ///< This is rounded up to a multiple of 8.
    std::uint64_t seed;
    /// Lanczos goes on until the bound of quadrature's error is this part of the sampling error.
    double quadrature_part;
};

Estimate estimate_trace(const Call& call, const DensityMatrix& density,
                        const EntropyFunction& function, const Sampling& sampling,
                        Progress::Share share);

}  // namespace muxflow::information
