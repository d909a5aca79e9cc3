// The tridiagonal matrix of a Lanczos run gives a Gauss quadrature (Golub and Meurant, 2010).
#pragma once

#include <array>

#include <muxflow/toolkit/vectors.hpp>

#include "information/entropy_function.hpp"

namespace muxflow::information {

/// beta[k] joins rows k and k + 1; the last leads to the row that would come next.
struct Tridiagonal {
    Vector alpha;
    Vector beta;

    /// Returns two values that enclose zᵀf(ρ)z for the run's unit vector z: Gauss's rule, and
    /// Radau's with a node at 0. The derivatives of f beyond its order alternate in sign, so the
    /// two err on opposite sides once the run has more than order/2 steps.
    std::array<double, 2> enclose(const EntropyFunction& function) const;
};

}  // namespace muxflow::information
