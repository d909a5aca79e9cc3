// Interlayer assortativity: the Pearson and Spearman correlations, over all N nodes, of the degrees
// in two layers. Tied degrees get their mean rank. It is not defined for a layer whose degrees are
// all equal. Strengths are equal if they differ by no more than the rounding of their sums.
//
// Source: Nicosia and Latora (2015), "Measuring and modeling correlations in multiplex networks".
// Cost: O(edges + N·L·log N + N·L²).
#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

#include <muxflow/plugin.hpp>
#include <muxflow/toolkit/compensated_sum.hpp>
#include <muxflow/toolkit/vectors.hpp>

namespace muxflow::mesoscale {
namespace {

/// The error of this strength does not grow with the degree.
double compensated_strength(const Row& row) {
    CompensatedSum sum;
    for (std::size_t k = 0; k < row.size(); ++k) sum.add(row.weight(k));
    return sum.value();
}

/// A weight may have been rounded a few times: when it was read, added to a repeated edge, or
/// scaled. Whole numbers below 10¹⁴ stay apart.
constexpr double tie_tolerance = 32 * std::numeric_limits<double>::epsilon();

/// Returns the ranks, and makes tied values equal.
Vector rank_with_ties(Vector& values) {
    std::vector<Index> order(values.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](Index i) { return values[i]; });
    Vector ranks(values.size());
    for (std::size_t begin = 0, end = 0; begin < order.size(); begin = end) {
        const double least = values[order[begin]];
        end = begin + 1;
        while (end < order.size() && values[order[end]] - least <= tie_tolerance * std::abs(least))
            ++end;
        for (std::size_t k = begin; k < end; ++k) {
            ranks[order[k]] = static_cast<double>(begin + end) / 2;
            values[order[k]] = least;
        }
    }
    return ranks;
}

/// Centres the values and gives them unit length, so that a correlation is a dot product. The
/// result is empty if all are equal.
Vector standardised(const Call& call, Vector values) {
    const auto [least, most] = std::ranges::minmax(values);
    if (least == most) return {};
    // The shift comes first, or the mean's rounding would swamp a small spread of large values.
    for (double& value : values) value = (value - least) / (most - least);
    const double mean = total(call, values) / static_cast<double>(values.size());
    for (double& value : values) value -= mean;
    scale(call, values, 1 / norm(call, values));
    return values;
}

struct DegreeProfile {
    Vector values;
    Vector ranks;
};

std::vector<DegreeProfile> degree_profiles(const Call& call, std::string_view mode) {
    const Network& out = call.network();
    const Network in = mode == "out" ? out : call.transposed();
    const bool weighted = call.get<bool>("weighted");
    std::vector<DegreeProfile> profiles(out.layers());
    call.for_each(out.layers(), 1, [&](Index layer) {
        const bool both = mode == "total" && out.directed(layer);
        Vector degrees(out.nodes());
        for (Index node = 0; node < out.nodes(); ++node) {
            const Index replica = out.replica(layer, node);
            const Row first = in.intralayer()[replica];
            const Row second = both ? out.intralayer()[replica] : Row{};
            degrees[node] = weighted ? compensated_strength(first) + compensated_strength(second)
                                     : static_cast<double>(first.size() + second.size());
        }
        Vector ranks = rank_with_ties(degrees);
        profiles[layer] = {standardised(call, std::move(degrees)),
                           standardised(call, std::move(ranks))};
    });
    return profiles;
}

void assortativity(const Call& call) {
    const auto mode_a = call.get<std::string_view>("mode_a");
    const auto mode_b = call.get<std::string_view>("mode_b");
    const std::vector<DegreeProfile> first = degree_profiles(call, mode_a);
    const std::vector<DegreeProfile> other =
        mode_a == mode_b ? std::vector<DegreeProfile>{} : degree_profiles(call, mode_b);
    const std::vector<DegreeProfile>& second = mode_a == mode_b ? first : other;
    const Out pearson = call.table("pairs").reals("pearson");
    const Out spearman = call.table("pairs").reals("spearman");
    call.for_each(pearson.size(), first.size(), [&](std::size_t pair) {
        const DegreeProfile& a = first[pair / first.size()];
        const DegreeProfile& b = second[pair % first.size()];
        if (a.values.empty() || b.values.empty()) return;
        pearson[pair] = std::clamp(dot(call, a.values, b.values), -1.0, 1.0);
        spearman[pair] = std::clamp(dot(call, a.ranks, b.ranks), -1.0, 1.0);
    });
}

}  // namespace

Op assortativity_op() {
    return {
        .name = "assortativity",
        .help = "Whether the hubs of one layer are hubs in another.",
        .run = assortativity,
        .params = {Param::choice("mode_a", "The degree in layer_a.", {"total", "in", "out"}),
                   Param::choice("mode_b", "The degree in layer_b.", {"total", "in", "out"}),
                   Param::boolean("weighted", "Whether to use strengths and not degrees.", false)},
        .tables = {Table(
                       "pairs", Rows::layer_pairs,
                       "All ordered pairs of layers; empty where a layer's degrees are all equal.")
                       .real("pearson", "The correlation of the degrees over all nodes.")
                       .real("spearman", "The correlation of their ranks.")},
        .takes_pair_coupling = true};
}

}  // namespace muxflow::mesoscale
