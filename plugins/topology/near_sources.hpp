// The searches of a batch share their work only where their frontiers coincide. So on a network of
// long diameter, a batch must hold sources that lie near each other. Nearness goes by the steps
// between nodes in any layer.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include <muxflow/call.hpp>

namespace muxflow::topology {

/// Returns all nodes in breadth-first order, in at most a pass over the edges.
std::vector<Index> sweep_nodes(const Network& network);

/// Returns the sources in an order whose runs of `batch` are balls. The balls follow the sweep, and
/// so leave no scattered gaps for the last ones. Each costs at most a pass over the edges.
std::vector<Index> order_by_nearness(const Call& call, const Network& network,
                                     std::span<const Index> sweep, std::span<const Index> sources,
                                     std::size_t batch);

/// Returns one of those runs; the last may be shorter.
inline std::span<const Index> nth_batch(std::span<const Index> order, std::size_t batch,
                                        std::size_t number) {
    return order.subspan(number * batch, std::min(batch, order.size() - number * batch));
}

}  // namespace muxflow::topology
