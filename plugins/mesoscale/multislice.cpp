#include "mesoscale/multislice.hpp"

#include <fmt/format.h>
#include <muxflow/toolkit/cliques.hpp>
#include <muxflow/toolkit/sparse_map.hpp>

namespace muxflow::mesoscale {

Param resolution_param() {
    return Param::reals("resolution",
                        "Higher gives smaller communities. One value, or one for each layer.")
        .default_value(1)
        .at_least(0);
}

Vector resolutions(const Call& call) {
    const auto given = call.get<std::span<const double>>("resolution");
    const Index layers = call.network().layers();
    if (given.size() != 1 && given.size() != layers)
        throw Error(fmt::format(
            "'resolution' has {} values, and the network {} layers; give one value, or one for "
            "each layer",
            given.size(), layers));
    return given.size() == 1 ? Vector(layers, given.front()) : Vector(given.begin(), given.end());
}

Multislice::Multislice(const Call& call, Vector resolutions)
    : call_(call), network_(call.symmetrized()), null_factors_(std::move(resolutions)) {
    for (Index layer = 0; layer < network_.layers(); ++layer) {
        const double weight = call.sum(network_.nodes(), row_grain, [&](Index node) {
            return network_.intralayer()[network_.replica(layer, node)].strength();
        });
        null_factors_[layer] = weight > 0 ? null_factors_[layer] / weight : 0;
        layer_weight_ += weight;
    }
}

double Multislice::modularity(std::span<const Index> community_of) const {
    struct Weights {
        double gained = 0;
        double all = 0;
    };
    const auto arcs_of_layer = [&](std::size_t layer, std::size_t /*end*/) {
        Weights weights;
        SparseMap<double> strengths;
        for (Index node = 0; node < network_.nodes(); ++node) {
            const Index replica = network_.replica(static_cast<Index>(layer), node);
            if (network_.present(replica))
                strengths[community_of[replica]] += network_.intralayer()[replica].strength();
            network_.for_each_sparse_arc(replica, [&](Index other, double weight) {
                weights.all += weight;
                weights.gained += community_of[other] == community_of[replica] ? weight : 0;
            });
        }
        for (const auto& community : strengths.entries())
            weights.gained -= null_factors_[layer] * community.value * community.value;
        return weights;
    };
    const auto cliques_of_nodes = [&](std::size_t begin, std::size_t end) {
        Weights weights;
        SparseMap<Index> together;
        const double both_ways = 2 * network_.coupling().all_pairs;
        for (auto node = static_cast<Index>(begin); node < end && both_ways > 0; ++node) {
            together.clear();
            for (Index layer = 0, earlier = 0; layer < network_.layers(); ++layer) {
                if (!in_clique(network_, network_.replica(layer, node))) continue;
                weights.all += both_ways * earlier++;
                weights.gained +=
                    both_ways * together[community_of[network_.replica(layer, node)]]++;
            }
        }
        return weights;
    };
    Weights sum;
    for (const auto& parts : {call_.map_blocks(network_.layers(), 1, arcs_of_layer),
                              call_.map_blocks(network_.nodes(), row_grain, cliques_of_nodes)}) {
        for (const Weights& part : parts) sum = {sum.gained + part.gained, sum.all + part.all};
    }
    return sum.gained / sum.all;
}

}  // namespace muxflow::mesoscale
