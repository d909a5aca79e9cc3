// The formats gzip and zstd are known by their first bytes and not by a file's name.
#pragma once

#include <functional>
#include <string_view>

#include "io/bytes.hpp"

namespace muxflow::host {

bool is_compressed(std::string_view bytes);

/// Bytes that are not compressed come back as they are. Throws if the data is cut short or damaged.
/// `look` sees the output so far whenever it has doubled, and may throw: a small file can hold
/// gigabytes.
Bytes decompress(Bytes bytes, std::string_view name,
                 const std::function<void(std::string_view)>& look);

/// Unpacks a file that need not be text.
inline InputFile unpacked(const InputFile& file) {
    return {file.name, decompress(file.bytes, file.name, [](std::string_view) {})};
}

/// Returns the first `count` bytes of the unpacked file, up to 64 KiB, without unpacking the rest.
std::string unpacked_start(const InputFile& file, std::size_t count);

}  // namespace muxflow::host
