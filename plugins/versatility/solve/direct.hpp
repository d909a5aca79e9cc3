// Sparse LU, by SuperLU.
#pragma once

#include <optional>

#include "versatility/solve/diagonal_block.hpp"

namespace muxflow::versatility {

/// Solves (I − αB) x = b; nothing if the factorisation fails. Refuses factors that would not fit.
std::optional<Vector> solve_directly(DiagonalBlock& block, double alpha, In b);

/// Whether that takes a second or so: on small blocks, and on the rings, paths and maps where
/// iterations are slow.
bool factorises_cheaply(DiagonalBlock& block);

}  // namespace muxflow::versatility
