#include "mesoscale/blocks/partition.hpp"

namespace muxflow::mesoscale {
namespace {

using BlockCounts = MovedNodes::Counts;

BlockCounts after_leaving(const BlockCounts& block, const MovedNodes::InLayer& mover) {
    return {block.present - mover.counts.present, block.degree - mover.counts.degree,
            block.inside - mover.counts.inside - mover.to_rest};
}

BlockCounts after_joining(const BlockCounts& block, const MovedNodes::InLayer& mover,
                          Index edges_between) {
    return {block.present + mover.counts.present, block.degree + mover.counts.degree,
            block.inside + mover.counts.inside + edges_between};
}

}  // namespace

BlockPartition::BlockPartition(const BlockModel& model, std::vector<Index> block_of)
    : model_(&model),
      block_of_(std::move(block_of)),
      count_(renumber_groups(block_of_)),
      blocks_in_layer_(model.layers()) {
    const RaggedArray<Index> members = members_by_group(block_of_, count_);
    Tally layers;
    Tally edges;
    blocks_.reserve(count_);
    for (Index block = 0; block < count_; ++block) add_block(members[block], layers, edges);
}

void BlockPartition::tally_edges(Index node, Tally& edges) const {
    edges.gather([&, count = count_](auto add) {
        for (const BlockModel::End& end : model_->neighbours(node))
            add(end.layer * count + block_of_[end.node], 1);
    });
}

void BlockPartition::add_block(std::span<const Index> members, Tally& layers, Tally& edges) {
    layers.reset(model_->layers());
    edges.reset(key_range());
    for (const Index node : members) {
        tally_edges(node, edges);
        layers.gather([&](auto add) {
            for (const BlockModel::Replica& replica : model_->replicas(node)) add(replica.layer, 1);
        });
    }
    Block block{static_cast<Index>(members.size()),
                {model_->layers(), layers.keys().size()},
                {key_range(), edges.keys().size()}};
    for (const Index layer : layers.keys()) {
        block.layers[layer] = {.present = layers[layer],
                               .inside = edges.take(key(layer, block_of_[members[0]])) / 2};
        ++blocks_in_layer_[layer];
    }
    for (const Index node : members) {
        for (const BlockModel::Replica& replica : model_->replicas(node))
            block.layers[replica.layer].degree += replica.degree;
    }
    edges.compact();
    for (const Index key : edges.keys()) block.edges[key] = edges[key];
    blocks_.push_back(std::move(block));
}

double BlockPartition::description_length() const {
    double length = model_->constant() + model_->block_count_term(blocks());
    for (const Block& block : blocks_) {
        length -= model_->log_factorial(block.nodes);
        for (const Index layer : block.layers.keys()) length += term(block.layers.get(layer));
        for (const Index key : block.edges.keys())  // Both blocks hold these edges.
            length -= model_->log_factorial(block.edges.get(key)) / 2;
    }
    for (Index layer = 0; layer < model_->layers(); ++layer)
        length += model_->block_pair_term(layer, blocks_in_layer_[layer]);
    return length;
}

void BlockPartition::prepare_node_move(Index node, MovedNodes& mover) const {
    mover.block = block_of_[node];
    mover.nodes = 1;
    mover.edges.reset(key_range());
    tally_edges(node, mover.edges);
    const std::span<const BlockModel::Replica> replicas = model_->replicas(node);
    mover.layers.resize(replicas.size());
    for (std::size_t k = 0; k < replicas.size(); ++k) {
        const auto [layer, degree] = replicas[k];
        mover.layers[k] = {layer, {1, degree, 0}, mover.edges.take(key(layer, mover.block))};
    }
    mover.edges.compact();
    compute_leaving_change(mover);
}

void BlockPartition::prepare_block_merge(Index block, MovedNodes& mover) const {
    const Block& whole = blocks_[block];
    mover.block = block;
    mover.nodes = whole.nodes;
    mover.layers.clear();
    for (const Index layer : whole.layers.keys()) {
        if (const Counts counts = whole.layers.get(layer); counts.present > 0)
            mover.layers.push_back({layer, counts});
    }
    mover.edges.reset(key_range());
    mover.edges.gather([&](auto add) {
        for (const Index key : whole.edges.keys()) add(key, whole.edges.get(key));
    });
    compute_leaving_change(mover);
}

void BlockPartition::compute_leaving_change(MovedNodes& mover) const {
    const Block& from = blocks_[mover.block];
    double change =
        model_->log_factorial(from.nodes) - model_->log_factorial(from.nodes - mover.nodes);
    if (mover.nodes == from.nodes && blocks() > 1)
        change += model_->block_count_term(blocks() - 1) - model_->block_count_term(blocks());
    for (MovedNodes::InLayer& part : mover.layers) {
        const Counts counts = from.layers.get(part.layer);
        change += term(after_leaving(counts, part)) - term(counts);
        part.blocks_left =
            blocks_in_layer_[part.layer] - (counts.present == part.counts.present ? 1 : 0);
    }
    mover.leaving = from.edges.read([&, change](auto edges) mutable {
        for (const Index key : mover.edges.keys()) {
            const Index before = edges(key);
            change +=
                model_->log_factorial(before) - model_->log_factorial(before - mover.edges[key]);
        }
        return change;
    });
}

double BlockPartition::change(const MovedNodes& mover, Index to) const {
    const Block& source = blocks_[mover.block];
    const Block& target = blocks_[to];
    const auto growth = [&](Index count, Index more) {
        return model_->log_factorial(count + more) - model_->log_factorial(count);
    };
    // A block has no entry for itself, so the edges to the target count here as if they were new.
    double change = target.edges.read([&](auto edges) {
        double sum = mover.leaving - growth(target.nodes, mover.nodes);
        for (const Index key : mover.edges.keys()) sum -= growth(edges(key), mover.edges[key]);
        return sum;
    });
    for (const MovedNodes::InLayer& part : mover.layers) {
        const Index between = mover.edges[key(part.layer, to)];
        const Counts counts = target.layers.get(part.layer);
        change += model_->log_factorial(between);  // This takes back those edges to the target.
        change += term(after_joining(counts, part, between)) - term(counts);
        if (part.to_rest > 0)
            change -= growth(source.edges.get(key(part.layer, to)) - between, part.to_rest);

        const Index before = blocks_in_layer_[part.layer];
        const Index after = part.blocks_left + (counts.present == 0 ? 1 : 0);
        if (after != before)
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
    const auto add_edges = [&](Index layer, Index a, Index b, Index count) {
        if (a == b || count == 0) return;
        blocks_[a].edges[key(layer, b)] += count;
        blocks_[b].edges[key(layer, a)] += count;
    };
    for (const Index key : mover.edges.keys()) {
        add_edges(key / count_, from, key % count_, -mover.edges[key]);
        add_edges(key / count_, to, key % count_, mover.edges[key]);
    }
    for (const MovedNodes::InLayer& part : mover.layers) {
        add_edges(part.layer, from, to, part.to_rest);
        Counts& left = blocks_[from].layers[part.layer];
        left = after_leaving(left, part);
        Counts& joined = blocks_[to].layers[part.layer];
        blocks_in_layer_[part.layer] = part.blocks_left + (joined.present == 0 ? 1 : 0);
        joined = after_joining(joined, part, mover.edges[key(part.layer, to)]);
    }
}

}  // namespace muxflow::mesoscale
