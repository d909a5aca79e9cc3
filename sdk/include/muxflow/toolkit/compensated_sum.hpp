// This header gives a sum that keeps its rounding errors, by Knuth's TwoSum.
#pragma once

namespace muxflow {

/// The error of a CompensatedSum does not grow with the number of terms, and heavy terms that
/// cancel leave the light ones.
struct CompensatedSum {
    double rounded = 0;
    double lost = 0;

    void add(double term) {
        const double sum = rounded + term;
        const double taken = sum - rounded;
        lost += (rounded - (sum - taken)) + (term - taken);
        rounded = sum;
    }
    double value() const { return rounded + lost; }
};

}  // namespace muxflow
