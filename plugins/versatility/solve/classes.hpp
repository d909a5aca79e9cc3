// The strongly connected classes of replicas. In their order a matrix is block triangular, so a
// problem on it splits into one for each class. That is what keeps acyclic parts, temporal coupling
// and tied components exact, where an iteration on the whole matrix converges slowly or wrongly.
#pragma once

#include <span>
#include <vector>

#include "common/vectors.hpp"

namespace muxflow::versatility {

/// Splits M·diag(column_scale), where M is a network's supra-adjacency matrix. A class's rows have
/// entries only in itself and in earlier classes. O(edges + replicas).
class Classes {
public:
    /// Without a scale, all columns have 1.
    Classes(const Call& call, const Network& matrix, Vector column_scale = {});

    const Call& call() const { return call_; }
    const Network& matrix() const { return matrix_; }
    bool symmetric() const { return column_scale_.empty() && matrix_.symmetric(); }
    bool scaled() const { return !column_scale_.empty(); }
    double column_scale(Index replica) const { return scaled() ? column_scale_[replica] : 1; }

    Index count() const { return static_cast<Index>(starts_.size() - 1); }
    Index class_of(Index replica) const { return class_of_[replica]; }
    /// In rising order.
    std::span<const Index> members(Index group) const {
        return std::span(members_).subspan(starts_[group], starts_[group + 1] - starts_[group]);
    }
    /// A replica's place among the members of its class.
    Index position(Index replica) const { return positions_[replica]; }

    /// The entry on the diagonal.
    double loop(Index replica) const;

    /// Calls visit(other class) for each entry of the class's rows that lies outside it.
    template <class Visit>
    void for_each_source(Index group, Visit visit) const {
        if (group == 0) return;
        for (const Index replica : members(group)) {
            matrix_.for_each_arc(replica, [&](Index source, double /*weight*/) {
                if (class_of_[source] != group) visit(class_of_[source]);
            });
        }
    }

private:
    const Call& call_;
    Network matrix_;
    Vector column_scale_;
    std::vector<Index> class_of_;
    std::vector<Index> starts_;
    std::vector<Index> members_;
    std::vector<Index> positions_;
};

}  // namespace muxflow::versatility
