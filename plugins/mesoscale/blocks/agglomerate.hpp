// Agglomeration minimises the description length by merging blocks and moving nodes (Peixoto,
// 2014).
#pragma once

#include <muxflow/toolkit/random.hpp>

#include "mesoscale/blocks/partition.hpp"

namespace muxflow::mesoscale {

BlockPartition agglomerate(const Call& call, const BlockModel& model, RandomStream random);

}  // namespace muxflow::mesoscale
