// The plugin keeps a square matrix of its own for what cannot be done with products alone.
#pragma once

#include <muxflow/toolkit/ragged_array.hpp>

namespace muxflow::versatility {

struct SparseEntry {
    Index column;
    double value;
};

/// A row's entries stand in any order, and those of one column add up.
using SparseMatrix = RaggedArray<SparseEntry>;

inline SparseMatrix transposed(const SparseMatrix& matrix) {
    return SparseMatrix::gather(matrix.size(), [&](auto put) {
        for (Index row = 0; row < matrix.size(); ++row) {
            for (const auto& [column, value] : matrix[row]) put(column, {row, value});
        }
    });
}

inline double row_product(std::span<const SparseEntry> row, const double* x) {
    double sum = 0;
    for (const auto& [column, value] : row) sum += value * x[column];
    return sum;
}

}  // namespace muxflow::versatility
