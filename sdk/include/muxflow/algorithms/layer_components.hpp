// This header finds the connected components of a layer without reading most of its edges.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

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

namespace detail {

/// Returns vertices that are connected, and marks their nodes: the hub, and what a breadth-first
/// search from it finds until it has read an edge for every eighth vertex.
template <class RowOf, class NodeOf, class Inside>
std::vector<Index> mark_core(Index vertices, RowOf row, NodeOf node_of, Inside inside,
                             Bitmap& marked) {
    Index hub = 0;
    std::size_t most = 0;
    for (Index vertex = 0; vertex < vertices; ++vertex) {
        if (row(vertex).size() <= most) continue;
        hub = vertex;
        most = row(vertex).size();
    }
    std::vector<Index> core{hub};
    marked.set(node_of(hub));
    for (std::size_t next = 0, edges = 0; next < core.size() && edges < vertices / 8; ++next) {
        const std::span<const Index> targets = row(core[next]);
        edges += targets.size();
        for (const Index node : targets) {
            if (marked[node] || inside(node) == no_index) continue;
            marked.set(node);
            core.push_back(inside(node));
        }
    }
    return core;
}

/// Marks and unites much of the hub's component. Returns the other vertices that have an edge.
template <class RowOf, class NodeOf, class Inside>
std::vector<Index> grow_giant(Index vertices, RowOf row, NodeOf node_of, Inside inside,
                              Bitmap& marked, DisjointSets& sets) {
    const std::vector<Index> core = mark_core(vertices, row, node_of, inside, marked);
    for (const Index vertex : core) sets.unite(core[0], vertex);
    std::vector<Index> rest(vertices);
    std::size_t count = 0;
    for (Index vertex = 0; vertex < vertices; ++vertex) {
        rest[count] = vertex;
        count += std::size_t{!row(vertex).empty()} & std::size_t{!marked[node_of(vertex)]};
    }
    // Another pass follows only one that took half of the rest, so that a useless one is rare.
    for (std::size_t before = 2 * count; count > 0 && 2 * count <= before;) {
        before = std::exchange(count, 0);
        for (const Index vertex : std::span(rest).first(before)) {
            if (std::ranges::any_of(row(vertex), [&](Index node) { return marked[node]; })) {
                marked.set(node_of(vertex));
                sets.unite(core[0], vertex);
            } else {
                rest[count++] = vertex;
            }
        }
    }
    rest.resize(count);
    return rest;
}

}  // namespace detail

/// Returns the components of some nodes within one layer, ignoring direction, in at most about
/// O(vertices + their edges). Vertex v is the node node_of(v), in rising order; inside(node) is its
/// vertex, or no_index.
///
/// As in Afforest (Sutton, Ben-Nun and Barak, 2018), most edges of a giant component are skipped.
/// The giant grows from a hub, and then bottom-up (Beamer, Asanović and Patterson, 2012): a vertex
/// joins at its first edge into it, which one bit a node tells. Only the vertices left over have
/// all their edges united. If the layer is directed, the giant's arcs to them must be found too.
template <class NodeOf, class Inside>
[[gnu::flatten]] DisjointSets layer_components(const Network& network, Index layer, Index vertices,
                                               NodeOf node_of, Inside inside) {
    const Csr edges = network.intralayer();
    const Index first = network.replica(layer, 0);
    const auto row = [&](Index vertex) { return edges[first + node_of(vertex)].targets; };
    DisjointSets sets(vertices);
    const auto join_row = [&](Index vertex, auto needed) {
        for (const Index node : row(vertex)) {
            if (needed(node) && inside(node) != no_index) sets.unite(vertex, inside(node));
        }
    };
    // For a few vertices, the bits of all nodes would cost more than they save.
    if (vertices <= network.nodes() / 256) {
        for (Index vertex = 0; vertex < vertices; ++vertex)
            join_row(vertex, [](Index /*node*/) { return true; });
        return sets;
    }

    Bitmap in_giant(network.nodes());
    const bool directed = network.directed(layer);
    for (const Index vertex : detail::grow_giant(vertices, row, node_of, inside, in_giant, sets)) {
        // An undirected edge between two of these is united from its later end.
        const Index last = directed ? no_index : node_of(vertex);
        join_row(vertex, [&](Index node) { return node < last || in_giant[node]; });
    }
    for (Index vertex = 0; directed && vertex < vertices; ++vertex) {
        if (in_giant[node_of(vertex)])
            join_row(vertex, [&](Index node) { return !in_giant[node]; });
    }
    return sets;
}

}  // namespace muxflow
