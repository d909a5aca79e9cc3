// Looks after what a run finds in its output folder: the copy of a pipeline, and the files of
// earlier runs.
#pragma once

#include "engine/schedule/run_record.hpp"

namespace muxflow::host {

/// Throws unless the folder can be written, and its pipeline.toml is a copy that may be replaced.
void check_record_can_be_written(const Plan& plan, const std::filesystem::path& folder);

/// Returns a warning about the files that an earlier run wrote and this one did not, or an empty
/// string. Call it before the record is written.
std::string stale_outputs_warning(const RunRecord& record);

void write_pipeline_copy(const Plan& plan, const std::filesystem::path& folder);

}  // namespace muxflow::host
