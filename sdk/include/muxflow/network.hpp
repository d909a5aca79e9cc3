// These types are views of the host's network. They copy nothing and are valid until the op
// returns.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

#include <muxflow/extensions.h>

namespace muxflow {

/// An Index identifies a node, a layer or a replica.
using Index = std::uint32_t;
inline constexpr Index no_index = MUXFLOW_NO_INDEX;

/// A Row holds the entries of one row, by rising target.
struct Row {
    std::span<const Index> targets;
    const double* weights = nullptr;  ///< This is null when all weights are 1.

    std::size_t size() const { return targets.size(); }
    double weight(std::size_t entry) const { return weights != nullptr ? weights[entry] : 1.0; }
    bool contains(Index target) const {
        return std::binary_search(targets.begin(), targets.end(), target);
    }

    /// Returns 0 if the row has no such entry.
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

/// A Csr is a sparse matrix with one row for each replica.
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

/// Coupling is the rule that joins the replicas of each node.
struct Coupling {
    double all_pairs = 0;  ///< Categorical coupling has this weight, and 0 for the next two.
    double next = 0;       ///< An arc to the next layer has this weight.
    double previous = 0;   ///< An arc to the previous layer has this weight.
    bool present_only = false;

    /// This is set for a coupling by pairs of layers, which only an op with takes_pair_coupling
    /// meets.
    const muxflow_pair_coupling* pairs = nullptr;

