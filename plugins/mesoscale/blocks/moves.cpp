#include "mesoscale/blocks/moves.hpp"

#include <algorithm>

#include <muxflow/toolkit/disjoint_sets.hpp>

namespace muxflow::mesoscale {

Index BlockMoves::propose(Index node) {
    const Index kind = random_.below(8);
    if (kind == 0 || model_.neighbours(node).empty()) return random_.below(model_.nodes());
    for (int step = kind < 3 ? 1 : 2; step > 0; --step)
        node = model_.neighbours(node)[random_.below(model_.neighbours(node).size())].node;
    return node;
}

void BlockMoves::draw_targets(const BlockPartition& partition, std::span<const Index> members,
                              int proposals, double temperature) {
    const Index own = partition.block_of()[members[0]];
    const bool all = partition.blocks() <= static_cast<Index>(proposals);
    targets_.clear();
    for (Index k = 0; k < (all ? partition.blocks() : proposals); ++k) {
        const Index block =
            all ? k : partition.block_of()[propose(members[random_.below(members.size())])];
        const auto same = [&](const Target& target) { return target.block == block; };
        if (block == own || (!all && std::ranges::any_of(targets_, same))) continue;
        targets_.push_back({block, GumbelNoise(random_, temperature)});
    }
}

BlockMoves::Candidate BlockMoves::best_target(const BlockPartition& partition, double limit) const {
    Candidate best;
    for (const Target& target : targets_) {
        const double change = partition.change(mover_, target.block);
        if (change + target.noise.least() > std::min(limit, best.change)) continue;
        if (const double noisy = change + target.noise.value(); noisy < best.change)
            best = {target.block, noisy};
    }
    return best;
}

std::vector<Index> BlockMoves::merged(const BlockPartition& partition, Index merges) {
    const RaggedArray<Index> members = members_by_group(partition.block_of(), partition.blocks());
    std::vector<std::pair<Candidate, Index>> offers;
    for (Index block = 0; block < partition.blocks(); ++block) {
        call_.check_interrupt();
        partition.prepare_block_merge(block, mover_);
        draw_targets(partition, members[block], partition.blocks() > 100 ? 10 : 100, 0);
        Candidate best = best_target(partition, std::numeric_limits<double>::infinity());
        if (best.block == no_index) {
            best.block = (block + 1 + random_.below(partition.blocks() - 1)) % partition.blocks();
            best.change = partition.change(mover_, best.block);
        }
        offers.emplace_back(best, block);
    }
    std::ranges::stable_sort(offers, {}, [](const auto& offer) { return offer.first.change; });
    DisjointSets sets(partition.blocks());
    for (auto offer = offers.begin(); offer != offers.end() && merges > 0; ++offer)
        merges -= sets.unite(offer->second, offer->first.block) ? 1 : 0;
    std::vector<Index> block_of = partition.block_of();
    for (Index& block : block_of) block = sets.find(block);
    return block_of;
}

std::vector<Index> BlockMoves::matched(const BlockPartition& partition, Index merges) {
    const RaggedArray<Index> members = members_by_group(partition.block_of(), partition.blocks());
    std::vector<std::pair<Candidate, Index>> offers;
    for (Index block = 0; block < partition.blocks(); ++block) {
        call_.check_interrupt();
        partition.prepare_block_merge(block, mover_);
        draw_targets(partition, members[block], 6, 0);
        for (const Target& target : targets_)
            offers.push_back({{target.block, partition.change(mover_, target.block)}, block});
    }
    std::ranges::stable_sort(offers, {}, [](const auto& offer) { return offer.first.change; });
    std::vector<Index> pair_of(partition.blocks(), no_index);
    for (auto offer = offers.begin(); offer != offers.end() && merges > 0; ++offer) {
        if (pair_of[offer->second] != no_index || pair_of[offer->first.block] != no_index) continue;
        pair_of[offer->second] = pair_of[offer->first.block] = offer->second;
        --merges;
    }
    std::vector<Index> block_of = partition.block_of();
    for (Index& block : block_of) block = pair_of[block] != no_index ? pair_of[block] : block;
    return block_of;
}

double BlockMoves::move_nodes(BlockPartition& partition, double temperature, int proposals) {
    double change = 0;
    if (partition.blocks() == 1) return change;
    const std::vector<Index> order = random_.permutation(shuffled_ ? model_.nodes() : 0);
    for (Index turn = 0; turn < model_.nodes(); ++turn) {
        const Index node = shuffled_ ? order[turn] : turn;
        if (turn % 256 == 0) call_.check_interrupt();
        if (partition.size(partition.block_of()[node]) == 1) continue;
        draw_targets(partition, {&node, 1}, proposals, temperature);
        const GumbelNoise staying(random_, temperature);
        if (targets_.empty()) continue;
        partition.prepare_node_move(node, mover_);
        const Candidate best = best_target(partition, staying.most());
        if (best.block == no_index || best.change >= staying.value() - 1e-9) continue;
        partition.move_node(node, mover_, best.block);
        change += best.change;
    }
    return change;
}

}  // namespace muxflow::mesoscale
