// In the order of its strongly connected components a matrix is block triangular, so a problem on
// it splits into one for each component. That is what keeps acyclic parts, temporal coupling and
// equal Perron roots exact, where an iteration on the whole matrix converges slowly or wrongly.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include <muxflow/toolkit/cliques.hpp>
#include <muxflow/toolkit/vectors.hpp>

namespace muxflow::versatility {

enum class Orientation { plain, transposed };

/// Splits M in O(edges + replicas), where M is the step's matrix or its transpose. A component's
/// rows have entries only in itself and in earlier components.
class StrongComponents {
public:
    StrongComponents(const Call& call, Orientation orientation);

    const Call& call() const { return call_; }
    Orientation orientation() const { return orientation_; }
    /// Returns M's rows. With one component, products are mostly enough, so the transpose is built
    /// only on the first call; make that one outside loops.
    const Network& matrix() const;
    /// Computes y = M x, or y = Mᵀx.
    void multiply(In x, Out y, bool transpose) const;
    std::size_t replicas() const { return component_of_.size(); }
    /// Returns the size of the replica's clique of categorical coupling, or 0.
    Index clique_size(Index replica) const {
        const Network& network = call_.network();
        return in_clique(network, replica) ? clique_sizes_[network.node_of(replica)] : 0;
    }

    Index count() const { return static_cast<Index>(starts_.size() - 1); }
    Index component_of(Index replica) const { return component_of_[replica]; }
    /// Returns a component's replicas in rising order.
    std::span<const Index> members(Index component) const {
        return std::span(members_).subspan(starts_[component],
                                           starts_[component + 1] - starts_[component]);
    }
    /// Returns a replica's place among the members of its component.
    Index position(Index replica) const { return positions_[replica]; }

    /// Returns the replica's entry on the diagonal.
    double loop(Index replica) const;

    /// Calls visit(other component) for each entry of the component's rows that lies outside it.
    template <class Visit>
    void for_each_source(Index component, Visit visit) const {
        if (component == 0) return;
        for (const Index replica : members(component)) {
            matrix().for_each_sparse_arc(replica, [&](Index source, double /*weight*/) {
                if (component_of_[source] != component) visit(component_of_[source]);
            });
        }
    }

private:
    const Call& call_;
    Orientation orientation_;
    mutable std::optional<Network> matrix_;
    std::vector<Index> clique_sizes_;
    std::vector<Index> component_of_;
    std::vector<Index> starts_;
    std::vector<Index> members_;
    std::vector<Index> positions_;
};

}  // namespace muxflow::versatility
