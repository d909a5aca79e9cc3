// Hub and authority versatility: the leading left and right singular vectors of A. The authorities
// are the leading eigenvector of AᵀA, applied as two products and never formed. That matrix is
// block diagonal; where blocks tie, each gets its share of the all-ones vector. If A is symmetric,
// both are its leading eigenvector, since squaring it would confuse λ with −λ on nearly bipartite
// networks.
//
// Source: Kleinberg (1999); De Domenico and others (2015), "Ranking in interconnected multilayer
// networks reveals versatile nodes".
// Cost: O(edges + replicas) a product, and typically 40 to 200 products.
#include <fmt/format.h>
#include <muxflow/plugin.hpp>
#include <muxflow/toolkit/cliques.hpp>
#include <muxflow/toolkit/disjoint_sets.hpp>
#include <muxflow/toolkit/merge_rows.hpp>
#include <muxflow/toolkit/ragged_array.hpp>

#include "versatility/scores.hpp"
#include "versatility/solve/eigenpair.hpp"
#include "versatility/solve/leading_vector.hpp"
#include "versatility/solve/walk.hpp"

namespace muxflow::versatility {
namespace {

/// Returns the number of each replica's block of AᵀA. Sharing a hub joins blocks.
std::vector<Index> authority_blocks(const Call& call) {
    const Network& network = call.network();
    const std::vector<Index> cliques = clique_sizes(network);
    DisjointSets sets(network.replicas());
    for (Index replica = 0; replica < network.replicas(); ++replica) {
        // In a clique of three or more, any two replicas share a third as their hub.
        if (in_clique(network, replica) && cliques[network.node_of(replica)] > 2)
            sets.unite(replica, next_in_clique(network, replica));
    }
    for (Index hub = 0; hub < network.replicas() && sets.size_of(0) < network.replicas(); ++hub) {
        if (hub % row_grain == 0) call.check_interrupt();
        Index anchor = next_in_clique(network, hub);
        network.for_each_sparse_arc(hub, [&](Index target, double /*weight*/) {
            if (anchor == no_index) anchor = target;
            sets.unite(anchor, target);
        });
    }
    std::vector<Index> blocks(network.replicas());
    for (Index replica = 0; replica < network.replicas(); ++replica)
        blocks[replica] = sets.find(replica);
    renumber_groups(blocks);
    return blocks;
}

/// Finds the leading blocks a few at a time, and drops each block that is found or cannot lead.
class AuthoritySearch {
public:
    explicit AuthoritySearch(const Call& call)
        : call_(call),
          blocks_(authority_blocks(call)),
          bounds_(std::size_t{std::ranges::max(blocks_)} + 1),
          hubs_(blocks_.size()),
          authorities_(blocks_.size()) {
        // Squares of extreme weights would leave the range of a double.
        if (const double largest = std::ranges::max(strengths(call));
            largest > 0 && (largest < 1e-30 || largest > 1e30))
            unit_ = largest;
        if (bounds_.size() == 1) {
            bounds_[0] = std::numeric_limits<double>::infinity();
            return;
        }
        Vector row_sums(blocks_.size());
        apply(Vector(blocks_.size(), 1.0), row_sums);
        for (std::size_t i = 0; i < blocks_.size(); ++i)
            bounds_[blocks_[i]] = std::max(bounds_[blocks_[i]], row_sums[i]);
    }

    /// The result's value is the singular value.
    LeadingVector run(const SolverSettings& settings) && {
        const Operator squared{blocks_.size(), true, [&](In x, Out y) { apply(x, y); }};
        while (std::ranges::max(bounds_) > 0) {
            const Eigenpair pair = dominant_eigenpair(call_, squared, settings);
            pair.stats.require(settings);
            stats_.include(pair.stats);
            if (!can_dominate(pair.value)) break;
            value_ = std::max(value_, pair.value);
            take_dominant(pair);
            any_dropped_ = true;
            for (double& bound : bounds_) bound = can_dominate(bound) ? bound : 0;
        }
        scale(call_, authorities_, 1 / norm(call_, authorities_));
        any_dropped_ = false;
        if (dominant_ == 1) warn_if_start_matters(call_, squared, authorities_, settings);
        return {std::sqrt(value_) * unit_, std::move(authorities_), dominant_, stats_};
    }

private:
    bool can_dominate(double value) const { return value >= value_ * (1 - eigenvalue_tie); }

    /// Applies AᵀA on the blocks that are left, in units that keep the squares of weights in range.
    void apply(In x, Out y) {
        call_.multiply(call_.network(), x, hubs_);
        if (unit_ != 1) scale(call_, hubs_, 1 / unit_);
        call_.multiply_transposed(call_.network(), hubs_, y);
        if (unit_ != 1) scale(call_, y, 1 / unit_);
        if (any_dropped_)
            assign(call_, y, [&](std::size_t i) { return bounds_[blocks_[i]] > 0 ? y[i] : 0; });
    }

