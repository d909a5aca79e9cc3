// The layers that have edges, with their entropies and the divergences between them.
#pragma once

#include "information/entropy_solver.hpp"

namespace muxflow::information {

class LayerSet {
public:
    explicit LayerSet(const Call& call);

    /// Those with an edge that is no loop. The functions below go by position in this list.
    const std::vector<Index>& layers() const { return layers_; }
    const EntropySolver& solver() const { return solver_; }
    const Estimate& entropy(std::size_t position) const { return entropies_[position]; }
    /// Of the sum of some layers of the network.
    Estimate entropy_of_sum(std::span<const Index> layers) const;

    struct Divergence {
        double value = 0;
        double standard_error = 0;
    };
    /// S((ρ + σ)/2) − (S(ρ) + S(σ))/2 for all pairs, at a · count + b.
    std::vector<Divergence> divergences() const;

private:
    const Call& call_;
    Network network_;
    std::vector<double> traces_;  ///< Of all layers.
    std::vector<Index> layers_;
    EntropySolver solver_;
    std::vector<Estimate> entropies_;
};

}  // namespace muxflow::information
