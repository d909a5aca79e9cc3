// Dense matrices, for naive versions of the metrics.
#pragma once

#include <armadillo>

#include "helpers/testing.hpp"

namespace muxflow::host {

inline arma::mat dense_of(const Sketch& sketch, const std::vector<Arc>& arcs) {
    arma::mat matrix(sketch.replicas(), sketch.replicas(), arma::fill::zeros);
    for (const Arc& arc : arcs) matrix(arc.from, arc.to) += arc.weight;
    return matrix;
}

/// The supra-adjacency matrix, coupling included.
inline arma::mat supra(const Sketch& sketch) {
    return dense_of(sketch, sketch.with_listed_coupling().arcs);
}

inline arma::mat layer_block(const Sketch& sketch, const arma::mat& matrix, Index layer) {
    const arma::span rows(layer * sketch.nodes, (layer + 1) * sketch.nodes - 1);
    return matrix(rows, rows);
}

/// The supra-adjacency matrix without anything between layers.
inline arma::mat intra(const Sketch& sketch) {
    return supra(sketch) % arma::kron(arma::mat(sketch.layers, sketch.layers, arma::fill::eye),
                                      arma::mat(sketch.nodes, sketch.nodes, arma::fill::ones));
}

/// 1 where there is an entry.
inline arma::mat pattern(const arma::mat& matrix) {
    return arma::sign(matrix);
}

inline arma::mat without_loops(arma::mat matrix) {
    matrix.diag().zeros();
    return matrix;
}

inline Numbers to_numbers(const arma::mat& values) {
    return {values.begin(), values.end()};
}

/// One row a node, one column a layer.
inline arma::mat by_node(const Sketch& sketch, const arma::vec& replicas) {
    return arma::reshape(replicas, sketch.nodes, sketch.layers);
}

inline Numbers versatility_of(const Sketch& sketch, const arma::vec& replicas) {
    const arma::vec sums = arma::sum(by_node(sketch, replicas), 1);
    return to_numbers(sums / sums.max());
}

}  // namespace muxflow::host
