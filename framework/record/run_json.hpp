// The record in an output folder: run.json, and pipeline.toml, the copy of the pipeline.
#pragma once

#include <map>

#include "runtime/record.hpp"

namespace muxflow::host {

inline constexpr int run_json_format = 1;

/// Throws unless the folder can be written, and its pipeline.toml is a copy that may be replaced.
void check_record_can_be_written(const Plan& plan, const std::filesystem::path& folder);

/// A warning of the files that the folder's last run wrote and this one did not, or nothing. Ask
/// before the record is written.
std::string stale_outputs_warning(const RunRecord& record);

void write_record(const RunRecord& record, const Catalogue& catalogue);

/// Versions and builds, by a path into run.json's `versions`: "muxflow", "plugins/global".
using Versions = std::map<std::string, std::string>;

Versions current_versions(const Plan& plan, const Catalogue& catalogue);

}  // namespace muxflow::host
