// Renders the report's section for one step: its summary, its plots and its tables.
#pragma once

#include "ops/report/plots.hpp"

namespace muxflow::host::report {

/// Returns where a report writes a table that it cannot show whole, if no export has it.
std::filesystem::path overflow_file(const Params& params, const InputSpec& input);

/// What does not fit into about `bytes` is left out, and the section says so.
std::string html_results(Context& context, const StepTables& step, std::size_t bytes);

}  // namespace muxflow::host::report
