// These functions take matrices from NumPy's, SciPy's and MATLAB's files.
#pragma once

#include "io/arrays/array.hpp"
#include "ops/load/matrix/layer_matrix.hpp"

namespace muxflow::host {

bool is_array_file(const InputFile& stored);

/// Reads the parameters `variable` and `layer_axis`.
std::vector<LayerMatrix> read_array_file(const InputFile& stored, Context& context);

/// Guesses those parameters and `incidence`, where the file leaves them open.
std::vector<Guess> guess_array_params(const InputFile& stored);

}  // namespace muxflow::host
