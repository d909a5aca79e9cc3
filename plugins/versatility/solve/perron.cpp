#include "versatility/solve/perron.hpp"

#include <limits>

#include <fmt/format.h>
#include <muxflow/toolkit/cliques.hpp>

#include "versatility/solve/direct.hpp"

namespace muxflow::versatility {
namespace {

/// The Perron root lies between the least and the largest of (Bx)ᵢ/xᵢ (Collatz and Wielandt).
struct CollatzWielandtBounds {
    double low = std::numeric_limits<double>::infinity();
    double high = 0;

    explicit CollatzWielandtBounds(const Eigenpair& pair) {
        constexpr double near_underflow = 1e-280;
        for (std::size_t i = 0; i < pair.vector.size(); ++i) {
            if (pair.vector[i] < near_underflow) continue;
            low = std::min(low, pair.image[i] / pair.vector[i]);
            high = std::max(high, pair.image[i] / pair.vector[i]);
        }
    }

    bool tight(const SolverSettings& settings) const {
        return high - low <= std::max(1e-7, 1e4 * settings.tolerance) * high;
    }
};

/// Without symmetry a small residual does not prove the eigenvalue; tight Collatz–Wielandt bounds
/// do. They need the vector's tiny values right, which plain products repair one step of a path at
/// a time.
bool confirm(const Call& call, const Operator& matrix, Eigenpair& pair,
             const SolverSettings& settings) {
    constexpr int most_products = 1000;
    if (!pair.stats.meets(settings)) return false;
    if (matrix.symmetric || CollatzWielandtBounds(pair).tight(settings)) return true;
    Eigenpair polished = pair;
    for (int product = 0; product < most_products; ++product) {
        assign(call, polished.vector,
               [&](std::size_t i) { return polished.image[i] / polished.value; });
        polished.evaluate(call, matrix);
        if (polished.stats.meets(settings) && CollatzWielandtBounds(polished).tight(settings)) {
            pair = std::move(polished);
            return true;
        }
    }
    return false;
}

/// Runs inverse iteration, shifted by the upper Collatz–Wielandt bound (Noda, 1971). It needs no
/// spectral gap, so it takes the long cycles and paths on which Krylov methods crawl.
std::optional<Eigenpair> inverse_iteration(DiagonalBlock& block, const Operator& matrix,
                                           const SolverSettings& settings) {
    constexpr std::uint64_t most_factorisations = 300;
    Eigenpair pair{.vector = Vector(matrix.size, 1.0),
                   .stats = {.solver = "inverse", .rows = matrix.size}};
    while (pair.stats.iterations < std::min(most_factorisations, settings.max_iterations)) {
        pair.evaluate(block.call(), matrix);
        const CollatzWielandtBounds bounds(pair);
        if (pair.stats.meets(settings) && (matrix.symmetric || bounds.tight(settings))) return pair;
        auto next = solve_directly(block, 1 / (bounds.high * (1 + 1e-13)), pair.vector);
        if (!next) break;
        pair.vector = std::move(*next);
    }
    return std::nullopt;
}

}  // namespace

Eigenpair perron_pair(const StrongComponents& components, Index component,
                      const SolverSettings& settings) {
    const auto members = components.members(component);
    if (members.size() == 1) return {.value = components.loop(members[0]), .vector = {1.0}};

    const Call& call = components.call();
    DiagonalBlock block(components, component);
    const Operator matrix = block.as_operator();
    constexpr std::uint64_t trial = 1500;
    SolverSettings first = settings;
    if (settings.solver == "auto") first.max_iterations = std::min(trial, settings.max_iterations);
    Eigenpair pair = dominant_eigenpair(call, matrix, first);
    if (confirm(call, matrix, pair, settings)) return pair;

    if (settings.solver == "auto" && factorises_cheaply(block)) {
        if (auto exact = inverse_iteration(block, matrix, settings)) return std::move(*exact);
    }
    if (!pair.stats.meets(settings) && first.max_iterations < settings.max_iterations) {
        pair = dominant_eigenpair(call, matrix, settings);
        if (confirm(call, matrix, pair, settings)) return pair;
    }
    pair.stats.require(settings);
    const CollatzWielandtBounds bounds(pair);
    call.warn(
        fmt::format("the scores span so many orders of magnitude that the leading eigenvalue, "
                    "{:.9g}, is only sure to lie between {:.9g} and {:.9g}; {}",
                    pair.value, bounds.low, bounds.high,
                    settings.solver == "auto" ? "PageRank does not have this weakness"
                                              : "try solver = \"auto\""));
    return pair;
}

void warn_if_start_matters(const StrongComponents& components, Index component, In vector,
                           const SolverSettings& settings) {
    DiagonalBlock block(components, component);
    warn_if_start_matters(components.call(), block.as_operator(), vector, settings);
}

Vector radius_bounds(const StrongComponents& components) {
    const Network& matrix = components.call().network();
    const std::vector<Index> cliques = clique_sizes(matrix);
    Vector row_sums(matrix.replicas());
    components.call().for_each(matrix.replicas(), row_grain, [&](Index replica) {
        double sum = in_clique(matrix, replica)
                         ? matrix.coupling().all_pairs * (cliques[matrix.node_of(replica)] - 1)
                         : 0;
        const auto add_if_inside = [&](Index other, double weight) {
            sum += components.component_of(other) == components.component_of(replica) ? weight : 0;
        };
        matrix.for_each_sparse_interlayer_arc(replica, add_if_inside);
        if (components.count() == 1 || components.symmetric()) {
            sum += matrix.intralayer()[replica].strength();
        } else {
            matrix.for_each_intralayer_arc(replica, add_if_inside);
        }
        row_sums[replica] = sum;
    });
    Vector bounds(components.count());
    for (Index replica = 0; replica < matrix.replicas(); ++replica) {
        double& bound = bounds[components.component_of(replica)];
        bound = std::max(bound, row_sums[replica]);
    }
    return bounds;
}

SpectralRadius spectral_radius(const StrongComponents& components, const Vector& bounds,
                               const SolverSettings& settings) {
    std::vector<Index> candidates;
    for (Index component = 0; component < components.count(); ++component) {
        if (bounds[component] > 0) candidates.push_back(component);
    }
    std::ranges::stable_sort(candidates, std::greater{},
                             [&](Index component) { return bounds[component]; });

    SpectralRadius radius;
    const auto can_dominate = [&](double root) {
        return root >= radius.value * (1 - eigenvalue_tie);
    };
    std::map<Index, double> roots;
    for (const Index component : candidates) {
        if (!can_dominate(bounds[component])) break;
        Eigenpair pair = perron_pair(components, component, settings);
        radius.stats.include(pair.stats);
        if (!can_dominate(pair.value)) continue;
        radius.value = std::max(radius.value, pair.value);
        roots[component] = pair.value;
        radius.dominant[component] = std::move(pair.vector);
    }
    std::erase_if(radius.dominant,
                  [&](const auto& found) { return !can_dominate(roots[found.first]); });
    return radius;
}

}  // namespace muxflow::versatility
