// The start from the higher-order SVD (De Lathauwer and others, 2000): for each mode, the leading
// eigenvectors of X·Xᵀ for the tensor X unfolded along it. Both functions take the mode of the
// matrix's columns, and give up to `count` vectors as rows.
#pragma once

#include <armadillo>
#include <muxflow/toolkit/random.hpp>
#include <muxflow/toolkit/vectors.hpp>

namespace muxflow::decomposition {

/// By ARPACK, without forming the N × N matrix. It has no rows if that does not converge.
arma::mat leading_node_vectors(const Call& call, const Network& matrix, const Network& transposed,
                               Index count, RandomStream random);

/// From the L × L matrix itself.
arma::mat leading_layer_vectors(const Call& call, const Network& matrix, Index count);

}  // namespace muxflow::decomposition
