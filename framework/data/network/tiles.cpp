#include "data/network/tiles.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <mutex>
#include <numeric>

#include "base/parallel.hpp"
#include "base/process/machine.hpp"

namespace muxflow::host {
namespace {

static_assert(std::endian::native == std::endian::little);

constexpr Index largest_tile_side = 65536;
/// A product looks this far beyond the entry that it is at.
constexpr std::size_t entries_ahead = 384;

/// Returns the mean number of entries that a row has among `breadth` targets.
double run_length(const Csr& csr, Index breadth) {
    return static_cast<double>(csr.entries()) / csr.rows() * std::min(breadth, csr.width) /
           csr.width;
}

bool has_short_runs(const Csr& csr, Index breadth) {
    return run_length(csr, breadth) <= 2;
}

/// Returns the entries of a row that the tiles hold.
std::span<const Index> tiled_targets(const Csr& csr, Index row, Index node, bool symmetric) {
    const Index* first = csr.targets.data() + csr.offsets[row];
    const Index* last = csr.targets.data() + csr.offsets[row + 1];
    if (symmetric)
        first += std::count_if(first, last, [&](Index target) { return target <= node; });
    return {first, last};
}

}  // namespace

std::optional<Tiles> Tiles::if_worthwhile(const Csr& csr, bool symmetric) {
    constexpr Index widest_in_cache = 32768;
    // Beyond this, a symmetric matrix is better off without a copy. Another needs its transpose
    // anyway.
    constexpr double most_spare_bytes = 2e9;
    // Tiles are as narrow as can be while most cache lines of the sources still meet an entry.
    Index breadth = 4096;
    while (breadth < largest_tile_side && run_length(csr, breadth) < 0.35) breadth *= 2;
    const double bytes =
        static_cast<double>(csr.entries()) * (csr.weighted() ? 12 : 4) / (symmetric ? 2 : 1);
    const bool too_sparse = run_length(csr, breadth) < 0.01;
    // Rows of a narrow block need no help from the cache, but short ones end in a missed branch.
    const bool rows_serve = csr.width <= widest_in_cache && (csr.width < 256 || csr.rows() < 8192 ||
                                                             run_length(csr, csr.width) > 16);
    if (rows_serve || too_sparse || !memory_allows(1.5 * bytes) ||
        (symmetric && (bytes > most_spare_bytes || !has_short_runs(csr, breadth))))
        return std::nullopt;
    return Tiles(csr, symmetric, std::min(4 * breadth, largest_tile_side), breadth);
}

template <class Work>
void Tiles::for_each_band(Index size, Work work) const {
    const std::size_t bands = block_count(width_, size);
    for_each_task(rows_ / width_ * bands, [&](std::size_t task) {
        const std::size_t block = task / bands;
        const std::size_t number = task % bands;
        work(Band{block, number, static_cast<Index>(block * width_ + number * size),
                  static_cast<Index>(block * width_ +
                                     std::min<std::size_t>(width_, (number + 1) * size))});
    });
}

Tiles::Tiles(const Csr& csr, bool symmetric, Index height, Index breadth)
    : rows_(csr.rows()),
      width_(csr.width),
      height_(height),
      breadth_(breadth),
      strips_(block_count(width_, height)),
      columns_(block_count(width_, breadth)),
      symmetric_(symmetric),
      short_runs_(has_short_runs(csr, breadth)),
      starts_(rows_ / width_ * strips_ * columns_ + 1) {
    const int shift = std::countr_zero(breadth);
    std::mutex loops_mutex;
    for_each_band(height, [&](Band strip) {
        std::vector<std::uint64_t> counts(columns_);
        std::vector<Loop> loops;
        for (Index row = strip.first, node = row % width_; row < strip.last; ++row, ++node) {
            const auto targets = tiled_targets(csr, row, node, symmetric);
            for (const Index target : targets) ++counts[target >> shift];
            const std::uint64_t first = targets.data() - csr.targets.data();
            if (first > csr.offsets[row] && csr.targets[first - 1] == node)
                loops.push_back({row, csr.weight(first - 1)});
        }
        for (std::size_t column = 0; column < columns_; ++column)
            starts_[tile_at(strip.block, strip.number, column) + 1] = counts[column];
        const std::scoped_lock lock(loops_mutex);
        loops_.insert(loops_.end(), loops.begin(), loops.end());
    });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    entries_ = Buffer<Entry>(starts_.back() + entries_ahead);
    if (csr.weighted()) weights_ = Buffer<double>(starts_.back());

    for_each_band(height, [&](Band strip) {
        std::vector<std::uint64_t> next(columns_);
        for (std::size_t column = 0; column < columns_; ++column)
            next[column] = starts_[tile_at(strip.block, strip.number, column)];
        Entry* entries = entries_.data();
        double* weights = csr.weighted() ? weights_.data() : nullptr;
        for (Index row = strip.first, node = row % width_; row < strip.last; ++row, ++node) {
            for (const Index& target : tiled_targets(csr, row, node, symmetric)) {
                const std::uint64_t place = next[target >> shift]++;
                entries[place] = {static_cast<std::uint16_t>(row - strip.first),
                                  static_cast<std::uint16_t>(target & (breadth - 1))};
                if (weights != nullptr) weights[place] = csr.weights[&target - csr.targets.data()];
            }
        }
    });
}

/// x and y start at the tile's corner.
template <bool Transposed>
void Tiles::add_tile(std::size_t tile, const double* x, double* y) const {
    const Entry* entries = entries_.data();
    const std::uint64_t end = starts_[tile + 1];
    const auto add_all = [&](auto weighed) {
        const auto add = [&](std::uint64_t k, std::size_t source, std::size_t target) {
            y[Transposed ? target : source] += weighed(k, x[Transposed ? source : target]);
        };
        std::uint64_t k = starts_[tile];
        for (; k + 8 <= end; k += 8) {
            __builtin_prefetch(entries + k + entries_ahead);
            const double* coming = (Transposed ? x : y) + entries[k + entries_ahead / 6].source;
            __builtin_prefetch(coming);
            __builtin_prefetch(coming + 8);
            // The loop is bound by loads, so one fetches two entries.
#pragma GCC unroll 4
            for (std::uint64_t pair = 0; pair < 8; pair += 2) {
                std::uint64_t word = 0;
                std::memcpy(&word, entries + k + pair, sizeof word);
                add(k + pair, word & 0xffff, word >> 16 & 0xffff);
                add(k + pair + 1, word >> 32 & 0xffff, word >> 48);
            }
        }
        for (; k < end; ++k) add(k, entries[k].source, entries[k].target);
    };
    if (weights_.empty()) {
        add_all([](std::uint64_t, double value) { return value; });
    } else {
        add_all([weights = weights_.data()](std::uint64_t k, double value) {
            return weights[k] * value;
        });
    }
}

void Tiles::multiply(const double* x, double* y, bool transposed) const {
    // A symmetric row is what stands above it in its column, then its loop, then its own entries.
    if (transposed || symmetric_) {
        for_each_band(breadth_, [&](Band column) {
            std::fill(y + column.first, y + column.last, 0.0);
            for (std::size_t strip = 0; strip < strips_; ++strip)
                add_tile<true>(tile_at(column.block, strip, column.number),
                               x + column.block * width_ + strip * height_, y + column.first);
        });
    }
    for (const Loop& loop : loops_) y[loop.row] += loop.weight * x[loop.row];
    if (!transposed || symmetric_) {
        for_each_band(height_, [&](Band strip) {
            if (!symmetric_) std::fill(y + strip.first, y + strip.last, 0.0);
            for (std::size_t column = 0; column < columns_; ++column)
                add_tile<false>(tile_at(strip.block, strip.number, column),
                                x + strip.block * width_ + column * breadth_, y + strip.first);
        });
    }
}

}  // namespace muxflow::host
