#include "information/local_expansion.hpp"

namespace muxflow::information {

LocalExpansion::LocalExpansion(const Call& call, const DensityMatrix& density,
                               const EntropyFunction& function)
    : call_(call),
      density_(density),
      curvature_(function.order() > 1 ? 1 : -1),
      coefficients_(density.neighbours.items()) {
    struct Point {
        double x;
        double value;
        double slope;
    };
    LargeVector<Point> points(density.rows());
    call.for_each(points.size(), row_grain, [&](std::size_t row) {
        const double x = density.diagonal[row];
        const double value = function.term(x);
        points[row] = {x, value, function.derivative(x, value)};
    });
    call.for_each(points.size(), row_grain, [&](std::size_t row) {
        // The shift keeps equal diagonal entries apart.
        const double x = density.diagonal[row] * (1 + 0x1p-12);
        const double value = function.term(x);
        std::size_t entry = start(row);
        for (const auto& [other, weight] : density.neighbours[row]) {
            const Point& point = points[other];
            const double inverse = 1 / (x - point.x);
            const double slope = (value - point.value) * inverse;
            const double first = weight * slope;
            const double root = weight * std::sqrt(std::abs((slope - point.slope) * inverse));
            coefficients_[entry++] =
                std::isfinite(first + root)
                    ? Coefficients{static_cast<float>(first), static_cast<float>(root)}
                    : Coefficients{};
        }
    });
}

MUXFLOW_WIDE_VECTORS Lanes<lanes> LocalExpansion::sum_rows(std::span<const std::uint8_t> signs,
                                                           std::size_t begin,
                                                           std::size_t end) const {
    const auto& table = sign_table();
    Lanes<lanes> sum{};
    for (std::size_t row = begin; row < end; ++row) {
        Lanes<lanes> edges{};
        Lanes<lanes> paths{};
        double returning = 0;
        std::size_t entry = start(row);
        for (const DensityMatrix::Neighbour& neighbour : density_.neighbours[row]) {
            const double root = coefficients_[entry].root_of_second;
            edges += coefficients_[entry++].first * table[signs[neighbour.row]];
            paths += root * table[signs[neighbour.row]];
            returning += root * root;
        }
        sum +=
            curvature_ * (paths * paths - Lanes<lanes>::all(returning)) - edges * table[signs[row]];
    }
    return sum;
}

Lanes<lanes> LocalExpansion::quadratic_form(std::uint64_t seed) const {
    std::vector<std::uint8_t> signs(density_.rows());
    for (std::size_t row = 0; row < signs.size(); ++row)
        signs[row] = sign_bits(seed, density_.origin[row]);
    Lanes<lanes> all{};
    for (const Lanes<lanes>&part : call_.map_blocks(
             signs.size(), row_grain,
             [&](std::size_t begin, std::size_t end) { return sum_rows(signs, begin, end); }))
        all += part;
    return all;
}

}  // namespace muxflow::information
