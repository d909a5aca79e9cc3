// The steps of a search for blocks: sweeps of node moves, and rounds of merges. Both try only the
// blocks of a few nearby nodes, so a step costs O(edges) however many blocks there are.
#pragma once

#include <cmath>
#include <limits>

#include <muxflow/toolkit/random.hpp>

#include "mesoscale/blocks/partition.hpp"

namespace muxflow::mesoscale {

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

class BlockMoves {
public:
    /// Sweeps in the nodes' own order read memory from end to end, and are faster than shuffled.
    BlockMoves(const Call& call, const BlockModel& model, RandomStream random, bool shuffled)
        : call_(call), model_(model), random_(random), shuffled_(shuffled) {}

    /// Each block finds its best partner, and the cheapest of these merges are made.
    std::vector<Index> merged(const BlockPartition& partition, Index merges);
    /// Merges the cheapest pairs, each block at most once. Without that limit, many merges at a
    /// time would chain into one huge block.
    std::vector<Index> matched(const BlockPartition& partition, Index merges);
    /// Makes one sweep that keeps the number of blocks. At temperature 0 it returns the change.
    double move_nodes(BlockPartition& partition, double temperature, int proposals);

private:
    struct Candidate {
        Index block = no_index;
        double change = std::numeric_limits<double>::infinity();
    };

    struct Target {
        Index block;
        GumbelNoise noise;
    };

    /// Returns a node that may belong with this one: one or two steps away, or now and then any.
    Index propose(Index node);
    /// Lists the other blocks of proposed nodes, or all if there are no more than that.
    void draw_targets(const BlockPartition& partition, std::span<const Index> members,
                      int proposals, double temperature);
    /// Returns the best of the targets, if its change can be below `limit`. The noise makes it a
    /// draw at the given temperature.
    Candidate best_target(const BlockPartition& partition, double limit) const;

    const Call& call_;
    const BlockModel& model_;
    RandomStream random_;
    bool shuffled_;
    MovedNodes mover_;
    std::vector<Target> targets_;
};

}  // namespace muxflow::mesoscale
