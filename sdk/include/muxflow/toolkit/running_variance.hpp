// The mean and spread of a stream of values, by Welford's update.
#pragma once

#include <cmath>

#include <muxflow/table.hpp>

namespace muxflow {

class RunningVariance {
public:
    void add(double value) {
        const double shift = value - mean_;
        mean_ += shift / ++count_;
        squares_ += shift * (value - mean_);
    }

    double count() const { return count_; }
    double mean() const { return count_ > 0 ? mean_ : no_real; }
    /// Of a sample, so not defined for one value.
    double deviation() const { return count_ > 1 ? std::sqrt(squares_ / (count_ - 1)) : no_real; }
    double standard_error() const { return deviation() / std::sqrt(count_); }

private:
    double count_ = 0;
    double mean_ = 0;
    double squares_ = 0;
};

}  // namespace muxflow
