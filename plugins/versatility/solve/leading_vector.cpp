#include "versatility/solve/leading_vector.hpp"

#include "versatility/solve/block_substitution.hpp"
#include "versatility/solve/perron.hpp"

namespace muxflow::versatility {
namespace {

/// Returns, for each component, whether its scores flow on into a dominant one. A dominant
/// component that feeds another must be 0: what it passes on would grow without bound.
std::vector<bool> feeds_a_dominant_component(const StrongComponents& components,
                                             const SpectralRadius& radius) {
    std::vector<bool> feeds(components.count());
    if (radius.dominant.size() == 1) return feeds;
    for (Index component = components.count(); component-- > 0;) {
        if (feeds[component] || radius.dominant.contains(component))
            components.for_each_source(component, [&](Index source) { feeds[source] = true; });
    }
    return feeds;
}

double gap_in_component(const StrongComponents& components, Index component, In vector,
                        double value, const SolverSettings& settings) {
    const Call& call = components.call();
    const auto members = components.members(component);
    const auto on_all_replicas = [&](In values) {
        Vector whole(components.replicas());
        call.for_each(members.size(), vector_grain,
                      [&](std::size_t k) { whole[members[k]] = values[k]; });
        return whole;
    };
    const Vector whole = components.count() > 1 ? on_all_replicas(vector) : Vector();
    if (!whole.empty()) vector = whole;
    const double gap = bottleneck_gap(call, vector, vector, value, Sides::one);
    if (gap == 1 || call.network().symmetric()) return gap;

    // In a directed network, a valley of one eigenvector can be a ridge of the other.
    const bool is_left = components.orientation() == Orientation::transposed;
    const StrongComponents reversed(call, is_left ? Orientation::plain : Orientation::transposed);
    Vector other = on_all_replicas(
        perron_pair_unless_below(reversed, reversed.component_of(members[0]), 0, settings).vector);
    scale(call, other, 1 / dot(call, other, vector));
    return bottleneck_gap(call, is_left ? vector : other, is_left ? other : vector, value,
                          Sides::one);
}

LeadingVector solve_by_components(const StrongComponents& components, const Vector& bounds,
                                  const SolverSettings& settings) {
    const Call& call = components.call();
    SpectralRadius radius = spectral_radius(components, bounds, settings);
    if (radius.value == 0) return {};
    const std::vector<bool> feeds = feeds_a_dominant_component(components, radius);
    const std::size_t tied = radius.dominant.size();
    std::erase_if(radius.dominant, [&](const auto& found) { return feeds[found.first]; });
    // If a tie is only near, a part that feeds another may lead after all.
    LeadingVector leading{.value = radius.value,
                          .dominant = radius.tie_is_exact ? radius.dominant.size() : tied,
                          .stats = radius.stats};
    auto& [first, first_vector] = *radius.dominant.begin();
    if (leading.dominant == 1)
        leading.gap = gap_in_component(components, first, first_vector, radius.value, settings);
    if (components.count() == 1) {
        leading.vector = std::move(first_vector);
        return leading;
    }

    BlockSubstitution scores(components, 1 / radius.value, 0,
                             {.tolerance = std::max(settings.tolerance / 10, 1e-15),
                              .max_iterations = settings.max_iterations});
    for (Index component = first; component < components.count(); ++component) {
        if (const auto found = radius.dominant.find(component); found != radius.dominant.end()) {
            // It gets its share of the all-ones vector, as iterating from a uniform start would
            // give.
            scores.set(component, found->second, total(call, found->second));
        } else if (!feeds[component] && !call.network().symmetric()) {
            scores.solve(component);
        }
    }
    leading.stats.residual = std::max(leading.stats.residual, scores.stats().residual);
    leading.vector = std::move(scores).solution().x;
    scale(call, leading.vector, 1 / std::ranges::max(leading.vector));
    scale(call, leading.vector, 1 / norm(call, leading.vector));
    return leading;
}

}  // namespace

LeadingVector leading_vector(const Call& call, Orientation orientation,
                             const SolverSettings& settings) {
    const StrongComponents components(call, orientation);
    const bool one_with_a_cycle = components.count() == 1 && components.replicas() > 1;
    const Vector bounds = one_with_a_cycle ? Vector{HUGE_VAL} : radius_bounds(components);
    return solve_within_gap(call, settings, [&](const SolverSettings& asked) {
        return solve_by_components(components, bounds, asked);
    });
}

}  // namespace muxflow::versatility
