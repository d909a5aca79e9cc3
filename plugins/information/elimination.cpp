#include "information/elimination.hpp"

#include <cmath>
#include <numbers>

namespace muxflow::information {
namespace {

/// A LogProduct multiplies factors of at least 1, of which the last lane has the largest.
template <std::size_t Count>
class LogProduct {
public:
    [[gnu::always_inline]] void multiply(const Lanes<Count>& factor) {
        product_.store(product_ * factor);
        // No lane grows faster than the last, so none passes 1e260 times one factor.
        if (product_[Count - 1] > 1e200) take_logarithms(1e60);
    }
    Lanes<Count> logarithms() {
        take_logarithms(0);
        return logarithms_;
    }

private:
    void take_logarithms(double above) {
        for (std::size_t lane = Count; lane-- > 0;) {
            if (product_[lane] <= above) continue;
            logarithms_.set(lane, logarithms_[lane] + std::log(product_[lane]));
            product_.set(lane, 1);
        }
    }

    Lanes<Count> product_ = Lanes<Count>::all(1);
    Lanes<Count> logarithms_{};
};

}  // namespace

MUXFLOW_WIDE_VECTORS Elimination::Shifted Elimination::log_determinants(const Shifted& t) {
    // A pivot is its row's sum plus the sizes of its other entries. The rows of I + ρ/t sum to 1.
    const Shifted one = Shifted::all(1);
    const Shifted scale = one / t;
    row_sums_.resize(std::max(row_sums_.size(), order_.rows()));
    for (std::size_t row = 0; row < order_.rows(); ++row) row_sums_[row].store(one);
    LogProduct<shifts> determinant;
    for (const auto& [leaf, parent, weight] : order_.leaves()) {
        const Shifted entry = weight * scale;
        const Shifted pivot = row_sums_[leaf] + entry;
        row_sums_[parent] += entry * row_sums_[leaf] / pivot;
        determinant.multiply(pivot);
    }

    const std::span<const Index> rows = order_.entry_rows();
    entries_.resize(std::max(entries_.size(), rows.size()));
    for (std::size_t entry = 0; entry < rows.size(); ++entry) entries_[entry].store(Shifted{});
    for (const auto& [a, b, weight] : order_.core_edges())
        entries_[order_.entry(a, b)].store(weight * scale);
    for (const auto& [row, begin, end] : order_.columns()) {
        Shifted pivot{};
        for (Index a = begin; a < end; ++a) pivot += entries_[a];
        pivot += row_sums_[order_.core()[row]];
        determinant.multiply(pivot);
        const Shifted inverse = one / pivot;
        for (Index a = begin; a < end; ++a) {
            const Shifted ratio = entries_[a] * inverse;
            row_sums_[order_.core()[rows[a]]] += ratio * row_sums_[order_.core()[row]];
            for (Index b = a + 1; b < end; ++b)
                entries_[order_.entry(rows[a], rows[b])] += ratio * entries_[b];
        }
    }
    return determinant.logarithms();
}

std::optional<Estimate> Elimination::entropy(std::span<const Edge> edges) {
    if (!order_.plan(edges)) return std::nullopt;
    // The shifts are the powers of e^step, so that similar graphs get similar errors.
    constexpr double step = 1.5;
    const double ratio = std::exp(step);
    const double frequency = 2 * std::numbers::pi / step;
    // Poisson's summation formula bounds the error of the rule on all those shifts.
    const double rule_error =
        4 * std::numbers::pi * std::exp(-std::numbers::pi * frequency) / frequency;

    // Above the top shift, t·g(t) is 1 − tr ρ²/2t and at most (tr ρ²)^1.5/3t² more.
    const double purity = order_.purity();
    const double cubic = step * purity * std::sqrt(purity) / (6 * (ratio * ratio - 1));
    const double log_top = step * std::ceil(std::log(5 * cubic / rule_error) / (2 * step));
    const double top = std::exp(log_top);
    const double upper_error = cubic / (top * top);
    double sum = upper_error - step * purity / (2 * top * (ratio - 1)) - 1 - log_top - step / 2;

    for (double next = top;;) {
        Shifted t{};
        for (std::size_t lane = 0; lane < shifts; ++lane, next /= ratio) t.set(lane, next);
        const Shifted g = log_determinants(t);
        for (std::size_t lane = 0; lane < shifts; ++lane) sum += step * t[lane] * g[lane];

        // g is convex in ln t, so its slope further down lies between the last one and the rank.
        const double slope = (g[shifts - 1] - g[shifts - 2]) / step;
        const auto rank = static_cast<double>(order_.rank());
        const double flat = step * t[shifts - 1] / (ratio - 1);
        const double rising = flat * step * ratio / (ratio - 1);
        const double lower_error = rising * std::abs(rank - slope) / 2;
        if (lower_error > rule_error) continue;
        return Estimate{.value = sum + flat * g[shifts - 1] + rising * (rank + slope) / 2,
                        .bias = rule_error + upper_error + lower_error};
    }
}

}  // namespace muxflow::information
