// This header does arithmetic on long vectors in linear time. It runs on the host's threads and
// sums in a fixed order, so results do not depend on their number.
#pragma once

#include <array>
#include <cmath>
#include <numeric>
#include <span>
#include <tuple>
#include <vector>

#include <muxflow/call.hpp>
#include <muxflow/toolkit/huge_pages.hpp>

/// Compiles a function for AVX2 too, and lets the loader choose. Both give the same bytes.
#if defined(__x86_64__) && !defined(__clang__)
#define MUXFLOW_WIDE_VECTORS [[gnu::target_clones("avx2", "default")]]
#else
#define MUXFLOW_WIDE_VECTORS
#endif

/// Tells the compiler that the rounds of the next loop do not depend on each other.
#if defined(__clang__)
#define MUXFLOW_INDEPENDENT
#else
#define MUXFLOW_INDEPENDENT _Pragma("GCC ivdep")
#endif

namespace muxflow {

/// A Vector owns its numbers; In and Out are views for reading and for writing.
using Vector = LargeVector<double>;
using In = std::span<const double>;
using Out = std::span<double>;

/// These block sizes suit a few operations an item, and a pass over a sparse row an item.
inline constexpr std::size_t vector_grain = 16384;
inline constexpr std::size_t row_grain = 2048;

/// Returns a · b, computed on the calling thread.
MUXFLOW_WIDE_VECTORS inline double serial_dot(const double* a, const double* b, std::size_t count) {
    // There are eight running sums, whatever the width of the processor's vectors.
    std::array<double, 8> sums{};
    std::size_t i = 0;
    for (; i + sums.size() <= count; i += sums.size()) {
#pragma GCC unroll 8
        for (std::size_t k = 0; k < sums.size(); ++k) sums[k] += a[i + k] * b[i + k];
    }
    double rest = 0;
    for (; i < count; ++i) rest += a[i] * b[i];
    return std::accumulate(sums.begin(), sums.end(), rest);
}

/// Returns the sum of the values, computed on the calling thread.
MUXFLOW_WIDE_VECTORS inline double serial_total(const double* values, std::size_t count) {
    std::array<double, 8> sums{};
    std::size_t i = 0;
    for (; i + sums.size() <= count; i += sums.size()) {
#pragma GCC unroll 8
        for (std::size_t k = 0; k < sums.size(); ++k) sums[k] += values[i + k];
    }
    return std::accumulate(sums.begin(), sums.end(),
                           std::accumulate(values + i, values + count, 0.0));
}

/// Does y += factor · x on the calling thread.
MUXFLOW_WIDE_VECTORS inline void serial_add_scaled(double* y, double factor, const double* x,
                                                   std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) y[i] += factor * x[i];
}

/// Returns the sum of body(begin, end) over the blocks of a vector, in order.
template <class Body>
double sum_blocks(const Call& call, std::size_t count, Body body) {
    const std::vector<double> sums = call.map_blocks(count, vector_grain, body);
    return std::accumulate(sums.begin(), sums.end(), 0.0);
}

/// Returns the sums of the first and of the second members of term(i), in one pass. A term may
/// write to place i of other vectors.
template <class Term>
std::pair<double, double> sum_pairs(const Call& call, std::size_t count, Term term) {
    const auto add = [](std::pair<double, double> a, std::pair<double, double> b) {
        return std::pair(a.first + b.first, a.second + b.second);
    };
    const auto parts =
        call.map_blocks(count, vector_grain, [&](std::size_t begin, std::size_t end) {
            // Terms are stored and then added, so that neither loop waits for a running sum.
            constexpr std::size_t piece = 256;
            std::array<double, piece> firsts{};
            std::array<double, piece> seconds{};
            std::pair<double, double> sums;
            const Term own = term;
            for (; begin < end; begin += piece) {
                const std::size_t size = std::min(piece, end - begin);
                MUXFLOW_INDEPENDENT
                for (std::size_t k = 0; k < size; ++k)
                    std::tie(firsts[k], seconds[k]) = own(begin + k);
                sums = add(sums,
                           {serial_total(firsts.data(), size), serial_total(seconds.data(), size)});
            }
            return sums;
        });
    return std::accumulate(parts.begin(), parts.end(), std::pair<double, double>(), add);
}

/// Returns a · b.
inline double dot(const Call& call, In a, In b) {
    return sum_blocks(call, a.size(), [&](std::size_t begin, std::size_t end) {
        return serial_dot(&a[begin], &b[begin], end - begin);
    });
}

/// Returns the Euclidean norm.
inline double norm(const Call& call, In a) {
    return std::sqrt(dot(call, a, a));
}

/// Returns the sum of the entries.
inline double total(const Call& call, In a) {
    return sum_blocks(call, a.size(), [&](std::size_t begin, std::size_t end) {
        return serial_total(&a[begin], end - begin);
    });
}

/// Sets y[i] = value(i) for each i, in parallel.
template <class Value>
void assign(const Call& call, Out y, Value value) {
    call.for_blocks(y.size(), vector_grain, [&](std::size_t begin, std::size_t end) {
        const Value own = value;  // What a copy holds by value cannot change with y.
        for (std::size_t i = begin; i < end; ++i) y[i] = own(i);
    });
}

/// Does y *= factor.
inline void scale(const Call& call, Out y, double factor) {
    assign(call, y, [=](std::size_t i) { return y[i] * factor; });
}

/// Does y += factor · x.
inline void add_scaled(const Call& call, Out y, double factor, In x) {
    assign(call, y, [=](std::size_t i) { return y[i] + factor * x[i]; });
}

}  // namespace muxflow
