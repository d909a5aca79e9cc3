// A multilayer network has intralayer edges, listed interlayer edges, and a coupling rule. It is
// immutable, and copies share their arrays.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "base/labels.hpp"
#include "data/network/adjacency.hpp"
#include "data/network/coupling.hpp"

namespace muxflow::host {

/// Coordinates tell where the node file puts a node, for pictures. They are NaN where it does not
/// say.
struct Coordinates {
    double x;
    double y;
};

/// The list has one entry for each node, or the pointer is null.
using SharedCoordinates = std::shared_ptr<const std::vector<Coordinates>>;

/// The metadata is all of a network but its edges and its coupling.
struct NetworkMetadata {
    Labels nodes;
    Labels layers;
    std::vector<std::uint8_t> layer_directed;
    bool interlayer_directed = false;
    SharedCoordinates coordinates{};

    /// Makes all intralayer and interlayer edges directed, or none.
    static NetworkMetadata uniform(Labels nodes, Labels layers, bool directed);

    NetworkMetadata undirected() const;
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
    Network(NetworkMetadata metadata, Csr intralayer, Csr interlayer);
    Network(const NetworkMetadata& metadata, Csr intralayer);

    const NetworkMetadata& metadata() const { return metadata_; }
    Index nodes() const { return metadata_.node_count(); }
    Index layers() const { return metadata_.layer_count(); }
    Index replicas() const { return metadata_.replica_count(); }

    const Csr& intralayer() const { return intralayer_.csr(); }
    const Csr& interlayer() const { return interlayer_.csr(); }
    /// These two return the same matrices with their derived forms.
    const Adjacency& intralayer_matrix() const { return intralayer_; }
    const Adjacency& interlayer_matrix() const { return interlayer_; }
    const Coupling& coupling() const { return coupling_; }
    /// Tells for each replica whether an intralayer edge starts or ends there.
    const Buffer<std::uint8_t>& present() const { return *present_; }

    Network with_coupling(const Coupling& coupling) const;
    /// Returns these intralayer edges with the interlayer edges and the coupling of a network that
    /// has the same metadata.
    Network with_interlayer_of(const Network& other) const;
    /// Returns the same matrix with the coupling listed as interlayer edges. There are up to N·L²
    /// of them, so this is for exports only.
    Network with_listed_coupling() const;
    Network transposed() const;
    /// Returns (A + Aᵀ)/2.
    Network symmetrized() const;

    /// An undirected edge counts once.
    std::uint64_t intralayer_count() const;
    std::uint64_t intralayer_count(Index layer) const;
    std::uint64_t interlayer_count() const;

private:
    NetworkMetadata metadata_;
    Adjacency intralayer_;
    Adjacency interlayer_;
    Coupling coupling_;
    std::shared_ptr<const Buffer<std::uint8_t>> present_;
};

}  // namespace muxflow::host
