// A SearchSet holds some searches of a batch, a bit each.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

namespace muxflow::topology {

struct alignas(32) SearchSet {
    static constexpr std::size_t capacity = 256;

    std::array<std::uint64_t, capacity / 64> words;

    void insert(std::size_t search) { words[search / 64] |= std::uint64_t{1} << search % 64; }
    bool empty() const { return (words[0] | words[1] | words[2] | words[3]) == 0; }
    int size() const {
        return std::popcount(words[0]) + std::popcount(words[1]) + std::popcount(words[2]) +
               std::popcount(words[3]);
    }

    void add(const SearchSet& other) { bits() |= other.bits(); }
    void keep_only(const SearchSet& other) { bits() &= other.bits(); }
    SearchSet without(const SearchSet& other) const {
        SearchSet rest;
        rest.bits() = bits() & ~other.bits();
        return rest;
    }

    template <class Visit>
    void for_each(Visit visit) const {
        for (std::size_t k = 0; k < words.size(); ++k) {
            for (std::uint64_t word = words[k]; word != 0; word &= word - 1)
                visit(64 * k + std::countr_zero(word));
        }
    }

private:
    // The compiler does not find these vector instructions by itself. A vector as the member would
    // make the calling convention differ between a function's clones.
    using Bits [[gnu::vector_size(32), gnu::aligned(32)]] = std::uint64_t;
    Bits& bits() { return *reinterpret_cast<Bits*>(words.data()); }
    const Bits& bits() const { return *reinterpret_cast<const Bits*>(words.data()); }
};

}  // namespace muxflow::topology
