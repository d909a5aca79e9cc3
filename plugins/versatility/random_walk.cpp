// Random-walk occupation: the long-run share of time of the walk D⁻¹A from a uniform start, with a
// uniform jump from replicas that have no way out. If there are traps (classes that the walk cannot
// leave) it ends in them, each in proportion to the visits that enter it. If not, every walk starts
// anew sooner or later, and the share is that of the visits on one trip: x = 1 + (D⁻¹A)ᵀx.
//
// Source: Solé-Ribalta, De Domenico, Gómez and Arenas (2016), "Random walk centrality in
// interconnected multilayer networks".
// Cost: O(edges + replicas) if undirected; else that much a product, for one solve a class.
#include "common/disjoint_sets.hpp"
#include "versatility/ops.hpp"
#include "versatility/scores.hpp"
#include "versatility/solve/perron.hpp"
#include "versatility/solve/substitution.hpp"
#include "versatility/solve/walk.hpp"

namespace muxflow::versatility {
namespace {

struct Traps {
    std::vector<bool> is_trap;
    std::size_t replicas = 0;
    Index components = 0;  ///< Of the network, ignoring direction.
};

Traps find_traps(const Classes& classes) {
    Traps traps{std::vector<bool>(classes.count()), 0, classes.count()};
    DisjointSets components(classes.count());
    for (Index group = 0; group < classes.count(); ++group) {
        traps.is_trap[group] = classes.column_scale(classes.members(group).front()) > 0;
        classes.for_each_source(group, [&](Index source) {
            traps.is_trap[source] = false;
            traps.components -= components.unite(group, source) ? 1 : 0;
        });
    }
    for (Index group = 0; group < classes.count(); ++group)
        traps.replicas += traps.is_trap[group] ? classes.members(group).size() : 0;
    return traps;
}

void warn_of_traps(const Call& call, const Traps& traps) {
    if (traps.components > 1) {
        call.warn(
            fmt::format("the network falls into {} disconnected parts, so the shares depend on the "
                        "uniform start; PageRank may serve better",
                        traps.components));
    } else if (traps.replicas > 0 && traps.replicas < call.network().replicas()) {
        call.warn(
            fmt::format("the walk ends up trapped in {} of the {} replicas, and all others score "
                        "0; PageRank may serve better",
                        traps.replicas, call.network().replicas()));
    }
}

/// The walk's shares within one trap, up to a factor.
Dominant shares_in_trap(const Classes& classes, Index group, bool undirected,
                        const SolverSettings& settings) {
    if (!undirected || settings.solver != "auto") {
        Dominant shares = perron_pair(classes, group, settings);
        warn_if_start_matters(classes, group, shares.vector, settings);
        return shares;
    }
    Dominant strengths;
    for (const Index replica : classes.members(group))
        strengths.vector.push_back(1 / classes.column_scale(replica));
    return strengths;
}

Stationary walk_by_classes(const Classes& classes, const Traps& traps,
                           const SolverSettings& settings) {
    const Call& call = classes.call();
    const bool undirected = call.network().symmetric();
    Substitution visits(classes, 1, 1,
                        {.tolerance = std::max(settings.tolerance / 10, 1e-15),
                         .max_iterations = settings.max_iterations});
    Effort effort;
    for (Index group = 0; group < classes.count(); ++group) {
        if (traps.is_trap[group]) {
            const Dominant inside = shares_in_trap(classes, group, undirected, settings);
            visits.set(group, inside.vector,
                       total(call, visits.inflow(group)) / total(call, inside.vector));
            effort.include(inside.effort);
        } else {
            visits.solve(group);
        }
    }
    effort.include(visits.effort());
    Vector& shares = visits.x();
    if (traps.replicas > 0)
        assign(call, shares, [&](std::size_t i) {
            return traps.is_trap[classes.class_of(static_cast<Index>(i))] ? shares[i] : 0;
        });
    scale(call, shares, 1 / total(call, shares));
    return {std::move(shares), effort};
}

void random_walk(const Call& call) {
    warn_if_uncoupled(call);
    const SolverSettings settings = solver_settings(call);
    const Classes classes(call, Orientation::transposed, inverse_strengths(call));
    const Traps traps = find_traps(classes);
    warn_of_traps(call, traps);
    const Stationary stationary =
        traps.replicas == 0 && settings.solver != "auto"
            ? Walk(call, 1, std::vector<std::uint8_t>(call.network().replicas(), 1))
                  .by_eigenvector(settings)
            : walk_by_classes(classes, traps, settings);
    write_versatility(call, "random_walk", stationary.shares);
    write_effort(call, stationary.effort);
}

}  // namespace

Op random_walk_op() {
    return {.name = "random_walk",
            .help = "Where a walker spends its time in the long run if it only follows edges.",
            .run = random_walk,
            .params = {Param::choice("solver",
                                     "auto uses the closed form where the network is undirected.",
                                     {"auto", "power", "arpack"}),
                       tolerance_param(1e-11), max_iterations_param()},
            .tables = {Table("nodes", Rows::nodes, "One row a node.")
                           .real("random_walk", "The sum over its replicas; the largest is 1."),
                       Table("replicas", Rows::replicas, "The values before summing.")
                           .real("random_walk", "The share of time; they sum to 1."),
                       solver_summary()}};
}

}  // namespace muxflow::versatility
