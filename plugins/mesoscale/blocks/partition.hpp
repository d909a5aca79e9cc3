// A partition of the nodes keeps the counts that its description length needs, and tells the change
// that a move would make. Moving one node and merging a whole block are the same move.
#pragma once

#include "mesoscale/blocks/count_map.hpp"
#include "mesoscale/blocks/model.hpp"

namespace muxflow::mesoscale {

/// A move takes some or all nodes of one block.
struct MovedNodes {
    struct Counts {
        Index present = 0;
        Index degree = 0;
        Index inside = 0;  ///< These edges have both ends among the counted nodes.
    };
    struct InLayer {
        Index layer = 0;
        Counts counts{};
        Index to_rest = 0;      ///< These edges lead to the nodes that stay.
        Index blocks_left = 0;  ///< So many blocks are present in the layer without these nodes.
    };

    Index block = 0;
    Index nodes = 0;
    std::vector<InLayer> layers;
    Tally edges;         ///< These lead to other blocks, keyed by layer · B + block.
    double leaving = 0;  ///< This part of the change is the same for every target block.
};

class BlockPartition {
public:
    /// The numbers of the blocks must be below N.
    BlockPartition(const BlockModel& model, std::vector<Index> block_of);

    const BlockModel& model() const { return *model_; }
    const std::vector<Index>& block_of() const { return block_of_; }
    Index blocks() const { return count_; }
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
        CountMap<Counts> layers;
        /// The keys are as in MovedNodes. Counts that fall to 0 stay.
        CountMap<Index> edges;
    };

    Index key(Index layer, Index block) const { return layer * count_ + block; }
    Index key_range() const { return model_->layers() * count_; }
    double term(const Counts& counts) const {
        return model_->block_term(counts.present, counts.degree, counts.inside);
    }
    void tally_edges(Index node, Tally& edges) const;
    void add_block(std::span<const Index> members, Tally& layers, Tally& edges);
    void compute_leaving_change(MovedNodes& mover) const;

    const BlockModel* model_;
    std::vector<Index> block_of_;
    Index count_;
    std::vector<Block> blocks_;
    std::vector<Index> blocks_in_layer_;
};

}  // namespace muxflow::mesoscale
