// The plugin keeps a square matrix of its own for what cannot be done with products alone.
#pragma once

#include <algorithm>

#include <muxflow/toolkit/ragged_array.hpp>

namespace muxflow::versatility {

struct SparseEntry {
    Index column;
    double value;
};

/// Each row's entries go by rising column.
class SparseMatrix : private RaggedArray<SparseEntry> {
public:
    using Entry = SparseEntry;
    using RaggedArray::operator[];

    std::size_t rows() const { return size(); }
    std::size_t entries() const { return items(); }

    /// Adds to the open row, in any order and each column once.
    void add(Index column, double value) { RaggedArray::add({column, value}); }
    void end_row() { std::ranges::sort(close(), {}, &Entry::column); }
};

}  // namespace muxflow::versatility
