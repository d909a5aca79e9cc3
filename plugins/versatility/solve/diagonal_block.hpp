// B is the diagonal block of one strongly connected component. Its vectors have one value for each
// member.
#pragma once

#include <optional>

#include "versatility/solve/eigenpair.hpp"
#include "versatility/solve/sparse_matrix.hpp"
#include "versatility/solve/strong_components.hpp"

namespace muxflow::versatility {

class DiagonalBlock {
public:
    DiagonalBlock(const StrongComponents& components, Index component);

    const Call& call() const { return components_.call(); }
    std::size_t size() const { return members_.size(); }
    bool symmetric() const { return components_.symmetric(); }
    /// Returns an upper bound on the number of B's entries, cliques aside.
    double entry_bound() const;

    /// Computes y = B x. A large block uses the host's product on the whole network; a small one, a
    /// copy.
    void apply(In x, Out y);

    Operator as_operator() {
        return {size(), symmetric(), [this](In x, Out y) { apply(x, y); }};
    }

    /// Returns I − αB, with one more unknown for each clique of categorical coupling: the sum over
    /// its replicas. That takes 2L entries a node, not L². Their rows have a right side of 0.
    SparseMatrix bordered_system(double alpha);

private:
    struct Copy {
        SparseMatrix arcs;
        std::vector<Index> clique_of;  ///< A member outside all cliques has no_index.
        Index cliques = 0;
    };

    const Copy& copy();
    void apply_copy(In x, Out y);
    void apply_host(In x, Out y);
    double column_scale(std::size_t member) const {
        return components_.column_scale(members_[member]);
    }

    const StrongComponents& components_;
    Index component_;
    std::span<const Index> members_;
    std::optional<Copy> copy_;
    Vector whole_x_;
    Vector whole_y_;
};

}  // namespace muxflow::versatility
