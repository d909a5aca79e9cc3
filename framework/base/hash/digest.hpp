// Digests are fast 128-bit hashes that identify content. They guard against accidents, not against
// forgery.
#pragma once

#include <compare>
#include <cstdint>
#include <string>
#include <string_view>

namespace muxflow::host {

struct Digest {
    std::uint64_t high = 0;
    std::uint64_t low = 0;

    bool operator==(const Digest&) const = default;
    std::string hex() const;

    struct Hash {
        std::size_t operator()(const Digest& digest) const { return digest.low; }
    };
};

/// Large input is hashed on all threads.
Digest digest_of(std::string_view bytes);

}  // namespace muxflow::host
