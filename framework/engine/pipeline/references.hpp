// Connects steps to the networks and tables that their parameters name.
#pragma once

#include <vector>

#include "engine/pipeline/plan.hpp"

namespace muxflow::host {

/// Fills the reader's `inputs`. `variables` are those of its run.
void resolve_references(const std::vector<Step>& steps, Step& reader, const Value::Map& variables,
                        Diagnostics& diagnostics);

}  // namespace muxflow::host
