// Finds the order in which tasks would best start.
#pragma once

#include <vector>

#include "engine/pipeline/plan.hpp"

namespace muxflow::host {

/// The order is depth first: all readers of a value come before the next value of its kind is made,
/// whichever way the sweep's axes are written. Networks go before tables, since they are larger.
/// Tasks that gather runs stand first: once they can start, they free what waits for them.
std::vector<TaskId> depth_first_order(const Plan& plan);

}  // namespace muxflow::host
