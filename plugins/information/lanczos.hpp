// Lanczos runs from eight random probes at once: a row's eight values are one cache line, so a
// product with all of them costs little more than a product with one.
#pragma once

#include <array>
#include <cstdint>

#include "information/density_matrix.hpp"
#include "information/quadrature.hpp"

namespace muxflow::information {

inline constexpr std::size_t lanes = 8;

struct alignas(64) Lanes : std::array<double, lanes> {};

class ProbeBlock {
public:
    /// Signs depend on the seed and the row's origin alone, so matrices on the same nodes get the
    /// same probes. Each is then made to sum to 0 on every component, which is ρ's null space.
    ProbeBlock(const Call& call, const DensityMatrix& density, std::uint64_t seed);

    void step();

    double squared_length(std::size_t lane) const { return squared_lengths_[lane]; }
    const Tridiagonal& run(std::size_t lane) const { return runs_[lane]; }

private:
    /// Returns the sum of what body(row, sums) adds for each row.
    template <class Body>
    Lanes sum_rows(Body body) const;
    void rescale(const Lanes& squares);

    const Call& call_;
    const DensityMatrix& density_;
    // The Lanczos vectors are `current_` times `scale_`, and `previous_` times its own scale.
    LargeVector<Lanes> current_;
    LargeVector<Lanes> previous_;
    Lanes scale_{};
    Lanes previous_factor_{};  ///< This is the previous vector's scale times beta.
    Lanes squared_lengths_{};
    std::vector<Index> clique_of_;
    std::vector<Lanes> clique_sums_;
    std::array<Tridiagonal, lanes> runs_;
};

}  // namespace muxflow::information
