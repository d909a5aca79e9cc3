// An entropy is a function of a trace: von Neumann's is tr f(ρ) with f(x) = −x ln x, and Rényi's of
// order q is ln tr(ρ^q) / (1 − q).
#pragma once

#include <cmath>

namespace muxflow::information {

class EntropyFunction {
public:
    /// `unit` is near the largest eigenvalue. It keeps high powers from underflowing.
    EntropyFunction(double order, double unit) : order_(order), unit_(unit) {}

    double order() const { return order_; }

    double term(double eigenvalue) const {
        if (eigenvalue <= 0) return 0;
        return order_ == 1 ? -eigenvalue * std::log(eigenvalue)
                           : std::pow(eigenvalue / unit_, order_);
    }

    /// Returns the derivative of `term` at a positive x, where it has that value.
    double derivative(double x, double value) const {
        return order_ == 1 ? value / x - 1 : order_ * value / x;
    }

    double entropy(double trace) const {
        return order_ == 1 ? trace : (std::log(trace) + order_ * std::log(unit_)) / (1 - order_);
    }

    /// Returns the derivative of the entropy by the trace.
    double slope(double trace) const { return order_ == 1 ? 1 : 1 / (trace * (1 - order_)); }

private:
    double order_;
    double unit_;
};

}  // namespace muxflow::information
