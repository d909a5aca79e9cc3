// NumPy's .npy and .npz, and SciPy's sparse matrices in .npz. Nothing is ever unpickled.
#pragma once

#include "base/items.hpp"
#include "io/arrays/array.hpp"
#include "io/bytes.hpp"

namespace muxflow::host {

inline bool is_npy(std::string_view bytes) {
    return bytes.starts_with("\x93NUMPY");
}
bool is_npz(const InputFile& file);

NumericArray read_npy(const InputFile& file);

/// Returns the sparse matrix, or the `wanted` arrays, or without those all arrays of numbers that
/// have two or three dimensions.
std::vector<NumericArray> read_npz(const InputFile& file, const Names& wanted);

}  // namespace muxflow::host
