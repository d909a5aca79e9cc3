// Ties steps to the networks and tables that their parameters name.
#pragma once

#include <vector>

#include "pipeline/plan.hpp"

namespace muxflow::host {

/// Fills each step's `inputs`.
void resolve_references(std::vector<Step>& steps, Faults& faults);

}  // namespace muxflow::host
