// Writes run.json, the record of a run in its output folder.
#pragma once

#include <map>

#include "engine/schedule/run_record.hpp"

namespace muxflow::host {

inline constexpr int run_json_format = 1;

/// Writes run.json and the copy of the pipeline.
void write_record(const RunRecord& record, const Catalogue& catalogue);

/// Versions and builds are keyed by a path into run.json's `versions`: "muxflow", "plugins/global".
using Versions = std::map<std::string, std::string>;

Versions current_versions(const Plan& plan, const Catalogue& catalogue);

}  // namespace muxflow::host
