// This header finds the connected components of a layer without reading most of its edges.
#pragma once

#include <algorithm>

#include <muxflow/toolkit/bitmap.hpp>
#include <muxflow/toolkit/disjoint_sets.hpp>

namespace muxflow {

/// Returns the root of the largest set among those of a sample of up to 64 vertices.
inline Index likely_giant(DisjointSets& sets, Index vertices) {
    Index giant = 0;
    for (Index vertex = 0; vertex < vertices; vertex += vertices / 64 + 1)
        giant = sets.size_of(vertex) > sets.size_of(giant) ? sets.find(vertex) : sets.find(giant);
    return giant;
}

/// Returns the components of some nodes within one layer, ignoring direction, in at most about
/// O(vertices + their edges). Vertex v is the node node_of(v), in rising order; inside(node) is its
/// vertex, or no_index.
///
/// The method follows Afforest (Sutton, Ben-Nun and Barak, 2018): two edges a vertex mostly make a
/// giant component already, and one bit a node then tells that most other edges add nothing. If the
/// layer is undirected, the giant's rows are not even read: an edge that leads out of it also
/// stands in its other end's row.
template <class NodeOf, class Inside>
DisjointSets layer_components(const Network& network, Index layer, Index vertices, NodeOf node_of,
                              Inside inside) {
    constexpr std::size_t first_edges = 2;
    const auto row = [&](Index vertex) {
        return network.intralayer()[network.replica(layer, node_of(vertex))].targets;
    };
    DisjointSets sets(vertices);
    const auto join = [&](Index vertex, Index node) {
        if (const Index other = inside(node); other != no_index) sets.unite(vertex, other);
    };
    // For a few vertices, the bits of all nodes would cost more than they save.
    const bool few = vertices < network.nodes() / 256;
    for (Index vertex = 0; vertex < vertices; ++vertex) {
        const std::span<const Index> targets = row(vertex);
        for (const Index node :
             few ? targets : targets.first(std::min(first_edges, targets.size())))
            join(vertex, node);
    }
    if (few) return sets;

    const Index giant = likely_giant(sets, vertices);
    Bitmap in_giant(network.nodes());
    for (Index vertex = 0; vertex < vertices; ++vertex) {
        if (sets.find(vertex) == giant) in_giant.set(node_of(vertex));
    }
    const bool directed = network.directed(layer);
    for (Index vertex = 0; vertex < vertices; ++vertex) {
        const bool belongs = in_giant[node_of(vertex)];
        for (const Index node : belongs && !directed ? std::span<const Index>() : row(vertex)) {
            if (!belongs || !in_giant[node]) join(vertex, node);
        }
    }
    return sets;
}

}  // namespace muxflow
