// A network as a plain list, from which tests make both the real thing and naive references.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "data/network/network.hpp"

namespace muxflow::host {

/// Between replicas.
struct Arc {
    Index from;
    Index to;
    double weight = 1;
};

struct Sketch {
    Index nodes = 0;
    Index layers = 1;
    bool directed = false;
    std::vector<Arc> arcs{};  ///< Without repeats; an undirected one stands once.
    Coupling coupling{};

    Index replicas() const { return nodes * layers; }
    Network network() const;

    bool present(Index replica) const;
    /// Lists the coupling's arcs one by one.
    std::vector<Arc> coupling_arcs() const;
    /// Both directions of each undirected arc.
    std::vector<Arc> both_directions() const;
    /// The same supra-adjacency matrix as a directed network without a coupling rule.
    Sketch with_listed_coupling() const;
    /// Node i becomes order[i].
    Sketch relabelled(const std::vector<Index>& order) const;
};

inline Coupling categorical(double omega = 1) {
    return {Coupling::Kind::categorical, omega, omega};
}
inline Coupling ordered(double omega = 1) {
    return {Coupling::Kind::chain, omega, omega};
}
inline Coupling temporal(double omega = 1) {
    return {Coupling::Kind::chain, omega, 0};
}

/// Seeds 0 to 47 give each mix of direction, weights, kind of coupling and density. Some have
/// loops, interlayer edges, an empty layer, one layer, or coupling of present replicas only. Seeds
/// 48 to 63 couple pairs of layers.
Sketch random_sketch(std::uint64_t seed);
inline constexpr int sketch_variety = 64;

/// Two nodes, joined by a directed edge in layer 0 and by an undirected edge in layer 1.
Network mixed_directions();

std::vector<Index> random_order(Index count, std::uint64_t seed);

/// Each entry as "from@layer>to@layer:weight", with labels.
Names list_entries(const Network& network);

}  // namespace muxflow::host
