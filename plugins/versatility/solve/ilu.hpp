// ILU(0) is Gaussian elimination that keeps only the matrix's own pattern. It exists for every
// nonsingular M-matrix (Meijerink and van der Vorst, 1977), which I − αB is.
#pragma once

#include <muxflow/toolkit/vectors.hpp>

#include "versatility/solve/sparse_matrix.hpp"

namespace muxflow::versatility {

class IncompleteLu {
public:
    /// Each row must hold its diagonal.
    IncompleteLu(const Call& call, SparseMatrix matrix);

    /// Computes y ≈ matrix⁻¹ x. Rows beyond the vectors' length take a right side of 0.
    void solve(In x, Out y);

private:
    SparseMatrix factors_;
    std::vector<Index> diagonals_;  ///< Each row has its diagonal at this place.
    Vector work_;
};

}  // namespace muxflow::versatility
