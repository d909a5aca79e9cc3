// A snapshot is a network's binary form. docs/exports.md describes the bytes.
#pragma once

#include <functional>
#include <string_view>

#include "data/network/network.hpp"
#include "io/bytes.hpp"

namespace muxflow::host {

inline constexpr std::string_view snapshot_signature = "\x89MUXNET\n";

void write_snapshot(const Network& network, const std::function<void(std::string_view)>& write);

/// The network uses the arrays where they lie. Throws unless the bytes are whole and sound.
Network read_snapshot(const Bytes& bytes, std::string_view name);

/// Tells whether the checksum at the end fits.
bool snapshot_is_whole(std::string_view bytes);

/// Returns what the last eight bytes must be, given all bytes before them.
std::uint64_t snapshot_checksum(std::string_view bytes);

}  // namespace muxflow::host
