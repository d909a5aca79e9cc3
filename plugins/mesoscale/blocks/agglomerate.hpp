// Agglomeration minimises the description length by merging blocks and moving nodes (Peixoto,
// 2014).
#pragma once

#include <functional>

#include <muxflow/toolkit/random.hpp>

#include "mesoscale/blocks/partition.hpp"

namespace muxflow::mesoscale {

/// A quick search leaves out the work that gains least on a large network: node moves while blocks
/// are tiny, merges far past the best number of blocks, and most of the annealing.
enum class BlockSearch { thorough, quick };

/// Calls advance(share) as the work goes on; the shares add up to 1.
BlockPartition agglomerate(const Call& call, const BlockModel& model, BlockSearch search,
                           RandomStream random, const std::function<void(double)>& advance);

}  // namespace muxflow::mesoscale
