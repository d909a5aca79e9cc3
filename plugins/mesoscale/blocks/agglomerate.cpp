#include "mesoscale/blocks/agglomerate.hpp"

#include <algorithm>
#include <limits>

#include <muxflow/toolkit/disjoint_sets.hpp>

namespace muxflow::mesoscale {
namespace {

/// GumbelNoise is T·ln(−ln u) for a uniform u. Most choices follow from its bounds, which need no
/// logarithm.
class GumbelNoise {
public:
    GumbelNoise(RandomStream& random, double temperature)
        : temperature_(temperature), uniform_(temperature > 0 ? random.real() + 0x1p-54 : 0.5) {}

    double value() const {
        return temperature_ > 0 ? temperature_ * std::log(-std::log(uniform_)) : 0;
    }
    double least() const { return uniform_ < 0.98 ? -4 * temperature_ : value(); }
    double most() const { return uniform_ > 0.02 ? 1.4 * temperature_ : value(); }

private:
    double temperature_;
    double uniform_;
};

class Agglomeration {
public:
    Agglomeration(const Call& call, const BlockModel& model, RandomStream random)
        : call_(call), model_(model), random_(random) {}

    /// Large steps from N blocks to one find the best number roughly, small steps exactly.
    BlockPartition run() {
        BlockPartition start(model_, each_node_alone());
        consider(start, start.block_of());
        descend(std::move(start), 1.5, 1, {0.0, 0.0});
        descend(BlockPartition(model_, before_best_), 1.1, best_blocks_ * 2 / 3, {1.0, 0.5, 0.0});
        // Better blocks make further merges pay, and those leave nodes to move again.
        descend(annealed_best(), 1.1, best_blocks_ * 2 / 3, {1.5, 1.0, 0.5, 0.0});
        annealed_best();
        BlockPartition best(model_, best_);
        settle(best);
        return best;
    }

private:
    static constexpr int few_proposals = 4;
    static constexpr int many_proposals = 24;

    struct Candidate {
        Index block = no_index;
        double change = std::numeric_limits<double>::infinity();
    };

    struct Target {
        Index block;
        GumbelNoise noise;
    };

    /// Nodes without edges cannot be told apart.
    std::vector<Index> each_node_alone() const {
        std::vector<Index> block_of(model_.nodes());
        Index first_isolated = no_index;
        for (Index node = 0; node < model_.nodes(); ++node) {
            if (model_.neighbours(node).empty()) first_isolated = std::min(first_isolated, node);
            block_of[node] = model_.neighbours(node).empty() ? first_isolated : node;
        }
        return block_of;
    }

    void consider(const BlockPartition& partition, const std::vector<Index>& before) {
        const double length = partition.description_length();
        if (length >= best_length_) return;
        best_length_ = length;
        best_blocks_ = partition.blocks();
        best_ = partition.block_of();
        before_best_ = before;
    }

    /// After each round of merges, nodes move once at each of the temperatures.
    void descend(BlockPartition partition, double ratio, Index fewest,
                 std::initializer_list<double> temperatures) {
        while (partition.blocks() > std::max<Index>(fewest, 1)) {
            const std::vector<Index> before = partition.block_of();
            partition = BlockPartition(
                model_, merged(partition, std::max<Index>(1, static_cast<Index>(partition.blocks() *
                                                                                (1 - 1 / ratio)))));
            for (const double temperature : temperatures)
                move_nodes(partition, temperature, few_proposals);
            consider(partition, before);
        }
    }

    BlockPartition annealed_best() {
        constexpr int sweeps = 60;
        constexpr double hottest = 2;
        BlockPartition partition(model_, best_);
        for (int sweep = sweeps; sweep-- > 0;)
            move_nodes(partition, hottest * sweep / sweeps, few_proposals);
        consider(partition, partition.block_of());
        return partition;
    }

    void settle(BlockPartition& partition) {
        for (int sweep = 0; sweep < 20 && move_nodes(partition, 0, many_proposals) < -1e-3;)
            ++sweep;
    }

    /// Returns a node that may belong with this one: one or two steps away, or now and then any.
    Index propose(Index node) {
        const Index kind = random_.below(8);
        if (kind == 0 || model_.neighbours(node).empty()) return random_.below(model_.nodes());
        for (int step = kind < 3 ? 1 : 2; step > 0; --step)
            node = model_.neighbours(node)[random_.below(model_.neighbours(node).size())].node;
        return node;
    }

    /// Lists the other blocks of proposed nodes, or all if there are no more than that.
    void draw_targets(const BlockPartition& partition, std::span<const Index> members,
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

    /// Returns the best of the targets, if its change can be below `limit`. The noise makes it a
    /// draw at the given temperature.
    Candidate best_target(const BlockPartition& partition, double limit) const {
        Candidate best;
        for (const Target& target : targets_) {
            const double change = partition.change(mover_, target.block);
            if (change + target.noise.least() > std::min(limit, best.change)) continue;
            if (const double noisy = change + target.noise.value(); noisy < best.change)
                best = {target.block, noisy};
        }
        return best;
    }

    /// Each block finds its best partner, and the cheapest of these merges are made.
    std::vector<Index> merged(const BlockPartition& partition, Index merges) {
        const RaggedArray<Index> members =
            members_by_group(partition.block_of(), partition.blocks());
        std::vector<std::pair<Candidate, Index>> offers;
        for (Index block = 0; block < partition.blocks(); ++block) {
            call_.check_interrupt();
            partition.prepare_block_merge(block, mover_);
            draw_targets(partition, members[block], partition.blocks() > 100 ? 10 : 100, 0);
            Candidate best = best_target(partition, std::numeric_limits<double>::infinity());
            if (best.block == no_index) {
                best.block =
                    (block + 1 + random_.below(partition.blocks() - 1)) % partition.blocks();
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

    /// Makes one sweep that keeps the number of blocks. At temperature 0 it returns the change.
    double move_nodes(BlockPartition& partition, double temperature, int proposals) {
        double change = 0;
        if (partition.blocks() == 1) return change;
        for (const Index node : random_.permutation(model_.nodes())) {
            if (node % row_grain == 0) call_.check_interrupt();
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

    const Call& call_;
    const BlockModel& model_;
    RandomStream random_;
    MovedNodes mover_;
    std::vector<Target> targets_;
    std::vector<Index> best_;
    std::vector<Index> before_best_;
    Index best_blocks_ = 0;
    double best_length_ = std::numeric_limits<double>::infinity();
};

}  // namespace

BlockPartition agglomerate(const Call& call, const BlockModel& model, RandomStream random) {
    return Agglomeration(call, model, random).run();
}

}  // namespace muxflow::mesoscale
