// Random-walk occupation: the long-run share of time of the walk D⁻¹A from a uniform start, which
// teleports uniformly from dangling replicas. If there are closed components (strongly connected
// ones that the walk cannot leave) it ends in them, each in proportion to the visits that enter it.
// If not, every walk starts anew sooner or later, and the share is that of the visits on one trip:
// x = 1 + (D⁻¹A)ᵀx.
//
// Source: Solé-Ribalta, De Domenico, Gómez and Arenas (2016), "Random walk centrality in
// interconnected multilayer networks".
// Cost: O(edges + replicas) if undirected; else that much a product, for one solve a component.
#include <fmt/format.h>
#include <muxflow/plugin.hpp>
#include <muxflow/toolkit/disjoint_sets.hpp>

#include "versatility/scores.hpp"
#include "versatility/solve/block_substitution.hpp"
#include "versatility/solve/perron.hpp"
#include "versatility/solve/walk.hpp"

namespace muxflow::versatility {
namespace {

struct ClosedComponents {
    std::vector<bool> is_closed;
    std::size_t replicas = 0;
    Index weak_components = 0;  ///< The network has this many components if direction is ignored.
};

ClosedComponents find_closed_components(const StrongComponents& components) {
    ClosedComponents closed{std::vector<bool>(components.count()), 0, components.count()};
    DisjointSets weak_components(components.count());
    for (Index component = 0; component < components.count(); ++component) {
        closed.is_closed[component] =
            components.column_scale(components.members(component).front()) > 0;
        components.for_each_source(component, [&](Index source) {
            closed.is_closed[source] = false;
            closed.weak_components -= weak_components.unite(component, source) ? 1 : 0;
        });
    }
    for (Index component = 0; component < components.count(); ++component)
        closed.replicas += closed.is_closed[component] ? components.members(component).size() : 0;
    return closed;
}

void warn_if_reducible(const Call& call, const ClosedComponents& closed) {
    if (closed.weak_components > 1) {
        call.warn(
            fmt::format("the network falls into {} disconnected parts, so the shares depend on the "
                        "uniform start; PageRank may serve better",
                        closed.weak_components));
    } else if (closed.replicas > 0 && closed.replicas < call.network().replicas()) {
        call.warn(
            fmt::format("the walk ends in closed components that hold {} of the {} replicas, and "
                        "all others score 0; PageRank may serve better",
                        closed.replicas, call.network().replicas()));
    }
}

/// Returns the walk's shares within one closed component, up to a factor.
Eigenpair shares_in_closed_component(const StrongComponents& components, Index component,
                                     bool undirected, const SolverSettings& settings) {
    if (!undirected || settings.solver != "auto") {
        Eigenpair shares = perron_pair(components, component, settings);
        warn_if_start_matters(components, component, shares.vector, settings);
        return shares;
    }
    Eigenpair strengths;
    for (const Index replica : components.members(component))
        strengths.vector.push_back(1 / components.column_scale(replica));
    return strengths;
}

Stationary solve_by_components(const StrongComponents& components, const ClosedComponents& closed,
                               const SolverSettings& settings) {
    const Call& call = components.call();
    const bool undirected = call.network().symmetric();
    BlockSubstitution visits(components, 1, 1,
                             {.tolerance = std::max(settings.tolerance / 10, 1e-15),
                              .max_iterations = settings.max_iterations});
    SolverStats stats;
    for (Index component = 0; component < components.count(); ++component) {
        if (closed.is_closed[component]) {
            const Eigenpair inside =
                shares_in_closed_component(components, component, undirected, settings);
            visits.set(component, inside.vector,
                       total(call, visits.inflow(component)) / total(call, inside.vector));
            stats.include(inside.stats);
        } else {
            visits.solve(component);
        }
    }
    stats.include(visits.stats());
    Vector& shares = visits.x();
    if (closed.replicas > 0)
        assign(call, shares, [&](std::size_t i) {
            return closed.is_closed[components.component_of(static_cast<Index>(i))] ? shares[i] : 0;
        });
    scale(call, shares, 1 / total(call, shares));
    return {std::move(shares), stats};
}

void random_walk(const Call& call) {
    warn_if_uncoupled(call);
    const SolverSettings settings = solver_settings(call);
    const StrongComponents components(call, Orientation::transposed, inverse_strengths(call));
    const ClosedComponents closed = find_closed_components(components);
    warn_if_reducible(call, closed);
    const Stationary stationary =
        closed.replicas == 0 && settings.solver != "auto"
            ? Walk(call, 1, std::vector<std::uint8_t>(call.network().replicas(), 1))
                  .solve_eigenproblem(settings)
            : solve_by_components(components, closed, settings);
    write_versatility(call, "random_walk", stationary.shares);
    write_solver_stats(call, stationary.stats);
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
                       solver_summary()},
            .takes_pair_coupling = true};
}

}  // namespace muxflow::versatility
