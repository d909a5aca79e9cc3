// These functions read the supra-adjacency matrix in place as a node × layer × node × layer tensor.
#pragma once

#include <armadillo>
#include <muxflow/toolkit/vectors.hpp>

namespace muxflow::decomposition {

/// A Side holds the factors of one end of the arcs. A column holds all components of one node or
/// layer, so that an edge reads consecutive memory.
struct Side {  // NOLINT(bugprone-exception-escape): Armadillo's moves may copy
    arma::mat nodes;
    arma::mat layers;
};

/// Returns the sum of the squares of all entries.
double squared_norm(const Call& call, const Network& matrix);

/// Multiplies the matrix by the Khatri–Rao product of the far side's factors, with a column for
/// each replica, in O((edges + replicas)·rank). It is the costly part of the MTTKRP, and serves
/// both factors of the near side.
void contract_far_side(const Call& call, const Network& matrix, const Side& far,
                       arma::mat& contracted);

/// These two finish the MTTKRP for the near side's nodes, and for its layers.
arma::mat contract_layers(const Call& call, const arma::mat& contracted, const arma::mat& layers);
arma::mat contract_nodes(const Call& call, const arma::mat& contracted, const arma::mat& nodes);

}  // namespace muxflow::decomposition
