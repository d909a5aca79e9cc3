// Tiles are a second layout of a large matrix, for products. Its blocks are cut into tiles whose
// parts of x and y fit the cache, and a tile's entries are a plain list: there is no branch at the
// end of each short row. One list serves A and Aᵀ alike. The layout follows Buluç and others
// (2009), "compressed sparse blocks".
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "data/network/csr.hpp"

namespace muxflow::host {

class Tiles {
public:
    /// Returns nothing where rows serve as well, or memory is short.
    static std::optional<Tiles> if_worthwhile(const Csr& csr, bool symmetric);

    /// A tile spans `height` sources and `breadth` targets, both powers of two up to 65,536. Of a
    /// symmetric matrix only the upper triangle is kept.
    Tiles(const Csr& csr, bool symmetric, Index height, Index breadth);

    /// Computes y = A x, or y = Aᵀ x. Each y[r] adds its terms by rising index, so the bytes are
    /// those that rows would give.
    void multiply(const double* x, double* y, bool transposed) const;

    /// Returns false if a source has many entries in a tile: each addition then waits for the last.
    bool suit_the_plain_product() const { return short_runs_; }

private:
    /// Source and target count from the tile's corner.
    struct Entry {
        std::uint16_t source;
        std::uint16_t target;
    };
    struct Loop {
        Index row;
        double weight;
    };
    /// A band is the rows first..last-1 of one block.
    struct Band {
        std::size_t block;
        std::size_t number;
        Index first;
        Index last;
    };

    template <class Work>
    void for_each_band(Index size, Work work) const;
    std::size_t tile_at(std::size_t block, std::size_t strip, std::size_t column) const {
        return (block * columns_ + column) * strips_ + strip;
    }
    template <bool Transposed>
    void add_tile(std::size_t tile, const double* x, double* y) const;

    Index rows_;
    Index width_;
    Index height_;
    Index breadth_;
    std::size_t strips_;   ///< A block has this many bands of sources.
    std::size_t columns_;  ///< A block has this many bands of targets.
    bool symmetric_;
    bool short_runs_;
    std::vector<std::uint64_t> starts_;
    Buffer<Entry> entries_;  ///< Within a tile, entries go by source, then target.
    Buffer<double> weights_;
    std::vector<Loop> loops_;  ///< Only a symmetric matrix keeps its loops here.
};

}  // namespace muxflow::host
