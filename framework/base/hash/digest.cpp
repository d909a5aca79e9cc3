#include "base/hash/digest.hpp"

#define XXH_INLINE_ALL
#include <vector>

#include <fmt/core.h>
#include <xxhash.h>

#include "base/parallel.hpp"

namespace muxflow::host {
namespace {

Digest xxh3(const void* data, std::size_t size) {
    const XXH128_hash_t hash = XXH3_128bits(data, size);
    return {hash.high64, hash.low64};
}

}  // namespace

std::string Digest::hex() const {
    return fmt::format("{:016x}{:016x}", high, low);
}

Digest digest_of(std::string_view bytes) {
    constexpr std::size_t piece = std::size_t{1} << 24;
    if (bytes.size() <= piece) return xxh3(bytes.data(), bytes.size());
    std::vector<Digest> pieces(block_count(bytes.size(), piece));
    for_blocks(bytes.size(), piece, [&](std::size_t begin, std::size_t end) {
        pieces[begin / piece] = xxh3(&bytes[begin], end - begin);
    });
    return xxh3(pieces.data(), pieces.size() * sizeof(Digest));
}

}  // namespace muxflow::host
