#include "topology/replica_distances.hpp"

#include <bit>

#include <muxflow/toolkit/vectors.hpp>

namespace muxflow::topology {

std::span<const Index> ReplicaSteps::search(const Call& call, std::span<const Index> sources) {
    const std::span<const Index> last_batch = search_.list_reached();
    for (; planes_used_ > 0; --planes_used_) {
        for (const Index vertex : last_batch) planes_[planes_used_ - 1][vertex] = {};
    }
    search_.start(sources);
    for (Index distance = 1; search_.advance(); ++distance) {
        call.check_interrupt();
        planes_used_ = std::bit_width(distance);
        if (planes_.size() < planes_used_) planes_.emplace_back(vertices_);
        for (Index bits = distance; bits != 0; bits &= bits - 1) {
            LargeVector<SearchSet>& plane = planes_[std::countr_zero(bits)];
            for (std::size_t k = 0; k < search_.frontier().size(); ++k)
                plane[search_.frontier()[k]].add(search_.arrivals()[k]);
        }
    }
    return search_.list_reached();
}

MUXFLOW_WIDE_VECTORS bool ReplicaSteps::read(Index vertex, std::size_t first, Lanes& row) const {
    static_assert(Lanes::width == 32);
    const auto bits_of = [&](const SearchSet& set) {
        return static_cast<std::int32_t>(set.words[first / 64] >> first % 64);
    };
    if (bits_of(search_.seen(vertex)) == 0) return false;
    // Each octet holds eight distances. A comparison that holds gives -1.
    using Octet [[gnu::vector_size(32)]] = std::int32_t;
    constexpr Octet lane_bits{1, 2, 4, 8, 16, 32, 64, 128};
    Octet a{};
    Octet b{};
    Octet c{};
    Octet d{};
    for (std::size_t plane = planes_used_; plane-- > 0;) {
        const Octet bits = Octet{} + bits_of(planes_[plane][vertex]);
        a += a - ((bits & lane_bits) == lane_bits);
        b += b - ((bits >> 8 & lane_bits) == lane_bits);
        c += c - ((bits >> 16 & lane_bits) == lane_bits);
        d += d - ((bits >> 24 & lane_bits) == lane_bits);
    }
    const auto store = [&](const Octet& steps, std::size_t place) __attribute__((always_inline)) {
        const Octet distances = steps | ((steps == 0) & unreachable);
        for (std::size_t lane = 0; lane < 8; ++lane) row[place + lane] = distances[lane];
    };
    store(a, 0);
    store(b, 8);
    store(c, 16);
    store(d, 24);
    return true;
}

std::span<const Index> ReplicaLengths::search(const Call& call, std::span<const Index> sources) {
    for (search_.start(sources); search_.advance();) call.check_interrupt();
    return search_.list_reached();
}

MUXFLOW_WIDE_VECTORS bool ReplicaLengths::read(Index vertex, std::size_t /*first*/,
                                               Lanes& row) const {
    if (!search_.has_reached(vertex)) return false;
    const Quad fallback = Quad{} + double{unreachable};
    for (std::size_t k = 0; k < Lanes::quads; ++k) {
        const Quad distance = search_.distances(vertex).quad(k);
        row.quad(k) = ((distance > 0) & (distance < no_path)) ? distance : fallback;
    }
    return true;
}

}  // namespace muxflow::topology
