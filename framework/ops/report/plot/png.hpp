// Encodes a small image, to stand inside an SVG in place of very many rectangles.
#pragma once

#include <cstdint>
#include <span>
#include <string>

namespace muxflow::host::plot {

/// Returns a data URI. `pixels` are positions in `palette`, row by row.
std::string png_uri(std::size_t columns, std::span<const std::uint8_t> pixels,
                    std::span<const std::uint32_t> palette);

}  // namespace muxflow::host::plot
