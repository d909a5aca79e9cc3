// This header gives the mean and spread of a stream of values, by Welford's update.
#pragma once

#include <cmath>

#include <muxflow/table.hpp>

namespace muxflow {

/// A RunningVariance takes values one at a time, in O(1) time and memory.
class RunningVariance {
public:
    void add(double value) {
        const double shift = value - mean_;
        mean_ += shift / ++count_;
        squares_ += shift * (value - mean_);
    }

    double count() const { return count_; }
    /// Returns the mean, or no_real if there are no values.
    double mean() const { return count_ > 0 ? mean_ : no_real; }
    /// Returns the sample standard deviation, or no_real for fewer than two values.
    double deviation() const { return count_ > 1 ? std::sqrt(squares_ / (count_ - 1)) : no_real; }
    /// Returns the standard error of the mean, or no_real for fewer than two values.
    double standard_error() const { return deviation() / std::sqrt(count_); }

private:
    double count_ = 0;
    double mean_ = 0;
    double squares_ = 0;
};

}  // namespace muxflow
