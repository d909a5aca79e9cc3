#include "mesoscale/blocks/partition.hpp"

namespace muxflow::mesoscale {
namespace {

using BlockCounts = MovedNodes::Counts;

BlockCounts after_leaving(const BlockCounts& block, const MovedNodes::InLayer& mover) {
    return {block.present - mover.counts.present, block.degree - mover.counts.degree,
            block.inside - mover.counts.inside - mover.to_rest};
}

BlockCounts after_joining(const BlockCounts& block, const MovedNodes::InLayer& mover,
                          std::uint64_t edges_between) {
    return {block.present + mover.counts.present, block.degree + mover.counts.degree,
            block.inside + mover.counts.inside + edges_between};
}

}  // namespace

BlockPartition::BlockPartition(const BlockModel& model, std::vector<Index> block_of)
    : model_(&model),
      block_of_(std::move(block_of)),
      blocks_(renumber_groups(block_of_)),
      blocks_in_layer_(model.layers()) {
    for (Index node = 0; node < model.nodes(); ++node) {
        Block& block = blocks_[block_of_[node]];
        ++block.nodes;
        Index layer = no_index;
        Counts* counts = nullptr;
        for (const BlockModel::End& end : model.neighbours(node)) {
            if (std::exchange(layer, end.layer) != end.layer) {
                counts = &block.layers[layer];
                blocks_in_layer_[layer] += counts->present++ == 0 ? 1 : 0;
            }
            ++counts->degree;
            if (block_of_[end.node] != block_of_[node]) {
                ++block.edges[key(layer, block_of_[end.node])];
            } else if (end.node < node) {
                ++counts->inside;
            }
        }
    }
}

double BlockPartition::description_length() const {
    double length = model_->constant() + model_->block_count_term(blocks());
    for (const Block& block : blocks_) {
        length -= model_->log_factorial(block.nodes);
        for (const auto& layer : block.layers.entries()) length += term(layer.value);
        for (const auto& edges : block.edges.entries())
            length -= model_->log_factorial(edges.value) / 2;  // Both blocks hold these edges.
    }
    for (Index layer = 0; layer < model_->layers(); ++layer)
        length += model_->block_pair_term(layer, blocks_in_layer_[layer]);
    return length;
}

void BlockPartition::prepare_node_move(Index node, MovedNodes& mover) const {
    mover.block = block_of_[node];
    mover.nodes = 1;
    mover.layers.clear();
    mover.edges.clear();
    for (const BlockModel::End& end : model_->neighbours(node)) {
        if (mover.layers.empty() || mover.layers.back().layer != end.layer)
            mover.layers.push_back({end.layer, {.present = 1}});
        ++mover.layers.back().counts.degree;
        ++(block_of_[end.node] == mover.block ? mover.layers.back().to_rest
                                              : mover.edges[key(end.layer, block_of_[end.node])]);
    }
    compute_leaving_change(mover);
}

void BlockPartition::prepare_block_merge(Index block, MovedNodes& mover) const {
    mover.block = block;
    mover.nodes = blocks_[block].nodes;
    mover.layers.clear();
    for (const auto& layer : blocks_[block].layers.entries()) {
        if (layer.value.present > 0) mover.layers.push_back({layer.key, layer.value});
    }
    mover.edges.clear();
    for (const auto& edges : blocks_[block].edges.entries()) {
        if (edges.value > 0) mover.edges[edges.key] = edges.value;
    }
    compute_leaving_change(mover);
}

void BlockPartition::compute_leaving_change(MovedNodes& mover) const {
    const Block& from = blocks_[mover.block];
    mover.leaving =
        model_->log_factorial(from.nodes) - model_->log_factorial(from.nodes - mover.nodes);
    if (mover.nodes == from.nodes && blocks() > 1)
        mover.leaving +=
            model_->block_count_term(blocks() - 1) - model_->block_count_term(blocks());
    for (const MovedNodes::InLayer& part : mover.layers) {
        const Counts counts = from.layers.get(part.layer);
        mover.leaving += term(after_leaving(counts, part)) - term(counts);
    }
    for (const auto& edges : mover.edges.entries()) {
        const std::uint64_t before = from.edges.get(edges.key);
        mover.leaving +=
            model_->log_factorial(before) - model_->log_factorial(before - edges.value);
    }
}

double BlockPartition::change(const MovedNodes& mover, Index to) const {
    const Block& source = blocks_[mover.block];
    const Block& target = blocks_[to];
    const auto growth = [&](std::uint64_t count, std::uint64_t more) {
        return model_->log_factorial(count + more) - model_->log_factorial(count);
    };
    double change = mover.leaving - growth(target.nodes, mover.nodes);
    // A block has no entry for itself, so the edges to the target count here as if they were new.
    for (const auto& edges : mover.edges.entries())
        change -= growth(target.edges.get(edges.key), edges.value);
    for (const MovedNodes::InLayer& part : mover.layers) {
        const std::uint64_t between = mover.edges.get(key(part.layer, to));
        const Counts counts = target.layers.get(part.layer);
        change += growth(0, between);  // This takes back those edges to the target.
        change += term(after_joining(counts, part, between)) - term(counts);
        if (part.to_rest > 0)
            change -= growth(source.edges.get(key(part.layer, to)) - between, part.to_rest);

        const Index before = blocks_in_layer_[part.layer];
        const Index after = before + (counts.present == 0 ? 1 : 0) -
                            (source.layers.get(part.layer).present == part.counts.present ? 1 : 0);
        change += model_->block_pair_term(part.layer, after) -
                  model_->block_pair_term(part.layer, before);
    }
    return change;
}

void BlockPartition::move_node(Index node, const MovedNodes& mover, Index to) {
    const Index from = std::exchange(block_of_[node], to);
    --blocks_[from].nodes;
    ++blocks_[to].nodes;
    // Unsigned arithmetic wraps, so adding -count takes it away.
    const auto add_edges = [&](Index layer, Index a, Index b, std::uint64_t count) {
        if (a == b || count == 0) return;
        blocks_[a].edges[key(layer, b)] += count;
        blocks_[b].edges[key(layer, a)] += count;
    };
    for (const auto& edges : mover.edges.entries()) {
        const Index layer = edges.key / model_->nodes();
        add_edges(layer, from, edges.key % model_->nodes(), -edges.value);
        add_edges(layer, to, edges.key % model_->nodes(), edges.value);
    }
    for (const MovedNodes::InLayer& part : mover.layers) {
        add_edges(part.layer, from, to, part.to_rest);
        Counts& left = blocks_[from].layers[part.layer];
        left = after_leaving(left, part);
        Counts& joined = blocks_[to].layers[part.layer];
        blocks_in_layer_[part.layer] += (joined.present == 0 ? 1 : 0) - (left.present == 0 ? 1 : 0);
        joined = after_joining(joined, part, mover.edges.get(key(part.layer, to)));
    }
}

}  // namespace muxflow::mesoscale
