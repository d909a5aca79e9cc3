// Both models follow Batagelj and Brandes (2005): skip over absent pairs by geometric jumps, and
// choose by degree by drawing from the list of all edge ends.
#include "data/network/random_layers.hpp"

#include <cmath>
#include <numeric>

#include "base/interrupt.hpp"
#include "base/parallel.hpp"
#include "base/random.hpp"
#include "data/network/builder.hpp"

namespace muxflow::host {
namespace {

/// A PairSampler takes each of a run of targets with one probability.
class PairSampler {
public:
    explicit PairSampler(double probability)
        : never_(probability <= 0), scale_(probability >= 1 ? 0 : 1 / std::log1p(-probability)) {}

    void sample(Index begin, Index end, MersenneTwister& random, RowWriter& out) const {
        if (never_) return;
        for (Index target = begin; target < end; ++target) {
            const double skipped = std::log(1 - random.real()) * scale_;
            if (!(skipped < end - target)) return;
            target += static_cast<Index>(skipped);
            out.add(target);
        }
    }

private:
    bool never_;
    double scale_;
};

EdgeBatch preferential_layer(Index layer, Index nodes, double per_node, bool directed,
                             MersenneTwister random) {
    std::vector<Index> arrivals(nodes);
    std::iota(arrivals.begin(), arrivals.end(), 0);
    random.shuffle(arrivals);
    EdgeBatch batch;
    const auto attach = [&](Index from, Index to) { batch.add({from, to, layer, layer}); };

    const Index founders = std::min(nodes, static_cast<Index>(std::ceil(per_node)) + 1);
    for (Index a = 0; a < founders; ++a) {
        for (Index b = 0; b < (directed ? founders : a); ++b) {
            if (a != b) attach(arrivals[a], arrivals[b]);
        }
    }
    std::vector<Index> last_chosen_by(nodes, no_index);
    for (Index turn = founders; turn < nodes; ++turn) {
        throw_if_interrupted();
        const std::uint64_t ends = 2 * batch.edges().size();
        for (auto wanted = static_cast<Index>(std::floor(per_node * (turn + 1.0)) -
                                              std::floor(per_node * turn));
             wanted > 0;) {
            const std::uint64_t end = random.below(ends);
            const Index chosen =
                end % 2 == 0 ? batch.edges()[end / 2].source : batch.edges()[end / 2].target;
            if (std::exchange(last_chosen_by[chosen], turn) == turn) continue;
            attach(arrivals[turn], chosen);
            --wanted;
        }
    }
    return batch;
}

}  // namespace

double EqualBlocks::pairs_inside() const {
    const Index smaller = nodes / count;
    const double size = smaller;
    return count * size * (size - 1) + 2 * size * (nodes % count);
}

Network planted_layers(const NetworkMetadata& metadata, EqualBlocks blocks, double inside,
                       double between, std::uint64_t seed) {
    const Index nodes = metadata.node_count();
    const bool directed = metadata.any_layer_directed();
    const PairSampler near(inside);
    const PairSampler far(between);
    const auto draw = [&](Index first_layer, Index layers) {
        return build_rows(layers * nodes, nodes, 4096, [&](Index begin, Index end, RowWriter& out) {
            MersenneTwister random(seed, first_layer * nodes + begin);
            for (Index row = begin; row < end; ++row) {
                const Index node = row % nodes;
                const Index block = blocks.block_of(node);
                if (directed) {
                    far.sample(0, blocks.first_of(block), random, out);
                    near.sample(blocks.first_of(block), node, random, out);
                }
                near.sample(node + 1, blocks.first_of(block + 1), random, out);
                far.sample(blocks.first_of(block + 1), nodes, random, out);
                out.end_row();
            }
        });
    };
    if (directed) return {metadata, draw(0, metadata.layer_count())};

    const Index group = layers_at_a_time(metadata.layer_count());
    std::vector<Csr> parts;
    for (Index layer = 0; layer < metadata.layer_count(); layer += group) {
        const Csr upper = draw(layer, std::min(group, metadata.layer_count() - layer));
        parts.push_back(merge(upper, transpose(upper),
                              [](Index /*row*/, double a, double b) { return a + b; }));
    }
    return {metadata, join_blocks(std::move(parts))};
}

Network preferential_layers(NetworkMetadata metadata, double per_node, std::uint64_t seed) {
    std::vector<EdgeBatch> batches(metadata.layer_count());
    for_each_task(batches.size(), [&](std::size_t layer) {
        batches[layer] =
            preferential_layer(static_cast<Index>(layer), metadata.node_count(), per_node,
                               metadata.layer_directed[layer] != 0, MersenneTwister(seed, layer));
    });
    return build_network(std::move(metadata), std::move(batches), Duplicates::error).network;
}

}  // namespace muxflow::host
