#include "common/vectors.hpp"

#include <array>

namespace muxflow {

MUXFLOW_WIDE_VECTORS double serial_dot(const double* a, const double* b, std::size_t count) {
    // Eight running sums, whatever the width of the processor's vectors.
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

MUXFLOW_WIDE_VECTORS void serial_add_scaled(double* y, double factor, const double* x,
                                            std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) y[i] += factor * x[i];
}

}  // namespace muxflow
