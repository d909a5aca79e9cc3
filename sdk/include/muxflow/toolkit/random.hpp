// This header gives random numbers by SplitMix64 (Steele, Lea and Flood, 2014). They are the same
// on every machine, and so cheap to start that each task can have a stream of its own.
#pragma once

#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include <muxflow/network.hpp>

namespace muxflow {

/// A RandomStream gives a sequence that depends only on its seed and its stream number.
class RandomStream {
public:
    RandomStream(std::uint64_t seed, std::uint64_t stream)
        : state_(mix(seed + mix(stream + step))) {}

    /// Returns 64 random bits.
    std::uint64_t bits() { return mix(state_ += step); }
    /// Returns a uniform number in [0, 1).
    double real() { return static_cast<double>(bits() >> 11) * 0x1p-53; }
    /// Returns one of 0..count-1; `count` must be positive.
    Index below(std::size_t count) { return static_cast<Index>(bits() % count); }

    /// Returns 0..count-1 in random order, in O(count).
    std::vector<Index> permutation(std::size_t count) {
        std::vector<Index> order(count);
        std::iota(order.begin(), order.end(), 0);
        for (std::size_t i = count; i > 1; --i) std::swap(order[i - 1], order[below(i)]);
        return order;
    }

private:
    static constexpr std::uint64_t step = 0x9e3779b97f4a7c15;

    static std::uint64_t mix(std::uint64_t z) {
        z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
        z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
        return z ^ (z >> 31);
    }

    std::uint64_t state_;
};

}  // namespace muxflow
