// Agglomeration minimises the description length by merging blocks and moving nodes (Peixoto,
// 2014).
#pragma once

#include <functional>

#include <muxflow/toolkit/random.hpp>

#include "mesoscale/blocks/partition.hpp"

namespace muxflow::mesoscale {

/// The multilevel search spends its sweeps on the way down, where they gain most on a large
/// network, and not on tiny blocks or on long annealing.
enum class BlockSearch { annealing, multilevel };

/// Calls advance(share) as the work goes on; the shares add up to 1.
BlockPartition agglomerate(const Call& call, const BlockModel& model, BlockSearch search,
                           RandomStream random, const std::function<void(double)>& advance);

}  // namespace muxflow::mesoscale
