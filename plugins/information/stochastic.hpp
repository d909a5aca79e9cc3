// tr f(ρ) is estimated as the mean of zᵀf(ρ)z over random signs z, each by Lanczos quadrature
// (Ubaru, Chen and Saad, 2017). The traces of ρ⁰, ρ and ρ² are known, so regressing on zᵀρᵏz
// removes the noise of the part of f that a parabola can follow, which is nearly all of it.
#pragma once

#include <cstdint>

#include "information/density_matrix.hpp"
#include "information/entropy_function.hpp"
#include "information/estimate.hpp"

namespace muxflow::information {

/// `probes` is rounded up to a multiple of 8.
Estimate estimate_trace(const Call& call, const DensityMatrix& density,
                        const EntropyFunction& function, std::size_t probes, std::uint64_t seed);

}  // namespace muxflow::information
