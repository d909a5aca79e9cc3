// In a loader's last step, listed edges become a network, and the user learns what was merged.
#pragma once

#include "data/network/builder.hpp"
#include "op/context.hpp"

namespace muxflow::host {

ParamSpec duplicates_param();

/// Reads the parameter `duplicates`, and may throw RepeatedEdge.
Network merge_edges(NetworkMetadata metadata, std::vector<EdgeBatch> batches, const Params& params,
                    Context& context);

/// This form is for edges that have no line in a file, and names a repeated one by its labels.
Network merge_unplaced_edges(const NetworkMetadata& metadata, std::vector<EdgeBatch> batches,
                             const Params& params, Context& context);

}  // namespace muxflow::host
