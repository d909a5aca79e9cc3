// Views of the host's network. They copy nothing and are valid until the op returns.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

#include <muxflow/abi.h>

namespace muxflow {

/// A node, a layer or a replica.
using Index = std::uint32_t;
inline constexpr Index no_index = MUXFLOW_NO_INDEX;

/// The entries of one row, by rising target.
struct Row {
    std::span<const Index> targets;
    const double* weights = nullptr;  ///< Null when all are 1.

    std::size_t size() const { return targets.size(); }
    double weight(std::size_t entry) const { return weights != nullptr ? weights[entry] : 1.0; }
    bool contains(Index target) const {
        return std::binary_search(targets.begin(), targets.end(), target);
    }

    /// 0 if the row has no such entry.
    double weight_to(Index target) const {
        const auto entry = std::lower_bound(targets.begin(), targets.end(), target);
        return entry != targets.end() && *entry == target
                   ? weight(static_cast<std::size_t>(entry - targets.begin()))
                   : 0;
    }

    double strength() const {
        if (weights == nullptr) return static_cast<double>(size());
        double sum = 0;
        for (std::size_t entry = 0; entry < size(); ++entry) sum += weights[entry];
        return sum;
    }
};

/// A sparse matrix with one row for each replica.
class Csr {
public:
    explicit Csr(const muxflow_csr& raw) : raw_(&raw) {}

    std::uint64_t entries() const { return raw_->offsets[raw_->rows]; }
    bool weighted() const { return raw_->weights != nullptr; }
    std::span<const std::uint64_t> offsets() const {
        return {raw_->offsets, std::size_t{raw_->rows} + 1};
    }

    Row operator[](std::size_t replica) const {
        const std::uint64_t begin = raw_->offsets[replica];
        return {{raw_->targets + begin, raw_->offsets[replica + 1] - begin},
                weighted() ? raw_->weights + begin : nullptr};
    }

private:
    const muxflow_csr* raw_;
};

/// The rule that ties the replicas of a node to each other.
struct Coupling {
    double all_pairs = 0;  ///< Weight between every two layers. If set, the next two are 0.
    double next = 0;       ///< Weight from a layer to the one after it.
    double previous = 0;   ///< Weight from a layer to the one before it.
    bool present_only = false;

    bool any() const { return all_pairs > 0 || next > 0 || previous > 0; }
};

/// The supra-adjacency matrix is the sum of edges (inside layers), links (listed between layers)
/// and ties (the coupling).
class Network {
public:
    explicit Network(const muxflow_network& raw) : raw_(&raw) {
        const muxflow_coupling& rule = *raw.coupling;
        coupling_.present_only = rule.present_only != 0;
        if (rule.kind == MUXFLOW_COUPLING_ALL_PAIRS) {
            coupling_.all_pairs = rule.forward;
        } else if (rule.kind == MUXFLOW_COUPLING_CHAIN) {
            coupling_.next = rule.forward;
            coupling_.previous = rule.backward;
        }
    }

    Index nodes() const { return raw_->nodes; }
    Index layers() const { return raw_->layers; }
    Index replicas() const { return nodes() * layers(); }
    Index replica(Index layer, Index node) const { return layer * nodes() + node; }
    Index node_of(Index replica) const { return replica % nodes(); }
    Index layer_of(Index replica) const { return replica / nodes(); }

    /// Targets are nodes of the row's own layer.
    Csr edges() const { return Csr(*raw_->edges); }
    /// Targets are replicas.
    Csr links() const { return Csr(*raw_->links); }
    const Coupling& coupling() const { return coupling_; }

    bool present(Index replica) const { return raw_->present[replica] != 0; }
    /// Whether the coupling, if there is one, applies to this replica.
    bool coupled(Index replica) const { return !coupling_.present_only || present(replica); }
    bool directed(Index layer) const { return raw_->layer_directed[layer] != 0; }
    bool links_directed() const { return raw_->links_directed != 0; }

    /// Whether the matrix equals its transpose by construction.
    bool symmetric() const {
        for (Index layer = 0; layer < layers(); ++layer) {
            if (directed(layer)) return false;
        }
        return coupling_.next == coupling_.previous &&
               (!links_directed() || links().entries() == 0);
    }

    /// The weight of the coupling's tie between two replicas; 0 if there is none.
    double tie(Index from, Index to) const {
        if (from == to || node_of(from) != node_of(to) || !coupled(from) || !coupled(to)) return 0;
        if (to > from && to - from == nodes()) return coupling_.all_pairs + coupling_.next;
        if (from > to && from - to == nodes()) return coupling_.all_pairs + coupling_.previous;
        return coupling_.all_pairs;
    }

    /// Calls visit(target replica, weight) for each edge that leaves a replica.
    template <class Visit>
    void for_each_edge(Index replica, Visit&& visit) const {
        const Index first = replica - node_of(replica);
        const Row row = edges()[replica];
        for (std::size_t k = 0; k < row.size(); ++k) visit(first + row.targets[k], row.weight(k));
    }

    /// Likewise for links and for ties to neighbouring layers; a link along a tie comes once, with
    /// both weights. All-pairs ties are left out: they cost L² a node unless taken as a whole.
    template <class Visit>
    void for_each_crossing(Index replica, Visit&& visit) const {
        const Row row = links()[replica];
        const bool chain = coupling_.next > 0 || coupling_.previous > 0;
        for (std::size_t k = 0; k < row.size(); ++k) {
            visit(row.targets[k], row.weight(k) + (chain ? tie(replica, row.targets[k]) : 0));
        }
        if (!chain || !coupled(replica)) return;
        const auto visit_tie = [&](Index target, double weight) {
            if (weight > 0 && coupled(target) && !row.contains(target)) visit(target, weight);
        };
        if (replica >= nodes()) visit_tie(replica - nodes(), coupling_.previous);
        if (replica < replicas() - nodes()) visit_tie(replica + nodes(), coupling_.next);
    }

    /// Edges, then crossings: a replica's whole row except for all-pairs ties.
    template <class Visit>
    void for_each_arc(Index replica, Visit&& visit) const {
        for_each_edge(replica, visit);
        for_each_crossing(replica, visit);
    }

    const muxflow_network& raw() const { return *raw_; }

private:
    const muxflow_network* raw_;
    Coupling coupling_;
};

}  // namespace muxflow
