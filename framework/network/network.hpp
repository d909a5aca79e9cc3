// A multilayer network: edges inside layers, links listed between them, and a coupling rule.
// It is immutable, and copies share their arrays.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "network/adjacency.hpp"
#include "network/labels.hpp"

namespace muxflow::host {

/// Ties between the replicas of a node, as a rule. See muxflow_coupling.
struct Coupling {
    enum class Kind { none, all_pairs, chain };
    Kind kind = Kind::none;
    double forward = 0;
    double backward = 0;
    bool present_only = false;
};

/// Where the node file puts a node, for pictures. NaN where it does not say.
struct Place {
    double x;
    double y;
};

/// One for each node, or null.
using Places = std::shared_ptr<const std::vector<Place>>;

/// All of a network but its entries.
struct Frame {
    Labels nodes;
    Labels layers;
    std::vector<std::uint8_t> layer_directed;
    bool links_directed = false;
    Places places{};

    /// One direction for everything.
    static Frame uniform(Labels nodes, Labels layers, bool directed);

    Frame undirected() const;
    Index node_count() const { return static_cast<Index>(nodes->size()); }
    Index layer_count() const { return static_cast<Index>(layers->size()); }
    Index replica_count() const { return node_count() * layer_count(); }
    bool any_layer_directed() const;
};

/// Throws unless every replica gets a 32-bit index and the arrays over them fit in memory.
void check_replica_limit(std::uint64_t nodes, std::uint64_t layers);

class Network {
public:
    /// Undirected parts must hold both directions.
    Network(Frame frame, Csr edges, Csr links);
    Network(const Frame& frame, Csr edges);

    const Frame& frame() const { return frame_; }
    Index nodes() const { return frame_.node_count(); }
    Index layers() const { return frame_.layer_count(); }
    Index replicas() const { return frame_.replica_count(); }

    const Csr& edges() const { return edges_.csr(); }
    const Csr& links() const { return links_.csr(); }
    /// The same with their derived forms.
    const Adjacency& edge_matrix() const { return edges_; }
    const Adjacency& link_matrix() const { return links_; }
    const Coupling& coupling() const { return coupling_; }
    /// For each replica, whether an edge starts or ends there.
    const Buffer<std::uint8_t>& present() const { return *present_; }

    Network with_coupling(const Coupling& coupling) const;
    /// These edges, with the links and the coupling of a network on the same frame.
    Network with_links_of(const Network& other) const;
    /// The same matrix with the coupling's ties among the links: up to N·L² of them, so for exports
    /// only.
    Network with_listed_coupling() const;
    Network transposed() const;
    /// (A + Aᵀ)/2.
    Network symmetrized() const;

    /// An undirected edge or link counts once.
    std::uint64_t edge_count() const;
    std::uint64_t edge_count(Index layer) const;
    std::uint64_t link_count() const;

private:
    Frame frame_;
    Adjacency edges_;
    Adjacency links_;
    Coupling coupling_;
    std::shared_ptr<const Buffer<std::uint8_t>> present_;
};

}  // namespace muxflow::host
