// The exact tr f(ρ) comes from all eigenvalues, by a dense solve of each connected component, in
// O(n³) for n rows.
#pragma once

#include "information/density_matrix.hpp"
#include "information/entropy_function.hpp"

namespace muxflow::information {

double exact_trace(const Call& call, const DensityMatrix& density, const EntropyFunction& function);

}  // namespace muxflow::information