    bool any() const { return all_pairs > 0 || is_sparse(); }
    /// Tells whether there is a coupling, and it is not categorical.
    bool is_sparse() const { return next > 0 || previous > 0 || pairs != nullptr; }
    bool symmetric() const { return pairs != nullptr ? pairs->symmetric != 0 : next == previous; }
    /// Returns the layers to which the pairs lead from this one, with their weights.
    Row pairs_from(Index layer) const {
        return pairs != nullptr ? Csr(*pairs->pairs)[layer] : Row{};
    }
};

/// The supra-adjacency matrix is the sum of the intralayer edges, the listed interlayer edges and
/// the coupling.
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
        } else if (rule.kind == MUXFLOW_COUPLING_LISTED_PAIRS) {
            coupling_.pairs = reinterpret_cast<const muxflow_pair_coupling*>(&rule);
        }
    }

    Index nodes() const { return raw_->nodes; }
    Index layers() const { return raw_->layers; }
    Index replicas() const { return nodes() * layers(); }
    Index replica(Index layer, Index node) const { return layer * nodes() + node; }
    Index node_of(Index replica) const { return replica % nodes(); }
    Index layer_of(Index replica) const { return replica / nodes(); }

    /// Targets are nodes of the row's own layer.
    Csr intralayer() const { return Csr(*raw_->edges); }
    /// These are the listed interlayer edges, without the coupling. Targets are replicas.
    Csr interlayer() const { return Csr(*raw_->links); }
    const Coupling& coupling() const { return coupling_; }

    bool present(Index replica) const { return raw_->present[replica] != 0; }
    /// Tells whether the coupling, if there is one, applies to this replica.
    bool coupled(Index replica) const { return !coupling_.present_only || present(replica); }
    bool directed(Index layer) const { return raw_->layer_directed[layer] != 0; }
    bool interlayer_directed() const { return raw_->links_directed != 0; }

    /// Tells whether the matrix equals its transpose by construction.
    bool symmetric() const {
        for (Index layer = 0; layer < layers(); ++layer) {
            if (directed(layer)) return false;
        }
        return coupling_.symmetric() && (!interlayer_directed() || interlayer().entries() == 0);
    }

    /// Returns the weight that the coupling gives to an arc, or 0.
    double coupling_weight(Index from, Index to) const {
        if (from == to || node_of(from) != node_of(to) || !coupled(from) || !coupled(to)) return 0;
        if (coupling_.pairs != nullptr)
            return coupling_.pairs_from(layer_of(from)).weight_to(layer_of(to));
        if (to > from && to - from == nodes()) return coupling_.all_pairs + coupling_.next;
        if (from > to && from - to == nodes()) return coupling_.all_pairs + coupling_.previous;
        return coupling_.all_pairs;
    }

    /// Calls visit(from, to, weight) once for each arc of the supra-graph, by rising source. That
    /// is every entry of the matrix: intralayer and interlayer edges, and coupling of every kind.
    template <class Visit>
    void for_each_supra_arc(Visit&& visit) const {
        for (Index from = 0; from < replicas(); ++from)
            for_each_supra_arc(from, [&](Index to, double weight) { visit(from, to, weight); });
    }

    /// Calls visit(to, weight) once for each arc that leaves a replica. Categorical coupling takes
    /// O(L).
    template <class Visit>
    void for_each_supra_arc(Index from, Visit&& visit) const {
        if (coupling_.all_pairs == 0 || !coupled(from)) return for_each_sparse_arc(from, visit);
        for_each_intralayer_arc(from, visit);
        const Row listed = interlayer()[from];
        for (std::size_t k = 0; k < listed.size(); ++k)
            visit(listed.targets[k], listed.weight(k) + coupling_weight(from, listed.targets[k]));
        for (Index layer = 0; layer < layers(); ++layer) {
            const Index to = replica(layer, node_of(from));
            if (to != from && coupled(to) && !listed.contains(to)) visit(to, coupling_.all_pairs);
        }
    }

    /// Calls visit(to, weight) for each arc that leaves a replica within its layer.
    template <class Visit>
    void for_each_intralayer_arc(Index from, Visit&& visit) const {
        const Index first = from - node_of(from);
        const Row row = intralayer()[from];
        for (std::size_t k = 0; k < row.size(); ++k) visit(first + row.targets[k], row.weight(k));
    }

    // The sparse arcs are all but those of categorical coupling, which are N·L² in number. A kernel
    // that uses them must add that coupling as a whole; toolkit/cliques.hpp helps.

    /// A listed edge that runs along the coupling comes once, with the sum of both weights.
    template <class Visit>
    void for_each_sparse_interlayer_arc(Index from, Visit&& visit) const {
        const Row row = interlayer()[from];
        const bool sparse = coupling_.is_sparse();
        for (std::size_t k = 0; k < row.size(); ++k) {
            visit(row.targets[k],
                  row.weight(k) + (sparse ? coupling_weight(from, row.targets[k]) : 0));
        }
        if (!sparse) return;
        for_each_sparse_coupling_arc(from, [&](Index to, double weight) {
            if (!row.contains(to)) visit(to, weight);
        });
    }

    /// This visits the arcs of the coupling alone, by rising target.
    template <class Visit>
    void for_each_sparse_coupling_arc(Index from, Visit&& visit) const {
        if (!coupled(from)) return;
        const auto visit_coupled = [&](Index to, double weight) {
            if (weight > 0 && coupled(to)) visit(to, weight);
        };
        if (coupling_.pairs != nullptr) {
            const Row row = coupling_.pairs_from(layer_of(from));
            for (std::size_t k = 0; k < row.size(); ++k)
                visit_coupled(replica(row.targets[k], node_of(from)), row.weight(k));
            return;
        }
        if (from >= nodes()) visit_coupled(from - nodes(), coupling_.previous);
        if (from < replicas() - nodes()) visit_coupled(from + nodes(), coupling_.next);
    }

    template <class Visit>
    void for_each_sparse_arc(Index from, Visit&& visit) const {
        for_each_intralayer_arc(from, visit);
        for_each_sparse_interlayer_arc(from, visit);
    }

    // These older names keep working. Note that for_each_arc leaves out categorical coupling.

    Csr edges() const { return intralayer(); }
    Csr links() const { return interlayer(); }
    bool links_directed() const { return interlayer_directed(); }
    double tie(Index from, Index to) const { return coupling_weight(from, to); }
    template <class Visit>
    void for_each_edge(Index from, Visit&& visit) const {
        for_each_intralayer_arc(from, visit);
    }
    template <class Visit>
    void for_each_crossing(Index from, Visit&& visit) const {
        for_each_sparse_interlayer_arc(from, visit);
    }
    template <class Visit>
    void for_each_arc(Index from, Visit&& visit) const {
        for_each_sparse_arc(from, visit);
    }

    const muxflow_network& raw() const { return *raw_; }

private:
    const muxflow_network* raw_;
    Coupling coupling_;
};

}  // namespace muxflow
