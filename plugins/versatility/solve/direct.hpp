// The direct solver is SuperLU's sparse LU factorisation.
#pragma once

#include <optional>

#include "versatility/solve/diagonal_block.hpp"

namespace muxflow::versatility {

/// Solves (I − αB) x = b, or returns nothing if the factorisation fails. It refuses factors that
/// would not fit in memory.
std::optional<Vector> solve_directly(DiagonalBlock& block, double alpha, In b);

/// Returns whether a direct solve takes a second or so. It does on small blocks, and on the rings,
/// paths and maps where iterations are slow.
bool factorises_cheaply(DiagonalBlock& block);

}  // namespace muxflow::versatility
