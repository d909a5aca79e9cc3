// Alignment puts one network on the nodes and layers of another, so that an index means the same in
// both.
#pragma once

#include "data/network/network.hpp"

namespace muxflow::host {

/// Returns a network with the same arcs between the same labels. Throws, naming `origin`, if it has
/// a label that `target` lacks. Where its coupling would join other replicas than before, the
/// coupling becomes listed interlayer edges.
Network aligned_with(const NetworkMetadata& target, const Network& network,
                     std::string_view origin);

}  // namespace muxflow::host
