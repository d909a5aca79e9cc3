#include "versatility/solve/perron.hpp"

#include <limits>

#include "common/cliques.hpp"
#include "versatility/solve/direct.hpp"

namespace muxflow::versatility {
namespace {

/// The Perron root lies between the least and the largest of (Bx)ᵢ/xᵢ (Collatz and Wielandt).
struct Enclosure {
    double low = std::numeric_limits<double>::infinity();
    double high = 0;

    explicit Enclosure(const Dominant& pair) {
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

/// Without symmetry a small residual does not prove a right eigenvalue; a tight enclosure does. It
/// needs the vector's tiny values right, which plain products repair one step of a path at a time.
bool confirm(const Call& call, const Operator& matrix, Dominant& pair,
             const SolverSettings& settings) {
    constexpr int most_products = 1000;
    if (!pair.effort.meets(settings)) return false;
    if (matrix.symmetric || Enclosure(pair).tight(settings)) return true;
    Dominant polished = pair;
    for (int product = 0; product < most_products; ++product) {
        assign(call, polished.vector,
               [&](std::size_t i) { return polished.image[i] / polished.value; });
        polished.evaluate(call, matrix);
        if (polished.effort.meets(settings) && Enclosure(polished).tight(settings)) {
            pair = std::move(polished);
            return true;
        }
    }
    return false;
}

/// Inverse iteration that shifts by the enclosure's upper end (Noda, 1971). It needs no spectral
/// gap, so it takes the long cycles and paths on which Krylov methods crawl.
std::optional<Dominant> inverse_iteration(Block& block, const Operator& matrix,
                                          const SolverSettings& settings) {
    constexpr std::uint64_t most_factorisations = 300;
    Dominant pair{.vector = Vector(matrix.size, 1.0),
                  .effort = {.solver = "inverse", .rows = matrix.size}};
    while (pair.effort.iterations < std::min(most_factorisations, settings.max_iterations)) {
        pair.evaluate(block.call(), matrix);
        const Enclosure enclosure(pair);
        if (pair.effort.meets(settings) && (matrix.symmetric || enclosure.tight(settings)))
            return pair;
        auto next = solve_directly(block, 1 / (enclosure.high * (1 + 1e-13)), pair.vector);
        if (!next) break;
        pair.vector = std::move(*next);
    }
    return std::nullopt;
}

}  // namespace

Dominant perron_pair(const Classes& classes, Index group, const SolverSettings& settings) {
    const auto members = classes.members(group);
    if (members.size() == 1) return {.value = classes.loop(members[0]), .vector = {1.0}};

    const Call& call = classes.call();
    Block block(classes, group);
    const Operator matrix = block.as_operator();
    constexpr std::uint64_t trial = 1500;
    SolverSettings first = settings;
    if (settings.solver == "auto") first.max_iterations = std::min(trial, settings.max_iterations);
    Dominant pair = find_dominant(call, matrix, first);
    if (confirm(call, matrix, pair, settings)) return pair;

    if (settings.solver == "auto" && factorises_cheaply(block)) {
        if (auto exact = inverse_iteration(block, matrix, settings)) return std::move(*exact);
    }
    if (!pair.effort.meets(settings) && first.max_iterations < settings.max_iterations) {
        pair = find_dominant(call, matrix, settings);
        if (confirm(call, matrix, pair, settings)) return pair;
    }
    pair.effort.require(settings);
    const Enclosure enclosure(pair);
    call.warn(
        fmt::format("the scores span so many orders of magnitude that the leading eigenvalue, "
                    "{:.9g}, is only sure to lie between {:.9g} and {:.9g}; {}",
                    pair.value, enclosure.low, enclosure.high,
                    settings.solver == "auto" ? "PageRank does not have this weakness"
                                              : "try solver = \"auto\""));
    return pair;
}

void warn_if_start_matters(const Classes& classes, Index group, In vector,
                           const SolverSettings& settings) {
    Block block(classes, group);
    warn_if_start_matters(classes.call(), block.as_operator(), vector, settings);
}

Vector radius_bounds(const Classes& classes) {
    const Network& matrix = classes.call().network();
    const std::vector<Index> cliques = clique_sizes(matrix);
    Vector row_sums(matrix.replicas());
    classes.call().for_each(matrix.replicas(), row_grain, [&](Index replica) {
        double sum = in_clique(matrix, replica)
                         ? matrix.coupling().all_pairs * (cliques[matrix.node_of(replica)] - 1)
                         : 0;
        const auto add_if_inside = [&](Index other, double weight) {
            sum += classes.class_of(other) == classes.class_of(replica) ? weight : 0;
        };
        matrix.for_each_crossing(replica, add_if_inside);
        if (classes.count() == 1 || classes.symmetric()) {
            sum += matrix.edges()[replica].strength();
        } else {
            matrix.for_each_edge(replica, add_if_inside);
        }
        row_sums[replica] = sum;
    });
    Vector bounds(classes.count());
    for (Index replica = 0; replica < matrix.replicas(); ++replica) {
        double& bound = bounds[classes.class_of(replica)];
        bound = std::max(bound, row_sums[replica]);
    }
    return bounds;
}

SpectralRadius spectral_radius(const Classes& classes, const Vector& bounds,
                               const SolverSettings& settings) {
    std::vector<Index> candidates;
    for (Index group = 0; group < classes.count(); ++group) {
        if (bounds[group] > 0) candidates.push_back(group);
    }
    std::ranges::stable_sort(candidates, std::greater{},
                             [&](Index group) { return bounds[group]; });

    SpectralRadius radius;
    const auto can_lead = [&](double root) { return root >= radius.value * (1 - eigenvalue_tie); };
    std::map<Index, double> roots;
    for (const Index group : candidates) {
        if (!can_lead(bounds[group])) break;
        Dominant pair = perron_pair(classes, group, settings);
        radius.effort.include(pair.effort);
        if (!can_lead(pair.value)) continue;
        radius.value = std::max(radius.value, pair.value);
        roots[group] = pair.value;
        radius.leaders[group] = std::move(pair.vector);
    }
    std::erase_if(radius.leaders,
                  [&](const auto& leader) { return !can_lead(roots[leader.first]); });
    return radius;
}

}  // namespace muxflow::versatility
