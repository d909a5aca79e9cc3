// A density matrix ρ is the Laplacian of an undirected network over its trace. Loops cancel in a
// Laplacian, and rows of zeros add nothing to an entropy, so both are left out.
#pragma once

#include <span>

#include <muxflow/toolkit/ragged_array.hpp>
#include <muxflow/toolkit/vectors.hpp>

namespace muxflow::information {

struct WeightedLayer {
    Index layer;
    double factor = 1;
};

/// Returns those layers, each with the factor 1.
std::vector<WeightedLayer> summed_layers(std::span<const Index> layers);

/// Returns the trace of a layer's Laplacian.
double layer_trace(const Network& undirected, Index layer);

/// Returns the number of a layer's arcs.
std::size_t layer_arcs(const Network& undirected, Index layer);

struct DensityMatrix {
    /// Returns ρ for a weighted sum of layers.
    static DensityMatrix of_layers(const Network& undirected,
                                   std::span<const WeightedLayer> layers);
    /// Returns ρ for the supra-graph. Cliques stay implicit.
    static DensityMatrix of_supra_graph(const Network& undirected);

    struct Neighbour {
        Index row;
        double weight;
    };

    std::vector<Index> origin;  ///< Each row stands for this node or replica.
    Vector diagonal;
    /// These are the entries off the diagonal, without their minus sign. If a third of them are
    /// there, all stand in `dense`, row by row, and the lists of neighbours are empty.
    RaggedArray<Neighbour> neighbours;
    UninitialisedVector<double> dense;
    RaggedArray<Index> cliques;  ///< The rows of a clique are all coupled to each other.
    double clique_weight = 0;    ///< That coupling adds this weight.
    std::vector<Index> component_of;
    RaggedArray<Index> components;

    std::size_t rows() const { return origin.size(); }
    /// Returns the number of stored entries off the diagonal.
    std::size_t entries() const { return neighbours.items() + dense.size(); }
    /// Calls visit(other row, weight) for each entry of a row that is not from a clique.
    template <class Visit>
    void for_each_neighbour(std::size_t row, Visit visit) const {
        for (const auto& [other, weight] : neighbours[row]) visit(other, weight);
        if (dense.empty()) return;
        for (Index other = 0; other < rows(); ++other) {
            if (dense[row * rows() + other] > 0) visit(other, dense[row * rows() + other]);
        }
    }
    std::size_t largest_component() const;
    /// Returns tr ρ².
    double purity() const;
};

}  // namespace muxflow::information
