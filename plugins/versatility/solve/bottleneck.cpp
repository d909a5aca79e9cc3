#include "versatility/solve/bottleneck.hpp"

#include <muxflow/toolkit/cliques.hpp>
#include <muxflow/toolkit/disjoint_sets.hpp>
#include <muxflow/toolkit/sparse_map.hpp>

namespace muxflow::versatility {
namespace {

/// The flow of an arc is left[source] · weight · right[target] / value, and all flows sum to 1. A
/// piece is a set of replicas that large flows join.
class FlowPieces {
public:
    FlowPieces(const Call& call, In left, In right, double value, Sides sides)
        : call_(call),
          network_(call.network()),
          left_(left),
          right_(right),
          value_(value),
          offset_(sides == Sides::one ? 0 : network_.replicas()),
          sets_(network_.replicas() + offset_) {}

    /// Joins along flows above `least`, and returns whether that leaves several pieces. A few arcs
    /// of each row are enough to show that most networks have one (Sutton and others, 2018).
    bool join(double least, std::size_t arcs_a_row) {
        call_.check_interrupt();
        sources_.clear();
        for (Index from = 0; from < network_.replicas(); ++from) {
            if (mass(left_, from) < least) continue;
            std::size_t joined = 0;
            const auto offer = [&](Index to, double weight) {
                if (flow(from, weight, to) < least) return;
                sets_.unite(from, to + offset_);
                ++joined;
            };
            const Row row = network_.intralayer()[from];
            const Index first = from - network_.node_of(from);
            for (std::size_t k = 0; k < row.size() && joined < arcs_a_row; ++k)
                offer(first + row.targets[k], row.weight(k));
            network_.for_each_sparse_interlayer_arc(from, offer);
            if (const Index next = next_in_clique(network_, from); next != no_index)
                offer(next, network_.coupling().all_pairs);
            if (joined > 0) sources_.push_back(from);
        }
        return std::ranges::any_of(
            sources_, [&](Index from) { return sets_.find(from) != sets_.find(sources_.front()); });
    }

    /// Returns the second least share of a piece's mass that does not flow inside it. Two pieces
    /// then have Rayleigh quotients so near the eigenvalue.
    double second_least_leak() {
        struct Piece {
            double mass = 0;
            double inside = 0;
        };
        SparseMap<Piece> pieces;
        for (const Index from : sources_) pieces[sets_.find(from)].mass = 1e-300;
        for (Index from = 0; from < network_.replicas(); ++from) {
            if (const Index root = sets_.find(from + offset_); pieces.get(root).mass > 0)
                pieces[root].mass += mass(right_, from) / 2;
            const Index root = sets_.find(from);
            if (pieces.get(root).mass == 0) continue;
            Piece& piece = pieces[root];
            piece.mass += mass(left_, from) / 2;
            network_.for_each_supra_arc(from, [&](Index to, double weight) {
                piece.inside += sets_.find(to + offset_) == root ? flow(from, weight, to) : 0;
            });
        }
        Vector leaks{1, 1};
        for (const auto& [root, piece] : pieces.entries()) {
            constexpr double noise = 1e-14;
            if (piece.mass > noise) leaks.push_back(std::abs(1 - piece.inside / piece.mass));
        }
        std::ranges::nth_element(leaks, leaks.begin() + 1);
        return leaks[1];
    }

private:
    double mass(In side, Index replica) const {
        return offset_ > 0 ? side[replica] * side[replica] : left_[replica] * right_[replica];
    }
    double flow(Index from, double weight, Index to) const {
        return left_[from] * (weight / value_) * right_[to];
    }

    const Call& call_;
    const Network& network_;
    In left_;
    In right_;
    double value_;
    Index offset_;
    DisjointSets sets_;
    std::vector<Index> sources_;  ///< These replicas have a large flow.
};

double least_positive(const Call& call, In values) {
    const auto parts = call.map_blocks(values.size(), vector_grain, [&](auto begin, auto end) {
        double least = HUGE_VAL;
        for (std::size_t i = begin; i < end; ++i)
            least = values[i] > 0 ? std::min(least, values[i]) : least;
        return least;
    });
    return parts.empty() ? HUGE_VAL : std::ranges::min(parts);
}

double least_weight(const Call& call) {
    const Network& network = call.network();
    const Coupling& coupling = network.coupling();
    double least =
        least_positive(call, std::array{coupling.all_pairs, coupling.next, coupling.previous});
    const auto include = [&](const Csr& arcs) {
        if (arcs.entries() > 0)
            least = std::min(least, arcs.weighted()
                                        ? least_positive(call, {arcs[0].weights, arcs.entries()})
                                        : 1);
    };
    include(network.intralayer());
    include(network.interlayer());
    if (coupling.pairs != nullptr) include(Csr(*coupling.pairs->pairs));
    return least;
}

}  // namespace

double bottleneck_gap(const Call& call, In left, In right, double value, Sides sides) {
    constexpr double wide = 1e-3;
    double least = 1e-5 / static_cast<double>(left.size());
    double gap = 1;
    // On a well-mixed network every flow is large, which needs no search.
    const double least_ends = least_positive(call, left) * least_positive(call, right);
    if (least_ends >= least && least_ends * least_weight(call) >= least * value) return gap;
    FlowPieces pieces(call, left, right, value, sides);
    if (!pieces.join(least, 2)) return gap;
    // The pieces grow down the slopes of the valley between them, and leak less until they meet.
    for (; gap > rounding && least > 1e-40 && pieces.join(least, left.size()); least /= 100) {
        gap = std::min(gap, pieces.second_least_leak());
        if (gap > wide) return 1;
    }
    return std::max(gap, rounding);
}

LeadingVector solve_within_gap(const Call& call, SolverSettings settings,
                               const std::function<LeadingVector(const SolverSettings&)>& solve) {
    const auto error = [](const LeadingVector& leading) {
        return std::max(leading.stats.residual, rounding) / leading.gap;
    };
    LeadingVector leading = solve(settings);
    if (leading.gap < 1 && error(leading) > settings.most_error() && settings.solver == "auto") {
        settings.gap = rounding;
        leading = solve(settings);
    }
    if (leading.gap < 1 && error(leading) > 10 * settings.most_error()) {
        call.warn(fmt::format(
            "parts of the network with nearly the same eigenvalue are so weakly joined that {} "
            "decides how they share the score, which may be off by {:.0e}; compare nodes only "
            "within a part, or use {}",
            settings.solver == "auto" ? "rounding" : "the solver's start",
            std::min(error(leading), 1.0),
            settings.solver == "auto" ? "PageRank" : "solver = \"auto\""));
    }
    return leading;
}

}  // namespace muxflow::versatility
