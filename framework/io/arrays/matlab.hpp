// MATLAB's .mat files. A program of its own reads them with matio, so that muxflow need not load
// HDF5 each time that it starts, and a damaged file cannot crash a run.
#pragma once

#include "base/items.hpp"
#include "io/arrays/array.hpp"
#include "io/bytes.hpp"

namespace muxflow::host {

/// Tells whether the bytes start with the header of version 5, 7 or 7.3.
inline bool is_matlab_file(std::string_view bytes) {
    return bytes.size() >= 128 && bytes.starts_with("MATLAB ") &&
           (bytes.substr(126, 2) == "IM" || bytes.substr(126, 2) == "MI");
}

/// Returns the `wanted` variables, or without those all real arrays of two or three dimensions. A
/// cell array of matrices of one size is one array, and the field of a struct is named
/// STRUCT.FIELD.
std::vector<NumericArray> read_matlab(const InputFile& file, const Names& wanted);

}  // namespace muxflow::host
