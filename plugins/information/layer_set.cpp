#include "information/layer_set.hpp"

#include <algorithm>

namespace muxflow::information {
namespace {

std::vector<Index> positive_entries(In values) {
    std::vector<Index> positions;
    for (Index position = 0; position < values.size(); ++position) {
        if (values[position] > 0) positions.push_back(position);
    }
    return positions;
}

/// A sum of layers takes about this many times the work of one layer.
constexpr double sum_work = 4;

/// Returns a layer's edges in the order of their ends, with their weights over `trace`.
std::vector<Edge> edges_of(const Network& undirected, Index layer, double trace) {
    std::vector<Edge> edges;
    for (Index node = 0; node < undirected.nodes(); ++node) {
        const Row row = undirected.intralayer()[undirected.replica(layer, node)];
        for (std::size_t k = 0; k < row.size(); ++k) {
            if (row.targets[k] > node && row.weight(k) > 0)
                edges.push_back({node, row.targets[k], row.weight(k) / trace});
        }
    }
    return edges;
}

/// Writes the edges of (ρ + σ)/2.
void mix(std::span<const Edge> first, std::span<const Edge> second, std::vector<Edge>& mixture) {
    const auto key = [](const Edge& edge) { return std::uint64_t{edge.a} << 32 | edge.b; };
    mixture.resize(first.size() + second.size());
    std::size_t count = 0;
    std::size_t i = 0;
    std::size_t j = 0;
    while (i < first.size() && j < second.size()) {
        // Arithmetic stands in for a branch that could not be predicted.
        const std::uint64_t least = std::min(key(first[i]), key(second[j]));
        const auto in_first = static_cast<int>(key(first[i]) == least);
        const auto in_second = static_cast<int>(key(second[j]) == least);
        mixture[count++] = {static_cast<Index>(least >> 32), static_cast<Index>(least),
                            (in_first * first[i].weight + in_second * second[j].weight) / 2};
        i += in_first;
        j += in_second;
    }
    for (const Edge& edge : i < first.size() ? first.subspan(i) : second.subspan(j))
        mixture[count++] = {edge.a, edge.b, edge.weight / 2};
    mixture.resize(count);
}

}  // namespace

LayerSet::LayerSet(const Call& call, bool with_sums)
    : call_(call),
      network_(call.symmetrized()),
      traces_(call.map_blocks(network_.layers(), 1,
                              [&](std::size_t layer, std::size_t /*end*/) {
                                  return layer_trace(network_, static_cast<Index>(layer));
                              })),
      layers_(positive_entries(traces_)),
      solver_(call, DensityMatrix::of_layers(network_, summed_layers(layers_)),
              static_cast<double>(layers_.size() * (layers_.size() + 1)) / 2),
      scratch_(call),
      sparse_(sparse_layers()),
      pair_work_(pair_work()),
      progress_(call, all_work(with_sums)),
      entropies_(layers_.size()) {
    call.for_each(layers_.size(), 1, [&](std::size_t position) {
        const WeightedLayer layer{layers_[position]};
        entropies_[position] =
            solver_.entropy(DensityMatrix::of_layers(network_, {&layer, 1}), 1, progress_.share(1));
    });
}

std::vector<std::optional<LayerSet::SparseLayer>> LayerSet::sparse_layers() {
    std::vector<std::optional<SparseLayer>> sparse(layers_.size());
    if (solver_.exact() || call_.has("probes")) return sparse;
    call_.for_each(layers_.size(), 1, [&](std::size_t position) {
        const Index layer = layers_[position];
        std::vector<Edge> edges = edges_of(network_, layer, traces_[layer]);
        if (const auto entropy = scratch_.local(network_.nodes()).elimination.entropy(edges))
            sparse[position] = {std::move(edges), *entropy};
    });
    return sparse;
}

double LayerSet::pair_work() {
    // One pair stands for all. Elimination takes a small part of the time of probes.
    return layers_.size() > 1 && divergence_by_elimination(1, 0) ? 0.1 : 2;
}

double LayerSet::all_work(bool with_sums) const {
    const auto count = static_cast<double>(layers_.size());
    return count + (count - 1) * (count / 2 * pair_work_ + (with_sums ? sum_work : 0));
}

Estimate LayerSet::entropy_of_sum(std::span<const Index> layers) {
    return solver_.entropy(DensityMatrix::of_layers(network_, summed_layers(layers)), 1,
                           progress_.share(sum_work));
}

std::optional<Estimate> LayerSet::divergence_by_elimination(std::size_t a, std::size_t b) {
    const std::optional<SparseLayer>& first = sparse_[a];
    const std::optional<SparseLayer>& second = sparse_[b];
    if (!first || !second) return std::nullopt;
    // The errors of equal terms cancel, which their bounds would not show.
    if (first->edges == second->edges) return Estimate{};
    Scratch& scratch = scratch_.local(network_.nodes());
    mix(first->edges, second->edges, scratch.edges);
    std::optional<Estimate> entropy = scratch.elimination.entropy(scratch.edges);
    if (entropy) entropy->add(-0.5, first->entropy).add(-0.5, second->entropy);
    return entropy;
}

Estimate LayerSet::divergence(std::size_t a, std::size_t b) {
    Progress::Share share = progress_.share(pair_work_);
    if (const auto found = divergence_by_elimination(a, b)) {
        share.reach(1);
        return *found;
    }
    const std::array<WeightedLayer, 2> mixture{
        {{layers_[a], 1 / traces_[layers_[a]]}, {layers_[b], 1 / traces_[layers_[b]]}}};
    return solver_.entropy(DensityMatrix::of_layers(network_, mixture), 1, share)
        .add(-0.5, entropies_[a])
        .add(-0.5, entropies_[b]);
}

std::vector<LayerSet::Divergence> LayerSet::divergences() {
    const std::size_t count = layers_.size();
    std::vector<Divergence> pairs(count * count);
    call_.for_each(pairs.size(), 1, [&](std::size_t pair) {
        const std::size_t a = pair / count;
        const std::size_t b = pair % count;
        if (b >= a) return;
        const Estimate found = divergence(a, b);
        // Rounding leaves equal layers near 1e-15, and the square root would magnify that.
        pairs[pair] =
            pairs[b * count + a] = {found.value > 1e-13 ? found.value : 0, found.standard_error()};
    });
    return pairs;
}

}  // namespace muxflow::information
