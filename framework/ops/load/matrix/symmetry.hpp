// This code tells how a matrix compares with its transpose.
#pragma once

#include "data/network/builder.hpp"

namespace muxflow::host {

enum class Symmetry {
    diagonal,  ///< No cell lies off the diagonal.
    up_to_rounding,
    nearly,  ///< No cell differs from its mirror image by more than a hundredth of the larger one,
             ///< or by 0.001.
    triangular,
    none
};

/// The cells' ends are below `nodes`. Time and memory are linear.
Symmetry symmetry_of(const std::vector<EdgeBatch>& cells, Index nodes);

}  // namespace muxflow::host
