#include "versatility/components/giant_component.hpp"

#include <algorithm>

namespace muxflow::versatility {
namespace {

/// A mark stands for a whole clique, or without cliques for one replica.
class ForwardBackwardSearch {
public:
    explicit ForwardBackwardSearch(const Call& call)
        : call_(call),
          network_(call.network()),
          cliques_(network_.coupling().all_pairs > 0),
          reached_(cliques_ ? network_.nodes() : network_.replicas()),
          reaching_(reached_.size()) {}

    std::vector<Reach> find() {
        std::vector<Reach> reach(network_.replicas());
        const auto offsets = network_.intralayer().offsets();
        const auto degree = [&](Index replica) { return offsets[replica + 1] - offsets[replica]; };
        Index pivot = 0;
        for (Index replica = 0; replica < network_.replicas(); ++replica)
            pivot = degree(replica) > degree(pivot) ? replica : pivot;
        // A replica outside its node's clique has no mark, so it must have no arc either.
        const bool unmarked_arcs =
            cliques_ && network_.coupling().present_only && network_.interlayer().entries() > 0;
        if (degree(pivot) == 0 || unmarked_arcs) return reach;

        reached_[mark_of(pivot)] = reaching_[mark_of(pivot)] = 1;
        if (!spread_forwards()) return reach;
        if (network_.symmetric()) {
            reaching_ = reached_;
        } else if (!spread_backwards()) {
            return reach;
        }
        sweep(true, [&](Index replica, Index mark, Index /*first*/) {
            reach[replica] = static_cast<Reach>(reached_[mark] + reaching_[mark]);
            return false;
        });
        return reach;
    }

private:
    /// The sparser the network, the sooner a depth-first search is the quicker.
    int most_sweeps() const {
        return network_.intralayer().entries() < 4 * std::uint64_t{network_.replicas()} ? 4 : 24;
    }

    Index mark_of(Index replica) const { return cliques_ ? network_.node_of(replica) : replica; }

    /// Returns whether visit(replica, its mark, the mark of its layer's first node) was true for
    /// any.
    template <class Visit>
    bool sweep(bool rising, Visit visit) const {
        const Index nodes = network_.nodes();
        bool any = false;
        for (Index step = 0; step < network_.layers(); ++step) {
            call_.check_interrupt();
            const Index layer_start = (rising ? step : network_.layers() - 1 - step) * nodes;
            const Index first = cliques_ ? 0 : layer_start;
            for (Index node = 0; node < nodes; ++node) {
                if (!cliques_ || network_.coupled(layer_start + node))
                    any |= visit(layer_start + node, first + node, first);
            }
        }
        return any;
    }

    bool spread_forwards() {
        std::vector<std::uint8_t> expanded(network_.replicas());
        std::uint8_t* reached = reached_.data();
        // This is the first unreached mark; once there is none, no edge can add any.
        std::size_t unreached = 0;
        const auto expand = [&](Index replica, Index mark, Index first) {
            if (reached[mark] == 0 || expanded[replica] != 0 || unreached == reached_.size())
                return false;
            expanded[replica] = 1;
            for (const Index node : network_.intralayer()[replica].targets)
                reached[first + node] = 1;
            network_.for_each_sparse_interlayer_arc(
                replica, [&](Index other, double) { reached[mark_of(other)] = 1; });
            while (unreached < reached_.size() && reached[unreached] != 0) ++unreached;
            return true;
        };
        for (int round = 0; round < most_sweeps(); ++round) {
            if (!sweep(round % 2 == 0, expand)) return true;
        }
        return false;
    }

    bool spread_backwards() {
        const auto join = [&](Index replica, Index mark, Index first) {
            if (reaching_[mark] != 0 || reached_[mark] == 0) return false;
            bool joins =
                std::ranges::any_of(network_.intralayer()[replica].targets,
                                    [&](Index node) { return reaching_[first + node] != 0; });
            network_.for_each_sparse_interlayer_arc(
                replica, [&](Index other, double) { joins |= reaching_[mark_of(other)] != 0; });
            reaching_[mark] = joins ? 1 : 0;
            return joins;
        };
        for (int round = 0; round < most_sweeps(); ++round) {
            if (!sweep(round % 2 == 0, join)) return true;
        }
        return false;
    }

    const Call& call_;
    const Network& network_;
    bool cliques_;
    std::vector<std::uint8_t> reached_;
    std::vector<std::uint8_t> reaching_;
};

}  // namespace

std::vector<Reach> find_giant_component(const Call& call) {
    return ForwardBackwardSearch(call).find();
}

}  // namespace muxflow::versatility
