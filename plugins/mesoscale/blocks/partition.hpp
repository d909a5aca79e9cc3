// A partition of the nodes keeps the counts that its description length needs, and tells the change
// that a move would make. Moving one node and merging a whole block are the same move.
#pragma once

#include <muxflow/toolkit/sparse_map.hpp>

#include "mesoscale/blocks/model.hpp"

namespace muxflow::mesoscale {

/// A move takes some or all nodes of one block.
struct MovedNodes {
    struct Counts {
        Index present = 0;
        std::uint64_t degree = 0;
        std::uint64_t inside = 0;  ///< These edges have both ends among the counted nodes.
    };
    struct InLayer {
        Index layer = 0;
        Counts counts{};
        std::uint64_t to_rest = 0;  ///< These edges lead to the nodes that stay.
    };

    Index block = 0;
    Index nodes = 0;
    std::vector<InLayer> layers;
    SparseMap<std::uint64_t> edges;  ///< These lead to other blocks, keyed by layer · N + block.
    double leaving = 0;  ///< This part of the change is the same for every target block.
};

class BlockPartition {
public:
    /// The numbers of the blocks must be below N.
    BlockPartition(const BlockModel& model, std::vector<Index> block_of);

    const BlockModel& model() const { return *model_; }
    const std::vector<Index>& block_of() const { return block_of_; }
    Index blocks() const { return static_cast<Index>(blocks_.size()); }
    Index size(Index block) const { return blocks_[block].nodes; }
    double description_length() const;

    void prepare_node_move(Index node, MovedNodes& mover) const;
    void prepare_block_merge(Index block, MovedNodes& mover) const;
    /// Returns the change in description length if the nodes went to the block `to`.
    double change(const MovedNodes& mover, Index to) const;
    /// `mover` comes from prepare_node_move, and the node must not be its block's last.
    void move_node(Index node, const MovedNodes& mover, Index to);

private:
    using Counts = MovedNodes::Counts;
    struct Block {
        Index nodes = 0;
        SparseMap<Counts> layers;
        /// The keys are as in MovedNodes. Counts that fall to 0 stay.
        SparseMap<std::uint64_t> edges;
    };

    Index key(Index layer, Index block) const { return layer * model_->nodes() + block; }
    double term(const Counts& counts) const {
        return model_->block_term(counts.present, counts.degree, counts.inside);
    }
    void compute_leaving_change(MovedNodes& mover) const;

    const BlockModel* model_;
    std::vector<Index> block_of_;
    std::vector<Block> blocks_;
    std::vector<Index> blocks_in_layer_;
};

}  // namespace muxflow::mesoscale
