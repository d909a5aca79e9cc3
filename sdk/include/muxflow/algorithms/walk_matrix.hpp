// This header gives a view of the matrix S whose walks clustering counts: the supra-adjacency
// matrix without loops, either scaled or reduced to its support.
#pragma once

#include <muxflow/toolkit/merge_rows.hpp>

namespace muxflow {

/// A WalkMatrix reads the three parts of S in place: intralayer edges, sparse interlayer arcs, and
/// the cliques of categorical coupling. On the transposed network it reads Sᵀ.
class WalkMatrix {
public:
    /// `unit` is the weight that counts as 1; if it is 0, every entry counts as 1.
    WalkMatrix(const Network& network, double unit) : network_(network), unit_(unit) {}

    /// Returns the network that is viewed.
    const Network& network() const { return network_; }
    /// Returns what a weight counts as in S.
    double value(double weight) const { return unit_ > 0 ? weight / unit_ : (weight > 0 ? 1 : 0); }
    /// Returns the entry of S between two replicas of a clique.
    double clique_weight() const { return value(network_.coupling().all_pairs); }

    /// Calls visit(to, value) for each intralayer arc that leaves a replica, loops aside.
    template <class Visit>
    void for_each_intralayer_arc(Index from, Visit visit) const {
        network_.for_each_intralayer_arc(from, [&](Index to, double weight) {
            if (to != from) visit(to, value(weight));
        });
    }

    /// Returns whether every edge counts 1 and goes both ways.
    bool is_plain() const { return unit_ == 0 && network_.symmetric(); }

    /// Calls visit(to, value) for each interlayer arc that leaves a replica, cliques aside.
    template <class Visit>
    void for_each_sparse_interlayer_arc(Index from, Visit visit) const {
        network_.for_each_sparse_interlayer_arc(
            from, [&](Index to, double weight) { visit(to, interlayer_value(from, to, weight)); });
    }

    /// Returns the intralayer part of S[from, to], by a search of the row.
    double edge(Index from, Index to) const {
        const bool possible = from != to && network_.layer_of(from) == network_.layer_of(to);
        return possible ? value(network_.intralayer()[from].weight_to(network_.node_of(to))) : 0;
    }

    /// Returns the sparse interlayer part of S[from, to], by a search of the row.
    double sparse_interlayer(Index from, Index to) const {
        return interlayer_value(from, to,
                                network_.interlayer()[from].weight_to(to) +
                                    (clique_weight() > 0 ? 0 : network_.coupling_weight(from, to)));
    }

    /// Returns the cliques' part of S[from, to].
    double clique(Index from, Index to) const {
        return clique_weight() > 0 ? value(network_.coupling_weight(from, to)) : 0;
    }

private:
    /// In the support, an interlayer edge between replicas of one clique adds nothing.
    double interlayer_value(Index from, Index to, double weight) const {
        return unit_ == 0 && clique(from, to) > 0 ? 0 : value(weight);
    }

    Network network_;
    double unit_;
};

/// EdgeSteps holds the entries of S to a neighbour and back.
struct EdgeSteps {
    double there = 1;
    double back = 1;
};

/// Calls visit(other node, steps) for a replica's intralayer neighbours in either direction, in
/// O(degree). `in` is the transpose of `out`.
template <class Visit>
void for_each_edge_pair(const WalkMatrix& out, const WalkMatrix& in, Index replica, Visit visit) {
    const Index node = out.network().node_of(replica);
    for_each_in_either(out.network().intralayer()[replica], in.network().intralayer()[replica],
                       [&](Index other, double there, double back) {
                           if (other != node)
                               visit(other, EdgeSteps{out.value(there), out.value(back)});
                       });
}

}  // namespace muxflow
