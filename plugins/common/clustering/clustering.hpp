// Clustering in the supra-graph, for mesoscale.clustering and global.clustering.
//
// S is A without loops: its support, or if weighted, A over its largest entry. F = ones − I.
#pragma once

#include <muxflow/plugin.hpp>

#include "common/vectors.hpp"

namespace muxflow {

struct Clustering {
    /// For each node i, Σ(S³)[ia,ib] / Σ(SFS)[ia,ib] over all layers a and b; 0 if the divisor is.
    Vector local;
    /// tr(S³)/tr(SFS); 0 if the divisor is.
    double transitivity = 0;
};

/// Reads the parameter `weighted`.
Clustering find_clustering(const Call& call);

inline Param clustering_weight_param() {
    return Param::boolean(
        "weighted", "Whether a walk counts by the product of its weights, each over the largest.",
        false);
}

}  // namespace muxflow
