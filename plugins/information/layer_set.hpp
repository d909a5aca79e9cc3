// A LayerSet holds the layers that have edges, with their entropies and divergences.
#pragma once

#include "information/elimination.hpp"
#include "information/entropy_solver.hpp"

namespace muxflow::information {

class LayerSet {
public:
    /// `with_sums` says that L − 1 calls of `entropy_of_sum` will follow, which progress counts.
    LayerSet(const Call& call, bool with_sums);

    /// Returns the layers with an edge that is no loop. `entropy` and `divergences` go by position
    /// in this list.
    const std::vector<Index>& layers() const { return layers_; }
    const EntropySolver& solver() const { return solver_; }
    const Estimate& entropy(std::size_t position) const { return entropies_[position]; }
    /// Returns the entropy of the sum of some layers, which go by their numbers in the network.
    Estimate entropy_of_sum(std::span<const Index> layers);

    struct Divergence {
        double value = 0;
        double standard_error = 0;
    };
    /// Returns S((ρ + σ)/2) − (S(ρ) + S(σ))/2 for all pairs, at a · count + b.
    std::vector<Divergence> divergences();

private:
    /// A SparseLayer is one whose entropy comes by elimination. The weights of its edges are ρ's.
    struct SparseLayer {
        std::vector<Edge> edges;
        Estimate entropy;
    };
    struct Scratch {
        explicit Scratch(Index nodes) : elimination(nodes) {}

        Elimination elimination;
        std::vector<Edge> edges;
    };

    std::vector<std::optional<SparseLayer>> sparse_layers();
    /// These two return the work that progress counts, in entropies.
    double pair_work();
    double all_work(bool with_sums) const;
    std::optional<Estimate> divergence_by_elimination(std::size_t a, std::size_t b);
    Estimate divergence(std::size_t a, std::size_t b);

    const Call& call_;
    Network network_;
    std::vector<double> traces_;  ///< Every layer has one, even if it is empty.
    std::vector<Index> layers_;
    EntropySolver solver_;
    PerWorker<Scratch> scratch_;
    std::vector<std::optional<SparseLayer>> sparse_;
    double pair_work_;
    Progress progress_;
    std::vector<Estimate> entropies_;
};

}  // namespace muxflow::information
