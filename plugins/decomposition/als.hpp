// Alternating least squares fits the CP model Σ weight · (node ∘ layer) ∘ (node ∘ layer).
#pragma once

#include <muxflow/toolkit/random.hpp>

#include "decomposition/tensor.hpp"

namespace muxflow::decomposition {

struct CpModel {
    Side source;
    Side target;  ///< Each component has unit length in all four factors.
    arma::vec weights;
};

class AlternatingLeastSquares {
public:
    AlternatingLeastSquares(const Call& call, Index rank, bool from_hosvd);

    /// Solves for each of the four factors in turn. Returns the fit, 1 − ‖X − model‖/‖X‖.
    double sweep();

    const CpModel& model() const { return model_; }

private:
    arma::mat padded(const arma::mat& leading, Index columns);
    /// Returns ‖model‖².
    double update(const Network& matrix, Side& near, const Side& far);
    void solve(arma::mat& factor, const arma::mat& contracted, const arma::mat& gram);

    const Call& call_;
    Network transposed_;
    RandomStream random_;
    double squared_norm_;
    CpModel model_;
    arma::mat contracted_;
};

}  // namespace muxflow::decomposition
