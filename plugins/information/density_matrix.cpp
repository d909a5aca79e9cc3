#include "information/density_matrix.hpp"

#include <algorithm>
#include <numeric>

#include <muxflow/toolkit/cliques.hpp>
#include <muxflow/toolkit/disjoint_sets.hpp>

namespace muxflow::information {
namespace {

/// Returns the origins of positive degree. Rows of equal degree that follow each other let the
/// processor predict where each ends, and sorting only nearby rows keeps their neighbours near.
std::vector<Index> rows_by_degree(std::span<const Index> degrees) {
    constexpr std::size_t window = 2048;
    constexpr Index longest = 32;
    std::vector<Index> origins;
    for (std::size_t begin = 0; begin < degrees.size(); begin += window) {
        const auto part = degrees.subspan(begin, std::min(window, degrees.size() - begin));
        const auto sorted = RaggedArray<Index>::gather(longest + 1, [&](auto put) {
            for (Index k = 0; k < part.size(); ++k)
                put(std::min(part[k], longest), static_cast<Index>(begin + k));
        });
        for (Index degree = 1; degree <= longest; ++degree)
            origins.insert(origins.end(), sorted[degree].begin(), sorted[degree].end());
    }
    return origins;
}

std::vector<Index> rows_of_origins(const DensityMatrix& density, Index origins) {
    std::vector<Index> row_of(origins, no_index);
    for (Index row = 0; row < density.rows(); ++row) row_of[density.origin[row]] = row;
    return row_of;
}

/// Returns at least each node's number of neighbours, and 0 if it has none.
std::vector<Index> degree_bounds(const Network& undirected, std::span<const WeightedLayer> layers) {
    std::vector<Index> degrees(undirected.nodes());
    for (const auto& [layer, factor] : layers) {
        for (Index node = 0; node < undirected.nodes(); ++node) {
            const Row row = undirected.intralayer()[undirected.replica(layer, node)];
            std::size_t k = 0;
            while (k < row.size() && (row.targets[k] == node || factor * row.weight(k) <= 0)) ++k;
            degrees[node] = static_cast<Index>(
                std::min<std::size_t>(degrees[node] + row.size() - k, undirected.nodes()));
        }
    }
    return degrees;
}

/// Adds factor times some of a node's arcs to its dense row. `row_of` must rise.
void add_arcs(double* entries, const Row& arcs, std::size_t begin, std::size_t end, double factor,
              std::span<const Index> row_of) {
    if (begin == end) return;
    const Index first = row_of[arcs.targets[begin]];
    const Index last = row_of[arcs.targets[end - 1]];
    const std::size_t gaps = end - begin - 1;
    // A complete layer, such as one of correlations, needs no look at its targets.
    if (arcs.weights != nullptr && arcs.targets[end - 1] - arcs.targets[begin] == gaps &&
        last != no_index && last >= first && last - first == gaps) {
        serial_add_scaled(entries + first, factor, arcs.weights + begin, end - begin);
        return;
    }
    for (std::size_t k = begin; k < end; ++k) {
        // A node whose weights all underflow has no row.
        const Index other = row_of[arcs.targets[k]];
        if (other != no_index) entries[other] += factor * arcs.weight(k);
    }
}

void fill_dense(DensityMatrix& density, const Network& undirected,
                std::span<const WeightedLayer> layers) {
    std::ranges::sort(density.origin);
    const std::vector<Index> row_of = rows_of_origins(density, undirected.nodes());
    const std::size_t rows = density.rows();
    density.dense.resize(rows * rows);
    for (std::size_t row = 0; row < rows; ++row) {
        const Index node = density.origin[row];
        double* const entries = &density.dense[row * rows];
        std::fill_n(entries, rows, 0.0);
        for (const auto [layer, factor] : layers) {
            const Row arcs = undirected.intralayer()[undirected.replica(layer, node)];
            // In a complete layer, the arcs to lower nodes are as many as the row's number.
            const std::size_t lower = std::min(row, arcs.size());
            add_arcs(entries, arcs, 0, lower, factor, row_of);
            add_arcs(entries, arcs, lower, arcs.size(), factor, row_of);
        }
        entries[row] = 0;
        serial_add_scaled(density.diagonal.data(), 1, entries, rows);
        density.neighbours.close();
    }
}

void fill_sparse(DensityMatrix& density, const Network& undirected,
                 std::span<const WeightedLayer> layers) {
    const std::vector<Index> row_of = rows_of_origins(density, undirected.nodes());
    std::vector<double> weights(undirected.nodes());
    std::vector<Index> others;
    for (std::size_t row = 0; row < density.rows(); ++row) {
        others.clear();
        const Index node = density.origin[row];
        for (const auto [layer, factor] : layers) {
            const Row arcs = undirected.intralayer()[undirected.replica(layer, node)];
            for (std::size_t k = 0; k < arcs.size(); ++k) {
                const Index other = arcs.targets[k];
                const double weight = factor * arcs.weight(k);
                if (other == node || weight <= 0) continue;
                if (weights[other] == 0) others.push_back(other);
                weights[other] += weight;
            }
        }
        for (const Index other : others) {
            density.diagonal[row] += weights[other];
            density.neighbours.add({row_of[other], std::exchange(weights[other], 0)});
        }
        density.neighbours.close();
    }
}

void find_components(DensityMatrix& density) {
    const auto rows = static_cast<Index>(density.rows());
    DisjointSets sets(rows);
    Index left = rows;
    const auto join = [&](Index a, Index b) {
        if (sets.unite(a, b)) --left;
    };
    // The first few rows of a dense matrix join all the others.
    for (Index row = 0; row < rows && left > 1; ++row) {
        density.for_each_neighbour(row, [&](Index other, double /*weight*/) {
            if (other > row) join(row, other);
        });
    }
    for (std::size_t clique = 0; clique < density.cliques.size(); ++clique) {
        for (const Index row : density.cliques[clique]) join(row, density.cliques[clique].front());
    }
    for (Index row = 0; row < rows; ++row) density.component_of.push_back(sets.find(row));
    const Index components = renumber_groups(density.component_of);
    density.components = members_by_group(density.component_of, components);
}

MUXFLOW_WIDE_VECTORS void divide(Out values, double divisor) {
    for (double& value : values) value /= divisor;
}

/// Turns a Laplacian into a density matrix.
DensityMatrix normalised(DensityMatrix density) {
    const double trace = std::accumulate(density.diagonal.begin(), density.diagonal.end(), 0.0);
    if (!std::isfinite(trace)) throw Error("the weights add up to infinity; scale them down");
    find_components(density);
    for (Index row = 0; row < density.rows(); ++row) {
        density.diagonal[row] /= trace;
        for (DensityMatrix::Neighbour& neighbour : density.neighbours[row])
            neighbour.weight /= trace;
    }
    divide(density.dense, trace);
    if (trace > 0) density.clique_weight /= trace;
    return density;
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

std::size_t layer_arcs(const Network& undirected, Index layer) {
    const auto offsets = undirected.intralayer().offsets();
    const std::size_t first = undirected.replica(layer, 0);
    return offsets[first + undirected.nodes()] - offsets[first];
}

DensityMatrix DensityMatrix::of_layers(const Network& undirected,
                                       std::span<const WeightedLayer> layers) {
    DensityMatrix density;
    density.origin = rows_by_degree(degree_bounds(undirected, layers));
    density.diagonal.resize(density.rows());
    const bool dense = std::ranges::any_of(layers, [&](const WeightedLayer& term) {
        return 3 * layer_arcs(undirected, term.layer) >= density.rows() * density.rows();
    });
    (dense ? fill_dense : fill_sparse)(density, undirected, layers);
    return normalised(std::move(density));
}

DensityMatrix DensityMatrix::of_supra_graph(const Network& undirected) {
    DensityMatrix density;
    density.clique_weight = undirected.coupling().all_pairs;
    const std::vector<Index> sizes = clique_sizes(undirected);
    const auto clique_strength = [&](Index replica) {
        return in_clique(undirected, replica)
                   ? density.clique_weight * (sizes[undirected.node_of(replica)] - 1)
                   : 0;
    };
    const auto for_each_edge = [&](Index replica, auto visit) {
        undirected.for_each_sparse_arc(replica, [&](Index other, double weight) {
            if (other != replica && weight > 0) visit(other, weight);
        });
    };
    std::vector<Index> degrees(undirected.replicas());
    for (Index replica = 0; replica < undirected.replicas(); ++replica) {
        degrees[replica] = clique_strength(replica) > 0 ? 1 : 0;
        for_each_edge(replica, [&](Index /*other*/, double /*weight*/) { ++degrees[replica]; });
    }
    density.origin = rows_by_degree(degrees);
    const std::vector<Index> row_of = rows_of_origins(density, undirected.replicas());
    for (const Index replica : density.origin) {
        double strength = clique_strength(replica);
        for_each_edge(replica, [&](Index other, double weight) {
            density.neighbours.add({row_of[other], weight});
            strength += weight;
        });
        density.diagonal.push_back(strength);
        density.neighbours.close();
    }
    for (Index node = 0; node < undirected.nodes(); ++node) {
        if (sizes[node] < 2) continue;
        for (Index layer = 0; layer < undirected.layers(); ++layer) {
            if (undirected.coupled(undirected.replica(layer, node)))
                density.cliques.add(row_of[undirected.replica(layer, node)]);
        }
        density.cliques.close();
    }
    return normalised(std::move(density));
}

std::size_t DensityMatrix::largest_component() const {
    std::size_t largest = 0;
    for (std::size_t component = 0; component < components.size(); ++component)
        largest = std::max(largest, components[component].size());
    return largest;
}

double DensityMatrix::purity() const {
    double sum = serial_dot(dense.data(), dense.data(), dense.size());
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
