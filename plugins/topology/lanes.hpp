// Lanes hold a number for each search of a batch, in a form that vector instructions can take.
#pragma once

#include <array>
#include <cstddef>

namespace muxflow::topology {

/// The compiler maps a Quad to the processor's vectors. Never pass one by value: the calling
/// convention differs between a function's clones.
using Quad [[gnu::vector_size(32), gnu::aligned(32), gnu::may_alias]] = double;

inline double sum_of(const Quad& quad) {
    return (quad[0] + quad[1]) + (quad[2] + quad[3]);
}

struct alignas(64) Lanes : std::array<double, 32> {
    static constexpr std::size_t width = 32;
    static constexpr std::size_t quads = width / 4;

    static Lanes all(double value) {
        Lanes lanes;
        lanes.fill(value);
        return lanes;
    }
    Quad& quad(std::size_t k) { return reinterpret_cast<Quad*>(data())[k]; }
    const Quad& quad(std::size_t k) const { return reinterpret_cast<const Quad*>(data())[k]; }
};

}  // namespace muxflow::topology
