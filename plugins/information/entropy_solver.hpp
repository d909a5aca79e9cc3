// The solver measures entropies by the method that the user asked for, or that the size calls for.
#pragma once

#include <optional>

#include <muxflow/plugin.hpp>

#include "information/density_matrix.hpp"
#include "information/estimate.hpp"

namespace muxflow::information {

Param method_param();
Param probes_param();

class EntropySolver {
public:
    /// Prepares for `count` matrices no larger than `largest`. They all get one method and the same
    /// probes, so that their errors cancel in differences.
    EntropySolver(const Call& call, const DensityMatrix& largest, double count);

    const char* method() const { return seed_ ? "estimate" : "exact"; }
    /// Returns 0 for a matrix without rows.
    Estimate entropy(const DensityMatrix& density, double order = 1) const;

private:
    const Call& call_;
    std::optional<std::uint64_t> seed_;
    std::size_t probes_ = 0;
};

}  // namespace muxflow::information
