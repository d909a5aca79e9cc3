// Checks each step with every set of parameters that the sweep gives it.
#pragma once

#include "engine/pipeline/files.hpp"
#include "engine/pipeline/plan.hpp"

namespace muxflow::host {

/// Also gives the steps their `params` and `inputs`. A fault that only some runs have names one.
void check_steps(Plan& plan, FileCheck& files, Diagnostics& diagnostics);

}  // namespace muxflow::host
