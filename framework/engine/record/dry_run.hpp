// Explains what a run would do, and why.
#pragma once

#include <string>

#include "engine/cache/execution_plan.hpp"

namespace muxflow::host {

/// Returns a line for each step. The record in `output_folder`, if there is one, tells what has
/// changed.
std::string explain_execution(const ExecutionPlan& execution, const Catalogue& catalogue,
                              const std::filesystem::path& output_folder);

}  // namespace muxflow::host
