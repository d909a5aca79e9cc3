// A LayerSet holds the layers that have edges, with their entropies and divergences.
#pragma once

#include "information/entropy_solver.hpp"

namespace muxflow::information {

class LayerSet {
public:
    explicit LayerSet(const Call& call);

    /// Returns the layers with an edge that is no loop. `entropy` and `divergences` go by position
    /// in this list.
    const std::vector<Index>& layers() const { return layers_; }
    const EntropySolver& solver() const { return solver_; }
    const Estimate& entropy(std::size_t position) const { return entropies_[position]; }
    /// Returns the entropy of the sum of some layers, which go by their numbers in the network.
    Estimate entropy_of_sum(std::span<const Index> layers) const;

    struct Divergence {
        double value = 0;
        double standard_error = 0;
    };
    /// Returns S((ρ + σ)/2) − (S(ρ) + S(σ))/2 for all pairs, at a · count + b.
    std::vector<Divergence> divergences() const;

private:
    const Call& call_;
    Network network_;
    std::vector<double> traces_;  ///< Every layer has one, even if it is empty.
    std::vector<Index> layers_;
    EntropySolver solver_;
    std::vector<Estimate> entropies_;
};

}  // namespace muxflow::information
