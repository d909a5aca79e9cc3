// Off its diagonal, f(ρ) is near its expansion about ρ's diagonal d in the weights w (Daleckii and
// Krein, 1965): −w_ij f[d_i, d_j] + Σ_k w_ik w_kj f[d_i, d_k, d_j], in divided differences. Its
// trace is 0, so it is a control variate. Unlike a polynomial in ρ, it follows f at hubs and at
// leaves alike. It may be rough without making an estimate wrong.
#pragma once

#include <array>

#include "information/lanczos.hpp"

namespace muxflow::information {

class LocalExpansion {
public:
    /// Only the lists of neighbours count. The cost is linear in them.
    LocalExpansion(const Call& call, const DensityMatrix& density, const EntropyFunction& function);

    /// Returns zᵀEz for the expansion E and the signs z that a ProbeBlock of this seed starts from.
    Lanes<lanes> quadratic_form(std::uint64_t seed) const;

private:
    /// f[d_i, d_k, d_j] is taken as the geometric mean of f[d_i, d_k, d_i] and f[d_j, d_k, d_j], so
    /// that the paths through k add up to a square.
    struct Coefficients {
        float first;
        float root_of_second;
    };

    /// Returns the place of a row's first entry among all.
    std::size_t start(std::size_t row) const {
        return density_.neighbours[row].data() - density_.neighbours[0].data();
    }
    Lanes<lanes> sum_rows(std::span<const std::uint8_t> signs, std::size_t begin,
                          std::size_t end) const;

    const Call& call_;
    const DensityMatrix& density_;
    double curvature_;  ///< This is 1 if f is convex, and −1 if it is concave.
    UninitialisedVector<Coefficients> coefficients_;
};

}  // namespace muxflow::information
