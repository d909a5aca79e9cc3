// The matrix S whose walks clustering counts.
#pragma once

#include <muxflow/toolkit/merge_rows.hpp>

namespace muxflow {

/// The three parts of S, or of its transpose.
class WalkMatrix {
public:
    /// `unit` is the weight that counts as 1; 0 to count every entry so.
    WalkMatrix(const Network& network, double unit) : network_(network), unit_(unit) {}

    const Network& network() const { return network_; }
    double value(double weight) const { return unit_ > 0 ? weight / unit_ : (weight > 0 ? 1 : 0); }
    double clique_weight() const { return value(network_.coupling().all_pairs); }

    template <class Visit>
    void for_each_intralayer_arc(Index from, Visit visit) const {
        network_.for_each_intralayer_arc(from, [&](Index to, double weight) {
            if (to != from) visit(to, value(weight));
        });
    }

    /// Whether every edge counts 1 and goes both ways.
    bool is_plain() const { return unit_ == 0 && network_.symmetric(); }

    template <class Visit>
    void for_each_sparse_interlayer_arc(Index from, Visit visit) const {
        network_.for_each_sparse_interlayer_arc(
            from, [&](Index to, double weight) { visit(to, interlayer_value(from, to, weight)); });
    }

    double edge(Index from, Index to) const {
        const bool possible = from != to && network_.layer_of(from) == network_.layer_of(to);
        return possible ? value(network_.intralayer()[from].weight_to(network_.node_of(to))) : 0;
    }

    double sparse_interlayer(Index from, Index to) const {
        return interlayer_value(from, to,
                                network_.interlayer()[from].weight_to(to) +
                                    (clique_weight() > 0 ? 0 : network_.coupling_weight(from, to)));
    }

    double clique(Index from, Index to) const {
        return clique_weight() > 0 ? value(network_.coupling_weight(from, to)) : 0;
    }

private:
    /// In the support, a link along a clique's tie adds nothing.
    double interlayer_value(Index from, Index to, double weight) const {
        return unit_ == 0 && clique(from, to) > 0 ? 0 : value(weight);
    }

    Network network_;
    double unit_;
};

struct EdgeSteps {
    double there = 1;
    double back = 1;
};

/// Calls visit(other node, steps) for a replica's neighbours in its layer, whichever way they lie.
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
