// Arithmetic on long vectors, on the host's threads and in a fixed order.
#pragma once

#include <cmath>
#include <span>
#include <vector>

#include <muxflow/call.hpp>

namespace muxflow {

using Vector = std::vector<double>;
using In = std::span<const double>;
using Out = std::span<double>;

/// Block sizes: for a few operations an item, and for a pass over a sparse row.
inline constexpr std::size_t vector_grain = 16384;
inline constexpr std::size_t row_grain = 2048;

inline double dot(const Call& call, In a, In b) {
    return call.sum(a.size(), vector_grain, [&](std::size_t i) { return a[i] * b[i]; });
}

inline double norm(const Call& call, In a) {
    return std::sqrt(dot(call, a, a));
}

inline double total(const Call& call, In a) {
    return call.sum(a.size(), vector_grain, [&](std::size_t i) { return a[i]; });
}

/// y[i] = value(i)
template <class Value>
void assign(const Call& call, Out y, Value value) {
    call.for_each(y.size(), vector_grain, [&](std::size_t i) { y[i] = value(i); });
}

inline void scale(const Call& call, Out y, double factor) {
    assign(call, y, [&](std::size_t i) { return y[i] * factor; });
}

/// y += factor · x
inline void add_scaled(const Call& call, Out y, double factor, In x) {
    assign(call, y, [&](std::size_t i) { return y[i] + factor * x[i]; });
}

}  // namespace muxflow
