#include "ops/report/plot/png.hpp"

#include <new>
#include <zlib.h>

#include <openssl/evp.h>

namespace muxflow::host::plot {
namespace {

std::string big_endian(std::size_t number, int bytes = 4) {
    std::string text;
    while (bytes-- > 0) text += static_cast<char>(number >> 8 * bytes);
    return text;
}

unsigned char* bytes_of(std::string& text) {
    return reinterpret_cast<unsigned char*>(text.data());
}

std::string png_chunk(std::string_view type, std::string_view data) {
    std::string checked = std::string(type).append(data);
    return big_endian(data.size()) + checked +
           big_endian(crc32_z(0, bytes_of(checked), checked.size()));
}

}  // namespace

std::string png_uri(std::size_t columns, std::span<const std::uint8_t> pixels,
                    std::span<const std::uint32_t> palette) {
    using namespace std::string_literals;
    std::string rows;
    for (std::size_t first = 0; first < pixels.size(); first += columns)
        // A 0 means no filter.
        rows.append(1, '\0').append(&pixels[first], &pixels[first] + columns);
    uLongf size = compressBound(rows.size());
    std::string packed(size, '\0');
    if (compress(bytes_of(packed), &size, bytes_of(rows), rows.size()) != Z_OK)
        throw std::bad_alloc();
    packed.resize(size);
    std::string colours;
    for (const std::uint32_t colour : palette) colours += big_endian(colour, 3);

    const std::string eight_bits_from_a_palette = "\x08\x03\0\0\0"s;
    std::string png = "\x89PNG\r\n\x1a\n" +
                      png_chunk("IHDR", big_endian(columns) + big_endian(pixels.size() / columns) +
                                            eight_bits_from_a_palette) +
                      png_chunk("PLTE", colours) + png_chunk("IDAT", packed) +
                      png_chunk("IEND", "");
    std::string base64((png.size() + 2) / 3 * 4, '\0');
    EVP_EncodeBlock(bytes_of(base64), bytes_of(png), static_cast<int>(png.size()));
    return "data:image/png;base64," + base64;
}

}  // namespace muxflow::host::plot
