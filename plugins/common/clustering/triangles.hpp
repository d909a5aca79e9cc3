// Closed walks of three edges within a layer.
#pragma once

#include "common/clustering/walk_matrix.hpp"
#include "common/vectors.hpp"

namespace muxflow {

/// (E³)[r,r] for each replica, in O(edges^1.5).
Vector count_triangles(const Call& call, const WalkMatrix& out, const WalkMatrix& in);

}  // namespace muxflow
