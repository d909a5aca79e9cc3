// Composes the text that ends a run.
#pragma once

#include <string>

#include "engine/schedule/run_record.hpp"

namespace muxflow::host {

/// Shows what was loaded, the top of each result, the files written, and how the run ended.
std::string run_summary(const RunRecord& record);

}  // namespace muxflow::host
