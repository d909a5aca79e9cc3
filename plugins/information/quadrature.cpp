#include "information/quadrature.hpp"

#include <algorithm>
#include <limits>
#include <optional>

namespace muxflow::information {
namespace {

/// Diagonalises a symmetric tridiagonal matrix by implicit QR steps with Wilkinson's shift. Only
/// the first row of the eigenvectors is kept, which makes it O(m²) where LAPACK takes O(m³).
class GaussRule {
public:
    GaussRule(Vector diagonal, Vector off)
        : d_(std::move(diagonal)), e_(std::move(off)), first_(d_.size()) {
        first_[0] = 1;
        for (std::size_t last = d_.size() - 1; last > 0;) {
            std::size_t top = last;
            while (top > 0 && !negligible(top - 1)) --top;
            if (top == last) {
                --last;
            } else {
                chase(top, last);
            }
        }
    }

    double integrate(const EntropyFunction& function) const {
        double sum = 0;
        for (std::size_t k = 0; k < d_.size(); ++k)
            sum += first_[k] * first_[k] * function.term(d_[k]);
        return sum;
    }

private:
    /// Returns true for a NaN too, so that the loop ends.
    bool negligible(std::size_t k) const {
        return !(std::abs(e_[k]) >
                 std::numeric_limits<double>::epsilon() * (std::abs(d_[k]) + std::abs(d_[k + 1])));
    }

    void chase(std::size_t top, std::size_t last) {
        const double half = (d_[last - 1] - d_[last]) / 2;
        const double shift =
            d_[last] - e_[last - 1] * e_[last - 1] /
                           (half + std::copysign(std::hypot(half, e_[last - 1]), half));
        double x = d_[top] - shift;
        double bulge = e_[top];
        for (std::size_t k = top; k < last; ++k) {
            const double length = std::sqrt(x * x + bulge * bulge);
            const double c = length > 0 ? x / length : 1;
            const double s = length > 0 ? bulge / length : 0;
            if (k > top) e_[k - 1] = length;
            const double difference = d_[k + 1] - d_[k];
            const double moved = s * (s * difference + 2 * c * e_[k]);
            d_[k] += moved;
            d_[k + 1] -= moved;
            x = e_[k] = c * s * difference + (c * c - s * s) * e_[k];
            if (k + 1 < last) {
                bulge = s * e_[k + 1];
                e_[k + 1] *= c;
            }
            const double rotated = c * first_[k] + s * first_[k + 1];
            first_[k + 1] = c * first_[k + 1] - s * first_[k];
            first_[k] = rotated;
        }
    }

    Vector d_;
    Vector e_;
    Vector first_;
};

/// Returns the next diagonal entry that makes `node` an eigenvalue, if it is the lowest.
std::optional<double> singular_diagonal(const Tridiagonal& run, double node) {
    double taken = 0;
    for (std::size_t k = 0; k < run.alpha.size(); ++k) {
        const double pivot = run.alpha[k] - node - taken;
        if (pivot <= 0) return std::nullopt;
        taken = run.beta[k] * run.beta[k] / pivot;
    }
    return node + taken;
}

}  // namespace

std::array<double, 2> Tridiagonal::enclose(const EntropyFunction& function) const {
    if (alpha.empty()) return {0, 0};
    const double gauss = GaussRule(alpha, beta).integrate(function);
    if (beta.back() == 0) return {gauss, gauss};
    // One more row whose pivot is 0 makes the node an eigenvalue. The node must lie below all Ritz
    // values, and rounding can push one of those to 0 or under it.
    const double rounding = std::numeric_limits<double>::epsilon() * std::ranges::max(beta);
    double node = 0;
    std::optional<double> singular = singular_diagonal(*this, node);
    while (!singular) {
        node = 4 * node - rounding;
        singular = singular_diagonal(*this, node);
    }
    Vector extended = alpha;
    extended.push_back(*singular);
    return {gauss, GaussRule(std::move(extended), beta).integrate(function)};
}

}  // namespace muxflow::information
