// An estimate keeps its uncertainty in a form that sums of values from the same probes can use.
#pragma once

#include <cmath>

#include <muxflow/toolkit/running_variance.hpp>
#include <muxflow/toolkit/vectors.hpp>

namespace muxflow::information {

struct Estimate {
    double value = 0;
    Vector deviations{};  ///< Each probe is this far from the value; an exact value has no probes.
    double bias = 0;      ///< Quadrature or rounding is off by at most this.

    /// Adds factor · other.
    Estimate& add(double factor, const Estimate& other) {
        value += factor * other.value;
        bias += std::abs(factor) * other.bias;
        deviations.resize(std::max(deviations.size(), other.deviations.size()));
        for (std::size_t probe = 0; probe < other.deviations.size(); ++probe)
            deviations[probe] += factor * other.deviations[probe];
        return *this;
    }

    double standard_error() const {
        RunningVariance spread;
        for (const double deviation : deviations) spread.add(deviation);
        return deviations.empty() ? bias : std::hypot(spread.standard_error(), bias);
    }
};

}  // namespace muxflow::information
