// The components of a graph, without a look at most of its edges.
#pragma once

#include <algorithm>

#include "common/disjoint_sets.hpp"

namespace muxflow {

/// Joins each vertex with inside(t) for each t in row(vertex); no_index means that t is left out.
/// After Afforest (Sutton, Ben-Nun and Barak, 2018): two edges a vertex mostly make a giant
/// already. If the rows are undirected, those within it can then be skipped, since an edge that
/// leads out of it also stands in the row of its other end.
template <class RowOf, class Inside>
DisjointSets connect(Index vertices, bool directed, RowOf row, Inside inside) {
    constexpr std::size_t first_edges = 2;
    DisjointSets sets(vertices);
    const auto join = [&](Index vertex, std::span<const Index> targets) {
        for (const Index target : targets) {
            if (const Index other = inside(target); other != no_index) sets.unite(vertex, other);
        }
    };
    for (Index vertex = 0; vertex < vertices; ++vertex) {
        const std::span<const Index> targets = row(vertex);
        join(vertex, targets.first(std::min(first_edges, targets.size())));
    }
    Index in_giant = 0;
    for (Index vertex = 0; vertex < vertices; vertex += vertices / 64 + 1)
        in_giant = sets.size_of(vertex) > sets.size_of(in_giant) ? vertex : in_giant;
    for (Index vertex = 0; vertex < vertices && sets.size_of(in_giant) < vertices; ++vertex) {
        if (directed || sets.find(vertex) != sets.find(in_giant)) join(vertex, row(vertex));
    }
    return sets;
}

}  // namespace muxflow
