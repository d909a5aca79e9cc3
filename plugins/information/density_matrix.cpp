#include "information/density_matrix.hpp"

#include <muxflow/toolkit/cliques.hpp>
#include <muxflow/toolkit/disjoint_sets.hpp>
#include <muxflow/toolkit/sparse_map.hpp>

namespace muxflow::information {
namespace {

/// Takes a Laplacian whose neighbours and cliques go by origin, of which there are `origins`.
DensityMatrix normalised(DensityMatrix density, Index origins) {
    std::vector<Index> row_of(origins);
    double trace = 0;
    for (Index row = 0; row < density.rows(); ++row) {
        row_of[density.origin[row]] = row;
        trace += density.diagonal[row];
    }
    if (!std::isfinite(trace)) throw Error("the weights add up to infinity; scale them down");
    const auto rows = static_cast<Index>(density.rows());
    DisjointSets sets(rows);
    for (Index row = 0; row < density.rows(); ++row) {
        density.diagonal[row] /= trace;
        for (DensityMatrix::Neighbour& neighbour : density.neighbours[row]) {
            neighbour = {rows == origins ? neighbour.row : row_of[neighbour.row],
                         neighbour.weight / trace};
            if (neighbour.row < row) sets.unite(row, neighbour.row);
        }
    }
    for (std::size_t clique = 0; clique < density.cliques.size(); ++clique) {
        for (Index& member : density.cliques[clique]) {
            member = row_of[member];
            sets.unite(member, density.cliques[clique].front());
        }
    }
    if (trace > 0) density.clique_weight /= trace;
    for (Index row = 0; row < density.rows(); ++row) density.component_of.push_back(sets.find(row));
    const Index components = renumber_groups(density.component_of);
    density.components = members_by_group(density.component_of, components);
    return density;
}

void end_row(DensityMatrix& density, Index origin, double strength) {
    if (strength == 0) return;
    density.origin.push_back(origin);
    density.diagonal.push_back(strength);
    density.neighbours.close();
}

}  // namespace

std::vector<WeightedLayer> summed_layers(std::span<const Index> layers) {
    std::vector<WeightedLayer> terms;
    for (const Index layer : layers) terms.push_back({layer});
    return terms;
}

double layer_trace(const Network& undirected, Index layer) {
    double trace = 0;
    for (Index node = 0; node < undirected.nodes(); ++node) {
        const Index replica = undirected.replica(layer, node);
        undirected.for_each_intralayer_arc(
            replica, [&](Index other, double weight) { trace += other != replica ? weight : 0; });
    }
    return trace;
}

DensityMatrix DensityMatrix::of_layers(const Network& undirected,
                                       std::span<const WeightedLayer> layers) {
    DensityMatrix density;
    SparseMap<double> weights;
    for (Index node = 0; node < undirected.nodes(); ++node) {
        weights.clear();
        for (const auto& [layer, factor] : layers) {
            const Row row = undirected.intralayer()[undirected.replica(layer, node)];
            for (std::size_t k = 0; k < row.size(); ++k) {
                if (row.targets[k] != node && factor * row.weight(k) > 0)
                    weights[row.targets[k]] += factor * row.weight(k);
            }
        }
        double strength = 0;
        for (const auto& [other, weight] : weights.entries()) {
            density.neighbours.add({other, weight});
            strength += weight;
        }
        end_row(density, node, strength);
    }
    return normalised(std::move(density), undirected.nodes());
}

DensityMatrix DensityMatrix::of_supra_graph(const Network& undirected) {
    DensityMatrix density;
    density.clique_weight = undirected.coupling().all_pairs;
    const std::vector<Index> sizes = clique_sizes(undirected);
    for (Index replica = 0; replica < undirected.replicas(); ++replica) {
        double strength = in_clique(undirected, replica)
                              ? density.clique_weight * (sizes[undirected.node_of(replica)] - 1)
                              : 0;
        undirected.for_each_sparse_arc(replica, [&](Index other, double weight) {
            if (other == replica) return;
            density.neighbours.add({other, weight});
            strength += weight;
        });
        end_row(density, replica, strength);
    }
    for (Index node = 0; node < undirected.nodes(); ++node) {
        if (sizes[node] < 2) continue;
        for (Index layer = 0; layer < undirected.layers(); ++layer) {
            if (undirected.coupled(undirected.replica(layer, node)))
                density.cliques.add(undirected.replica(layer, node));
        }
        density.cliques.close();
    }
    return normalised(std::move(density), undirected.replicas());
}

std::size_t DensityMatrix::largest_component() const {
    std::size_t largest = 0;
    for (std::size_t component = 0; component < components.size(); ++component)
        largest = std::max(largest, components[component].size());
    return largest;
}

double DensityMatrix::purity() const {
    double sum = 0;
    std::vector<Index> clique_of(rows(), no_index);
    for (Index clique = 0; clique < cliques.size(); ++clique) {
        const auto size = static_cast<double>(cliques[clique].size());
        sum += clique_weight * clique_weight * size * (size - 1);
        for (const Index row : cliques[clique]) clique_of[row] = clique;
    }
    for (std::size_t row = 0; row < rows(); ++row) {
        sum += diagonal[row] * diagonal[row];
        for (const auto& [other, weight] : neighbours[row]) {
            const bool also_coupled =
                clique_of[row] != no_index && clique_of[row] == clique_of[other];
            sum += weight * (weight + (also_coupled ? 2 * clique_weight : 0));
        }
    }
    return sum;
}

}  // namespace muxflow::information
