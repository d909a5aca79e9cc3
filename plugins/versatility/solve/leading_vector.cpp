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

}  // namespace

LeadingVector leading_vector(const Call& call, Orientation orientation,
                             const SolverSettings& settings) {
    const StrongComponents components(call, orientation);
    SpectralRadius radius = spectral_radius(components, radius_bounds(components), settings);
    if (radius.value == 0) return {};

    const std::vector<bool> feeds = feeds_a_dominant_component(components, radius);
    BlockSubstitution scores(components, 1 / radius.value, 0,
                             {.tolerance = std::max(settings.tolerance / 10, 1e-15),
                              .max_iterations = settings.max_iterations});
    for (Index component = radius.dominant.begin()->first; component < components.count();
         ++component) {
        if (feeds[component]) continue;
        if (const auto found = radius.dominant.find(component); found != radius.dominant.end()) {
            warn_if_start_matters(components, component, found->second, settings);
            // It gets its share of the all-ones vector, as iterating from a uniform start would
            // give.
            scores.set(component, found->second, total(call, found->second));
        } else {
            scores.solve(component);
        }
    }
    Vector& x = scores.x();
    scale(call, x, 1 / std::ranges::max(x));
    scale(call, x, 1 / norm(call, x));
    radius.stats.residual = std::max(radius.stats.residual, scores.stats().residual);
    return {radius.value, std::move(x), radius.dominant.size(), radius.stats};
}

}  // namespace muxflow::versatility
