// Colour-blind readers can tell these colours apart: Paul Tol's "muted" set for categories, viridis
// for amounts, and ColorBrewer's blue to red for amounts of either sign.
#pragma once

#include <array>

#include "ops/report/plot/canvas.hpp"

namespace muxflow::host::plot {

inline constexpr Colour accent = 0x4477aa;
/// A legend shows a curve's spread in this colour.
inline constexpr Colour accent_band = 0xdae4ee;
inline constexpr Colour grey = 0xbbbbbb;
inline constexpr Colour pale = 0xe8e8e8;

inline constexpr std::array<Colour, 9> categories{0x332288, 0xcc6677, 0x117733, 0xddcc77, 0x88ccee,
                                                  0x882255, 0x44aa99, 0x999933, 0xaa4499};

/// Returns grey for all ranks beyond the set.
inline Colour category_colour(std::size_t rank) {
    return rank < categories.size() ? categories.at(rank) : grey;
}

using Ramp = std::array<Colour, 9>;
inline constexpr Ramp rising{0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c,
                             0x28ae80, 0x5ec962, 0xaddc30, 0xfde725};
inline constexpr Ramp diverging{0x2166ac, 0x4393c3, 0x92c5de, 0xd1e5f0, 0xf7f7f7,
                                0xfddbc7, 0xf4a582, 0xd6604d, 0xb2182b};

/// `share` is from 0 to 1.
inline Colour colour_on(const Ramp& ramp, double share) {
    const double place = share * static_cast<double>(ramp.size() - 1);
    const std::size_t below = std::min(static_cast<std::size_t>(place), ramp.size() - 2);
    Colour mixed = 0;
    for (const int shift : {0, 8, 16}) {
        const double channel =
            std::lerp(ramp.at(below) >> shift & 255, ramp.at(below + 1) >> shift & 255,
                      place - static_cast<double>(below));
        mixed |= static_cast<Colour>(std::lround(channel)) << shift;
    }
    return mixed;
}

/// Returns the colour for text on this background.
inline Colour contrast_to(Colour colour) {
    return 3 * (colour >> 16) + 6 * (colour >> 8 & 255) + (colour & 255) > 1300 ? ink : white;
}

}  // namespace muxflow::host::plot
