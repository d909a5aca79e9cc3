// PageRank versatility: the stationary vector of the walk D⁻¹A that teleports with probability 1 −
// damping, and always from a dangling replica. It teleports uniformly to the replicas, all or the
// present ones, of every node or, in personalised PageRank, of the seeds.
//
// Source: Brin and Page (1998); De Domenico and others (2015), "Ranking in interconnected
// multilayer networks reveals versatile nodes".
// Cost: O(edges + replicas) a product, and typically 15 to 50 products; with seeds, up to
// log(tolerance)/log(damping).
#include <fmt/format.h>
#include <muxflow/plugin.hpp>

#include "versatility/scores.hpp"
#include "versatility/walk/occupation.hpp"
#include "versatility/walk/teleporting_walk.hpp"

namespace muxflow::versatility {
namespace {

std::vector<std::uint8_t> teleport_targets(const Call& call) {
    const Network& network = call.network();
    const bool present_only = call.get<std::string_view>("teleport") == "present";
    std::vector<std::uint8_t> targets(network.replicas());
    const auto mark = [&](Index node) {
        bool any = false;
        for (Index layer = 0; layer < network.layers(); ++layer) {
            const Index replica = network.replica(layer, node);
            targets[replica] = !present_only || network.present(replica) ? 1 : 0;
            any = any || targets[replica] != 0;
        }
        return any;
    };
    if (const auto seeds = call.find<std::span<const Index>>("seeds")) {
        if (seeds->size() == network.nodes())
            call.warn(
                "'seeds' names every node, which is the same as no seeds; the scores in a table of "
                "seeds are not used");
        std::vector<Index> absent;
        for (const Index seed : *seeds) {
            if (!mark(seed)) absent.push_back(seed);
        }
        if (!absent.empty() && absent.size() < seeds->size()) {
            call.warn(
                fmt::format("{} of the seeds, such as '{}', have no edge, so with teleport = "
                            "\"present\" the walk never teleports to them",
                            absent.size(), call.node_label(absent.front())));
        }
    } else {
        call.for_each(network.nodes(), vector_grain, mark);
    }
    if (std::ranges::find(targets, 1) == targets.end())
        throw Error(
            "no seed has an edge, so the walk has no present replica to teleport to; use teleport "
            "= "
            "\"all\"");
    return targets;
}

Stationary stationary_shares(const Call& call) {
    SolverSettings settings = solver_settings(call);
    const auto damping = call.get<double>("damping");
    // The error is at most the residual over 1 − damping, which says little for a damping near 1.
    constexpr double least_teleporting = 1e-3;
    if (damping > 1 - least_teleporting) {
        if (settings.solver == "auto")
            return long_run_shares(call, damping, teleport_targets(call), settings).stationary;
        settings.tolerance *= (1 - damping) / least_teleporting;
    }
    const Walk walk(call, damping, teleport_targets(call));
    if (settings.solver == "arpack") return walk.solve_eigenproblem(settings);
    // Far from seeds, scores are tiny. Power iteration keeps their order, where a linear solver
    // adds noise.
    return settings.solver == "power" || call.has("seeds") ? walk.power_iteration(settings)
                                                           : walk.solve_linear_system(settings);
}

void pagerank(const Call& call) {
    warn_if_uncoupled(call);
    const Stationary stationary = stationary_shares(call);
    write_versatility(call, "pagerank", stationary.shares);
    write_solver_stats(call, stationary.stats);
}

}  // namespace

Op pagerank_op() {
    return {
        .name = "pagerank",
        .help =
            "Where a walker spends its time if it follows edges and now and then teleports. With "
            "seeds, it is personalised PageRank, which ranks nodes by nearness to them.",
        .run = pagerank,
        .params =
            {Param::real("damping", "The chance of following an edge and not teleporting.")
                 .default_value(0.85)
                 .at_least(0)
                 .below(1),
             Param::choice("solver",
                           "auto takes a Krylov method where that is quicker than power iteration.",
                           {"auto", "power", "arpack"}),
             Param::choice(
                 "teleport",
                 "Teleport to all replicas, or only to those that have an edge in their layer.",
                 {"all", "present"}),
             Param::nodes("seeds",
                          "The nodes to teleport to, for personalised PageRank. Left out: all."),
             tolerance_param(1e-10), max_iterations_param()},
        .tables = {Table("nodes", Rows::nodes, "One row a node.")
                       .real("pagerank", "The sum over its replicas; the largest is 1."),
                   Table("replicas", Rows::replicas, "The values before summing.")
                       .real("pagerank", "The share of time; they sum to 1."),
                   solver_summary()},
        .takes_pair_coupling = true,
        .shortcut = "lower `damping`, or loosen `tolerance`"};
}

}  // namespace muxflow::versatility
