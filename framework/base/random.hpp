// This is the generator behind the ops `generate` and `rewire`, whose networks for a given seed
// must not change. All other code uses the SDK's RandomStream, which is far cheaper to start.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include <boost/random/mersenne_twister.hpp>
#include <boost/random/uniform_int_distribution.hpp>

namespace muxflow::host {

class MersenneTwister {
public:
    /// Each `stream` of a seed is independent, so that tasks can draw in any order.
    MersenneTwister(std::uint64_t seed, std::uint64_t stream)
        : engine_(seed + stream * 0x9e3779b97f4a7c15) {}

    /// Returns a number in [0, 1).
    double real() { return static_cast<double>(engine_() >> 11) * 0x1p-53; }

    std::uint64_t below(std::uint64_t count) {
        return boost::random::uniform_int_distribution<std::uint64_t>(0, count - 1)(engine_);
    }

    template <class T>
    void shuffle(std::vector<T>& items) {
        for (std::size_t i = items.size(); i > 1; --i) std::swap(items[i - 1], items[below(i)]);
    }

private:
    boost::random::mt19937_64 engine_;
};

}  // namespace muxflow::host
