// A square matrix that the plugin owns, for what cannot be done with products alone.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include <muxflow/network.hpp>

namespace muxflow::versatility {

class SparseMatrix {
public:
    struct Entry {
        Index column;
        double value;
    };

    std::size_t rows() const { return starts_.size() - 1; }
    std::size_t entries() const { return entries_.size(); }
    /// By rising column.
    std::span<const Entry> operator[](std::size_t row) const {
        return {entries_.data() + starts_[row], starts_[row + 1] - starts_[row]};
    }
    std::span<Entry> operator[](std::size_t row) {
        return {entries_.data() + starts_[row], starts_[row + 1] - starts_[row]};
    }

    /// Adds to the open row, in any order and each column once.
    void add(Index column, double value) { entries_.push_back({column, value}); }
    void end_row() {
        std::ranges::sort(std::span(entries_).subspan(starts_.back()), {}, &Entry::column);
        starts_.push_back(entries_.size());
    }

private:
    std::vector<std::size_t> starts_{0};
    std::vector<Entry> entries_;
};

}  // namespace muxflow::versatility
