// Eigenvector versatility: the non-negative eigenvector of Aᵀ (in) or A (out) for the largest
// eigenvalue. It is the Perron vector of the class that has this eigenvalue, carried on to the
// classes that it feeds. If several classes tie, those that feed no other tied one share the score.
//
// Source: De Domenico and others (2015), "Ranking in interconnected multilayer networks reveals
// versatile nodes"; for reducible matrices, Schneider (1986).
// Cost: O(edges + replicas) a product, and typically 30 to 100 products; ARPACK holds 24 vectors.
#include "versatility/ops.hpp"
#include "versatility/scores.hpp"
#include "versatility/solve/perron.hpp"
#include "versatility/solve/substitution.hpp"

namespace muxflow::versatility {
namespace {

/// For each class, whether its scores flow on into a leader. A leader that does must be 0: what it
/// passes on would grow without bound.
std::vector<bool> feeds_a_leader(const Classes& classes, const SpectralRadius& radius) {
    std::vector<bool> feeds(classes.count());
    if (radius.leaders.size() == 1) return feeds;
    for (Index group = classes.count(); group-- > 0;) {
        if (feeds[group] || radius.leaders.contains(group))
            classes.for_each_source(group, [&](Index source) { feeds[source] = true; });
    }
    return feeds;
}

void eigenvector(const Call& call) {
    warn_if_uncoupled(call);
    const SolverSettings settings = solver_settings(call);
    const Classes classes(call, score_sources(call));
    SpectralRadius radius = spectral_radius(classes, radius_bounds(classes), settings);
    if (radius.value == 0)
        fail(
            "the network is acyclic, so all its eigenvalues are 0 and it has no leading "
            "eigenvector; use versatility.pagerank, or versatility.katz with alpha");
    if (radius.leaders.size() > 1) {
        call.warn(
            fmt::format("{} parts of the network share the leading eigenvalue, so the ranking is "
                        "one of several that are valid; PageRank is always unique",
                        radius.leaders.size()));
    }

    const std::vector<bool> feeds = feeds_a_leader(classes, radius);
    Substitution scores(classes, 1 / radius.value, 0,
                        {.tolerance = std::max(settings.tolerance / 10, 1e-15),
                         .max_iterations = settings.max_iterations});
    for (Index group = radius.leaders.begin()->first; group < classes.count(); ++group) {
        if (feeds[group]) continue;
        if (const auto leader = radius.leaders.find(group); leader != radius.leaders.end()) {
            // Its share of the all-ones vector: what iterating from a uniform start would give.
            scores.set(group, leader->second, total(call, leader->second));
        } else {
            scores.solve(group);
        }
    }
    Vector& x = scores.x();
    scale(call, x, 1 / std::ranges::max(x));
    scale(call, x, 1 / norm(call, x));
    radius.effort.residual = std::max(radius.effort.residual, scores.effort().residual);

    write_versatility(call, "eigenvector", x);
    write_effort(call, radius.effort);
    call.table("summary").set_real("eigenvalue", radius.value);
}

}  // namespace

Op eigenvector_op() {
    return {
        .name = "eigenvector",
        .help =
            "A node is central if central nodes point to it. An acyclic network has no such score.",
        .run = eigenvector,
        .params = {direction_param(),
                   Param::choice("solver",
                                 "auto is ARPACK, and inverse iteration where that stalls.",
                                 {"auto", "arpack", "power"}),
                   tolerance_param(1e-11), max_iterations_param()},
        .tables = {Table("nodes", Rows::nodes, "One row a node.")
                       .real("eigenvector", "The sum over its replicas; the largest is 1."),
                   Table("replicas", Rows::replicas, "The values before summing.")
                       .real("eigenvector", "The eigenvector, of unit length."),
                   solver_summary().real("eigenvalue",
                                         "The largest eigenvalue of the supra-adjacency matrix.")}};
}

}  // namespace muxflow::versatility
