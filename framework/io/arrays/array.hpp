// An array of numbers of two or three dimensions, as NumPy and MATLAB store them.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace muxflow::host {

struct ArrayEntry {
    std::uint32_t row;
    std::uint32_t column;
    std::uint64_t slice;
    double value;
};

struct NumericArray {
    std::string name;  ///< A file that holds a single array gives it no name.
    std::vector<std::uint64_t> shape;
    bool is_list = false;               ///< The third axis runs over the cells of a cell array.
    std::vector<ArrayEntry> entries{};  ///< Zeros are left out.
};

}  // namespace muxflow::host
