#include "information/layer_set.hpp"

#include <atomic>

namespace muxflow::information {
namespace {

std::vector<Index> positive_entries(In values) {
    std::vector<Index> positions;
    for (Index position = 0; position < values.size(); ++position) {
        if (values[position] > 0) positions.push_back(position);
    }
    return positions;
}

}  // namespace

LayerSet::LayerSet(const Call& call)
    : call_(call),
      network_(call.symmetrized()),
      traces_(call.map_blocks(network_.layers(), 1,
                              [&](std::size_t layer, std::size_t /*end*/) {
                                  return layer_trace(network_, static_cast<Index>(layer));
                              })),
      layers_(positive_entries(traces_)),
      solver_(call, DensityMatrix::of_layers(network_, summed_layers(layers_)),
              static_cast<double>(layers_.size() * (layers_.size() + 1)) / 2),
      entropies_(layers_.size()) {
    call.for_each(layers_.size(), 1, [&](std::size_t position) {
        entropies_[position] = entropy_of_sum({&layers_[position], 1});
    });
}

Estimate LayerSet::entropy_of_sum(std::span<const Index> layers) const {
    return solver_.entropy(DensityMatrix::of_layers(network_, summed_layers(layers)));
}

std::vector<LayerSet::Divergence> LayerSet::divergences() const {
    const std::size_t count = layers_.size();
    std::vector<Divergence> pairs(count * count);
    std::atomic<std::size_t> done = 0;
    call_.for_each(pairs.size(), 1, [&](std::size_t pair) {
        const std::size_t a = pair / count;
        const std::size_t b = pair % count;
        if (b >= a) return;
        const std::array<WeightedLayer, 2> mixture{
            {{layers_[a], 1 / traces_[layers_[a]]}, {layers_[b], 1 / traces_[layers_[b]]}}};
        const Estimate divergence = solver_.entropy(DensityMatrix::of_layers(network_, mixture))
                                        .add(-0.5, entropies_[a])
                                        .add(-0.5, entropies_[b]);
        // Rounding leaves equal layers near 1e-15, and the square root would magnify that.
        pairs[pair] = pairs[b * count + a] = {divergence.value > 1e-13 ? divergence.value : 0,
                                              divergence.standard_error()};
        call_.progress(2.0 * static_cast<double>(++done) /
                       static_cast<double>(pairs.size() - count));
    });
    return pairs;
}

}  // namespace muxflow::information
