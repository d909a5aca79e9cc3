// The product with the supra-adjacency matrix is the inner loop of every spectral metric.
#pragma once

#include "data/network/network.hpp"

namespace muxflow::host {

/// Computes y = A x, with one value a replica, in O(intralayer edges + interlayer edges +
/// replicas). Each y[r] is summed in a fixed order.
void multiply(const Network& network, const double* x, double* y);

/// Computes y = Aᵀ x, with the bytes of multiply(network.transposed(), ...).
void multiply_transposed(const Network& network, const double* x, double* y);

/// Computes Y = A X for `width` vectors, where value k of replica r is at r · width + k. Each
/// vector gets the bytes that multiply would give it.
void multiply_block(const Network& network, std::size_t width, const double* x, double* y);

}  // namespace muxflow::host
