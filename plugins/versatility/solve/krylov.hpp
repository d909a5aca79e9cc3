// A Krylov method on all threads finds the eigenvector for the eigenvalue of largest real part.
#pragma once

#include <optional>

#include "versatility/solve/eigenpair.hpp"

namespace muxflow::versatility {

/// Runs Arnoldi's method, or Lanczos's if the operator is symmetric, with a small basis and thick
/// restarts (Wu and Simon, 2000). ARPACK orthogonalises on one thread and under a lock, which costs
/// several times as much as the products; it remains the sturdier where the gap is narrow. The run
/// goes on from an evaluated pair, and gives nothing if `products`, which it counts up, reaches
/// `limit` first.
std::optional<Vector> krylov_eigenvector(const Call& call, const Operator& matrix,
                                         const Eigenpair& start, double tolerance,
                                         std::uint64_t& products, std::uint64_t limit);

}  // namespace muxflow::versatility
