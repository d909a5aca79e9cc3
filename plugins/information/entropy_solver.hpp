// The solver measures entropies by the method that the user asked for, or that the size calls for.
#pragma once

#include <optional>

#include <muxflow/plugin.hpp>

#include "information/density_matrix.hpp"
#include "information/estimate.hpp"
#include "information/progress.hpp"
#include "information/stochastic.hpp"

namespace muxflow::information {

Param method_param();
Param probes_param();

class EntropySolver {
public:
    /// Prepares for `count` matrices no larger than `largest`. They all get one method and the same
    /// probes, so that their errors cancel in differences.
    EntropySolver(const Call& call, const DensityMatrix& largest, double count);

    bool exact() const { return !sampling_; }
    /// Returns 0 for a matrix without rows.
    Estimate entropy(const DensityMatrix& density, double order, Progress::Share share) const;

private:
    const Call& call_;
    std::optional<Sampling> sampling_;
};

}  // namespace muxflow::information
