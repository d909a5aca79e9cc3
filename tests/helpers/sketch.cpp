#include "helpers/sketch.hpp"

#include <numeric>

#include <fmt/core.h>

#include "base/random.hpp"
#include "data/network/builder.hpp"

namespace muxflow::host {

Network Sketch::network() const {
    std::vector<EdgeBatch> batches(1);
    for (const Arc& arc : arcs)
        batches[0].add({arc.from % nodes, arc.to % nodes, arc.from / nodes, arc.to / nodes},
                       arc.weight);
    const NetworkMetadata metadata =
        NetworkMetadata::uniform(numbered_labels(nodes), numbered_labels(layers), directed);
    return build_network(metadata, std::move(batches), Duplicates::sum)
        .network.with_coupling(coupling);
}

bool Sketch::present(Index replica) const {
    return std::ranges::any_of(arcs, [&](const Arc& arc) {
        return arc.from / nodes == arc.to / nodes && (arc.from == replica || arc.to == replica);
    });
}

static double weight_by_rule(const Coupling& coupling, Index from, Index to) {
    const bool neighbours = to == from + 1 || from == to + 1;
    if (to == from || (coupling.kind == Coupling::Kind::chain && !neighbours)) return 0;
    double weight = to > from ? coupling.forward : coupling.backward;
    for (const LayerArc& arc : coupling.arcs ? *coupling.arcs : std::vector<LayerArc>{})
        weight += arc.from == from && arc.to == to ? arc.weight : 0;
    return weight;
}

std::vector<Arc> Sketch::coupling_arcs() const {
    std::vector<Arc> coupling_arcs;
    for (Index from = 0; from < replicas(); ++from) {
        for (Index to = from % nodes; to < replicas(); to += nodes) {
            const double weight = weight_by_rule(coupling, from / nodes, to / nodes);
            if (weight == 0) continue;
            if (!coupling.present_only || (present(from) && present(to)))
                coupling_arcs.push_back({from, to, weight});
        }
    }
    return coupling_arcs;
}

std::vector<Arc> Sketch::both_directions() const {
    std::vector<Arc> all = arcs;
    for (const Arc& arc : arcs) {
        if (!directed && arc.from != arc.to) all.push_back({arc.to, arc.from, arc.weight});
    }
    return all;
}

Sketch Sketch::with_listed_coupling() const {
    Sketch listed{nodes, layers, true, both_directions()};
    for (const Arc& tie : coupling_arcs()) listed.arcs.push_back(tie);
    return listed;
}

Sketch Sketch::relabelled(const std::vector<Index>& order) const {
    Sketch other = *this;
    const auto moved = [&](Index replica) {
        return replica - replica % nodes + order[replica % nodes];
    };
    for (Arc& arc : other.arcs) arc = {moved(arc.from), moved(arc.to), arc.weight};
    return other;
}

static double chance_of_arc(std::uint64_t seed, Index nodes, Index from, Index to) {
    const bool loops = seed % 5 < 2;
    const bool interlayer = seed % 5 % 3 == 1;
    if (from == to) return loops ? 0.2 : 0;
    if (from / nodes == to / nodes) return std::array{0.4, 0.2, 0.1}.at(seed / 16 % 3);
    if (!interlayer) return 0;
    return from % nodes == to % nodes ? 0.2 : 0.01;
}

static Coupling random_pairs(std::uint64_t seed, Index layers, MersenneTwister& random) {
    std::vector<LayerArc> arcs{{0, layers - 1, 1}, {layers - 1, 0, 1}};
    const bool symmetric = seed / 4 % 2 == 0;
    for (Index from = 0; from < layers; ++from) {
        for (Index to = symmetric ? from : 0; to < layers; ++to) {
            if (random.real() < 0.5) continue;
            arcs.push_back({from, to, 0.25 + random.real()});
            if (symmetric) arcs.push_back({to, from, arcs.back().weight});
        }
    }
    return Coupling::of_pairs(arcs, seed % 3 == 0);
}

Sketch random_sketch(std::uint64_t seed) {
    MersenneTwister random(seed, 0);
    Sketch sketch{static_cast<Index>(6 + random.below(12)),
                  seed % 13 == 12 ? 1 : static_cast<Index>(2 + random.below(3)), seed % 2 == 1};
    const bool weighted = seed / 2 % 2 == 1;
    const double omega = weighted ? 0.25 + random.real() : 1;
    if (sketch.layers > 1)
        sketch.coupling =
            std::array{categorical(omega), ordered(omega), temporal(omega), Coupling{}}.at(seed /
                                                                                           4 % 4);
    sketch.coupling.present_only = sketch.coupling.forward > 0 && seed % 3 == 0;
    if (seed >= 48 && seed < sketch_variety)
        sketch.coupling = random_pairs(seed, sketch.layers, random);
    const Index empty_layer = seed % 7 == 6 && sketch.layers > 2 ? 1 : no_index;

    for (Index from = 0; from < sketch.replicas(); ++from) {
        for (Index to = sketch.directed ? 0 : from; to < sketch.replicas(); ++to) {
            if (from / sketch.nodes != empty_layer &&
                random.real() < chance_of_arc(seed, sketch.nodes, from, to))
                sketch.arcs.push_back({from, to, weighted ? 0.1 + 3 * random.real() : 1});
        }
    }
    return sketch;
}

Network mixed_directions() {
    std::vector<EdgeBatch> batches(1);
    batches[0].add({0, 1, 0, 0});
    batches[0].add({0, 1, 1, 1});
    return build_network({numbered_labels(2), numbered_labels(2), {1, 0}}, batches, Duplicates::sum)
        .network;
}

std::vector<Index> random_order(Index count, std::uint64_t seed) {
    std::vector<Index> order(count);
    std::iota(order.begin(), order.end(), 0);
    MersenneTwister(seed, 1).shuffle(order);
    return order;
}

Names list_entries(const Network& network) {
    const auto name = [&](Index replica) {
        return (*network.metadata().nodes)[replica % network.nodes()] + "@" +
               (*network.metadata().layers)[replica / network.nodes()];
    };
    Names entries;
    for (const Csr* csr : {&network.intralayer(), &network.interlayer()}) {
        for (Index row = 0; row < csr->rows(); ++row) {
            for (std::uint64_t entry = csr->offsets[row]; entry < csr->offsets[row + 1]; ++entry) {
                entries.push_back(fmt::format("{}>{}:{}", name(row),
                                              name(row - row % csr->width + csr->targets[entry]),
                                              csr->weight(entry)));
            }
        }
    }
    return entries;
}

}  // namespace muxflow::host
