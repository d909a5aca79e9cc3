// Checks each step with every set of parameters that the sweep gives it.
#pragma once

#include "engine/pipeline/files.hpp"
#include "engine/pipeline/plan.hpp"

namespace muxflow::host {

/// Checks the steps, and gives them their `params` and `inputs`. A diagnostic that only some runs
/// have names one of them.
void check_steps(Plan& plan, FileCheck& files, Diagnostics& diagnostics);

}  // namespace muxflow::host
