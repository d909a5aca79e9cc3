// Matrices are stored as compressed sparse rows, in the layout that the plugin ABI fixes.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>

#include "base/buffer.hpp"
#include "base/error.hpp"
#include "base/labels.hpp"

namespace muxflow::host {

/// A Csr is a block-diagonal matrix whose square blocks have `width` rows each. A target counts
/// from the start of its row's block. For intralayer edges a block is a layer; interlayer edges
/// have one block of all replicas.
struct Csr {
    Index width = 0;
    Buffer<std::uint64_t> offsets;
    Buffer<Index> targets;   ///< The targets rise within a row.
    Buffer<double> weights;  ///< This is empty when all weights are 1.

    static Csr without_entries(Index rows, Index width) {
        return {width, Buffer<std::uint64_t>(std::size_t{rows} + 1), Buffer<Index>(0), {}};
    }

    Index rows() const { return static_cast<Index>(offsets.size() - 1); }
    std::uint64_t entries() const { return targets.size(); }
    bool weighted() const { return !weights.empty(); }
    double weight(std::uint64_t entry) const { return weighted() ? weights[entry] : 1.0; }
    /// Tells whether a row has an entry for this target.
    bool has(Index row, Index target) const;

    /// Calls visit(target, weight) for each entry of a row.
    template <class Visit>
    void for_each(Index row, Visit visit) const {
        for (std::uint64_t entry = offsets[row]; entry < offsets[row + 1]; ++entry)
            visit(targets[entry], weight(entry));
    }
};

/// A RowWriter takes the entries of consecutive rows, each row by rising target.
class RowWriter {
public:
    RowWriter(Csr& csr, std::size_t first_row, bool counting)
        : csr_(csr),
          row_(first_row),
          counting_(counting),
          entry_(counting ? 0 : csr.offsets[first_row]) {}

    void add(Index target, double weight = 1) {
        if (counting_) {
            weighted_ |= weight != 1;
            if (!std::isfinite(weight))
                throw Error("a weight has grown to infinity; scale the weights down first");
        } else {
            csr_.targets[entry_] = target;
            if (csr_.weighted()) csr_.weights[entry_] = weight;
        }
        ++entry_;
    }

    void end_row() {
        if (counting_) csr_.offsets[++row_] = std::exchange(entry_, 0);
    }

    bool saw_weights() const { return weighted_; }

private:
    Csr& csr_;
    std::size_t row_;
    bool counting_;
    bool weighted_ = false;
    std::uint64_t entry_;
};

using WriteRows = std::function<void(Index begin, Index end, RowWriter&)>;

/// Builds a matrix on all threads from blocks of `grain` rows. `write` runs twice for each block,
/// to count and to fill, so that no memory is needed beside the result.
Csr build_rows(Index rows, Index width, std::size_t grain, const WriteRows& write);

/// Each entry is a target and its weight.
using RowEntries = std::vector<std::pair<Index, double>>;

/// Builds a matrix from fill(row, entries), which adds a row's entries in any order.
Csr gather_rows(Index rows, Index width, const std::function<void(Index, RowEntries&)>& fill);

Csr transpose(const Csr& csr);

/// Puts the blocks of unweighted matrices one after another. Each part is freed as soon as it is
/// copied.
Csr join_blocks(std::vector<Csr> parts);

/// Calls visit(target, weight in a, weight in b) for each target that the row has in either matrix,
/// in rising order. A missing entry comes as 0.
template <class Visit>
void for_each_in_either(const Csr& a, const Csr& b, Index row, Visit visit) {
    std::uint64_t i = a.offsets[row];
    std::uint64_t j = b.offsets[row];
    while (i < a.offsets[row + 1] || j < b.offsets[row + 1]) {
        const Index from_a = i < a.offsets[row + 1] ? a.targets[i] : no_index;
        const Index from_b = j < b.offsets[row + 1] ? b.targets[j] : no_index;
        const double in_a = from_a <= from_b ? a.weight(i++) : 0;
        const double in_b = from_b <= from_a ? b.weight(j++) : 0;
        visit(std::min(from_a, from_b), in_a, in_b);
    }
}

/// Returns the entries of either matrix, with the weight combine(row, weight in a, weight in b). A
/// result of 0 is left out.
template <class Combine>
Csr merge(const Csr& a, const Csr& b, Combine combine) {
    return build_rows(a.rows(), a.width, 4096, [&](Index begin, Index end, RowWriter& out) {
        for (Index row = begin; row < end; ++row) {
            for_each_in_either(a, b, row, [&](Index target, double in_a, double in_b) {
                if (const double weight = combine(row, in_a, in_b); weight != 0)
                    out.add(target, weight);
            });
            out.end_row();
        }
    });
}

}  // namespace muxflow::host
