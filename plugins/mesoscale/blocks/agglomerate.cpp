#include "mesoscale/blocks/agglomerate.hpp"

#include <algorithm>

#include "mesoscale/blocks/moves.hpp"

namespace muxflow::mesoscale {
namespace {

class Agglomeration {
public:
    Agglomeration(const Call& call, const BlockModel& model, BlockSearch search,
                  RandomStream random, const std::function<void(double)>& advance)
        : model_(model),
          multilevel_(search == BlockSearch::multilevel),
          moves_(call, model, random, !multilevel_),
          advance_(advance) {}

    /// Large steps from N blocks to one find the best number roughly, small steps exactly.
    BlockPartition run() {
        BlockPartition partition(model_, each_node_alone());
        consider(partition, partition.block_of());
        if (multilevel_) coarsen(partition);
        while (partition.blocks() > 1) {
            merge_and_move(partition, 1.5, {0.0, 0.0}, multilevel_);
            report_descent(partition);
        }
        partition = BlockPartition(model_, before_best_);
        descend_past_best(partition, {1.0, 0.5, 0.0}, 0.65);
        // Better blocks make further merges pay, and those leave nodes to move again.
        partition = annealed_best(0.8);
        const double annealed = best_length_;
        descend_past_best(partition, {1.5, 1.0, 0.5, 0.0}, 0.85);
        if (!multilevel_ || best_length_ < annealed) annealed_best(0.98);
        partition = BlockPartition(model_, best_);
        settle(partition);
        report(1);
        return partition;
    }

private:
    static constexpr int few_proposals = 4;
    static constexpr int many_proposals = 24;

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

    /// Pairs blocks off until there are a few times √N, which is more than the model can resolve.
    void coarsen(BlockPartition& partition) {
        while (partition.blocks() > 6 * std::sqrt(model_.nodes())) {
            const std::vector<Index> before = partition.block_of();
            const Index blocks = partition.blocks();
            partition = BlockPartition(model_, moves_.matched(partition, blocks / 5 * 2));
            consider(partition, before);
            report_descent(partition);
            if (partition.blocks() > 0.9 * blocks) return;  // All want the same few partners.
        }
    }

    /// Divides the number of blocks by `ratio`; then nodes move once at each of the temperatures.
    void merge_and_move(BlockPartition& partition, double ratio,
                        std::initializer_list<double> temperatures, bool refined) {
        const std::vector<Index> before = partition.block_of();
        const auto merges = static_cast<Index>(partition.blocks() * (1 - 1 / ratio));
        partition = BlockPartition(model_, moves_.merged(partition, std::max<Index>(1, merges)));
        double change = 0;
        for (const double temperature : temperatures)
            change = moves_.move_nodes(partition, temperature, few_proposals);
        if (refined) refine(partition, change);
        consider(partition, before);
    }

    /// Sweeps for as long as it pays. Weak structure takes many sweeps to emerge, and it does so
    /// among some √N blocks; merged any further, they hold too little of it.
    void refine(BlockPartition& partition, double last_change) {
        if (partition.blocks() > 2 * std::sqrt(model_.nodes())) return;
        const double least_gain = 1e-3 * static_cast<double>(model_.edges());
        for (int sweep = 0; sweep < 16 && -last_change > least_gain; ++sweep)
            last_change = moves_.move_nodes(partition, 0, few_proposals);
    }

    void descend_past_best(BlockPartition& partition, std::initializer_list<double> temperatures,
                           double progress) {
        const Index fewest = std::max<Index>(best_blocks_ * 2 / 3, 1);
        for (int past = 0; partition.blocks() > fewest && !(multilevel_ && past == 2);) {
            merge_and_move(partition, 1.1, temperatures, false);
            past = partition.blocks() < best_blocks_ ? past + 1 : 0;
            report(reported_ + (progress - reported_) / 4);
        }
        report(progress);
    }

    BlockPartition annealed_best(double progress) {
        const int sweeps = multilevel_ ? 24 : 60;
        constexpr double hottest = 2;
        BlockPartition partition(model_, best_);
        for (int sweep = sweeps; sweep-- > 0;) {
            moves_.move_nodes(partition, hottest * sweep / sweeps, few_proposals);
            report(reported_ + (progress - reported_) / (sweep + 1));
        }
        consider(partition, partition.block_of());
        return partition;
    }

    void settle(BlockPartition& partition) {
        for (int sweep = 0; sweep < 20 && moves_.move_nodes(partition, 0, many_proposals) < -1e-3;)
            ++sweep;
    }

    /// The first descent takes over half of the time, and its last rounds take the least.
    void report_descent(const BlockPartition& partition) {
        const double left = std::log(partition.blocks()) / std::log(model_.nodes());
        report(0.55 * (1 - left * left));
    }

    void report(double progress) { advance_(progress - std::exchange(reported_, progress)); }

    const BlockModel& model_;
    bool multilevel_;
    BlockMoves moves_;
    const std::function<void(double)>& advance_;
    double reported_ = 0;
    std::vector<Index> best_;
    std::vector<Index> before_best_;
    Index best_blocks_ = 0;
    double best_length_ = std::numeric_limits<double>::infinity();
};

}  // namespace

BlockPartition agglomerate(const Call& call, const BlockModel& model, BlockSearch search,
                           RandomStream random, const std::function<void(double)>& advance) {
    return Agglomeration(call, model, search, random, advance).run();
}

}  // namespace muxflow::mesoscale