    /// A leading eigenvector is a sum of the vectors of tied blocks. Those with a small share of it
    /// are too noisy, and wait for the next round.
    void take_dominant(const Eigenpair& pair) {
        struct Sums {
            double squares = 0;
            double products = 0;
            double values = 0;
        };
        std::vector<Sums> sums(bounds_.size());
        for (std::size_t i = 0; i < blocks_.size(); ++i) {
            Sums& block = sums[blocks_[i]];
            const double x = pair.vector[i];
            if (bounds_[blocks_[i]] > 0)
                block = {block.squares + x * x, block.products + x * pair.image[i],
                         block.values + x};
        }
        const double heaviest = std::ranges::max(sums, {}, &Sums::squares).squares;
        const auto leads = [&](const Sums& block) {
            return block.squares == heaviest || (block.squares >= 1e-4 * heaviest &&
                                                 can_dominate(block.products / block.squares));
        };
        for (std::size_t i = 0; i < blocks_.size(); ++i) {
            const Sums& block = sums[blocks_[i]];
            if (!leads(block)) continue;
            authorities_[i] = pair.vector[i] * block.values / block.squares;
            dominant_ += std::exchange(bounds_[blocks_[i]], 0) > 0 ? 1 : 0;
        }
    }

    const Call& call_;
    std::vector<Index> blocks_;
    Vector bounds_;  ///< Each block's eigenvalue has this upper bound, or 0 once it is dropped.
    Vector hubs_;
    Vector authorities_;
    bool any_dropped_ = false;
    double unit_ = 1;
    double value_ = 0;
    std::size_t dominant_ = 0;
    SolverStats stats_;
};

/// Returns true also for a directed network whose arcs all go both ways.
bool equals_its_transpose(const Call& call) {
    const Network& out = call.network();
    if (out.symmetric()) return true;
    // Most directed networks give themselves away at once, before the transpose is built.
    for (Index node = 0; node < std::min<Index>(out.nodes(), 1000); ++node) {
        const auto one_way = [&](Index other) { return !out.intralayer()[other].contains(node); };
        if (std::ranges::any_of(out.intralayer()[node].targets, one_way)) return false;
    }
    const Network in = call.transposed();
    return 0 == call.sum(out.replicas(), row_grain, [&](Index replica) {
        bool differs = false;
        out.for_each_sparse_coupling_arc(replica, [&](Index other, double weight) {
            differs |= in.coupling_weight(replica, other) != weight;
        });
        const auto compare = [&](Index /*target*/, double there, double back) {
            differs |= there != back;
        };
        for_each_in_either(out.intralayer()[replica], in.intralayer()[replica], compare);
        for_each_in_either(out.interlayer()[replica], in.interlayer()[replica], compare);
        return differs ? 1.0 : 0.0;
    });
}

LeadingVector symmetric_authorities(const Call& call, const SolverSettings& settings) {
    LeadingVector leading = leading_vector(call, Orientation::plain, settings);
    if (leading.value == 0)
        throw Error("the network has no edges, so it has no hubs or authorities");
    // The two sides of a bipartite part tie as well.
    std::vector<Index> blocks = authority_blocks(call);
    std::vector<bool> leads(blocks.size());
    for (std::size_t i = 0; i < blocks.size(); ++i)
        leads[blocks[i]] = leads[blocks[i]] || leading.vector[i] > 0;
    leading.dominant = std::ranges::count(leads, true);
    return leading;
}

void hits(const Call& call) {
    warn_if_uncoupled(call);
    const SolverSettings settings = solver_settings(call);
    const LeadingVector authorities = equals_its_transpose(call)
                                          ? symmetric_authorities(call, settings)
                                          : AuthoritySearch(call).run(settings);
    if (authorities.dominant > 1) {
        call.warn(
            fmt::format("{} parts of the network share the leading singular value, so the ranking "
                        "is one of several that are valid",
                        authorities.dominant));
    }
    Vector hubs(authorities.vector.size());
    call.multiply(call.network(), authorities.vector, hubs);
    scale(call, hubs, 1 / authorities.value);

    write_versatility(call, "hub", hubs);
    write_versatility(call, "authority", authorities.vector);
    write_solver_stats(call, authorities.stats);
    call.table("summary").set_real("singular_value", authorities.value);
}

}  // namespace

Op hits_op() {
    return {
        .name = "hits",
        .help =
            "A good hub points to good authorities, and a good authority is pointed to by good "
            "hubs.",
        .run = hits,
        .params = {Param::choice("solver",
                                 "auto is Lanczos's method, and ARPACK where that stalls.",
                                 {"auto", "arpack", "power"}),
                   tolerance_param(1e-11), max_iterations_param()},
        .tables = {Table("nodes", Rows::nodes, "Sums over each node's replicas; the largest is 1.")
                       .real("hub", "How well it points.")
                       .real("authority", "How well it is pointed to."),
                   Table("replicas", Rows::replicas, "The values before summing.")
                       .real("hub", "The left singular vector, of unit length.")
                       .real("authority", "The right singular vector, of unit length."),
                   solver_summary().real(
                       "singular_value",
                       "The largest singular value of the supra-adjacency matrix.")},
        .takes_pair_coupling = true};
}

}  // namespace muxflow::versatility
