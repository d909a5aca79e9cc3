// Interlayer assortativity: the Pearson and Spearman correlations, over all N nodes, of the degrees
// in two layers. Tied degrees get their mean rank. It is not defined for a layer whose degrees are
// all equal.
//
// Source: Nicosia and Latora (2015), "Measuring and modeling correlations in multiplex networks".
// Cost: O(edges + N·L·log N + N·L²).
#include <algorithm>
#include <numeric>

#include <muxflow/plugin.hpp>
#include <muxflow/toolkit/vectors.hpp>

namespace muxflow::mesoscale {
namespace {

Vector mean_ranks(const Vector& values) {
    std::vector<Index> order(values.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](Index i) { return values[i]; });
    Vector ranks(values.size());
    for (std::size_t begin = 0, end = 0; begin < order.size(); begin = end) {
        while (end < order.size() && values[order[end]] == values[order[begin]]) ++end;
        for (std::size_t k = begin; k < end; ++k)
            ranks[order[k]] = static_cast<double>(begin + end) / 2;
    }
    return ranks;
}

/// Centres the values and gives them unit length, so that a correlation is a dot product. The
/// result is empty if all are equal.
Vector standardised(const Call& call, Vector values) {
    const auto [least, most] = std::ranges::minmax(values);
    if (least == most) return {};
    const double mean = total(call, values) / static_cast<double>(values.size());
    for (double& value : values) value = (value - mean) / (most - least);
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
    const auto amount = [&](const Row& row) {
        return weighted ? row.strength() : static_cast<double>(row.size());
    };
    std::vector<DegreeProfile> profiles(out.layers());
    call.for_each(out.layers(), 1, [&](Index layer) {
        const bool both = mode == "total" && out.directed(layer);
        Vector degrees(out.nodes());
        for (Index node = 0; node < out.nodes(); ++node) {
            const Index replica = out.replica(layer, node);
            degrees[node] =
                amount(in.intralayer()[replica]) + (both ? amount(out.intralayer()[replica]) : 0);
        }
        profiles[layer] = {standardised(call, degrees), standardised(call, mean_ranks(degrees))};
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
