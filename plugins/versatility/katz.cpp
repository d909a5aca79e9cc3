// Katz versatility: the solution of (I − αAᵀ)x = 1 (in) or (I − αA)x = 1 (out), which counts all
// walks, damped by α a step. α = (1 − ε)/λmax unless it is given.
//
// Source: Katz (1953); De Domenico and others (2015), "Ranking in interconnected multilayer
// networks reveals versatile nodes".
// Cost: one eigenvalue, then typically 30 to 200 products of O(edges + replicas). neumann takes
// about 30/ε products; direct takes up to cubic time.
#include <fmt/format.h>
#include <muxflow/plugin.hpp>

#include "versatility/scores.hpp"
#include "versatility/solve/block_substitution.hpp"
#include "versatility/solve/perron.hpp"

namespace muxflow::versatility {
namespace {

struct Attenuation {
    double alpha;
    double rate;  ///< The rate is α·λmax, or a bound on it.
};

Attenuation choose_alpha(const Call& call, const StrongComponents& components) {
    const Vector bounds = radius_bounds(components);
    const auto given = call.find<double>("alpha");
    if (const double bound = std::ranges::max(bounds); given && *given * bound <= 0.9)
        return {*given, *given * bound};

    const double radius = spectral_radius(components, bounds, {}).value;
    if (!given) {
        if (radius == 0)
            throw Error(
                "the network is acyclic, so its largest eigenvalue is 0 and gives no alpha; set "
                "one, such as alpha = 0.1");
        const double rate = 1 - call.get<double>("epsilon");
        return {rate / radius, rate};
    }
    constexpr double precision_of_radius = 1e-10;
    if (*given * radius >= 1 - precision_of_radius) {
        throw Error(fmt::format(
            "alpha = {} is too large: the sum over walks has a limit only below 1/λmax = {:.9g}; "
            "lower alpha, or leave it out",
            *given, 1 / radius));
    }
    return {*given, *given * radius};
}

void check_series_is_short(double rate, const SolverSettings& settings) {
    const double terms = std::log(settings.tolerance / (1 - rate)) / std::log(rate);
    if (terms <= static_cast<double>(settings.max_iterations)) return;
    throw Error(fmt::format(
        "the Neumann series would need about {:.0f} iterations, and max_iterations is {}; use "
        "solver = \"auto\", a larger epsilon or a smaller alpha",
        terms, settings.max_iterations));
}

/// Each component near the limit multiplies the walks through it by up to 1/(1 − rate). One such
/// factor is by design; a chain of them leaves all to the nodes at its end.
void warn_if_a_few_take_all(const Call& call, const ScaledSolution& scores, double rate) {
    if (scores.rescaled)
        call.warn(
            "the numbers of walks pass 1e297, so `replicas` has them relative to the largest");
    const Out nodes = call.table("nodes").reals("katz");
    const double one_factor = static_cast<double>(scores.x.size()) / (1 - rate);
    if (!scores.rescaled && std::ranges::max(scores.x) <= 100 * one_factor) return;
    Vector falling(nodes.begin(), nodes.end());
    std::ranges::sort(falling, std::greater{});
    std::size_t few = 0;
    for (double rest = 0.99 * total(call, falling); rest > 0; ++few) rest -= falling[few];
    if (10 * few > falling.size()) return;
    call.warn(
        fmt::format("a few nodes take nearly all of the score: 99% of it lies on {} of the {}, "
                    "since walks multiply along a chain of nodes or layers; set a smaller alpha or "
                    "a larger epsilon, or use PageRank",
                    few, falling.size()));
}

void katz(const Call& call) {
    warn_if_uncoupled(call);
    SolverSettings settings = solver_settings(call);
    settings.preconditioner = call.get<std::string_view>("preconditioner");
    if (settings.preconditioner == "ilu" &&
        (settings.solver == "direct" || settings.solver == "neumann")) {
        call.warn(fmt::format("solver = \"{}\" uses no preconditioner; only gmres and bicgstab do",
                              settings.solver));
    }
    const StrongComponents components(call, score_sources(call));
    const Attenuation attenuation = choose_alpha(call, components);
    if (settings.solver == "neumann") check_series_is_short(attenuation.rate, settings);

    BlockSubstitution scores(components, attenuation.alpha, 1, settings);
    for (Index component = 0; component < components.count(); ++component) scores.solve(component);
    write_solver_stats(call, scores.stats());
    const ScaledSolution solution = std::move(scores).solution();
    write_versatility(call, "katz", solution.x);
    warn_if_a_few_take_all(call, solution, attenuation.rate);
    call.table("summary").set_real("alpha", attenuation.alpha);
}

}  // namespace

Op katz_op() {
    return {
        .name = "katz",
        .help = "Counts the walks that end at a node, the longer the less.",
        .run = katz,
        .params = {direction_param(),
                   Param::real("epsilon",
                               "How far below its limit alpha stays: alpha = (1 − epsilon)/λmax.")
                       .default_value(1e-5)
                       .at_least(1e-9)
                       .below(1),
                   Param::real("alpha",
                               "The weight of a step, below 1/λmax. It replaces epsilon, and an "
                               "acyclic network needs it.")
                       .above(0),
                   Param::choice(
                       "solver",
                       "auto is conjugate gradients if undirected, else BiCGSTAB; where that is "
                       "slow, sparse LU if the factors are small, else GMRES with ILU.",
                       {"auto", "direct", "neumann", "gmres", "bicgstab"}),
                   Param::choice("preconditioner",
                                 "For gmres and bicgstab. auto tries without one first.",
                                 {"auto", "none", "ilu"}),
                   tolerance_param(1e-12), max_iterations_param()},
        .tables = {Table("nodes", Rows::nodes, "One row a node.")
                       .real("katz", "The sum over its replicas; the largest is 1."),
                   Table("replicas", Rows::replicas, "The values before summing.")
                       .real("katz",
                             "The damped number of walks, at least 1. If that passes 1e297, it is "
                             "relative to the largest."),
                   solver_summary().real("alpha", "The weight of a step.")},
        .takes_pair_coupling = true,
        .shortcut = "raise `epsilon`, or set a small `alpha`"};
}

}  // namespace muxflow::versatility
