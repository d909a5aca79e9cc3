#include "versatility/solve/leading_vector.hpp"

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

}  // namespace

LeadingVector leading_vector(const Call& call, Orientation orientation,
                             const SolverSettings& settings) {
    const Classes classes(call, orientation);
    SpectralRadius radius = spectral_radius(classes, radius_bounds(classes), settings);
    if (radius.value == 0) return {};

    const std::vector<bool> feeds = feeds_a_leader(classes, radius);
    Substitution scores(classes, 1 / radius.value, 0,
                        {.tolerance = std::max(settings.tolerance / 10, 1e-15),
                         .max_iterations = settings.max_iterations});
    for (Index group = radius.leaders.begin()->first; group < classes.count(); ++group) {
        if (feeds[group]) continue;
        if (const auto leader = radius.leaders.find(group); leader != radius.leaders.end()) {
            warn_if_start_matters(classes, group, leader->second, settings);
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
    return {radius.value, std::move(x), radius.leaders.size(), radius.effort};
}

}  // namespace muxflow::versatility
