// The Leiden algorithm works on this graph at every level. A vertex is a set of replicas.
#pragma once

#include <muxflow/toolkit/ragged_array.hpp>

#include "mesoscale/multislice.hpp"

namespace muxflow::mesoscale {

/// Weights are in units of the total intralayer weight.
class LevelGraph {
public:
    /// This is a vertex's strength in one layer, times √(γ/2m): what chance expects between two
    /// vertices is then the dot product of their lists.
    struct Strength {
        Index layer;
        double value;
    };

    /// Makes one vertex for each replica.
    explicit LevelGraph(const Multislice& multislice);
    /// Makes one vertex for each group.
    LevelGraph(const LevelGraph& finer, std::span<const Index> group_of, Index groups);

    Index size() const { return static_cast<Index>(neighbours_.size()); }
    /// Returns a vertex's strengths by rising layer.
    std::span<const Strength> strengths(Index vertex) const { return strengths_[vertex]; }

    /// Calls visit(other, weight), perhaps several times for one vertex.
    template <class Visit>
    void for_each_neighbour(Index vertex, Visit visit) const {
        for (const Neighbour& neighbour : neighbours_[vertex])
            visit(neighbour.vertex, neighbour.weight);
        cliques_.for_each_neighbour(vertex, omega_, visit);
    }

private:
    struct Neighbour {
        Index vertex;
        double weight;
    };

    /// Categorical coupling stays implicit: this tells how many of a node's replicas each vertex
    /// holds.
    struct Cliques {
        struct Part {
            Index id;
            Index replicas;
        };
        RaggedArray<Part> vertices_of_clique;
        RaggedArray<Part> cliques_of_vertex;

        void index(Index vertices);

        template <class Visit>
        void for_each_neighbour(Index vertex, double omega, Visit visit) const {
            if (vertices_of_clique.size() == 0) return;
            for (const Part& own : cliques_of_vertex[vertex]) {
                for (const Part& other : vertices_of_clique[own.id]) {
                    if (other.id != vertex) visit(other.id, omega * own.replicas * other.replicas);
                }
            }
        }
    };

    RaggedArray<Neighbour> neighbours_;
    RaggedArray<Strength> strengths_;
    Cliques cliques_;
    double omega_ = 0;
};

/// Sums by index in an array, with a list of those that were touched.
class SparseAccumulator {
public:
    explicit SparseAccumulator(std::size_t size) : sums_(size) {}

    /// `amount` is positive.
    void add(Index index, double amount) {
        if (sums_[index] == 0) touched_.push_back(index);
        sums_[index] += amount;
    }

    double operator[](Index index) const { return sums_[index]; }

    /// Calls visit(index, sum) for each that was touched, and resets it.
    template <class Visit>
    void drain(Visit visit) {
        for (const Index index : touched_) {
            if (sums_[index] != 0) visit(index, std::exchange(sums_[index], 0));
        }
        touched_.clear();
    }

private:
    Vector sums_;
    std::vector<Index> touched_;
};

}  // namespace muxflow::mesoscale
