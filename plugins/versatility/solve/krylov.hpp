// A Krylov method on all threads finds the eigenvector for the eigenvalue of largest real part.
#pragma once

#include "versatility/solve/eigenpair.hpp"

namespace muxflow::versatility {

/// Runs Arnoldi's method, or Lanczos's if the operator is symmetric, with thick restarts (Wu and
/// Simon, 2000). The basis starts small, which is fastest where the gap is wide, and grows while
/// the run lasts. The error is about the residual over the gap, so a narrow gap among the Ritz
/// values tightens the tolerance. The run replaces the vector of an evaluated pair, or returns
/// false.
bool run_krylov(const Call& call, const Operator& matrix, Eigenpair& pair,
                const SolverSettings& settings, const GiveUp& give_up);

}  // namespace muxflow::versatility
