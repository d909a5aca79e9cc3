// This header gives a set with one bit an item, which is small enough to stay in the nearest cache
// under random access.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace muxflow {

/// A Bitmap holds a fixed number of bits. Each access takes O(1) and is neither checked nor atomic.
class Bitmap {
public:
    /// Starts with all bits clear.
    explicit Bitmap(std::size_t items) : words_(items / 64 + 1) {}

    bool operator[](std::size_t item) const { return (words_[item / 64] >> item % 64 & 1) != 0; }
    void set(std::size_t item) { words_[item / 64] |= std::uint64_t{1} << item % 64; }
    void clear(std::size_t item) { words_[item / 64] &= ~(std::uint64_t{1} << item % 64); }

private:
    std::vector<std::uint64_t> words_;
};

}  // namespace muxflow
