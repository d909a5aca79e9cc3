// A loader's last step: listed edges become a network, and the user learns what was merged.
#pragma once

#include "network/builder.hpp"
#include "op/context.hpp"

namespace muxflow::host {

ParamSpec duplicates_param();

/// Reads the parameter `duplicates`, and may throw RepeatedEdge.
Network merge_edges(Frame frame, std::vector<EdgeBatch> batches, Context& context);

}  // namespace muxflow::host
