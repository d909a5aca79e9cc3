// These warnings notice a network that loads without a fault and is hardly what its author meant.
#pragma once

#include "data/network/builder.hpp"
#include "op/context.hpp"

namespace muxflow::host {

/// Tells whether the numbers from `least` to `most` could be seconds or milliseconds since 1970,
/// from 1990 to 2040.
bool span_unix_times(double least, double most);

void warn_if_weights_are_times(const std::vector<EdgeBatch>& batches, Context& context);
/// The edges' ends are positions in `nodes`.
void warn_if_nodes_are_times(const std::vector<EdgeBatch>& batches, const Names& nodes,
                             Context& context);
void warn_if_layers_are_tiny(const Network& network, bool are_windows, Context& context);

}  // namespace muxflow::host
