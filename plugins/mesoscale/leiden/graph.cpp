#include "mesoscale/leiden/graph.hpp"

#include <algorithm>

#include <muxflow/toolkit/cliques.hpp>
#include <muxflow/toolkit/sparse_map.hpp>

namespace muxflow::mesoscale {

void LevelGraph::Cliques::index(Index vertices) {
    if (vertices_of_clique.size() == 0) return;
    cliques_of_vertex = RaggedArray<Part>::gather(vertices, [&](auto put) {
        for (Index clique = 0; clique < vertices_of_clique.size(); ++clique) {
            for (const Part& part : vertices_of_clique[clique])
                put(part.id, {clique, part.replicas});
        }
    });
}

LevelGraph::LevelGraph(const Multislice& multislice) {
    const Network& network = multislice.network();
    const double unit = multislice.layer_weight() > 0 ? multislice.layer_weight() : 1;
    omega_ = network.coupling().all_pairs / unit;
    for (Index replica = 0; replica < network.replicas(); ++replica) {
        network.for_each_sparse_arc(replica, [&](Index other, double weight) {
            if (other != replica) neighbours_.add({other, weight / unit});
        });
        neighbours_.close();
        const Index layer = network.layer_of(replica);
        if (network.present(replica))
            strengths_.add({layer, network.intralayer()[replica].strength() *
                                       std::sqrt(multislice.null_factor(layer)) / std::sqrt(unit)});
        strengths_.close();
    }
    for (Index node = 0; node < network.nodes() && omega_ > 0; ++node) {
        for (Index layer = 0; layer < network.layers(); ++layer) {
            if (in_clique(network, network.replica(layer, node)))
                cliques_.vertices_of_clique.add({network.replica(layer, node), 1});
        }
        cliques_.vertices_of_clique.close();
    }
    cliques_.index(size());
}

LevelGraph::LevelGraph(const LevelGraph& finer, std::span<const Index> group_of, Index groups)
    : omega_(finer.omega_) {
    // A clique that has shrunk to a few vertices is cheaper as edges, which merge with others.
    constexpr std::size_t most_listed = 4;
    Cliques small;
    SparseMap<Index> parts;
    for (std::size_t clique = 0; clique < finer.cliques_.vertices_of_clique.size(); ++clique) {
        parts.clear();
        for (const Cliques::Part& part : finer.cliques_.vertices_of_clique[clique])
            parts[group_of[part.id]] += part.replicas;
        if (parts.entries().size() < 2) continue;
        auto& lists = (parts.entries().size() <= most_listed ? small : cliques_).vertices_of_clique;
        for (const auto& part : parts.entries()) lists.add({part.key, part.value});
        lists.close();
    }
    small.index(groups);
    cliques_.index(groups);

    const RaggedArray<Index> members = members_by_group(group_of, groups);
    SparseAccumulator weights(groups);
    SparseMap<double> by_layer;
    for (Index group = 0; group < groups; ++group) {
        by_layer.clear();
        for (const Index member : members[group]) {
            for (const Neighbour& neighbour : finer.neighbours_[member])
                weights.add(group_of[neighbour.vertex], neighbour.weight);
            for (const Strength& strength : finer.strengths(member))
                by_layer[strength.layer] += strength.value;
        }
        small.for_each_neighbour(group, omega_,
                                 [&](Index other, double weight) { weights.add(other, weight); });
        weights.drain([&](Index other, double weight) {
            if (other != group) neighbours_.add({other, weight});
        });
        neighbours_.close();
        for (const auto& layer : by_layer.entries()) strengths_.add({layer.key, layer.value});
        std::ranges::sort(strengths_.close(), {}, &Strength::layer);
    }
}

}  // namespace muxflow::mesoscale
